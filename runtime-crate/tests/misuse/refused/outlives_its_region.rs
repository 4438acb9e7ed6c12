//! A value leaves a scope or a loop's round only as its result, and never leaves its heap.

include!("../tree.rs");

fn from_heap() -> Ref<'static, Tree> {
    Heap::with(|heap| heap.alloc(Tree::Leaf, 1))
}

fn from_scope<'r>(heap: &mut Heap<'r>) -> Option<Ref<'r, Tree>> {
    let mut kept = None;
    heap.scope::<()>(|heap| kept = Some(heap.alloc(Tree::Leaf, 1)));
    kept
}

fn from_round<'r>(heap: &mut Heap<'r>, mut kept: Ref<'r, Tree>) {
    heap.iterate::<(), ()>((), |heap, ()| {
        kept = heap.alloc(Tree::Leaf, 1);
        std::ops::ControlFlow::Continue(())
    });
}

fn from_owner(owned: Owned<Ref<'static, Tree>>) {
    let tree = owned.get();
    drop(owned);
    tree.view();
}

fn main() {}
