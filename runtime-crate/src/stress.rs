//! The `stress` feature, which makes rare events common.

use std::sync::LazyLock;

/// `SIAMANG_STRESS=0` turns it off again, so that a test can try one executable both ways.
#[inline(always)]
pub(crate) fn is_stressed() -> bool {
    static IS_WANTED: LazyLock<bool> =
        LazyLock::new(|| std::env::var_os("SIAMANG_STRESS").is_none_or(|value| value != "0"));
    cfg!(feature = "stress") && *IS_WANTED
}
