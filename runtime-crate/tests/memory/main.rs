//! The cursors, scopes and forks, driven by hand and compared with boxed trees.
//! Run these with `--features stress` too, where every block is nearly full and every scope collects.

mod model;
mod passes;

use model::Model;
use passes::{
    Tree, TreeView, add_one, add_one_forking, insert, sum, sum_by_scan, sum_forking, write_model,
};
use siamang_rt::internal::bytes_in_use;
use siamang_rt::{
    Budget, Constant, Dense, Heap, Owned, Ref, Vector, array, attempt, fail, packed, text,
};
use std::ops::ControlFlow::{Break, Continue};

const LEAVES: usize = 30_000;

#[test]
fn a_tree_of_many_blocks_reads_back() {
    let model = Model::random(1, LEAVES);
    Heap::with(|heap| {
        let tree = heap.build(|out| write_model(&model, out));
        assert_eq!(Model::of(tree), model);
        assert_eq!(sum(tree.at()).1, model.sum());
        assert_eq!(sum_by_scan(tree), model.sum());
        let next = heap.build(|out| add_one(tree, out).0);
        assert_eq!(Model::of(next), model.add_one());
    });
}

#[test]
fn forks_give_the_sequential_value() {
    let model = Model::random(2, LEAVES);
    for threads in [1, 2, 8] {
        let pool = rayon::ThreadPoolBuilder::new()
            .num_threads(threads)
            .build()
            .unwrap();
        pool.install(|| {
            Heap::with(|heap| {
                let tree = heap.build(|out| write_model(&model, out));
                let next =
                    Budget::grant(|budget| heap.build(|out| add_one_forking(tree, budget, out)));
                let last =
                    Budget::grant(|budget| heap.build(|out| add_one_forking(next, budget, out)));
                let expected = model.add_one().add_one();
                assert_eq!(
                    Budget::grant(|budget| sum_forking(last, budget)),
                    expected.sum()
                );
                assert_eq!(Model::of(last), expected);
            });
        });
    }
}

#[test]
fn a_scope_keeps_its_result_and_the_sharing_in_it() {
    let model = Model::random(3, LEAVES);
    Heap::with(|heap| {
        let tower = heap.scope::<Ref<Tree>>(|heap| {
            let garbage = heap.build(|out| write_model(&model, out));
            let mut tower = heap.alloc(Tree::Leaf, sum_by_scan(garbage));
            for _ in 0..200 {
                tower = heap.build(|out| out.write(Tree::Node, ()).share(tower).share(tower));
                heap.build(|out| write_model(&Model::random(4, 500), out));
            }
            tower
        });
        let (mut node, mut height) = (tower, 0);
        while let TreeView::Node(fields) = node.view() {
            (node, height) = (
                if height % 2 == 0 {
                    fields.peek()
                } else {
                    fields.leap()
                },
                height + 1,
            );
        }
        assert_eq!((height, Model::of(node)), (200, Model::Leaf(model.sum())));
    });
}

#[test]
fn a_loop_of_path_copies_agrees_with_the_model() {
    let paths = || (0..20_000_u64).map(|i| (i.wrapping_mul(0x9E37_79B9_7F4A_7C15) >> 54, i as i64));
    let mut model = Model::random(5, 300);
    Heap::with(|heap| {
        let first = heap.build(|out| write_model(&model, out));
        let mut updates = paths();
        let last = heap.iterate::<Ref<Tree>, Ref<Tree>>(first, |heap, tree| match updates.next() {
            Some((path, value)) => Continue(heap.build(|out| insert(tree, path, value, out))),
            None => Break(tree),
        });
        paths().for_each(|(path, value)| model.insert(path, value));
        assert_eq!(Model::of(last), model);
    });
}

#[test]
fn a_loop_reclaims_what_its_inner_scopes_kept() {
    const WORDS: usize = 100_000;
    Heap::with(|heap| {
        let first = Vector::<i64>::alloc(heap, 1);
        let mut most = 0;
        heap.iterate::<Vector<i64>, ()>(first, |heap, last| {
            let round = last.get(0);
            most = most.max(bytes_in_use(heap));
            let next = heap.scope::<Vector<i64>>(|heap| Vector::alloc(heap, WORDS));
            next.set(heap, 0, round + 1);
            if round < 200 {
                Continue(next)
            } else {
                Break(())
            }
        });
        assert!(most < 20 * 8 * WORDS, "{most} bytes were in use");
    });
}

