//! Passes over a packed tree, written as the transpiler would write them.

use crate::model::Model;
use siamang_rt::{At, Budget, Done, End, Ending, Indexed, Out, Pointer, Ref, letloc, packed};

packed! {
    pub enum Tree<'r>: TreeView + shared {
        Leaf(value: i64),
        Node() => Indexed<Tree, Tree>,
    }
}

pub fn write_model<'r, 'o>(model: &Model, out: Out<'r, 'o, Tree>) -> Done<'r, 'o> {
    match model {
        Model::Leaf(value) => out.write(Tree::Leaf, *value),
        Model::Node(left, right) => {
            letloc!(left_end);
            let (out, rest) = out.write(Tree::Node, ()).first(left_end);
            write_model(right, rest.after(write_model(left, out)))
        }
    }
}

pub fn sum<'i>(tree: At<'_, 'i, Tree>) -> (End<'i>, i64) {
    match tree.view() {
        TreeView::Leaf(value, end) => (end, value),
        TreeView::Node(fields) => {
            letloc!(left_end);
            let (left, rest) = fields.first(left_end);
            let (end, first) = sum(left);
            let (end, second) = sum(rest.after(end));
            (end, first + second)
        }
    }
}

pub fn sum_by_scan(tree: Ref<Tree>) -> i64 {
    let mut total = 0;
    tree.scan(|node| match node.view() {
        TreeView::Leaf(value, end) => {
            total += value;
            end.into()
        }
        TreeView::Node(fields) => fields.into(),
    });
    total
}

pub fn sum_forking(tree: Ref<Tree>, budget: Budget) -> i64 {
    match tree.view() {
        TreeView::Node(fields) if !budget.is_spent() && tree.splits() => {
            let (left, right) = (fields.peek(), fields.leap());
            let (first, second) = budget.join(
                |budget| sum_forking(left, budget),
                |budget| sum_forking(right, budget),
            );
            first + second
        }
        _ => sum_by_scan(tree),
    }
}

pub fn add_one<'r, 'o, E: Ending>(
    tree: Pointer<'r, Tree, E>,
    out: Out<'r, 'o, Tree>,
) -> (Done<'r, 'o>, E::End) {
    match tree.view() {
        TreeView::Leaf(value, end) => (out.write(Tree::Leaf, value + 1), end),
        TreeView::Node(fields) => {
            letloc!(read_end);
            letloc!(written_end);
            let (left, unread) = fields.first(read_end);
            let (out, unwritten) = out.write(Tree::Node, ()).first(written_end);
            let (done, end) = add_one(left, out);
            add_one(unread.after(end), unwritten.after(done))
        }
    }
}

pub fn add_one_forking<'r, 'o>(
    tree: Ref<'r, Tree>,
    budget: Budget,
    out: Out<'r, 'o, Tree>,
) -> Done<'r, 'o> {
    match tree.view() {
        TreeView::Node(fields) if !budget.is_spent() => {
            let (left, right) = (fields.peek(), fields.leap());
            out.write(Tree::Node, ()).join(
                budget,
                |out, budget| add_one_forking(left, budget, out),
                |out, budget| add_one_forking(right, budget, out),
            )
        }
        _ => add_one(tree, out).0,
    }
}

pub fn insert<'r, 'o>(
    tree: Ref<'r, Tree>,
    path: u64,
    value: i64,
    out: Out<'r, 'o, Tree>,
) -> Done<'r, 'o> {
    let TreeView::Node(fields) = tree.view() else {
        return out.write(Tree::Leaf, value);
    };
    let holes = out.write(Tree::Node, ());
    if path & 1 == 1 {
        return insert(fields.leap(), path >> 1, value, holes.share(fields.peek()));
    }
    letloc!(left_end);
    let (out, rest) = holes.first(left_end);
    rest.after(insert(fields.peek(), path >> 1, value, out))
        .share(fields.leap())
}
