super::diagnoses! {
    linear_argument_used_twice: "twice :: a %1 -> (a, a)", "twice x = (x, x)";
    linear_argument_dropped: "first :: (a, b, c) %1 -> a", "first (x, y, _) = x";
    linear_argument_dropped_in_a_branch: "keep :: Bool -> a %1 -> [a]", "keep b x = if b then [x] else []";
    linear_argument_under_another_name: "twice :: a %1 -> (a, a)", "twice x = let y = x in (y, y)";
    linear_part_dropped: "data T = Leaf | Node T Int T", "left :: T %1 -> T", "left t = case t of { Leaf -> Leaf; Node l _ r -> l }";
    linear_argument_in_a_closure: "copies :: a %1 -> [a]", "copies x = map (\\_ -> x) \"ab\"";
    linear_argument_in_a_loop: "copies :: a %1 -> [a]", "copies x = go 2", "  where go n = if n == 0 then [] else x : go (n - 1)";
    linear_argument_of_a_lambda: "with :: a %1 -> (a %1 -> b) %1 -> b", "with x f = f x", "pair = with 'a' (\\c -> (c, c))";
    linear_vector_shared_by_two_tasks:
        "import Gibbon.Vector",
        "race :: Vector Int %1 -> (Vector Int, Vector Int)",
        "race v = length2 v & \\(Ur n, v) ->",
        "  let a = spawn (inplaceUpdate 0 n v)",
        "      b = inplaceUpdate 0 2 v",
        "      _ = sync",
        "  in (a, b)";
}

#[test]
fn linear_code_gets_no_warning() {
    let program = r#"
import Gibbon.Vector

data Tree = Leaf Int | Node Int Tree Tree

mirror :: Tree %1 -> Tree
mirror t = case t of
  Leaf n -> Leaf (n + n)
  Node _ l r -> Node 0 (mirror r) (mirror l)

double :: Ur (Vector Int) %1 -> Vector Int
double (Ur v) = append v v

discard :: Vector Int %1 -> Int
discard v = lseq v 0

twice :: Vector Int %1 -> Vector Int
twice v = unsafeToLinear (\w -> Ur w) v & \(Ur w) -> append w w

halves :: Int -> Vector Int %1 -> Vector Int
halves n v =
  if n < 0 then (error "negative" :: Vector Int) else
  lsplitAt n v & \(Ur _, front, Ur k, back) ->
    let a = spawn (inplaceUpdate 0 k front)
        b = timeit (inplaceUpdate 0 k back)
        _ = sync
    in merge a b
"#;
    assert_eq!(super::diagnose(program), "");
}
