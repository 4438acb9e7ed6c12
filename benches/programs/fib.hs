-- | The Fibonacci number SIZE, the slow way: a baseline for scaling.
module Main (main) where

import Harness
import Siamang ((∥))
import Tuning

fib :: Int -> Int
fib n
  | n <= 1 = n
  | otherwise = fib (n - 1) + fib (n - 2)

fibPar :: Int -> Int -> Int
fibPar depth n
  | cutOffs && depth == 0 = fib n
  | n <= 1 = n
  | otherwise = let (x, y) = fibPar (depth - 1) (n - 1) ∥ fibPar (depth - 1) (n - 2) in x + y

fibLinear :: Int -> Int -> Int -> Int
fibLinear 0 a _ = a
fibLinear n a b = fibLinear (n - 1) b (a + b)

main :: IO ()
main = do
  (_, size) <- arguments
  result <- timed (fibPar 18) size
  report (result == fibLinear size 0 1) result
