{-# LANGUAGE NoImplicitPrelude #-}

-- | The instances for 'NonEmpty'.
module Base.NonEmpty () where

import Base.Foldable
import Base.List
import Base.Monad
import Base.Monoid
import Base.Ord
import Base.Show
import Base.Types

deriving instance Eq a => Eq (NonEmpty a)
deriving instance Ord a => Ord (NonEmpty a)
deriving instance Show a => Show (NonEmpty a)

instance Semigroup (NonEmpty a) where
  (x :| xs) <> later = x :| (xs ++ toList later)

instance Functor NonEmpty where
  fmap f (x :| xs) = f x :| map f xs

instance Applicative NonEmpty where
  pure x = x :| []
  fs <*> xs = fs >>= \f -> fmap f xs

instance Monad NonEmpty where
  (x :| xs) >>= f = case f x of y :| ys -> y :| (ys ++ concatMap (toList . f) xs)

instance Foldable NonEmpty where
  foldr f end (x :| xs) = f x (foldr f end xs)
  toList (x :| xs) = x : xs

instance Traversable NonEmpty where
  traverse f (x :| xs) = liftA2 (:|) (f x) (traverse f xs)
