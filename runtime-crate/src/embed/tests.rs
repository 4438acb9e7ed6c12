use super::{Handle, catch, enter};
use crate::{Ref, fail, packed};
use std::panic;

packed! {
    enum List<'r>: ListView + shared {
        Nil(),
        Cons(head: i64) => List,
    }
}

const LIST: &str = "() = () *1\nList = Nil | Cons i64 #1";

type Kept = Handle<Ref<'static, List>>;

fn upto(length: i64) -> Kept {
    Handle::new(LIST, |heap| {
        heap.build(|out| {
            (0..length)
                .fold(out, |out, n| out.write(List::Cons, n))
                .write(List::Nil, ())
        })
    })
}

fn cons(head: i64, tail: &Kept) -> Kept {
    Handle::new(LIST, |heap| {
        let tail = tail.part().import(heap);
        heap.build(|out| out.write(List::Cons, head).share(tail))
    })
}

fn sum(list: &Kept) -> i64 {
    list.part().open(|mut list, _| {
        let mut sum = 0;
        while let ListView::Cons(head, tail) = list.view() {
            (sum, list) = (sum + head, tail);
        }
        sum
    })
}

#[test]
fn a_line_of_results_holds_memory_in_proportion_to_the_last() {
    let list = (0..2000).fold(upto(0), |tail, head| cons(head, &tail));
    assert_eq!(sum(&list), 1999 * 1000);
    assert!(list.keeper.held < 1 << 19, "{}", list.keeper.held);
}

#[test]
fn a_result_that_points_nowhere_lets_its_argument_go() {
    let large = upto(100_000);
    let fresh: Kept = Handle::new(LIST, |heap| {
        large.part().import(heap);
        heap.build(|out| {
            (0..200)
                .fold(out, |out, n| out.write(List::Cons, n))
                .write(List::Nil, ())
        })
    });
    assert!(fresh.keeper.held < large.keeper.held);
}

#[test]
fn a_part_outlives_the_value_that_it_came_from() {
    let whole = cons(7, &upto(100_000));
    let tail = whole.part().open(|list, lender| match list.view() {
        ListView::Cons(_, tail) => lender.lend(tail).to_handle(),
        ListView::Nil(_) => unreachable!(),
    });
    drop(whole);
    let _reuses_freed_blocks = upto(200_000);
    assert_eq!(
        std::thread::spawn(move || sum(&tail)).join().unwrap(),
        99_999 * 50_000
    );
}

#[test]
fn only_a_failure_is_caught() {
    let failure = catch(|| enter(|| fail("no such key"))).unwrap_err();
    assert_eq!(failure.to_string(), "no such key");
    let own = panic::catch_unwind(|| {
        catch(|| panic::resume_unwind(Box::new(String::from("the host's"))))
    });
    assert!(own.is_err());
}
