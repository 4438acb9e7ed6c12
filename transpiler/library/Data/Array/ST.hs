module Data.Array.ST (module Data.Array.MArray, STArray, STUArray, runSTArray, runSTUArray) where

import Base.Mutable
import Base.Types (runIO)
import Data.Array.Base
import Data.Array.MArray

runSTArray, runSTUArray :: ST s (STArray s i e) -> Array i e
runSTArray make = case runIO (unST make) of
  STArray (IOArray limits cells) -> Array limits (cellsFreeze cells)
runSTUArray make = runSTArray make
{-# INLINE runSTArray #-}
{-# INLINE runSTUArray #-}
