{-# LANGUAGE CPP #-}

-- | Types that index arrays.
module Base.Ix (Ix (..)) where

import Base.Types

class Ord a => Ix a where
  range :: (a, a) -> [a]
  index :: (a, a) -> a -> Int
  inRange :: (a, a) -> a -> Bool
  rangeSize :: (a, a) -> Int
  rangeSize bounds@(_, high) = if inRange bounds high then index bounds high + 1 else 0

#define ENUMERATED(T) \
instance Ix T where \
  { range (low, high) = [low .. high]; inRange (low, high) i = low <= i && i <= high \
  ; index bounds i = if inRange bounds i then fromEnum i - fromEnum (fst bounds) else outOfRange () }

ENUMERATED(Int)
ENUMERATED(Int8)
ENUMERATED(Int16)
ENUMERATED(Int32)
ENUMERATED(Int64)
ENUMERATED(Integer)
ENUMERATED(Word)
ENUMERATED(Word8)
ENUMERATED(Word16)
ENUMERATED(Word32)
ENUMERATED(Word64)
ENUMERATED(Char)
ENUMERATED(Bool)
ENUMERATED(Ordering)
ENUMERATED(())

outOfRange :: () -> Int
outOfRange _ = error "Ix.index: index out of range"

instance (Ix a, Ix b) => Ix (a, b) where
  range ((la, lb), (ha, hb)) = [(a, b) | a <- range (la, ha), b <- range (lb, hb)]
  index ((la, lb), (ha, hb)) (a, b) = index (la, ha) a * rangeSize (lb, hb) + index (lb, hb) b
  inRange ((la, lb), (ha, hb)) (a, b) = inRange (la, ha) a && inRange (lb, hb) b

instance (Ix a, Ix b, Ix c) => Ix (a, b, c) where
  range (low, high) = [(a, b, c) | ((a, b), c) <- range (nest3 low, nest3 high)]
  index (low, high) i = index (nest3 low, nest3 high) (nest3 i)
  inRange (low, high) i = inRange (nest3 low, nest3 high) (nest3 i)

nest3 :: (a, b, c) -> ((a, b), c)
nest3 (a, b, c) = ((a, b), c)

instance (Ix a, Ix b, Ix c, Ix d) => Ix (a, b, c, d) where
  range (low, high) = [(a, b, c, d) | ((a, b), (c, d)) <- range (nest4 low, nest4 high)]
  index (low, high) i = index (nest4 low, nest4 high) (nest4 i)
  inRange (low, high) i = inRange (nest4 low, nest4 high) (nest4 i)

nest4 :: (a, b, c, d) -> ((a, b), (c, d))
nest4 (a, b, c, d) = ((a, b), (c, d))
