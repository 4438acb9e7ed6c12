//! A host of three generated libraries. `embedding.rs` builds it and runs these tests.
#![cfg(test)]

use rayon::prelude::*;
use shapes::support::{BigInt, catch};
use shapes::*;
use std::collections::{BTreeMap, BTreeSet};

fn node(left: plain::Tree, key: i64, right: plain::Tree) -> plain::Tree {
    plain::Tree::Node(left.into(), key, right.into())
}

fn keys(tree: TreeRef) -> Vec<i64> {
    match tree.view() {
        TreeView::Leaf => Vec::new(),
        TreeView::Node(left, key, right) => [keys(left), vec![key], keys(right)].concat(),
    }
}

#[test]
fn constructors_plain_enums_and_haskell_build_equal_values() {
    use plain::Tree::Leaf;
    let boxed = node(node(Leaf, 1, Leaf), 2, Leaf);
    let constructed = Tree::node(&Tree::node(&empty(), 1, &Tree::leaf()), 2, &Tree::leaf());
    assert_eq!(Tree::from(&boxed), constructed);
    assert_eq!(from_keys(&[1, 2]), constructed);
    assert_ne!(from_keys(&[2, 1]), constructed);
    assert_eq!(plain::Tree::from(&constructed), boxed);
    assert_eq!(format!("{constructed:?}"), format!("{boxed:?}"));
    assert_eq!(format!("{constructed:#?}"), format!("{boxed:#?}"));
}

#[test]
fn parts_of_a_result_outlive_it() {
    let (left, key, right) = split(&from_keys(&[1, 9, 3, 7, 5])).unwrap();
    assert_eq!((keys(left.as_ref()), key), (vec![1, 3], 5));
    let TreeView::Node(_, 7, nine) = right.view() else {
        panic!("{right:?}")
    };
    let nine = Tree::from(nine);
    drop(right);
    assert_eq!(total(&nine), 9);
    assert_eq!(split(&empty()), None);
}

#[test]
fn a_loop_of_calls_keeps_every_key() {
    let tree = (0..3000).fold(empty(), |tree, n| insert(n * 1237 % 3000, &tree));
    assert_eq!(keys(tree.as_ref()), Vec::from_iter(0..3000));
}

#[test]
fn lists_strings_and_options_inside_trees() {
    let rose = |label: &str, kids| plain::Rose {
        label: label.into(),
        kids,
    };
    let quiet = Rose::from(&rose(
        "é",
        vec![rose("b", vec![rose("c", vec![])]), rose("", vec![])],
    ));
    let loud = shout(&quiet);
    let RoseView { label, kids } = loud.view();
    assert_eq!((label.as_str(), kids.len()), ("É", 2));
    assert_eq!(
        plain::Rose::from(kids[0]),
        rose("B", vec![rose("C", vec![])])
    );

    let assign = |name: &str, term| Statement::assign(&(name.into(), term));
    let inner = Term::block(
        &assign("y", Term::constant(0.5)),
        &Some(Term::constant(1.0)),
    );
    let program = Statement::while_(&inner, &[Statement::skip(), assign("x", inner.clone())]);
    assert_eq!(assigned(&program), ["x", "y"]);
    assert_eq!(Statement::from(&plain::Statement::from(&program)), program);
    assert_eq!(format!("{:?}", letters("ab")), "Link('a', Link('b', End))");
}

#[test]
fn flat_types_are_natural() {
    let pixel = Pixel {
        position: (1, -2),
        colour: Colour::Red,
        alpha: 200,
    };
    let faded = Pixel {
        colour: Colour::Blue,
        alpha: 100,
        ..pixel
    };
    assert_eq!(fade(true, pixel), faded);
    let labelled = named("t", &spine(3));
    let LabelledView(Name(name), tree) = labelled.view();
    assert_eq!((name.as_str(), keys(tree)), ("t", vec![1, 2, 3]));
    assert_eq!(parse_digit('7'), Ok(7));
    assert_eq!(parse_digit('x'), Err("x is no digit".into()));
    assert_eq!(
        factorial(&BigInt::from(25)).to_string(),
        "15511210043330985984000000"
    );
    assert_eq!(match_(5, 3), 2);
}

