module Data.Traversable
  ( Traversable (traverse, sequenceA, mapM, sequence)
  , for, forM, mapAccumL, mapAccumR, fmapDefault, foldMapDefault
  ) where

import Base.Foldable

for :: (Traversable t, Applicative f) => t a -> (a -> f b) -> f (t b)
for t f = traverse f t
{-# INLINE for #-}

forM :: (Traversable t, Monad m) => t a -> (a -> m b) -> m (t b)
forM t f = mapM f t
{-# INLINE forM #-}

mapAccumL, mapAccumR :: Traversable t => (s -> a -> (s, b)) -> s -> t a -> (s, t b)
mapAccumL step start t = accumulateLeft step start t
mapAccumR step start t = case traverse (\x -> Leftwards (\s -> step s x)) t of
  Leftwards run -> run start

-- | Passes a state from right to left.
newtype Leftwards s a = Leftwards (s -> (s, a))

instance Functor (Leftwards s) where
  fmap f (Leftwards run) = Leftwards (\s -> fmap f (run s))

instance Applicative (Leftwards s) where
  pure x = Leftwards (\s -> (s, x))
  Leftwards left <*> Leftwards right = Leftwards $ \s -> case right s of
    (middle, x) -> case left middle of (end, f) -> (end, f x)

fmapDefault :: Traversable t => (a -> b) -> t a -> t b
fmapDefault f t = snd (traverse (\x -> ((), f x)) t)

foldMapDefault :: (Traversable t, Monoid m) => (a -> m) -> t a -> m
foldMapDefault f t = fst (traverse (\x -> (f x, ())) t)
