{-# LANGUAGE CPP #-}

module Data.Bits (Bits (..), FiniteBits (..)) where

import Base.Integer (integerShiftLeft)
import Base.Types

infixl 8 `shift`, `rotate`, `shiftL`, `shiftR`, `rotateL`, `rotateR`, `unsafeShiftL`, `unsafeShiftR`
infixl 7 .&.
infixl 6 `xor`
infixl 5 .|.

foreign import prim "int::shift_left" primShiftLeft :: a -> Int -> a
foreign import prim "int::shift_right" primShiftRight :: a -> Int -> a
foreign import prim "int::rotate_left" primRotateLeft :: a -> Int -> a
foreign import prim "int::count_ones" primCountOnes :: a -> Int
foreign import prim "int::leading_zeros" primLeadingZeros :: a -> Int
foreign import prim "int::trailing_zeros" primTrailingZeros :: a -> Int
foreign import prim "integer::and" integerAnd :: Integer -> Integer -> Integer
foreign import prim "integer::or" integerOr :: Integer -> Integer -> Integer
foreign import prim "integer::xor" integerXor :: Integer -> Integer -> Integer
foreign import prim "integer::shift_right" integerShiftRight :: Integer -> Int -> Integer
foreign import prim "integer::count_ones" integerCountOnes :: Integer -> Int

class Eq a => Bits a where
  (.&.), (.|.), xor :: a -> a -> a
  complement :: a -> a
  shift, shiftL, shiftR, unsafeShiftL, unsafeShiftR, rotate, rotateL, rotateR :: a -> Int -> a
  zeroBits :: a
  bit :: Int -> a
  setBit, clearBit, complementBit :: a -> Int -> a
  testBit :: a -> Int -> Bool
  bitSizeMaybe :: a -> Maybe Int
  bitSize, popCount :: a -> Int
  isSigned :: a -> Bool
  shift x by = if by < 0 then shiftR x (negate by) else shiftL x by
  shiftL x by = shift x by
  shiftR x by = shift x (negate by)
  unsafeShiftL x by = shiftL x by
  unsafeShiftR x by = shiftR x by
  rotate x by = if by < 0 then rotateR x (negate by) else rotateL x by
  rotateL x by = rotate x by
  rotateR x by = rotate x (negate by)
  zeroBits = clearBit (bit 0) 0
  setBit x i = x .|. bit i
  clearBit x i = x .&. complement (bit i)
  complementBit x i = x `xor` bit i
  testBit x i = x .&. bit i /= zeroBits
  bitSize x = maybe (error "Bits.bitSize: the type has no fixed size") id (bitSizeMaybe x)

class Bits a => FiniteBits a where
  finiteBitSize, countLeadingZeros, countTrailingZeros :: a -> Int
  countLeadingZeros x = length (takeWhile (not . testBit x) (reverse [0 .. finiteBitSize x - 1]))
  countTrailingZeros x = length (takeWhile (not . testBit x) [0 .. finiteBitSize x - 1])

#define BITS(T, SIZE, SIGNED) \
instance Bits T where \
  { (.&.) = primAnd; (.|.) = primOr; xor = primXor; complement = primNot \
  ; shiftL = primShiftLeft; shiftR = primShiftRight; rotate = primRotateLeft \
  ; zeroBits = 0; bit i = shiftL 1 i; popCount = primCountOnes \
  ; bitSizeMaybe _ = Just SIZE; isSigned _ = SIGNED }; \
instance FiniteBits T where \
  { finiteBitSize _ = SIZE; countLeadingZeros = primLeadingZeros \
  ; countTrailingZeros = primTrailingZeros }

BITS(Int, 64, True)
BITS(Int8, 8, True)
BITS(Int16, 16, True)
BITS(Int32, 32, True)
BITS(Int64, 64, True)
BITS(Word, 64, False)
BITS(Word8, 8, False)
BITS(Word16, 16, False)
BITS(Word32, 32, False)
BITS(Word64, 64, False)

instance Bits Integer where
  (.&.) = integerAnd
  (.|.) = integerOr
  xor = integerXor
  complement n = -1 - n
  shiftL = integerShiftLeft
  shiftR = integerShiftRight
  rotate = shift
  zeroBits = 0
  bit i = shiftL 1 i
  popCount = integerCountOnes
  bitSizeMaybe _ = Nothing
  isSigned _ = True

instance Bits Bool where
  (.&.) = primAnd
  (.|.) = primOr
  xor = primXor
  complement = not
  shift x by = x && by == 0
  rotate x _ = x
  bit i = i == 0
  popCount = fromEnum
  bitSizeMaybe _ = Just 1
  isSigned _ = False

instance FiniteBits Bool where
  finiteBitSize _ = 1
