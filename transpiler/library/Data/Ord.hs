module Data.Ord (Ord (..), Ordering (..), comparing, Down (..)) where

import Base.Read (readsApplied)
import Base.Show (showsApplied)

comparing :: Ord b => (a -> b) -> a -> a -> Ordering
comparing key x y = compare (key x) (key y)
{-# INLINE comparing #-}

newtype Down a = Down {getDown :: a}
  deriving (Eq, Functor, Foldable, Traversable)
  deriving newtype (Num, Semigroup, Monoid)

instance Ord a => Ord (Down a) where
  compare (Down a) (Down b) = compare b a
  Down a < Down b = b < a
  Down a <= Down b = b <= a
  Down a > Down b = b > a
  Down a >= Down b = b >= a

instance Bounded a => Bounded (Down a) where
  minBound = Down maxBound
  maxBound = Down minBound

instance Show a => Show (Down a) where
  showsPrec precedence (Down x) = showsApplied precedence "Down" x

instance Read a => Read (Down a) where
  readsPrec precedence = readsApplied precedence "Down" Down
