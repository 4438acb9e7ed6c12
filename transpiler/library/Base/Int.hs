{-# LANGUAGE CPP, NoImplicitPrelude #-}

-- | The instances for the integers of fixed width, whose arithmetic wraps.
module Base.Int () where

import Base.Enum
import Base.List
import Base.Num
import Base.Ord
import Base.Read
import Base.Show
import Base.Types

foreign import prim "int::rem" primRem :: a -> a -> a
foreign import prim "int::div" primDiv :: a -> a -> a
foreign import prim "int::modulo" primMod :: a -> a -> a

#define FIXED(T, LOWEST, HIGHEST, FROM, FROM_THEN) \
instance Eq T where { (==) = primEq; (/=) = primNe }; \
instance Ord T where { compare = primCompare; (<) = primLt; (<=) = primLe; (>) = primGt; (>=) = primGe }; \
instance Bounded T where { minBound = LOWEST; maxBound = HIGHEST }; \
instance Read T where { readsPrec = readsIntegral }; \
instance Real T where { toRational n = toInteger n :% 1; convertReal = convertIntegral }; \
instance Num T where \
  { (+) = primAdd; (-) = primSub; (*) = primMul; negate = primNegate \
  ; abs n = if n < 0 then negate n else n \
  ; signum n = if n < 0 then negate 1 else if n == 0 then 0 else 1 \
  ; fromInteger n = primConvert (integerToInt n) \
  ; fromMachineInt = primConvert; fromMachineWord = primConvert }; \
instance Enum T where \
  { succ n = if n == maxBound then error "Prelude.Enum.succ: bad argument" else n + 1 \
  ; pred n = if n == minBound then error "Prelude.Enum.pred: bad argument" else n - 1 \
  ; toEnum = convertExactly; fromEnum = convertExactly \
  ; enumFrom = FROM; enumFromThen = FROM_THEN; enumFromTo = upTo; enumFromThenTo = stepTo }

#define INTEGRAL(T, WIDEN, TRUNCATE, SHOWS) \
instance Show T where { showsPrec precedence n = SHOWS precedence (primConvert n) }; \
instance Integral T where \
  { quot = primQuot; rem = primRem; div = primDiv; mod = primMod \
  ; quotRem a b = (quot a b, rem a b); divMod a b = (div a b, mod a b) \
  ; toInteger = convertIntegral; convertIntegral n = WIDEN (primConvert n) \
  ; truncateDouble = TRUNCATE }

-- A range with no end is endless for the wide types, so that only the part in use is made.
FIXED(Int, -0x8000000000000000, 0x7FFFFFFFFFFFFFFF, countUp, countBy)
FIXED(Int8, -0x80, 0x7F, boundedEnumFrom, boundedEnumFromThen)
FIXED(Int16, -0x8000, 0x7FFF, boundedEnumFrom, boundedEnumFromThen)
FIXED(Int32, -0x80000000, 0x7FFFFFFF, iterate succ, countByChecked)
FIXED(Int64, -0x8000000000000000, 0x7FFFFFFFFFFFFFFF, countUp, countBy)
FIXED(Word, 0, 0xFFFFFFFFFFFFFFFF, iterate succ, countByChecked)
FIXED(Word8, 0, 0xFF, boundedEnumFrom, boundedEnumFromThen)
FIXED(Word16, 0, 0xFFFF, boundedEnumFrom, boundedEnumFromThen)
FIXED(Word32, 0, 0xFFFFFFFF, iterate succ, countByChecked)
FIXED(Word64, 0, 0xFFFFFFFFFFFFFFFF, iterate succ, countByChecked)

INTEGRAL(Int, fromMachineInt, primConvert, showsInt)
INTEGRAL(Int8, fromMachineInt, truncateNarrow, showsInt)
INTEGRAL(Int16, fromMachineInt, truncateNarrow, showsInt)
INTEGRAL(Int32, fromMachineInt, truncateNarrow, showsInt)
INTEGRAL(Int64, fromMachineInt, primConvert, showsInt)
INTEGRAL(Word, fromMachineWord, truncateWord, const showsWord)
INTEGRAL(Word8, fromMachineInt, truncateNarrow, showsInt)
INTEGRAL(Word16, fromMachineInt, truncateNarrow, showsInt)
INTEGRAL(Word32, fromMachineInt, truncateNarrow, showsInt)
INTEGRAL(Word64, fromMachineWord, truncateWord, const showsWord)

truncateNarrow :: Double -> a
truncateNarrow x = primConvert (primConvert x :: Int)

truncateWord :: Double -> a
truncateWord x = if primLt x 0 then truncateNarrow x else primConvert x

convertExactly :: (Ord a, Num a, Ord b, Num b) => a -> b
convertExactly n = case primConvert n of
  m
    | primConvert m == n && (m < 0) == (n < 0) -> m
    | otherwise -> error "Prelude.Enum.toEnum: bad argument"

countUp :: Num a => a -> [a]
countUp n = n : countUp (n + 1)

countBy :: Num a => a -> a -> [a]
countBy n next = countFrom n (next - n)

-- | Stops the program rather than wrap around.
countByChecked :: (Ord a, Num a) => a -> a -> [a]
countByChecked first second = iterate step first
  where
    step n = case n + (second - first) of
      next
        | (next < n) == (second < first) -> next
        | otherwise -> error "Prelude.Enum.enumFromThen: passed the last value of the type"

-- | Counts the elements, since the end may be the type's greatest value.
upTo :: (Ord a, Num a) => a -> a -> [a]
upTo first end = counting first (rangeLength first end)
{-# INLINE upTo #-}

counting :: Num a => a -> Word -> [a]
counting n left = if left == 0 then [] else n : counting (n + 1) (left - 1)

rangeLength :: Ord a => a -> a -> Word
rangeLength first end
  | first > end = 0
  | distance == maxBound = distance
  | otherwise = distance + 1
  where
    distance = primConvert end - primConvert first

-- | Counts down the distance that is left, which cannot overflow.
stepTo :: (Ord a, Num a) => a -> a -> a -> [a]
stepTo first second end = go (if rising then first <= end else first >= end) first (distance first end)
  where
    rising = first <= second
    stride = distance first second
    distance a b = if rising then primConvert b - primConvert a else primConvert a - primConvert b :: Word
    go more n left = if more then n : go (left >= stride) (n + (second - first)) (left - stride) else []
