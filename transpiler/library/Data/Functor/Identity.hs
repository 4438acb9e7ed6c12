module Data.Functor.Identity (Identity (..)) where

import Base.Show (showsApplied)

newtype Identity a = Identity {runIdentity :: a}
  deriving (Eq, Ord, Bounded, Functor, Foldable, Traversable)
  deriving newtype (Num, Semigroup, Monoid)

instance Show a => Show (Identity a) where
  showsPrec precedence (Identity x) = showsApplied precedence "Identity" x

instance Applicative Identity where
  pure = Identity
  Identity f <*> Identity x = Identity (f x)

instance Monad Identity where
  Identity x >>= k = k x