#[test]
fn a_vector_keeps_what_an_inner_scope_stored_in_it() {
    Heap::with(|heap| {
        let trees = Vector::<Ref<Tree>>::alloc(heap, 40);
        for index in 0..40 {
            heap.scope::<()>(|heap| {
                let tree = heap.build(|out| write_model(&Model::random(index as u64, 900), out));
                trees.set(heap, index, tree);
            });
            heap.scope::<()>(|heap| _ = heap.build(|out| write_model(&Model::random(0, 900), out)));
        }
        for (seed, tree) in (0..).zip(trees.iter()) {
            assert_eq!(Model::of(tree), Model::random(seed, 900));
        }
    });
}

#[test]
fn a_loop_reclaims_what_it_overwrites_in_an_older_thawed_vector() {
    let model = |round: i64| Model::random(round as u64, 200);
    Heap::with(|heap| {
        let blank = heap.alloc(Tree::Leaf, 0);
        let trees = array::filled(heap, 7, blank);
        let trees = array::thaw(heap, trees);
        let (mut round, mut most) = (0, 0);
        heap.iterate::<(), ()>((), |heap, ()| {
            // Each tree passes through a variable that dies with an inner scope.
            heap.scope::<()>(|heap| {
                let variable = array::reference(heap, blank);
                let tree = heap.build(|out| write_model(&model(round), out));
                variable.set(heap, 0, tree);
                let tree = array::read(heap, variable, 0);
                trees.set(heap, round % 7, tree);
            });
            let oldest = array::read(heap, trees, (round + 1) % 7);
            assert!(round < 6 || Model::of(oldest) == model(round - 6));
            (round, most) = (round + 1, most.max(bytes_in_use(heap)));
            if round < 2_800 {
                Continue(())
            } else {
                Break(())
            }
        });
        assert!(most < 2 << 20, "{most} bytes were in use");
        assert!(attempt(|| trees.get(0)).is_err());
        for (index, tree) in (0..).zip(array::freeze(heap, trees).iter()) {
            assert_eq!(Model::of(tree), model(2_793 + index));
        }
    });
}

#[test]
fn windows_alias_and_are_checked_against_their_storage() {
    Heap::with(|heap| {
        let whole = Vector::from_slice(heap, &[(1_i32, 1.5_f64), (2, 2.5), (3, 3.5), (4, 4.5)]);
        let (front, back) = (whole.slice(0, 1), whole.slice(1, 3));
        back.set(heap, 0, (7, 0.25));
        assert_eq!((front.get(1), back.get(-1)), ((7, 0.25), (1, 1.5)));
        assert_eq!(front.merge(back).map(Vector::len), Some(4));
        assert!(back.merge(front).is_none());
        for outside in [3, -2, i64::MIN] {
            assert!(attempt(|| back.get(outside)).is_err());
        }
        assert!(attempt(|| back.slice(1, 3)).is_err());
        let unwritten = Vector::<Ref<Tree>>::alloc(heap, 1);
        assert!(attempt(|| unwritten.get(0)).is_err());
    });
}

#[test]
fn a_heap_is_usable_after_a_writer_fails() {
    let model = Model::random(6, 5_000);
    Heap::with(|heap| {
        let kept = heap.build(|out| write_model(&model, out));
        let failed = attempt(|| {
            heap.build::<Tree>(|out| {
                let _done = write_model(&model, out.write(Tree::Node, ()).share(kept));
                fail("halfway")
            })
        });
        assert!(failed.is_err());
        let next = heap.build(|out| add_one(kept, out).0);
        assert_eq!(
            (Model::of(kept), Model::of(next)),
            (model.clone(), model.add_one())
        );
    });
}