#[test]
fn maps_and_sets_are_rusts_own() {
    let counts = tally(&["a".into(), "b".into(), "a".into()]);
    assert_eq!(counts, BTreeMap::from([("a".into(), 2), ("b".into(), 1)]));
    assert_eq!(
        (count_of("a", &counts), count_of("c", &counts)),
        (Some(2), None)
    );
    let odd = BTreeSet::from_iter((0..500).map(|n| 2 * n + 1));
    assert_eq!(with_evens(&odd), BTreeSet::from_iter(0..1000));

    let leaf = Json::truth(true, ());
    let object = Json::object(&BTreeMap::from([("k".into(), leaf.clone())]));
    let JsonView::Object(members) = object.view() else {
        panic!("{object:?}")
    };
    assert_eq!(members["k"], leaf.as_ref());
    assert_eq!(depth(&Json::from(&plain::Json::from(&object))), 2);
}

#[test]
fn other_library_types_are_opaque() {
    let queue = enqueue(2, &enqueue(1, &no_queue()));
    assert_eq!(drain(&queue), [1, 2]);
    assert_eq!(format!("{queue:?}"), "Queue(SeqInt(..))");
}

#[test]
fn files_keep_values_and_refuse_other_types() {
    let path = std::env::temp_dir().join(format!("siamang-host-{}", std::process::id()));
    let tree = insert(0, &spine(10_000));
    tree.save(&path).unwrap();
    assert_eq!(Tree::load(&path).unwrap(), tree);
    assert!(
        Rose::load(&path)
            .unwrap_err()
            .to_string()
            .contains("wrong type")
    );
    std::fs::write(&path, "first\nsecond").unwrap();
    assert_eq!(first_line(path.to_str().unwrap()), "first");
    std::fs::remove_file(path).unwrap();
}

#[test]
fn a_failure_is_a_panic_or_an_error() {
    let failure = catch(|| smallest(&empty())).unwrap_err().to_string();
    assert!(failure.contains("no smallest key"), "{failure}");
    assert!(std::thread::spawn(|| smallest(&empty())).join().is_err());
    assert_eq!(catch(|| smallest(&spine(9))), Ok(1));
}

#[test]
fn deep_values_work_on_a_small_stack() {
    let work = || {
        let deep = spine(1_000_000);
        assert_eq!(total(&deep), 500_000_500_000);
        assert!(deep == spine(1_000_000));
        let built = (1..=20_000).fold(empty(), |left, key| Tree::node(&left, key, &empty()));
        assert_eq!(built, spine(20_000));
        assert!(format!("{deep:?}").ends_with("1000000, Leaf)"));
    };
    let thread = std::thread::Builder::new().stack_size(1 << 17).spawn(work);
    thread.unwrap().join().unwrap();
}

#[test]
fn calls_work_inside_the_hosts_pool() {
    let shared = balanced(16);
    let totals = (2..34)
        .into_par_iter()
        .map(|key| total(&insert(key, &shared)) - key);
    assert!(totals.all(|total| total == 65_535));
}

#[test]
fn a_second_library_takes_vectors() {
    assert_eq!(samples::scaled(2.0, &[1.0, 2.5]), [2.0, 5.0]);
    assert_eq!(samples::greeting("ape"), "hello ape");
    let (group, first) = samples::wrapped(&[samples::Group::single(1)], &[4, 5]);
    assert_eq!(format!("{group:?} {first:?}"), "Many([Single(1)]) Some(4)");
}

#[test]
fn awkward_names_and_wide_types_cross() {
    use awkward::plain::{Option, Result, Vec};
    let inner = Option::Some(Vec(vec![Result::Path]).into(), BigInt::from(1) << 70);
    let result = Result::Ok {
        out: Option::View(Ok(inner.into())).into(),
        heap: Some(()),
        write_vec: -3,
    };
    assert_eq!(Result::from(&awkward::alias(&(&result).into())), result);

    let wide = awkward::Wide(1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 'c', "s".into(), true);
    let boxed = awkward::Box::Box(wide.clone(), wide.clone(), wide.clone());
    assert_eq!(awkward::boxed(&wide), boxed);
    assert_eq!(awkward::answer(), 42);
}
