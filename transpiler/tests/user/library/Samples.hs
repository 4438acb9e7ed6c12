-- | A second library, in Gibbon's dialect, for the same host.
module Samples where

import Gibbon.Maybe
import Gibbon.PList
import Gibbon.Vector

scaled :: Float -> Vector Float -> Vector Float
scaled factor samples = map (\sample -> sample .*. factor) samples

greeting :: Vector Char -> Vector Char
greeting name = append "hello " name

data Group = Single Int | Many (Vector Group)

wrapped :: Vector Group -> PList Int -> (Group, Maybe Int)
wrapped groups numbers = (Many groups, firstOf numbers)

firstOf :: PList Int -> Maybe Int
firstOf numbers = case numbers of
  Nil -> Nothing
  Cons n _ -> Just n
