{-# LANGUAGE NoImplicitPrelude #-}

-- | The instances for exact numbers: 'Integer' and 'Ratio'.
module Base.Integer where

import Base.Enum
import Base.Num
import Base.Ord
import Base.Read
import Base.Show
import Base.Types

foreign import prim "integer::eq" integerEq :: Integer -> Integer -> Bool
foreign import prim "integer::lt" integerLt :: Integer -> Integer -> Bool
foreign import prim "integer::add" integerAdd :: Integer -> Integer -> Integer
foreign import prim "integer::sub" integerSub :: Integer -> Integer -> Integer
foreign import prim "integer::mul" integerMul :: Integer -> Integer -> Integer
foreign import prim "integer::quot" integerQuot :: Integer -> Integer -> Integer
foreign import prim "integer::rem" integerRem :: Integer -> Integer -> Integer
foreign import prim "integer::div" integerDiv :: Integer -> Integer -> Integer
foreign import prim "integer::modulo" integerMod :: Integer -> Integer -> Integer
foreign import prim "integer::gcd" integerGcd :: Integer -> Integer -> Integer
foreign import prim "integer::shift_left" integerShiftLeft :: Integer -> Int -> Integer
foreign import prim "integer::fits_int" fitsInt :: Integer -> Bool
foreign import prim "integer::show" integerText :: Integer -> Text

instance Eq Integer where
  (==) = integerEq

instance Ord Integer where
  compare a b
    | a < b = LT
    | a == b = EQ
    | otherwise = GT
  a < b = integerLt a b
  a <= b = not (integerLt b a)
  a > b = integerLt b a
  a >= b = not (integerLt a b)

instance Num Integer where
  (+) = integerAdd
  (-) = integerSub
  (*) = integerMul
  abs n = if n < 0 then negate n else n
  signum n = if n < 0 then -1 else if n == 0 then 0 else 1
  fromInteger n = n

instance Real Integer where
  toRational n = n :% 1
  convertReal = fromInteger

instance Integral Integer where
  quot = integerQuot
  rem = integerRem
  div = integerDiv
  mod = integerMod
  quotRem a b = case quot a b of q -> (q, a - q * b)
  divMod a b = case div a b of q -> (q, a - q * b)
  toInteger n = n
  greatestDivisor = integerGcd

instance Enum Integer where
  succ n = n + 1
  pred n = n - 1
  toEnum = integerFromInt
  fromEnum = integerToInt
  enumFrom n = countFrom n 1
  enumFromThen n next = countFrom n (next - n)
  enumFromTo n end = if n > end then [] else n : enumFromTo (n + 1) end
  enumFromThenTo first second end = go first
    where
      step = second - first
      go n = if (if step < 0 then n < end else n > end) then [] else n : go (n + step)

instance Show Integer where
  showsPrec precedence n rest
    | fitsInt n = showsInt precedence (integerToInt n) rest
    | otherwise = showParen (precedence > 6 && n < 0) (prependArray (integerText n)) rest

instance Read Integer where
  readsPrec = readsIntegral

instance Eq a => Eq (Ratio a) where
  (a :% b) == (c :% d) = a == c && b == d

instance Integral a => Ord (Ratio a) where
  compare (a :% b) (c :% d) = compare (a * d) (c * b)

instance Integral a => Num (Ratio a) where
  (a :% b) + (c :% d) = reduce (a * d + c * b) (b * d)
  (a :% b) - (c :% d) = reduce (a * d - c * b) (b * d)
  (a :% b) * (c :% d) = reduce (a * c) (b * d)
  negate (a :% b) = negate a :% b
  abs (a :% b) = abs a :% b
  signum (a :% _) = signum a :% 1
  fromInteger n = fromInteger n :% 1
  fromMachineInt n = fromMachineInt n :% 1

instance Integral a => Fractional (Ratio a) where
  (a :% b) / (c :% d) = (a * d) % (b * c)
  recip (a :% b) = b % a
  fromRational (a :% b) = fromInteger a % fromInteger b

instance Integral a => Real (Ratio a) where
  toRational (a :% b) = toInteger a :% toInteger b

instance Integral a => RealFrac (Ratio a) where
  properFraction (a :% b) = case quotRem a b of (whole, part) -> (fromIntegral whole, part :% b)

instance Integral a => Enum (Ratio a) where
  succ x = x + 1
  pred x = x - 1
  toEnum = fromIntegral
  fromEnum = truncate
  enumFrom x = countFrom x 1
  enumFromThen x next = countFrom x (next - x)
  enumFromTo x end = fractionsTo x 1 end
  enumFromThenTo x next end = fractionsTo x (next - x) end

instance Show a => Show (Ratio a) where
  showsPrec precedence (a :% b) =
    showParen (precedence > 7) (showsPrec 8 a . showString " % " . showsPrec 8 b)

instance (Integral a, Read a) => Read (Ratio a) where
  readsPrec precedence = readParen (precedence > 7) $ \text ->
    [(a % b, rest) | (a, sign) <- readsPrec 8 text, next <- afterMark '%' sign, (b, rest) <- readsPrec 8 next]
