//! Rayon's join is thousands of lines for rustc at each use, so every fork shares one copy of it.

use rayon::FnContext;

type Task<'a> = &'a mut (dyn FnMut(FnContext) + Send);

/// As [`rayon::join_context`].
#[inline]
pub(super) fn join_context<A: Send, B: Send>(
    first: impl FnOnce(FnContext) -> A + Send,
    second: impl FnOnce(FnContext) -> B + Send,
) -> (A, B) {
    let (mut first, mut second) = (Some(first), Some(second));
    let (mut a, mut b) = (None, None);
    join(
        &mut |context| a = first.take().map(|task| task(context)),
        &mut |context| b = second.take().map(|task| task(context)),
    );
    a.zip(b).expect("a join runs both tasks")
}

#[inline(never)]
fn join(first: Task, second: Task) {
    rayon::join_context(first, second);
}
