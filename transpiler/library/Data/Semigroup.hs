module Data.Semigroup
  ( Semigroup (..), stimesMonoid, stimesIdempotent, mtimesDefault
  , Min (..), Max (..), First (..), Last (..), Arg (..), ArgMin, ArgMax
  , Sum (..), Product (..), All (..), Any (..), Dual (..), Endo (..)
  ) where

import Base.Monoid (Semigroup (..))
import Data.Monoid hiding (First (..), Last (..))

stimesMonoid, mtimesDefault :: (Integral b, Monoid a) => b -> a -> a
stimesMonoid n x
  | n < 0 = error "stimesMonoid: negative multiplier"
  | n == 0 = mempty
  | n == 1 = x
  | even n = stimesMonoid (n `quot` 2) (x <> x)
  | otherwise = stimesMonoid (n `quot` 2) (x <> x) <> x
mtimesDefault n x = if n == 0 then mempty else stimes n x

stimesIdempotent :: Integral b => b -> a -> a
stimesIdempotent n x = if n <= 0 then error "stimesIdempotent: positive multiplier expected" else x

newtype Min a = Min {getMin :: a}
  deriving (Eq, Ord, Show, Read, Bounded, Functor, Foldable, Traversable)
  deriving newtype (Num)

instance Ord a => Semigroup (Min a) where
  Min a <> Min b = Min (min a b)

instance (Ord a, Bounded a) => Monoid (Min a) where
  mempty = Min maxBound

newtype Max a = Max {getMax :: a}
  deriving (Eq, Ord, Show, Read, Bounded, Functor, Foldable, Traversable)
  deriving newtype (Num)

instance Ord a => Semigroup (Max a) where
  Max a <> Max b = Max (max a b)

instance (Ord a, Bounded a) => Monoid (Max a) where
  mempty = Max minBound

newtype First a = First {getFirst :: a}
  deriving (Eq, Ord, Show, Read, Bounded, Functor, Foldable, Traversable)

instance Semigroup (First a) where
  a <> _ = a

newtype Last a = Last {getLast :: a}
  deriving (Eq, Ord, Show, Read, Bounded, Functor, Foldable, Traversable)

instance Semigroup (Last a) where
  _ <> b = b

-- | Compared by its first field alone. Of two equal ones, 'min' and 'max' both give the left.
data Arg a b = Arg a b deriving (Show, Read, Functor, Foldable, Traversable)

type ArgMin a b = Min (Arg a b)

type ArgMax a b = Max (Arg a b)

instance Eq a => Eq (Arg a b) where
  Arg a _ == Arg b _ = a == b

instance Ord a => Ord (Arg a b) where
  compare (Arg a _) (Arg b _) = compare a b
  max x y = if x >= y then x else y
