module Gibbon.Builtin.Scalar
  ( (+), (-), (*), (/), (^), div, mod, (==), (<), (>), (<=), (>=), (&&), (||), (*==*)
  , (.+.), (.-.), (.*.), (./.), (.==.), (.<.), (.>.), (.<=.), (.>=.)
  , sqrt, tan, intToFloat, floatToInt, rand, frand
  ) where

import Base.Types (primConvert)
import Prelude (Bool, Char, Double, Float, Int, otherwise)

infixr 8 ^
infixl 7 *, /, `div`, `mod`
infixl 6 +, -
infix 4 ==, <, >, <=, >=
infixr 3 &&
infixr 2 ||

foreign import prim "add" (+) :: Int -> Int -> Int
foreign import prim "sub" (-) :: Int -> Int -> Int
foreign import prim "mul" (*) :: Int -> Int -> Int
foreign import prim "int::quot" (/) :: Int -> Int -> Int
foreign import prim "int::quot" div :: Int -> Int -> Int
foreign import prim "int::rem" mod :: Int -> Int -> Int
foreign import prim "eq" (==) :: Int -> Int -> Bool
foreign import prim "lt" (<) :: Int -> Int -> Bool
foreign import prim "gt" (>) :: Int -> Int -> Bool
foreign import prim "le" (<=) :: Int -> Int -> Bool
foreign import prim "ge" (>=) :: Int -> Int -> Bool

(^) :: Int -> Int -> Int
base ^ exponent
  | exponent <= 0 = 1
  | mod exponent 2 == 0 = (base * base) ^ div exponent 2
  | otherwise = base * (base * base) ^ div exponent 2

-- These evaluate both operands.
foreign import prim "and" (&&) :: Bool -> Bool -> Bool
foreign import prim "or" (||) :: Bool -> Bool -> Bool

-- These have no fixity declaration, so they share one level and group to the left.
foreign import prim "eq" (*==*) :: Char -> Char -> Bool
foreign import prim "add" (.+.) :: Float -> Float -> Float
foreign import prim "sub" (.-.) :: Float -> Float -> Float
foreign import prim "mul" (.*.) :: Float -> Float -> Float
foreign import prim "divide" (./.) :: Float -> Float -> Float
foreign import prim "eq" (.==.) :: Float -> Float -> Bool
foreign import prim "lt" (.<.) :: Float -> Float -> Bool
foreign import prim "gt" (.>.) :: Float -> Float -> Bool
foreign import prim "le" (.<=.) :: Float -> Float -> Bool
foreign import prim "ge" (.>=.) :: Float -> Float -> Bool

foreign import prim "convert" intToFloat :: Int -> Float
foreign import prim "convert" floatToInt :: Float -> Int

-- A square root rounds the same in either precision, but a tangent need not.
foreign import prim "float::sqrt" sqrt :: Float -> Float
foreign import prim "float::tan" preciseTan :: Double -> Double

tan :: Float -> Float
tan angle = primConvert (preciseTan (primConvert angle))

foreign import prim "gibbon::rand" nextRandom :: Int

rand :: () -> Int
rand _ = nextRandom

frand :: () -> Float
frand _ = intToFloat nextRandom ./. 2147483648
