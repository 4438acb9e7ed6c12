//! Avoids work that GHC also avoids, and that programs written for it therefore spell out freely.
//!
//! These run after fusion, since a list that is shared can no longer be fused.

mod constants;
mod inward;
mod order;
mod repeats;

pub use constants::float_constants;
pub use inward::float_inward;
pub use order::follow_fields;
pub use repeats::share_repeated_calls;
