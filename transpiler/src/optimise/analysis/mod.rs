//! Facts about a whole program that several passes need.

mod calls;
mod effects;
mod paths;
mod types;

pub use calls::{component_numbers, components, mentions, reference_graph, run_once};
pub use paths::used_once_a_path;
pub use types::{each_data, map_data, reached_types, recursive_types, types_at_the_boundary};
