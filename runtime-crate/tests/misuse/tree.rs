use siamang_rt::*;

packed! {
    pub enum Tree<'r>: TreeView + shared {
        Leaf(value: i64),
        Node() => Dense<Tree, Tree>,
    }
}
