//! Boxed trees: the independent account of what the packed ones should hold.

use crate::passes::{Tree, TreeView};
use siamang_rt::Ref;

#[derive(Clone, Debug, PartialEq)]
pub enum Model {
    Leaf(i64),
    Node(Box<Model>, Box<Model>),
}

fn node(left: Model, right: Model) -> Model {
    Model::Node(Box::new(left), Box::new(right))
}

impl Model {
    pub fn random(seed: u64, leaves: usize) -> Model {
        let next = seed
            .wrapping_mul(6_364_136_223_846_793_005)
            .wrapping_add(1_442_695_040_888_963_407);
        let draw = (next >> 33) as usize;
        if leaves == 1 {
            return Model::Leaf(draw as i64 % 1000);
        }
        let left = 1 + draw % (leaves - 1);
        node(
            Model::random(next, left),
            Model::random(!next, leaves - left),
        )
    }

    pub fn of(tree: Ref<Tree>) -> Model {
        match tree.view() {
            TreeView::Leaf(value, ()) => Model::Leaf(value),
            TreeView::Node(fields) => node(Model::of(fields.peek()), Model::of(fields.leap())),
        }
    }

    pub fn sum(&self) -> i64 {
        match self {
            Model::Leaf(value) => *value,
            Model::Node(left, right) => left.sum() + right.sum(),
        }
    }

    pub fn add_one(&self) -> Model {
        match self {
            Model::Leaf(value) => Model::Leaf(value + 1),
            Model::Node(left, right) => node(left.add_one(), right.add_one()),
        }
    }

    /// Replaces the leaf that the bits of `path` lead to.
    pub fn insert(&mut self, path: u64, value: i64) {
        match self {
            Model::Leaf(old) => *old = value,
            Model::Node(left, right) => {
                if path & 1 == 0 { left } else { right }.insert(path >> 1, value)
            }
        }
    }
}
