-- | buildtreeHvyLf: a balanced tree of height SIZE, with the work of @fib 20@ at each leaf.
module Main (main) where

import Harness
import Siamang ((∥))
import Tuning

data Tree = Leaf Int | Node Int Tree Tree

-- | Starts from the leaf's position, so that no compiler can share the work between leaves.
fibFrom :: Int -> Int -> Int
fibFrom position n
  | n <= 1 = position + n
  | otherwise = fibFrom position (n - 1) + fibFrom position (n - 2)

build :: Int -> Int -> Tree
build 0 position = Leaf (fibFrom position 20)
build height position = Node height (build (height - 1) (2 * position)) (build (height - 1) (2 * position + 1))

buildPar :: Int -> Int -> Int -> Tree
buildPar depth height position
  | cutOffs && depth == 0 = build height position
  | height == 0 = Leaf (fibFrom position 20)
  | otherwise =
      let (a, b) = buildPar (depth - 1) (height - 1) (2 * position) ∥ buildPar (depth - 1) (height - 1) (2 * position + 1)
       in Node height a b

total :: Int -> Tree -> Int
total acc (Leaf n) = acc + n
total acc (Node _ a b) = total (total acc a) b

main :: IO ()
main = do
  (task, size) <- arguments
  result <- measure task (\height -> buildPar 12 height 0) total size
  let leaves = 2 ^ size
  report (result == 6765 * leaves + 10946 * div (leaves * (leaves - 1)) 2) result
