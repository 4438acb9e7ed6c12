module Control.Monad.ST (ST, RealWorld, runST, stToIO) where

import Base.Mutable
import Base.Types (runIO)

-- | Unlike GHC's, its type does not keep a reference from escaping.
runST :: ST s a -> a
runST m = runIO (unST m)
{-# INLINE runST #-}

stToIO :: ST RealWorld a -> IO a
stToIO m = unST m
