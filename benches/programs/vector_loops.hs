-- | Sequential loops over vectors of SIZE elements.
module Main where

import Gibbon.Vector
import Random
import Rounds

axpy :: Float -> Vector Float -> Vector Float -> Vector Float
axpy a xs ys = generate_loop ys 0 (length ys) (\i -> (a .*. nth xs i) .+. nth ys i)

tally :: Vector Int -> Vector Int -> Int -> Vector Int
tally keys counts i =
  if i == length keys
    then counts
    else
      let bucket = mod (nth keys i) 256
       in tally keys (inplaceUpdate bucket (nth counts bucket + 1) counts) (i + 1)

smooth :: Vector Float -> Vector Float
smooth xs = generate (length xs - 2) (\i -> nth xs i .+. nth xs (i + 1) .+. nth xs (i + 2))

gibbon_main =
  let ints = generate sizeParam hash
      floats = generate sizeParam uniform
      points = generate sizeParam point
      small n = intToFloat (mod n 7)
   in if eqBenchProg "sum" then measure (\n -> foldl (\total x -> total + x) n ints)
      else if eqBenchProg "axpy" then
        let ys = copy floats in measure (\n -> scaled (pick n (axpy (small n) floats ys)))
      else if eqBenchProg "stencil" then measure (\n -> n + scaled (pick n (smooth floats)))
      else if eqBenchProg "histogram" then measure (\n -> n + pick n (tally ints (generate 256 (\_ -> 0)) 0))
      else if eqBenchProg "tuple-fold" then
        measure (\n -> foldl (\inside p -> if norm p .<. 1.0 then inside + 1 else inside) n points)
      else if eqBenchProg "tuple-map" then
        measure (\n -> n + scaled (norm (pick n (map (\(x, y, z) -> (y, z .*. small n, x)) points))))
      else error "no such task"
