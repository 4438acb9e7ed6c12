-- | A second library, in Gibbon's dialect, for the same host.
module Samples where

import Gibbon.Vector

scaled :: Float -> Vector Float -> Vector Float
scaled factor samples = map (\sample -> sample .*. factor) samples

greeting :: Vector Char -> Vector Char
greeting name = append "hello " name
