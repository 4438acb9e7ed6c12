//! A node is not done until every field is, and a field is skipped only by an offset.

include!("../tree.rs");

fn without_right<'r, 'o>(out: Out<'r, 'o, Tree>) -> Done<'r, 'o> {
    out.write(Tree::Node, ()).leaf(Tree::Leaf, 1)
}

fn without_left<'r, 'o>(out: Out<'r, 'o, Tree>) -> Done<'r, 'o> {
    letloc!(left_end);
    let (left, rest) = out.write(Tree::Node, ()).first(left_end);
    rest.after(left).write(Tree::Leaf, 2)
}

fn left_for_whole<'r, 'o>(out: Out<'r, 'o, Tree>) -> Done<'r, 'o> {
    letloc!(left_end);
    let (left, _) = out.write(Tree::Node, ()).first(left_end);
    left.write(Tree::Leaf, 1)
}

fn right(tree: Ref<Tree>) -> Ref<Tree> {
    match tree.view() {
        TreeView::Node(fields) => fields.skip(),
        TreeView::Leaf(..) => tree,
    }
}

fn main() {}
