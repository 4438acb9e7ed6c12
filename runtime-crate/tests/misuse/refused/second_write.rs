//! A place is written once.

include!("../tree.rs");

fn twice<'r, 'o>(out: Out<'r, 'o, Tree>) -> Done<'r, 'o> {
    let _ = out.write(Tree::Leaf, 1);
    out.write(Tree::Leaf, 2)
}

fn main() {}
