-- | A kd-tree of SIZE points. Tasks: buildKdTree, countCorrelation, allNearest and traverse.
module Main where

import Check
import Gibbon.Vector
import Gibbon.Vector.Parallel
import Random
import Sort
import Tuning

type Point = (Float, Float, Float)

-- | A node has its pivot, how many points it holds, its axis and the corners of its box.
data KdTree
  = KdEmpty
  | KdLeaf Point
  | KdNode Point Int Int Point Point KdTree KdTree

coordinate :: Int -> Point -> Float
coordinate axis (x, y, z) = if axis == 0 then x else if axis == 1 then y else z

square :: Float -> Float
square x = x .*. x

-- | The square of the distance.
distance :: Point -> Point -> Float
distance (x, y, z) (u, v, w) = square (x .-. u) .+. square (y .-. v) .+. square (z .-. w)

-- | Plummer's distribution. The largest of three uniform numbers is distributed as the cube root of one.
plummer :: Int -> Point
plummer n =
  let root = 0.999 .*. maxFloat (uniform n) (maxFloat (uniform (n + 1)) (uniform (n + 2)))
      radius = root ./. sqrt (1.0 .-. square root)
      (x, y, z) = inBall (hash n)
      scale = radius ./. sqrt (distance (x, y, z) (0.0, 0.0, 0.0))
   in (x .*. scale, y .*. scale, z .*. scale)

inBall :: Int -> Point
inBall n =
  let point = (uniform n .-. 0.5, uniform (n + 1) .-. 0.5, uniform (n + 2) .-. 0.5)
   in if distance point (0.0, 0.0, 0.0) .<. 0.25 then point else inBall (n + 3)

-- buildKdTree

lowest, highest :: Point -> Point -> Point
lowest (x, y, z) (u, v, w) = (minFloat x u, minFloat y v, minFloat z w)
highest (x, y, z) (u, v, w) = (maxFloat x u, maxFloat y v, maxFloat z w)

lowCorner, highCorner :: Point -> KdTree -> Point
lowCorner point tree = case tree of
  KdEmpty -> point
  KdLeaf other -> lowest point other
  KdNode _ _ _ low _ _ _ -> lowest point low
highCorner point tree = case tree of
  KdEmpty -> point
  KdLeaf other -> highest point other
  KdNode _ _ _ _ high _ _ -> highest point high

build :: Int -> Vector Point -> KdTree
build axis points
  | length points == 0 = KdEmpty
  | length points == 1 = KdLeaf (nth points 0)
  | otherwise =
      let _ = sortOn (coordinate axis) points
          count = length points
          half = div count 2
          pivot = nth points half
          next = mod (axis + 1) 3
          below = slice 0 half points
          above = slice (half + 1) (count - half - 1) points
          (left, right) =
            if cutOffs && count < 32768
              then (build next below, build next above)
              else build next below ∥ build next above
          low = lowCorner (lowCorner pivot left) right
          high = highCorner (highCorner pivot left) right
       in KdNode pivot count axis low high left right

weight :: Point -> Int
weight (x, y, z) = floatToInt (x .*. 4096.0) + floatToInt (y .*. 4096.0) + floatToInt (z .*. 4096.0)

total :: Int -> KdTree -> Int
total acc tree = case tree of
  KdEmpty -> acc
  KdLeaf point -> acc + weight point
  KdNode pivot _ _ _ _ left right -> total (total (acc + weight pivot) left) right

totalAgain :: Int -> Int -> KdTree -> Int
totalAgain times acc tree = if times == 0 then acc else totalAgain (times - 1) (total acc tree) tree

-- countCorrelation

-- | The squares of the least and greatest distance along one axis to a box.
gap, reach :: Float -> Float -> Float -> Float
gap x low high = square (maxFloat 0.0 (maxFloat (low .-. x) (x .-. high)))
reach x low high = square (maxFloat (x .-. low) (high .-. x))

-- | One if the point is within the radius of the probe.
correlates :: Point -> Point -> Int
correlates probe point = if distance probe point .<. 4.0 then 1 else 0

countCorrelation :: Point -> KdTree -> Int
countCorrelation probe tree = case tree of
  KdEmpty -> 0
  KdLeaf point -> correlates probe point
  KdNode pivot count _ low high left right ->
    let (x, y, z) = probe
        (x0, y0, z0) = low
        (x1, y1, z1) = high
     in if (gap x x0 x1 .+. gap y y0 y1 .+. gap z z0 z1) .>=. 4.0
          then 0
          else if (reach x x0 x1 .+. reach y y0 y1 .+. reach z z0 z1) .<. 4.0
            then count
            else
              let (a, b) =
                    if cutOffs && count < 8192
                      then (countCorrelation probe left, countCorrelation probe right)
                      else countCorrelation probe left ∥ countCorrelation probe right
               in correlates probe pivot + a + b

-- allNearest

closer :: Point -> Point -> Point -> Point
closer query a b = if distance query a .<. distance query b then a else b

nearest :: Point -> KdTree -> Point
nearest query tree = case tree of
  KdEmpty -> (1.0e9, 1.0e9, 1.0e9)
  KdLeaf point -> point
  KdNode pivot _ axis _ _ left right ->
    let offset = coordinate axis query .-. coordinate axis pivot
     in if offset .<. 0.0
          then nearestOfSides query pivot offset left right
          else nearestOfSides query pivot offset right left

nearestOfSides :: Point -> Point -> Float -> KdTree -> KdTree -> Point
nearestOfSides query pivot offset near far =
  let best = closer query (nearest query near) pivot
   in if square offset .<=. distance query best then closer query best (nearest query far) else best

grain :: Int -> Int
grain tuned = if cutOffs then tuned else 1

totalWeight :: Vector Point -> Int
totalWeight points = foldl (\acc point -> acc + weight point) 0 points

gibbon_main =
  let points = generate sizeParam (\i -> plummer (sizeParam + 3 * i))
      expected = totalWeight points
      scratch = copy points
   in if eqBenchProg "buildKdTree"
        then checked (total 0 (timeit (build 0 scratch)) == expected) expected
        else
          let tree = build 0 scratch
           in if eqBenchProg "countCorrelation"
                then
                  let counts = timeit (map_par2 (grain 4) (\probe -> countCorrelation probe tree) (slice 0 100 points))
                      direct = foldl (\acc point -> acc + correlates (nth points 0) point) 0 points
                   in checked (nth counts 0 == direct) (foldl (\acc count -> acc + count) 0 counts)
                else if eqBenchProg "allNearest"
                  then
                    -- As in the paper, the queries are the tree's own points.
                    let found = timeit (map_par2 (grain 1024) (\query -> nearest query tree) points)
                     in checked (totalWeight found == expected) expected
                  else checked (timeit (totalAgain 8 0 tree) == 8 * expected) expected
