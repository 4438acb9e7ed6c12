module Main (main) where

import Arrays
import qualified Data.Vector.Unboxed as U
import qualified Data.Vector.Unboxed.Mutable as M
import Harness
import Random
import Siamang
import System.IO.Unsafe (unsafePerformIO)

data Point = Point Float Float Float

-- | How a point is stored in an unboxed vector.
type Stored = (Float, Float, Float)

data KdTree
  = KdEmpty
  | KdLeaf {-# UNPACK #-} !Point
  | KdNode {-# UNPACK #-} !Point Int Int {-# UNPACK #-} !Point {-# UNPACK #-} !Point KdTree KdTree

load :: Stored -> Point
load (x, y, z) = Point x y z

store :: Point -> Stored
store (Point x y z) = (x, y, z)

coordinate :: Int -> Point -> Float
coordinate axis (Point x y z) = if axis == 0 then x else if axis == 1 then y else z

square :: Float -> Float
square x = x * x

distance :: Point -> Point -> Float
distance (Point x y z) (Point u v w) = square (x - u) + square (y - v) + square (z - w)

plummer :: Int -> Point
plummer n = Point (x * scale) (y * scale) (z * scale)
  where
    root = 0.999 * max (uniform n) (max (uniform (n + 1)) (uniform (n + 2)))
    direction@(Point x y z) = inBall (hash n)
    scale = root / sqrt (1 - square root) / sqrt (distance direction (Point 0 0 0))

inBall :: Int -> Point
inBall n = if distance point (Point 0 0 0) < 0.25 then point else inBall (n + 3)
  where
    point = Point (uniform n - 0.5) (uniform (n + 1) - 0.5) (uniform (n + 2) - 0.5)

pointwise :: (Float -> Float -> Float) -> Point -> Point -> Point
pointwise f (Point x y z) (Point u v w) = Point (f x u) (f y v) (f z w)
{-# INLINE pointwise #-}

lowCorner, highCorner :: Point -> KdTree -> Point
lowCorner point KdEmpty = point
lowCorner point (KdLeaf other) = pointwise min point other
lowCorner point (KdNode _ _ _ low _ _ _) = pointwise min point low
highCorner point KdEmpty = point
highCorner point (KdLeaf other) = pointwise max point other
highCorner point (KdNode _ _ _ _ high _ _) = pointwise max point high

build :: Int -> M.IOVector Stored -> IO KdTree
build axis points
  | count == 0 = return KdEmpty
  | count == 1 = M.unsafeRead points 0 >>= \point -> return $! KdLeaf (load point)
  | otherwise = do
      sortOn (coordinate axis . load) points
      let half = quot count 2
          next = rem (axis + 1) 3
          below = M.unsafeTake half points
          above = M.unsafeDrop (half + 1) points
      pivot <- load <$> M.unsafeRead points half
      (left, right) <-
        if count < 32768
          then (,) <$> build next below <*> build next above
          else alongside (build next below) (build next above)
      let low = lowCorner (lowCorner pivot left) right
          high = highCorner (highCorner pivot left) right
      return $! KdNode pivot count axis low high left right
  where
    count = M.length points

weight :: Point -> Int
weight (Point x y z) = truncate (x * 4096) + truncate (y * 4096) + truncate (z * 4096)

total :: Int -> KdTree -> Int
total acc KdEmpty = acc
total acc (KdLeaf point) = acc + weight point
total acc (KdNode pivot _ _ _ _ left right) = total (total (acc + weight pivot) left) right

gap, reach :: Float -> Float -> Float -> Float
gap x low high = square (max 0 (max (low - x) (x - high)))
reach x low high = square (max (x - low) (high - x))

correlates :: Point -> Point -> Int
correlates probe point = fromEnum (distance probe point < 4)

countCorrelation :: Point -> KdTree -> Int
countCorrelation _ KdEmpty = 0
countCorrelation probe (KdLeaf point) = correlates probe point
countCorrelation probe@(Point x y z) (KdNode pivot count _ (Point x0 y0 z0) (Point x1 y1 z1) left right)
  | gap x x0 x1 + gap y y0 y1 + gap z z0 z1 >= 4 = 0
  | reach x x0 x1 + reach y y0 y1 + reach z z0 z1 < 4 = count
  | count < 8192 = correlates probe pivot + countCorrelation probe left + countCorrelation probe right
  | otherwise =
      let (a, b) = countCorrelation probe left ∥ countCorrelation probe right in correlates probe pivot + a + b

closer :: Point -> Point -> Point -> Point
closer query a b = if distance query a < distance query b then a else b

nearest :: Point -> KdTree -> Point
nearest _ KdEmpty = Point 1e9 1e9 1e9
nearest _ (KdLeaf point) = point
nearest query (KdNode pivot _ axis _ _ left right) = if offset < 0 then sides left right else sides right left
  where
    offset = coordinate axis query - coordinate axis pivot
    sides near ~far =
      let best = closer query (nearest query near) pivot
       in if square offset <= distance query best then closer query best (nearest query far) else best

totalWeight :: U.Vector Stored -> Int
totalWeight = U.foldl' (\acc point -> acc + weight (load point)) 0

main :: IO ()
main = do
  (task, size) <- arguments
  let points = U.generate size (\i -> store (plummer (size + 3 * i)))
      expected = totalWeight points
  scratch <- U.thaw points
  case task of
    "buildKdTree" -> do
      tree <- timed (unsafePerformIO . build 0) scratch
      report (total 0 tree == expected) expected
    "countCorrelation" -> do
      tree <- build 0 scratch
      counts <- timed (mapPar 4 (\probe -> countCorrelation (load probe) tree)) (U.take 100 points)
      report (U.head counts == U.sum (U.map (correlates (load (U.head points)) . load) points)) (U.sum counts)
    _ -> do
      tree <- build 0 scratch
      found <- timed (mapPar 1024 (\query -> store (nearest (load query) tree))) points
      report (totalWeight found == expected) expected