#[test]
fn owned_values_and_constants_outlive_their_makers() {
    static SEVEN: Constant<Ref<Tree>> = Constant::new();
    let model = Model::random(7, 5_000);
    let owned = Owned::<Ref<Tree>>::new(|heap| heap.build(|out| write_model(&model, out)));
    let pair = Owned::<Ref<Tree>>::new(move |heap| {
        let (left, right) = (
            heap.import(&owned),
            SEVEN.get(|heap| heap.alloc(Tree::Leaf, 7)),
        );
        heap.build(|out| out.write(Tree::Node, ()).share(left).share(right))
    });
    let total = std::thread::spawn(move || sum_by_scan(pair.get()))
        .join()
        .unwrap();
    assert_eq!(total, model.sum() + 7);
}

packed! {
    enum Chars<'r>: CharsView {
        Nil(),
        Cons(head: char) => Chars,
    }
}

packed! {
    enum Outer<'r>: OuterView {
        Number(value: i64),
        Wrap() => Inner,
    }
}

packed! {
    enum Inner<'r>: InnerView + shared {
        Pair() => Dense<Outer, Outer>,
    }
}

#[test]
fn a_scan_comes_back_from_a_shared_value_of_another_type() {
    Heap::with(|heap| {
        let pair = heap.build(|out| {
            out.write(Inner::Pair, ())
                .leaf(Outer::Number, 1)
                .write(Outer::Number, 2)
        });
        heap.alloc(Outer::Number, 100);
        let whole = heap.build(|out| {
            siamang_rt::letloc!(left_end);
            let (left, rest) = out
                .write(Outer::Wrap, ())
                .write(Inner::Pair, ())
                .first(left_end);
            rest.after(left.write(Outer::Wrap, ()).share(pair))
                .write(Outer::Number, 3)
        });
        let mut numbers = Vec::new();
        whole.scan(|node| match node.view() {
            OuterView::Number(value, end) => {
                numbers.push(value);
                end.into()
            }
            OuterView::Wrap(inner) => {
                let InnerView::Pair(fields) = inner.view();
                fields.into()
            }
        });
        assert_eq!(numbers, [1, 2, 3]);
    });
}

#[test]
fn a_literal_is_a_packed_list() {
    let (mut rest, mut read) = (text!(Chars, "añ∥🌳"), String::new());
    while let CharsView::Cons(head, tail) = rest.view() {
        read.push(head);
        rest = tail;
    }
    assert_eq!(read, "añ∥🌳");
}

#[test]
fn a_vector_that_a_thread_keeps_is_refused_to_others() {
    let keeper = || {
        Heap::with(|heap| {
            let open = Vector::from_slice(heap, &['a', 'b', 'c']);
            siamang_rt::vector::keep_to_this_thread();
            let kept = open.copy(heap);
            kept.slice(1, 1).set(heap, 1, 'z');
            assert_eq!(kept.iter().collect::<String>(), "abz");
            assert!(attempt(|| kept.get(3)).is_err());
            let elsewhere = move || [open, kept].map(|vector| attempt(|| vector.get(0)).ok());
            let read = std::thread::scope(|scope| scope.spawn(elsewhere).join().unwrap());
            assert_eq!(read, [Some('a'), None]);
        });
    };
    std::thread::spawn(keeper).join().unwrap();
}

#[test]
fn garbage_after_a_field_does_not_cut_it_off_from_the_next() {
    let (kept, garbage) = (Model::random(11, LEAVES / 3), Model::random(12, 4 * LEAVES));
    Heap::with(|heap| {
        let tree = heap.build(|out| {
            siamang_rt::letloc!(first);
            let (place, rest) = out.write(Tree::Node, ()).first(first);
            let done = place.scoped(|out, _| {
                let mut done = write_model(&kept, out);
                for _ in 0..2 {
                    done.aside(|heap| _ = heap.build(|out| write_model(&garbage, out)));
                }
                done
            });
            write_model(&garbage, rest.after(done))
        });
        heap.build(|out| write_model(&garbage, out));
        assert!(
            bytes_in_use(heap) < 3 * 10 * 4 * LEAVES,
            "nothing was freed"
        );
        assert_eq!(sum_by_scan(tree), kept.sum().wrapping_add(garbage.sum()));
    });
}
