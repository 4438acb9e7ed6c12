//! Values whose storage lies outside the blocks and is freed with the scope that made it.

mod cells;
mod integer;
mod owner;
mod vector;

pub use integer::Integer;
pub(crate) use owner::Owner;
pub use owner::keep_to_this_thread;
pub use vector::Vector;
