module Data.IORef
  ( IORef, newIORef, readIORef, writeIORef, modifyIORef, modifyIORef'
  , atomicModifyIORef, atomicModifyIORef', atomicWriteIORef
  ) where

import Base.Mutable
import Base.Types (Vector)

newtype IORef a = IORef (Vector a)

newIORef :: a -> IO (IORef a)
newIORef x = fmap IORef (newCell x)

readIORef :: IORef a -> IO a
readIORef (IORef cell) = readCell cell 0
{-# INLINE readIORef #-}

writeIORef, atomicWriteIORef :: IORef a -> a -> IO ()
writeIORef (IORef cell) x = writeCell cell 0 x
atomicWriteIORef ref x = writeIORef ref x
{-# INLINE writeIORef #-}

modifyIORef, modifyIORef' :: IORef a -> (a -> a) -> IO ()
modifyIORef (IORef cell) f = modifyCell cell 0 f
modifyIORef' ref f = modifyIORef ref f
{-# INLINE modifyIORef #-}
{-# INLINE modifyIORef' #-}

-- | Actions run one at a time, so every change is atomic.
atomicModifyIORef, atomicModifyIORef' :: IORef a -> (a -> (a, b)) -> IO b
atomicModifyIORef ref f = readIORef ref >>= \old -> case f old of
  (new, result) -> writeIORef ref new >> return result
atomicModifyIORef' ref f = atomicModifyIORef ref f
