{-# LANGUAGE NoImplicitPrelude #-}

-- | Types with an associative operation.
module Base.Monoid where

import Base.List
import Base.Num
import Base.Ord
import Base.Types

infixr 6 <>

class Semigroup a where
  (<>) :: a -> a -> a
  sconcat :: NonEmpty a -> a
  stimes :: Integral b => b -> a -> a
  sconcat (first :| rest) = case rest of
    [] -> first
    x : xs -> first <> sconcat (x :| xs)
  stimes n x
    | n <= 0 = error "stimes: positive multiplier expected"
    | n == 1 = x
    | even n = stimes (n `quot` 2) (x <> x)
    | otherwise = stimes (n `quot` 2) (x <> x) <> x

class Semigroup a => Monoid a where
  mempty :: a
  mappend :: a -> a -> a
  mconcat :: [a] -> a
  mappend a b = a <> b
  mconcat [] = mempty
  mconcat (x : xs) = x <> mconcat xs

instance Semigroup [a] where
  (<>) = (++)
  stimes n xs = mconcat (replicate (fromIntegral n) xs)

instance Monoid [a] where
  mempty = []

instance Semigroup Ordering where
  EQ <> next = next
  order <> _ = order

instance Monoid Ordering where
  mempty = EQ

instance Semigroup a => Semigroup (Maybe a) where
  Nothing <> b = b
  a <> Nothing = a
  Just a <> Just b = Just (a <> b)

instance Semigroup a => Monoid (Maybe a) where
  mempty = Nothing

instance Semigroup (Either a b) where
  Left _ <> b = b
  a <> _ = a

instance Semigroup b => Semigroup (a -> b) where
  f <> g = \x -> f x <> g x

instance Monoid b => Monoid (a -> b) where
  mempty = \_ -> mempty
