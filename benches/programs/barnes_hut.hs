-- | barnesHut: the acceleration of each of SIZE bodies in the unit square, from a quad tree of them.
module Main where

import Check
import Gibbon.Vector
import Gibbon.Vector.Parallel
import Random
import Tuning

-- | A position and a mass.
type Body = (Float, Float, Float)

-- | A cell has its centre of mass and the square of its width.
data Quad = Vacant | Single Body | Cell Body Float Quad Quad Quad Quad

centreOfMass :: Vector Body -> Body
centreOfMass bodies =
  let (x, y, mass) = foldl addMoment (0.0, 0.0, 0.0) bodies in (x ./. mass, y ./. mass, mass)

addMoment :: Body -> Body -> Body
addMoment (x, y, mass) (u, v, m) = (x .+. (u .*. m), y .+. (v .*. m), mass .+. m)

quadrant :: Float -> Float -> Body -> Int
quadrant middleX middleY (x, y, _) = (if x .<. middleX then 0 else 1) + (if y .<. middleY then 0 else 2)

build :: Float -> Float -> Float -> Vector Body -> Quad
build x y width bodies
  | length bodies == 0 = Vacant
  | length bodies == 1 || width .<. 1.0e-6 = Single (centreOfMass bodies)
  | otherwise =
      let half = width .*. 0.5
          within n = filter (\body -> quadrant (x .+. half) (y .+. half) body == n) bodies
       in Cell (centreOfMass bodies) (width .*. width)
            (build x y half (within 0))
            (build (x .+. half) y half (within 1))
            (build x (y .+. half) half (within 2))
            (build (x .+. half) (y .+. half) half (within 3))

-- | The square of the distance, softened.
separation :: Body -> Body -> Float
separation (x, y, _) (u, v, _) = ((u .-. x) .*. (u .-. x)) .+. ((v .-. y) .*. (v .-. y)) .+. 1.0e-6

pull :: Body -> Body -> (Float, Float)
pull body other =
  let (x, y, _) = body
      (u, v, mass) = other
      squared = separation body other
      scale = mass ./. (squared .*. sqrt squared)
   in ((u .-. x) .*. scale, (v .-. y) .*. scale)

plus :: (Float, Float) -> (Float, Float) -> (Float, Float)
plus (x, y) (u, v) = (x .+. u, y .+. v)

-- | A cell that is narrower than it is far away pulls as one body.
acceleration :: Body -> Quad -> (Float, Float)
acceleration body tree = case tree of
  Vacant -> (0.0, 0.0)
  Single other -> pull body other
  Cell centre area a b c d ->
    if area .<. separation body centre
      then pull body centre
      else plus (plus (acceleration body a) (acceleration body b)) (plus (acceleration body c) (acceleration body d))

gibbon_main =
  let bodies = generate sizeParam (\i -> (uniform (sizeParam + 2 * i), uniform (sizeParam + 2 * i + 1), 1.0))
      tree = build 0.0 0.0 1.0 bodies
      found = timeit (map_par2 (if cutOffs then 4096 else 1) (\body -> acceleration body tree) bodies)
      outsider = (1.45, 0.5, 1.0)
      direct = foldl (\acc body -> plus acc (pull outsider body)) (0.0, 0.0) bodies
      ratio = fst (acceleration outsider tree) ./. fst direct
   in checked (ratio .>. 0.9 && ratio .<. 1.1) (foldl (\acc (x, y) -> acc + floatToInt x + floatToInt y) 0 found)
