-- | The library's parallel functions, on vectors of SIZE elements.
module Main where

import Gibbon.Vector.Parallel
import Random
import Rounds

gibbon_main =
  let ints = generate sizeParam hash
      points = generate sizeParam point
   in if eqBenchProg "generate_par" then measure (\n -> pick n (generate_par sizeParam (\i -> hash (i + n))))
      else if eqBenchProg "map_par" then measure (\n -> n + scaled (pick n (map_par norm points)))
      else if eqBenchProg "foldl1_par" then measure (\n -> n + foldl1_par (\a b -> a + b) 0 ints)
      else if eqBenchProg "filter_par" then measure (\n -> pick n (filter_par (\x -> mod (x + n) 4 == 0) ints))
      else if eqBenchProg "sort" then nth (timeit (sort compare_int ints)) (div sizeParam 3)
      else error "no such task"
