-- | mergeSort: SIZE random floats, sorted in place.
module Main where

import Check
import Gibbon.Vector
import Random
import Sort

ascendsFrom :: Vector Float -> Int -> Bool
ascendsFrom items i
  | i + 1 >= length items = True
  | nth items i .>. nth items (i + 1) = False
  | otherwise = ascendsFrom items (i + 1)

total :: Vector Float -> Int
total items = foldl (\acc x -> acc + floatToInt (x .*. 16777216.0)) 0 items

gibbon_main =
  let items = generate sizeParam (\i -> uniform (sizeParam + i))
      before = total items
      _ = timeit (sortOn (\x -> x) items)
   in checked (ascendsFrom items 0 && total items == before) before
