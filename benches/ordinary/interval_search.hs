-- Pruned searches: builds a tree of intervals, then answers queries that visit a part of it.
module Main (main) where

import Data.List (foldl')
import System.Environment (getArgs)

-- A node has an interval, and the furthest end of any interval beneath it.
data Intervals = Tip | Node Int Int Int Intervals Intervals

next :: Int -> Int
next seed = (seed * 1103515245 + 12345) `mod` 2147483648

furthest :: Intervals -> Int
furthest Tip = 0
furthest (Node _ _ reach _ _) = reach

build :: Int -> Int -> Int -> Intervals
build low high seed
  | low >= high = Tip
  | otherwise =
      let middle = low + (high - low) * (30 + seed `div` 256 `mod` 41) `div` 100
          start = 10 * middle
          end = start + seed `div` 512 `mod` 2000
          left = build low middle (next seed)
          right = build (middle + 1) high (next (seed + 1))
       in Node start end (max end (max (furthest left) (furthest right))) left right

overlapping :: Int -> Int -> Intervals -> Int
overlapping _ _ Tip = 0
overlapping from to (Node start end reach left right)
  | reach < from = 0
  | start > to = overlapping from to left
  | otherwise = (if end >= from then 1 else 0) + overlapping from to left + overlapping from to right

lengthen :: Int -> Intervals -> Intervals
lengthen _ Tip = Tip
lengthen by (Node start end reach left right) = Node start (end + by) (reach + by) (lengthen by left) (lengthen by right)

main :: IO ()
main = do
  [size, seed] <- map read <$> getArgs
  let tree = build 0 size seed
      queries = take (size `div` 50) (iterate next seed)
      answer intervals = foldl' (\acc q -> let from = q `mod` (10 * size) in acc + overlapping from (from + 500) intervals) 0 queries
  print (answer tree)
  print (answer (lengthen 300 tree))
