//! Values whose storage lies outside the blocks and is freed with the scope that made it.

mod cells;
mod integer;
mod vector;

pub use integer::Integer;
pub use vector::Vector;
