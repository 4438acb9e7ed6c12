//! What the optimiser leaves of small programs. `tests/random` and the fixtures check their meaning.

use crate::driver::{Pipeline, Stage};

/// The ANF of a library that exports `f`.
fn optimised(source: &str) -> String {
    let folder = tempfile::tempdir().unwrap();
    let file = folder.path().join("Test.hs");
    std::fs::write(&file, format!("module Test (f) where\n{source}")).unwrap();
    let config = crate::Config::new(file);
    let printed = Pipeline::run(&config, |pipeline| pipeline.print(Stage::Anf));
    printed.unwrap_or_else(|error| panic!("{error}")).0
}

#[track_caller]
fn assert_lacks(source: &str, unwanted: &[&str]) {
    let program = optimised(source);
    for word in unwanted {
        assert!(!program.contains(word), "`{word}` is left in\n{program}");
    }
}

#[test]
fn pipelines_build_no_list() {
    let pipelines = [
        "sum (map (* 2) (filter even [1 .. n]))",
        "length [x | x <- [1 .. n], y <- [x .. n], even (x + y)]",
        "sum (zipWith (*) [1 .. n] (map (+ 1) [2 .. n]))",
        "sum (concatMap (\\x -> replicate x n) [1 .. n])",
        "maximum (map (* n) (filter odd [1 .. n]))",
        "foldl1 (-) [x * x | x <- [1 .. n]]",
        "minimum [n, 2 * n, 7] + sum (map (div 99) [n, n + 1])",
        "fromEnum (n `elem` [2, 3, 5] || toEnum n `elem` \"+-*/\")",
        "foldr (-) 0 (takeWhile (< 99) (map (* n) [1 .. n]))",
    ];
    for pipeline in pipelines {
        assert_lacks(
            &format!("f :: Int -> Int\nf n = {pipeline}"),
            &["Cons(", "Closure"],
        );
    }
}

#[test]
fn folds_by_class_build_no_list() {
    let derived = "data T a = L | N (T a) a (T a) deriving Foldable";
    let written = "data T a = L | N (T a) a (T a)
instance Foldable T where
  foldMap _ L = mempty
  foldMap g (N l x r) = foldMap g l <> g x <> foldMap g r";
    let folds = "f :: T Int -> Int
f t = if null t || all even t then 0 else sum t + length t + maximum t";
    for instance in [derived, written] {
        assert_lacks(&format!("{instance}\n{folds}"), &["Cons(", "Closure"]);
    }
}

#[test]
fn children_are_visited_in_order_and_with_no_list() {
    insta::assert_snapshot!(optimised(
        "data E = Lit Int | Add E E | Many [E]
children :: E -> [E]
children (Lit _) = []
children (Add a b) = [a, b]
children (Many es) = es
f :: E -> Int
f e = foldr (\\child rest -> f child + rest) 1 (children e)"
    ));
}

#[test]
fn a_short_list_for_each_element_is_made_before_the_rest() {
    insta::assert_snapshot!(optimised(
        "data R = R Int [R]
f :: R -> R
f (R n rs) = R n (concatMap (\\r -> if n > 0 then [f r, r] else [f r]) rs)"
    ));
}

#[test]
fn a_function_is_not_fused_with_its_own_recursion() {
    let direct = "go 0 = [[]]
go k = [q : qs | qs <- go (k - 1), q <- [1 .. 8], q `notElem` qs]";
    let mutual = "go k = if k == 0 then [[]] else [k] : again k
again k = if odd k then [] : go (k - 1) else map (k :) (go (k - 1))";
    for go in [direct, mutual] {
        let source = format!("f :: Int -> Int\nf n = length (go n)\ngo :: Int -> [[Int]]\n{go}");
        let lines = optimised(&source).lines().count();
        assert!(lines < 400, "{lines} lines");
    }
}

#[test]
fn a_stack_of_monads_leaves_no_closure() {
    let source = "
import Control.Monad.Reader
import Control.Monad.State
data E = Lit Int | Arg | Add E E | Many [E]
eval :: E -> ReaderT Int (StateT Int Maybe) Int
eval (Lit n) = guard (n > 0) >> return n
eval Arg = modify (+ 1) >> ask
eval (Add a b) = (+) <$> eval a <*> local (+ 1) (eval b)
eval (Many es) = sum <$> mapM eval es
f :: E -> Int
f e = maybe 0 fst (runStateT (runReaderT (eval e) 1) 0)";
    assert_lacks(source, &["Closure"]);
}

#[test]
fn recursion_under_append_copies_nothing() {
    insta::assert_snapshot!(optimised(
        "data T = Leaf | Node T Int T
f :: T -> [Int]
f Leaf = []
f (Node l x r) = f l ++ [x] ++ f r"
    ));
}

#[test]
fn work_before_a_returned_function_stays_shared() {
    insta::assert_snapshot!(optimised(
        "slow :: Int -> Int
slow n = if n < 2 then n else slow (n - 1) + slow (n - 2)
adder :: Int -> Int -> Int
adder n = let k = slow n in k `seq` \\x -> x + k
f :: Int -> Int
f n = let add = adder n in add 1 * add 2"
    ));
}

#[test]
fn a_repeated_call_and_a_local_table_are_computed_once() {
    insta::assert_snapshot!(optimised(
        "data T = Leaf | Node T T
slow :: Int -> Int
slow n = if n < 2 then n else slow (n - 1) + slow (n - 2)
f :: T -> Int
f Leaf = 0
f (Node l r) = if f l > f r then f l + table else f r where table = slow 20"
    ));
}

#[test]
fn mutual_tail_calls_become_one_loop() {
    insta::assert_snapshot!(optimised(
        "f :: Int -> Bool -> Int
f n b | n == 0 = 1 | b = f (n - 1) False | otherwise = g (n - 1) 'x'
g :: Int -> Char -> Int
g n c | n == 0 = 2 | c == 'x' = g (n - 1) 'y' | otherwise = f (n - 1) True"
    ));
}

#[test]
fn a_growing_continuation_becomes_data() {
    insta::assert_snapshot!(optimised(
        "count :: Int -> (Int -> Int) -> Int
count 0 k = k 0
count n k = count (n - 1) (\\total -> k (total + n))
f :: Int -> Int
f n = count n id"
    ));
}

#[test]
fn self_application_is_not_unfolded_for_ever() {
    let source = "
newtype Loop = Loop (Loop -> Int -> Int)
again :: Loop -> Int -> Int
again self@(Loop run) n = if n > 99 then n else run self (n + 1)
f :: Int -> Int
f = again (Loop again)";
    let lines = optimised(source).lines().count();
    assert!(lines < 100, "{lines} lines");
}

#[test]
fn a_value_that_is_only_compared_with_is_not_built() {
    let source = "data E = Lit Int | Neg E | Add E E deriving Eq
f :: Int -> E -> Bool
f n e = e == Neg (Lit n) || e /= Lit 0";
    assert_lacks(source, &["= Neg(.", "= Lit(n.0)", "= Lit(0)", "fn =="]);
}

#[test]
fn a_point_free_export_is_one_function() {
    let program = optimised("f :: [Int] -> Int\nf = negate . last");
    assert_eq!(program.matches("fn f#").count(), 1, "{program}");
}
