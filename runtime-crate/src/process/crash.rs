//! Turns the signals for a full stack and a failed allocation into an orderly end.

use std::cell::Cell;
use std::ffi::{c_int, c_void};
use std::{mem, ptr};

const HANDLER_STACK: usize = 1 << 16;
/// More than the guard pages, and the frames that were on the stack before we looked.
const SLACK: usize = 1 << 20;

thread_local! {
    /// Roughly the lowest address of this thread's stack.
    static STACK_END: Cell<usize> = const { Cell::new(0) };
}

/// The most address space that the process may write to. Stacks count towards both limits.
pub(super) fn address_space_limit() -> usize {
    let [space, data] = [libc::RLIMIT_AS, libc::RLIMIT_DATA].map(|resource| {
        let mut limit = libc::rlimit {
            rlim_cur: libc::RLIM_INFINITY,
            rlim_max: libc::RLIM_INFINITY,
        };
        // SAFETY: it writes only to `limit`.
        unsafe { libc::getrlimit(resource, &mut limit) };
        usize::try_from(limit.rlim_cur).unwrap_or(usize::MAX)
    });
    space.min(data)
}

pub(super) fn install_handler() {
    for signal in [libc::SIGSEGV, libc::SIGBUS, libc::SIGABRT] {
        // SAFETY: zeroes are a valid `sigaction`, and the handler has the form that SA_SIGINFO asks.
        unsafe {
            let mut action: libc::sigaction = mem::zeroed();
            action.sa_sigaction = on_signal as *const () as usize;
            action.sa_flags = libc::SA_SIGINFO | libc::SA_ONSTACK;
            libc::sigaction(signal, &action, ptr::null_mut());
        }
    }
}

/// Gives the handler a stack of its own on a thread that has just started.
pub(super) fn watch_thread(stack_size: usize) {
    let marker = 0_u8;
    STACK_END.set((&raw const marker).addr().saturating_sub(stack_size));
    let stack = libc::stack_t {
        ss_sp: Vec::leak(vec![0_u8; HANDLER_STACK]).as_mut_ptr().cast(),
        ss_flags: 0,
        ss_size: HANDLER_STACK,
    };
    // SAFETY: the memory is never freed, and nothing else refers to it.
    unsafe { libc::sigaltstack(&stack, ptr::null_mut()) };
}

/// Calls only what a signal handler may.
extern "C" fn on_signal(signal: c_int, info: *mut libc::siginfo_t, _: *mut c_void) {
    let unsent = super::console::unsent();
    // SAFETY: the buffer is static, and `info` is the kernel's. Returning repeats the fault.
    unsafe {
        write_all(libc::STDOUT_FILENO, unsent.as_ptr().cast(), unsent.len());
        // The allocator has said what it could not do before it aborts.
        if signal == libc::SIGABRT {
            libc::_exit(1);
        }
        if (*info).si_addr().addr().abs_diff(STACK_END.get()) < SLACK {
            let message = "stack overflow: the recursion is too deep, or never ends\n";
            write_all(libc::STDERR_FILENO, message.as_ptr(), message.len());
            libc::_exit(1);
        }
        libc::signal(signal, libc::SIG_DFL);
    }
}

/// # Safety
/// `length` bytes at `bytes` are readable.
unsafe fn write_all(file: c_int, bytes: *const u8, length: usize) {
    let mut done = 0;
    while done < length {
        // SAFETY: the rest of the caller's bytes.
        match unsafe { libc::write(file, bytes.add(done).cast(), length - done) } {
            written @ 1.. => done += written.cast_unsigned(),
            _ => return,
        }
    }
}
