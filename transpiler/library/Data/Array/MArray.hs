module Data.Array.MArray
  ( Ix (..), MArray, newArray, newArray_, newListArray, readArray, writeArray
  , getBounds, getElems, getAssocs, mapArray, freeze, thaw
  ) where

import Base.Ix
import Base.Mutable
import Base.Types (Vector)
import Data.Array (assocs, elems)
import Data.Array.Base

newArray :: (MArray a e m, Ix i) => (i, i) -> e -> m (a i e)
newArray limits x = fromCells limits (fillCells (rangeSize limits) x)

newArray_ :: (MArray a e m, Ix i) => (i, i) -> m (a i e)
newArray_ limits = fromCells limits (newCells (rangeSize limits))

newListArray :: (MArray a e m, Ix i) => (i, i) -> [e] -> m (a i e)
newListArray limits elements = fromCells limits (listCells (rangeSize limits) elements)

readArray :: (MArray a e m, Ix i) => a i e -> i -> m e
readArray array i = using array (\limits cells -> readCell cells (index limits i))
{-# INLINE readArray #-}

writeArray :: (MArray a e m, Ix i) => a i e -> i -> e -> m ()
writeArray array i x = using array (\limits cells -> writeCell cells (index limits i) x)
{-# INLINE writeArray #-}

getBounds :: MArray a e m => a i e -> m (i, i)
getBounds array = using array (\limits _ -> return limits)

getElems :: MArray a e m => a i e -> m [e]
getElems array = fmap elems (freeze array)

getAssocs :: (MArray a e m, Ix i) => a i e -> m [(i, e)]
getAssocs array = fmap assocs (freeze array)

mapArray :: (MArray a d m, MArray a e m) => (d -> e) -> a i d -> m (a i e)
mapArray f array = freeze array >>= thaw . fmap f

freeze :: MArray a e m => a i e -> m (Array i e)
freeze array = using array (\limits cells -> fmap (Array limits . cellsFreeze) (copyCells cells))

thaw :: MArray a e m => Array i e -> m (a i e)
thaw (Array limits cells) = fromCells limits (copyCells cells)

fromCells :: MArray a e m => (i, i) -> IO (Vector e) -> m (a i e)
fromCells limits make = creating (fmap (IOArray limits) (make >>= thawCells))
