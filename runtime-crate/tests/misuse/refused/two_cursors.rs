//! A stream has one cursor: its heap waits while a value is written, and a task cannot borrow it.

include!("../tree.rs");

fn during_a_write(heap: &mut Heap) {
    heap.build(|out| {
        heap.alloc(Tree::Leaf, 1);
        out.write(Tree::Leaf, 2)
    });
}

fn from_a_task(heap: &mut Heap, budget: Budget) {
    budget.join(|_| _ = heap.alloc(Tree::Leaf, 1), |_| ());
}

fn main() {}
