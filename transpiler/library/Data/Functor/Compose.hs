module Data.Functor.Compose (Compose (..)) where

import Base.Monad (Applicative (liftA2))
import Base.Show (showsApplied)

infixr 9 `Compose`

newtype Compose f g a = Compose {getCompose :: f (g a)}

instance Eq (f (g a)) => Eq (Compose f g a) where
  Compose a == Compose b = a == b

instance Show (f (g a)) => Show (Compose f g a) where
  showsPrec precedence (Compose x) = showsApplied precedence "Compose" x

instance (Functor f, Functor g) => Functor (Compose f g) where
  fmap f (Compose x) = Compose (fmap (fmap f) x)

instance (Applicative f, Applicative g) => Applicative (Compose f g) where
  pure x = Compose (pure (pure x))
  Compose f <*> Compose x = Compose (liftA2 (<*>) f x)

instance (Foldable f, Foldable g) => Foldable (Compose f g) where
  foldr f end (Compose x) = foldr (\inner rest -> foldr f rest inner) end x

instance (Traversable f, Traversable g) => Traversable (Compose f g) where
  traverse f (Compose x) = fmap Compose (traverse (traverse f) x)
