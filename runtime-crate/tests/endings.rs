//! How an executable ends. Each test starts this binary again, to run one `main` under `run`.
#![cfg(unix)]

use siamang_rt::{Heap, Vector, console, fail, int, process, run};
use std::hint::black_box;
use std::process::Command;

const IN_CHILD: &str = "SIAMANG_TEST_CHILD";

struct Ending {
    code: Option<i32>,
    stdout: String,
    stderr: String,
}

fn ending_of(main: fn()) -> Ending {
    // The limit makes the stacks 1 GB, so that filling one is quick.
    ending_within("-v 4200000", main)
}

fn ending_within(limit: &str, main: fn()) -> Ending {
    if std::env::var_os(IN_CHILD).is_some() {
        run(|| {
            console::put_str("\nearlier output");
            main();
        });
    }
    let thread = std::thread::current();
    let output = Command::new("sh")
        .args(["-c", &format!(r#"ulimit {limit}; exec "$0" "$@""#)])
        .arg(std::env::current_exe().unwrap())
        .args(["--exact", "--nocapture", thread.name().unwrap()])
        .envs([(IN_CHILD, "1"), ("RAYON_NUM_THREADS", "2")])
        .output()
        .unwrap();
    let stdout = String::from_utf8(output.stdout).unwrap();
    Ending {
        code: output.status.code(),
        stdout: stdout.lines().last().unwrap().to_owned(),
        stderr: String::from_utf8(output.stderr).unwrap(),
    }
}

fn assert_fails(main: fn(), message: &str) {
    let ending = ending_of(main);
    assert_eq!(ending.stdout, "earlier output");
    assert!(ending.stderr.starts_with(message), "{}", ending.stderr);
    assert_eq!(ending.stderr.lines().count(), 1, "{}", ending.stderr);
    assert_eq!(ending.code, Some(1));
}

/// Runs on the thread of the pool that does not run `main`.
fn on_another_thread(work: fn()) {
    let own = rayon::current_thread_index();
    rayon::broadcast(|context| {
        if Some(context.index()) != own {
            work();
        }
    });
}

fn descend<const FRAME: usize>(depth: u64) -> u64 {
    let frame = black_box([0_u8; FRAME]);
    match depth {
        0 => 0,
        _ => descend::<FRAME>(depth - 1) + 1 + u64::from(black_box(&frame)[0]),
    }
}

#[test]
fn recursion_goes_ten_million_deep_on_any_thread() {
    let ending = ending_of(|| {
        on_another_thread(|| console::put_str(&format!(", {}", descend::<8>(10_000_000))));
        console::put_str(", later output");
    });
    assert_eq!(ending.stdout, "earlier output, 10000000, later output");
    assert_eq!(ending.code, Some(0));
}

#[test]
fn runaway_recursion_in_a_task_is_reported() {
    let main = || on_another_thread(|| _ = descend::<4096>(u64::MAX));
    assert_fails(main, "stack overflow");
}

#[test]
fn a_failure_in_a_task_is_reported() {
    assert_fails(|| on_another_thread(|| fail("no such key")), "no such key");
}

#[test]
fn division_by_zero_is_reported() {
    assert_fails(|| _ = int::div(1_i64, black_box(0)), "divide by zero");
}

#[test]
fn exhausted_memory_is_reported() {
    let main = || Heap::with(|heap| _ = Vector::<i64>::alloc(heap, 1 << 50));
    assert_fails(main, "out of memory");
}

#[test]
fn memory_that_runs_out_in_the_middle_of_a_value_is_reported() {
    siamang_rt::packed! {
        enum Endless<'r>: EndlessView {
            More(words: (i64, i64, i64, i64)) => Endless,
        }
    }
    let main = || {
        Heap::with(|heap| {
            heap.build::<Endless>(|mut out| {
                loop {
                    out = out.write(Endless::More, (1, 2, 3, 4));
                }
            });
        })
    };
    let ending = ending_within("-d 400000", main);
    assert_eq!(ending.stdout, "earlier output");
    assert_eq!((ending.code, &*ending.stderr), (Some(1), "out of memory\n"));
}

#[test]
fn stacks_leave_half_of_a_limit_for_data() {
    let main = || Heap::with(|heap| _ = black_box(Vector::<u8>::alloc(heap, 800 << 20)));
    let ending = ending_within("-d 2200000", main);
    assert_eq!((ending.code, &*ending.stderr), (Some(0), ""));
}

#[test]
fn an_exit_code_follows_the_output() {
    let ending = ending_of(|| process::exit(3));
    assert_eq!((ending.code, &*ending.stdout), (Some(3), "earlier output"));
}
