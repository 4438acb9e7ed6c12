-- | What the benchmarks of vectors share.
module Rounds where

import Gibbon.Vector
import Random

type Point = (Float, Float, Float)

-- | A short vector is gone over again and again, until this many elements have been seen.
work :: Int
work = 64000000

-- | Times the rounds of a pass, each of which is given the result of the one before.
measure :: (Int -> Int) -> Int
measure pass = timeit (again pass (maxInt 1 (div work sizeParam)) 1)

again :: (Int -> Int) -> Int -> Int -> Int
again pass rounds carried = if rounds == 0 then carried else again pass (rounds - 1) (pass carried)

-- | An element that no compiler can foresee, so that all must be computed.
pick :: Int -> Vector a -> a
pick carried items = nth items (mod (hash (mod carried 1000)) (length items))

point :: Int -> Point
point i = (uniform i, uniform (i + 1), uniform (i + 2))

norm :: Point -> Float
norm (x, y, z) = (x .*. x) .+. (y .*. y) .+. (z .*. z)

scaled :: Float -> Int
scaled x = floatToInt (x .*. 1000.0)
