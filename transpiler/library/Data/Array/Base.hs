-- | The representations of arrays. Elements are always evaluated, so the unboxed types are the same.
module Data.Array.Base where

import Base.Ix
import Base.Mutable
import Base.Types

data Array i e = Array (i, i) (Vector e)

type UArray = Array

class IArray a e

instance IArray Array e

data IOArray i e = IOArray (i, i) (Vector e)

type IOUArray = IOArray

newtype STArray s i e = STArray (IOArray i e)

type STUArray = STArray

class Monad m => MArray a e m where
  creating :: IO (IOArray i e) -> m (a i e)
  using :: a i e -> ((i, i) -> Vector e -> IO b) -> m b

instance MArray IOArray e IO where
  creating make = make
  using (IOArray limits cells) use = use limits cells

instance MArray (STArray s) e (ST s) where
  creating make = ST (fmap STArray make)
  using (STArray array) use = ST (using array use)

unsafeAt :: Array i e -> Int -> e
unsafeAt (Array _ cells) position = arrayIndex cells position
{-# INLINE unsafeAt #-}

unsafeRead :: MArray a e m => a i e -> Int -> m e
unsafeRead array position = using array (\_ cells -> readCell cells position)
{-# INLINE unsafeRead #-}

unsafeWrite :: MArray a e m => a i e -> Int -> e -> m ()
unsafeWrite array position x = using array (\_ cells -> writeCell cells position x)
{-# INLINE unsafeWrite #-}

instance (Eq i, Eq e) => Eq (Array i e) where
  a@(Array limitsA _) == b@(Array limitsB _) =
    (null a && null b) || (limitsA == limitsB && foldr (:) [] a == foldr (:) [] b)

instance (Ix i, Ord e) => Ord (Array i e) where
  compare a b = compare (associations a) (associations b)

instance (Ix i, Show i, Show e) => Show (Array i e) where
  showsPrec precedence array@(Array limits _) =
    showParen (precedence > 9) $
      showString "array " . showsPrec 11 limits . showChar ' ' . showsPrec 11 (associations array)

associations :: Ix i => Array i e -> [(i, e)]
associations (Array limits cells) = zip (range limits) (prependArray cells [])

instance Functor (Array i) where
  fmap f (Array limits cells) = Array limits $ frozen $ do
    mapped <- newCells (arrayLength cells)
    mapM_ (\i -> writeCell mapped i (f (arrayIndex cells i))) [0 .. arrayLength cells - 1]
    return mapped

instance Foldable (Array i) where
  foldr f end (Array _ cells) = from 0
    where
      from i = if i < arrayLength cells then f (arrayIndex cells i) (from (i + 1)) else end
  foldl f start (Array _ cells) = from 0 start
    where
      from i !acc = if i < arrayLength cells then from (i + 1) (f acc (arrayIndex cells i)) else acc
  length (Array _ cells) = arrayLength cells
  null array = length array == 0

instance Traversable (Array i) where
  traverse f (Array limits cells) =
    fmap (Array limits . frozen . listCells (arrayLength cells)) (traverse f (prependArray cells []))
