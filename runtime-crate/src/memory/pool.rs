//! The process's free blocks. A page fault costs more than filling the page, so blocks are reused.

use super::{Addr, BLOCK, Block};
use crate::stats;
use std::alloc::{self, Layout};
use std::sync::{Mutex, MutexGuard, PoisonError};

/// One huge page. It goes whole to a stream that is large, so that two threads do not fault on the same page.
const SLAB: usize = 2 << 20;
/// Address space is asked for this much at a time.
const RESERVATION: usize = 32 * SLAB;

struct Pool {
    free: Vec<Block>,
    next_slab: Addr,
    slabs_left: usize,
    slabs_taken: usize,
}

static POOL: Mutex<Pool> = Mutex::new(Pool {
    free: Vec::new(),
    next_slab: Addr::NULL,
    slabs_left: 0,
    slabs_taken: 0,
});

fn pool() -> MutexGuard<'static, Pool> {
    POOL.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Moves at least one block to `spare`: about `wanted`, or a whole fresh slab.
pub(crate) fn take(wanted: usize, spare: &mut Vec<Block>) {
    let mut pool = pool();
    let mut count = wanted;
    if pool.free.is_empty() {
        let slab = pool.fresh_slab();
        pool.free.extend(
            (0..SLAB / BLOCK)
                .rev()
                .map(|i| Block::around(slab.plus(i * BLOCK))),
        );
        if pool.slabs_taken > 1 && wanted >= SLAB / BLOCK / 8 {
            count = SLAB / BLOCK;
        }
    }
    let rest = pool.free.len().saturating_sub(count);
    spare.extend(pool.free.drain(rest..));
    stats::note_region_bytes(pool.slabs_taken * SLAB - rest * BLOCK);
}

pub(crate) fn give_back(blocks: impl IntoIterator<Item = Block>) {
    pool().free.extend(blocks);
}

impl Pool {
    fn fresh_slab(&mut self) -> Addr {
        if self.slabs_left == 0 {
            self.next_slab = reserve(self.slabs_taken * SLAB);
            self.slabs_left = RESERVATION / SLAB;
            // Small programs stay on small pages.
            let small = if self.slabs_taken == 0 { SLAB } else { 0 };
            advise_huge_pages(self.next_slab.plus(small), RESERVATION - small);
        }
        let slab = self.next_slab;
        self.next_slab = slab.plus(SLAB);
        self.slabs_left -= 1;
        self.slabs_taken += 1;
        slab
    }
}

fn reserve(taken: usize) -> Addr {
    const LAYOUT: Layout = match Layout::from_size_align(RESERVATION, SLAB) {
        Ok(layout) => layout,
        Err(_) => panic!("a slab is a power of two"),
    };
    check_fits(taken + RESERVATION);
    // SAFETY: the layout is not empty.
    let memory = unsafe { alloc::alloc(LAYOUT) };
    if memory.is_null() {
        out_of_memory();
    }
    Addr::of(memory)
}

/// Fails on a demand that the system would grant and then kill the process for using.
pub(crate) fn check_fits(bytes: usize) {
    if !fits(bytes) {
        out_of_memory();
    }
}

#[cold]
pub(super) fn out_of_memory() -> ! {
    // A heap that unwinds needs a fresh block, and a second panic would bury the cause.
    if std::thread::panicking() {
        eprintln!("out of memory");
        std::process::abort();
    }
    crate::fail("out of memory")
}

pub(crate) fn fits(bytes: usize) -> bool {
    bytes <= RESERVATION || bytes <= physical_memory() / 8 * 7
}

#[cfg(target_os = "linux")]
pub(crate) fn physical_memory() -> usize {
    // SAFETY: `sysconf` has no preconditions.
    let (pages, size) = unsafe {
        (
            libc::sysconf(libc::_SC_PHYS_PAGES),
            libc::sysconf(libc::_SC_PAGESIZE),
        )
    };
    (pages as usize).saturating_mul(size as usize)
}

#[cfg(not(target_os = "linux"))]
pub(crate) fn physical_memory() -> usize {
    usize::MAX
}

/// Asks for huge pages on those that lie wholly in the range.
#[cfg(target_os = "linux")]
pub(crate) fn advise_huge_pages(start: Addr, bytes: usize) {
    let first = start.get().next_multiple_of(SLAB);
    let length = (start.get() + bytes).saturating_sub(first) / SLAB * SLAB;
    if length > 0 {
        // SAFETY: the advice changes no contents, and a refusal is harmless.
        unsafe { libc::madvise(Addr::at(first).pointer(), length, libc::MADV_HUGEPAGE) };
    }
}

#[cfg(not(target_os = "linux"))]
pub(crate) fn advise_huge_pages(_: Addr, _: usize) {}
