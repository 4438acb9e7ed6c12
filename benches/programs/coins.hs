-- | coins: every way to pay SIZE from a purse, as a tree of appended lists.
module Main (main) where

import Harness
import Siamang ((∥))
import Tuning

-- | A value and how many of it are left, largest first.
data Purse = Empty | Coins Int Int Purse

data Ways = None | One Int | Append Ways Ways

spendOne :: Int -> Int -> Purse -> Purse
spendOne value count rest
  | count == 1 = rest
  | otherwise = Coins value (count - 1) rest

pay :: Int -> Purse -> Ways
pay 0 _ = One 1
pay _ Empty = None
pay amount (Coins value count rest)
  | value > amount = pay amount rest
  | otherwise = Append (pay (amount - value) (spendOne value count rest)) (pay amount rest)

payPar :: Int -> Int -> Purse -> Ways
payPar depth amount purse | cutOffs && depth == 0 = pay amount purse
payPar _ 0 _ = One 1
payPar _ _ Empty = None
payPar depth amount (Coins value count rest)
  | value > amount = payPar depth amount rest
  | otherwise =
      let (a, b) = payPar (depth - 1) (amount - value) (spendOne value count rest) ∥ payPar depth amount rest
       in Append a b

total :: Int -> Ways -> Int
total acc None = acc
total acc (One n) = acc + n
total acc (Append a b) = total (total acc a) b

-- | The same count with nothing built: the last kind of coin pays in one way or none.
countWays :: Int -> Purse -> Int
countWays amount Empty = fromEnum (amount == 0)
countWays amount (Coins value count Empty) = fromEnum (mod amount value == 0 && amount <= value * count)
countWays amount (Coins value count rest) =
  sum [countWays (amount - used * value) rest | used <- [0 .. min count (div amount value)]]

main :: IO ()
main = do
  (task, amount) <- arguments
  let purse = foldr (uncurry Coins) Empty [(250, 55), (100, 88), (25, 88), (10, 99), (5, 122), (1, 177)]
  result <- measure task (payPar 3 amount) total purse
  report (result == countWays amount purse) result
