module Data.Array
  ( Ix (..), Array, array, listArray, accumArray, (!), bounds, indices, elems, assocs, (//), accum, ixmap
  ) where

import Base.Ix
import Base.Mutable
import Base.Types (prependArray)
import Data.Array.Base

infixl 9 !, //

array :: Ix i => (i, i) -> [(i, e)] -> Array i e
array limits entries = Array limits $ frozen $ do
  cells <- newCells (rangeSize limits)
  mapM_ (\(i, x) -> writeCell cells (index limits i) x) entries
  return cells

listArray :: Ix i => (i, i) -> [e] -> Array i e
listArray limits elements = Array limits (frozen (listCells (rangeSize limits) elements))

accumArray :: Ix i => (e -> a -> e) -> e -> (i, i) -> [(i, a)] -> Array i e
accumArray f start limits entries = Array limits $ frozen $ do
  cells <- fillCells (rangeSize limits) start
  mapM_ (\(i, x) -> modifyCell cells (index limits i) (\old -> f old x)) entries
  return cells
{-# INLINE accumArray #-}

(!) :: Ix i => Array i e -> i -> e
a ! i = unsafeAt a (index (bounds a) i)
{-# INLINE (!) #-}

bounds :: Array i e -> (i, i)
bounds (Array limits _) = limits

indices :: Ix i => Array i e -> [i]
indices a = range (bounds a)

elems :: Array i e -> [e]
elems (Array _ cells) = prependArray cells []

assocs :: Ix i => Array i e -> [(i, e)]
assocs a = associations a

(//) :: Ix i => Array i e -> [(i, e)] -> Array i e
Array limits old // entries = Array limits $ frozen $ do
  cells <- copyCells old
  mapM_ (\(i, x) -> writeCell cells (index limits i) x) entries
  return cells

accum :: Ix i => (e -> a -> e) -> Array i e -> [(i, a)] -> Array i e
accum f (Array limits start) entries = Array limits $ frozen $ do
  cells <- copyCells start
  mapM_ (\(i, x) -> modifyCell cells (index limits i) (\old -> f old x)) entries
  return cells

ixmap :: (Ix i, Ix j) => (i, i) -> (i -> j) -> Array j e -> Array i e
ixmap limits f a = listArray limits [a ! f i | i <- range limits]
