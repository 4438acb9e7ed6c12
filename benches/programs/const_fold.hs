-- | constFold: the paper's running example, on a balanced tree of height SIZE.
module Main (main) where

import Harness
import Siamang ((∥))
import Tuning

data Exp = Lit Int | Plus Exp Exp | Sub Exp Exp

build :: Int -> Int -> Exp
build 0 position = Lit position
build height position = Plus (build (height - 1) (2 * position)) (build (height - 1) (2 * position + 1))

constFold :: Exp -> Exp
constFold (Lit n) = Lit n
constFold (Plus (Lit m) (Lit n)) = Lit (m + n)
constFold (Plus a b) = Plus (constFold a) (constFold b)
constFold (Sub a b) = Sub (constFold a) (constFold b)

constFoldPar :: Int -> Exp -> Exp
constFoldPar depth tree | cutOffs && depth == 0 = constFold tree
constFoldPar _ (Lit n) = Lit n
constFoldPar _ (Plus (Lit m) (Lit n)) = Lit (m + n)
constFoldPar depth (Plus a b) = let (c, d) = constFoldPar (depth - 1) a ∥ constFoldPar (depth - 1) b in Plus c d
constFoldPar depth (Sub a b) = let (c, d) = constFoldPar (depth - 1) a ∥ constFoldPar (depth - 1) b in Sub c d

-- | The sum of the literals, and one for each.
total :: Int -> Exp -> Int
total acc (Lit n) = acc + n + 1
total acc (Plus a b) = total (total acc a) b
total acc (Sub a b) = total (total acc a) b

main :: IO ()
main = do
  (task, size) <- arguments
  result <- measure task (constFoldPar 8) total (build size 0)
  let leaves = 2 ^ size
  report (result == div (leaves * (leaves - 1)) 2 + div leaves 2) result
