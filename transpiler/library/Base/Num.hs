{-# LANGUAGE NoImplicitPrelude #-}

-- | The classes of numbers.
--
-- Some have methods that the Prelude does not export. They let a conversion between two machine
-- types be one instruction, with no 'Integer' or 'Rational' on the way.
module Base.Num where

import Base.Enum
import Base.Ord
import Base.Types

infixr 8 ^, ^^, **
infixl 7 *, /, `quot`, `rem`, `div`, `mod`, %, :%
infixl 6 +, -

-- | In lowest terms, with a positive denominator.
data Ratio a = a :% a

type Rational = Ratio Integer

foreign import prim "integer::from_int" integerFromInt :: Int -> Integer
foreign import prim "integer::from_word" integerFromWord :: Word -> Integer
foreign import prim "integer::from_double" integerFromDouble :: Double -> Integer
foreign import prim "integer::to_int" integerToInt :: Integer -> Int

class Num a where
  (+), (-), (*) :: a -> a -> a
  negate, abs, signum :: a -> a
  fromInteger :: Integer -> a
  fromMachineInt :: Int -> a
  fromMachineWord :: Word -> a
  a - b = a + negate b
  negate a = 0 - a
  fromMachineInt n = fromInteger (integerFromInt n)
  fromMachineWord n = fromInteger (integerFromWord n)

class (Num a, Ord a) => Real a where
  toRational :: a -> Rational
  convertReal :: Fractional b => a -> b
  convertReal x = fromRational (toRational x)

class (Real a, Enum a) => Integral a where
  quot, rem, div, mod :: a -> a -> a
  quotRem, divMod :: a -> a -> (a, a)
  toInteger :: a -> Integer
  convertIntegral :: Num b => a -> b
  truncateDouble :: Double -> a
  greatestDivisor :: a -> a -> a
  quot a b = fst (quotRem a b)
  rem a b = snd (quotRem a b)
  div a b = fst (divMod a b)
  mod a b = snd (divMod a b)
  divMod a b = case quotRem a b of
    (q, r) -> if signum r == negate (signum b) then (q - 1, r + b) else (q, r)
  convertIntegral n = fromInteger (toInteger n)
  truncateDouble x = fromInteger (integerFromDouble x)
  greatestDivisor a b = if b == 0 then a else greatestDivisor b (a `rem` b)

class Num a => Fractional a where
  (/) :: a -> a -> a
  recip :: a -> a
  fromRational :: Rational -> a
  fromMachineDouble :: Double -> a
  a / b = a * recip b
  recip a = 1 / a
  fromMachineDouble x = fromRational (toRational x)

class Fractional a => Floating a where
  pi :: a
  exp, log, sqrt, log1p, expm1 :: a -> a
  (**), logBase :: a -> a -> a
  sin, cos, tan, asin, acos, atan :: a -> a
  sinh, cosh, tanh, asinh, acosh, atanh :: a -> a
  sqrt x = x ** 0.5
  log1p x = log (1 + x)
  expm1 x = exp x - 1
  x ** y = exp (log x * y)
  logBase base x = log x / log base
  tan x = sin x / cos x
  tanh x = sinh x / cosh x

class (Real a, Fractional a) => RealFrac a where
  properFraction :: Integral b => a -> (b, a)
  truncate, round, ceiling, floor :: Integral b => a -> b
  truncate x = fst (properFraction x)
  ceiling x = case properFraction x of (n, part) -> if part > 0 then n + 1 else n
  floor x = case properFraction x of (n, part) -> if part < 0 then n - 1 else n
  round x = case properFraction x of
    (n, part)
      | abs part * 2 < 1 || (abs part * 2 == 1 && even n) -> n
      | part < 0 -> n - 1
      | otherwise -> n + 1

class (RealFrac a, Floating a) => RealFloat a where
  floatRadix :: a -> Integer
  floatDigits :: a -> Int
  floatRange :: a -> (Int, Int)
  decodeFloat :: a -> (Integer, Int)
  encodeFloat :: Integer -> Int -> a
  exponent :: a -> Int
  significand :: a -> a
  scaleFloat :: Int -> a -> a
  isNaN, isInfinite, isDenormalized, isNegativeZero, isIEEE :: a -> Bool
  atan2 :: a -> a -> a
  -- The shortest decimal that names the magnitude: its digits as a number, and a power of ten.
  toDecimal :: a -> (Int, Int)
  exponent x = case decodeFloat x of (m, e) -> if m == 0 then 0 else e + floatDigits x
  significand x = encodeFloat (fst (decodeFloat x)) (negate (floatDigits x))
  scaleFloat by x = case decodeFloat x of (m, e) -> encodeFloat m (e + by)
  toDecimal x = toDecimal (realToFrac x :: Double)
  atan2 y x
    | x > 0 = atan (y / x)
    | isNaN x || isNaN y = x + y
    | y < 0 || isNegativeZero y = negate (atan2 (negate y) x)
    | y > 0 = if x == 0 then pi / 2 else pi + atan (y / x)
    | x < 0 || isNegativeZero x = pi
    | otherwise = y

fromIntegral :: (Integral a, Num b) => a -> b
fromIntegral n = convertIntegral n
{-# INLINE fromIntegral #-}

realToFrac :: (Real a, Fractional b) => a -> b
realToFrac x = convertReal x
{-# INLINE realToFrac #-}

-- | The value of a literal with a point or an exponent, at a type that is not built in.
fractionalLiteral :: Fractional a => Integer -> Integer -> a
fractionalLiteral n d = fromRational (n % d)

(%) :: Integral a => a -> a -> Ratio a
n % d = reduce (n * signum d) (abs d)

-- | The denominator is not negative.
reduce :: Integral a => a -> a -> Ratio a
reduce n d
  | d == 0 = error "Ratio has zero denominator"
  | otherwise = case gcd n d of common -> (n `quot` common) :% (d `quot` common)

subtract :: Num a => a -> a -> a
subtract amount x = x - amount
{-# INLINE subtract #-}

even, odd :: Integral a => a -> Bool
even n = n `rem` 2 == 0
odd n = n `rem` 2 /= 0
{-# INLINE even #-}
{-# INLINE odd #-}

gcd, lcm :: Integral a => a -> a -> a
gcd a b = greatestDivisor (abs a) (abs b)
lcm a b = if a == 0 || b == 0 then 0 else abs ((a `quot` gcd a b) * b)

(^) :: (Num a, Integral b) => a -> b -> a
x ^ n = if n == 2 then x * x else power x n
{-# INLINE (^) #-}

-- | Multiplies in the order that GHC does, which floating point can tell.
power :: (Num a, Integral b) => a -> b -> a
power base count
  | count < 0 = error "Negative exponent"
  | count == 0 = 1
  | otherwise = square base count
  where
    square x n
      | even n = square (x * x) (n `quot` 2)
      | n == 1 = x
      | otherwise = gather (x * x) (n `quot` 2) x
    gather x n acc
      | even n = gather (x * x) (n `quot` 2) acc
      | n == 1 = x * acc
      | otherwise = gather (x * x) (n `quot` 2) (x * acc)

(^^) :: (Fractional a, Integral b) => a -> b -> a
x ^^ n = if n >= 0 then x ^ n else recip (x ^ negate n)

-- | Counts for ever, in steps that add exactly.
countFrom :: Num a => a -> a -> [a]
countFrom x step = x : countFrom (x + step) step

-- | Counts for ever. Multiplying the step keeps rounding errors from adding up.
fractionsFrom :: Fractional a => a -> a -> [a]
fractionsFrom start step = go 0
  where
    go k = start + k * step : go (k + 1)

-- | Goes up to half a step past the end.
fractionsTo :: (Ord a, Fractional a) => a -> a -> a -> [a]
fractionsTo start step end = go 0
  where
    go k = case start + k * step of
      x -> if within x then x : go (k + 1) else []
    within x = if step >= 0 then x <= end + step / 2 else x >= end + step / 2
