module Main (main) where

import Arrays
import qualified Data.Vector.Unboxed as U
import Harness
import Random

data Body = Body Float Float Float

data Force = Force Float Float

-- | How a body is stored in an unboxed vector.
type Stored = (Float, Float, Float)

data Quad = Vacant | Single {-# UNPACK #-} !Body | Cell {-# UNPACK #-} !Body Float Quad Quad Quad Quad

load :: Stored -> Body
load (x, y, mass) = Body x y mass

centreOfMass :: U.Vector Stored -> Body
centreOfMass bodies = Body (x / mass) (y / mass) mass
  where
    Body x y mass = U.foldl' (\(Body a b c) (u, v, m) -> Body (a + u * m) (b + v * m) (c + m)) (Body 0 0 0) bodies

build :: Float -> Float -> Float -> U.Vector Stored -> Quad
build x y width bodies
  | U.null bodies = Vacant
  | U.length bodies == 1 || width < 1e-6 = Single (centreOfMass bodies)
  | otherwise = Cell (centreOfMass bodies) (width * width) (part False False) (part True False) (part False True) (part True True)
  where
    half = width * 0.5
    part east north =
      build (if east then x + half else x) (if north then y + half else y) half $
        U.filter (\(u, v, _) -> (u >= x + half) == east && (v >= y + half) == north) bodies

separation :: Body -> Body -> Float
separation (Body x y _) (Body u v _) = (u - x) * (u - x) + (v - y) * (v - y) + 1e-6

pull :: Body -> Body -> Force
pull body@(Body x y _) other@(Body u v mass) = Force ((u - x) * scale) ((v - y) * scale)
  where
    squared = separation body other
    scale = mass / (squared * sqrt squared)

plus :: Force -> Force -> Force
plus (Force x y) (Force u v) = Force (x + u) (y + v)

acceleration :: Body -> Quad -> Force
acceleration _ Vacant = Force 0 0
acceleration body (Single other) = pull body other
acceleration body (Cell centre area a b c d)
  | area < separation body centre = pull body centre
  | otherwise = plus (plus (acceleration body a) (acceleration body b)) (plus (acceleration body c) (acceleration body d))

main :: IO ()
main = do
  (_, size) <- arguments
  let bodies = U.generate size (\i -> (uniform (size + 2 * i), uniform (size + 2 * i + 1), 1))
      tree = build 0 0 1 bodies
  found <- timed (mapPar 4096 (\body -> case acceleration (load body) tree of Force x y -> (x, y))) bodies
  print (U.foldl' (\acc (x, y) -> acc + truncate x + truncate y) (0 :: Int) found)
