//! Functions whose memory would grow with their work are regions, and those that keep it all are not.

use super::compiled;

const SOURCE: &str = "\
module Passes (rare, larger, each) where
data E = Lit Int | Mul E E

eval :: E -> Int
eval (Lit n) = n
eval (Mul a b) = eval a * eval b

rare :: Int -> [Int]
rare 0 = []
rare i = if eval (Mul (Mul (Lit i) (Lit i)) (Lit i)) == 8 then i : rare (i - 1) else rare (i - 1)

larger :: Int -> [Int]
larger 0 = []
larger 1 = [1, 2]
larger n = case (larger (n - 1), larger (div n 2)) of
  (a@(x : _), b@(y : _)) -> if x < y then b else a
  _ -> [n]

each :: Int -> [Int]
each 0 = []
each i = i : each (i - 1)
";

#[test]
fn dropped_results_and_fruitless_rounds_get_regions() {
    let regions = compiled(SOURCE, |pipeline, _| {
        let functions = pipeline.local()?.functions.into_iter();
        let regions = functions.filter(|function| function.reclaims.is_some());
        Ok(regions
            .map(|function| function.origin.name)
            .collect::<Vec<_>>())
    });
    let is_region = |name| regions.iter().any(|region| region == name);
    assert_eq!(
        ["rare", "larger", "each"].map(is_region),
        [true, true, false]
    );
}
