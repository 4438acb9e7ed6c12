module Data.Foldable
  ( Foldable
      ( fold, foldMap, foldMap', foldr, foldr', foldl, foldl', foldr1, foldl1, toList, null, length
      , elem, maximum, minimum, sum, product )
  , foldlM, foldrM, traverse_, for_, sequenceA_, asum, mapM_, forM_, sequence_, msum
  , concat, concatMap, and, or, any, all, notElem, maximumBy, minimumBy, find
  ) where

import Base.Alternative
import Base.Foldable

foldlM :: (Foldable t, Monad m) => (b -> a -> m b) -> b -> t a -> m b
foldlM step start t = foldEach step start (toList t)
{-# INLINE foldlM #-}

foldEach :: Monad m => (b -> a -> m b) -> b -> [a] -> m b
foldEach _ acc [] = return acc
foldEach step acc (x : xs) = step acc x >>= \next -> foldEach step next xs

foldrM :: (Foldable t, Monad m) => (a -> b -> m b) -> b -> t a -> m b
foldrM step end t = foldEach (flip step) end (reverse (toList t))

traverse_ :: (Foldable t, Applicative f) => (a -> f b) -> t a -> f ()
traverse_ f t = visitEach f (toList t)
{-# INLINE traverse_ #-}

visitEach :: Applicative f => (a -> f b) -> [a] -> f ()
visitEach _ [] = pure ()
visitEach f (x : xs) = f x *> visitEach f xs

for_ :: (Foldable t, Applicative f) => t a -> (a -> f b) -> f ()
for_ t f = traverse_ f t
{-# INLINE for_ #-}

forM_ :: (Foldable t, Monad m) => t a -> (a -> m b) -> m ()
forM_ t f = mapM_ f t
{-# INLINE forM_ #-}

sequenceA_ :: (Foldable t, Applicative f) => t (f a) -> f ()
sequenceA_ t = traverse_ id t

asum :: (Foldable t, Alternative f) => t (f a) -> f a
asum t = go (toList t)
  where
    go [] = empty
    go (choice : rest) = choice <|> go rest

msum :: (Foldable t, MonadPlus m) => t (m a) -> m a
msum t = asum t

-- | Of equal elements, the last is the greatest and the first is the least.
maximumBy, minimumBy :: Foldable t => (a -> a -> Ordering) -> t a -> a
maximumBy order t = foldl1 (\best x -> if order best x == GT then best else x) t
minimumBy order t = foldl1 (\best x -> if order best x == GT then x else best) t

find :: Foldable t => (a -> Bool) -> t a -> Maybe a
find holds t = firstElement holds t
{-# INLINE find #-}
