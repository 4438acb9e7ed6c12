module Data.Functor.Const (Const (..)) where

import Base.Show (showsApplied)

newtype Const a b = Const {getConst :: a}
  deriving (Eq, Ord, Functor, Foldable, Traversable)
  deriving newtype (Semigroup, Monoid)

instance Show a => Show (Const a b) where
  showsPrec precedence (Const x) = showsApplied precedence "Const" x

instance Monoid m => Applicative (Const m) where
  pure _ = Const mempty
  Const a <*> Const b = Const (a <> b)
