-- | Nothing catches an exception: throwing one ends the program with its message.
module Control.Exception
  ( evaluate, assert, Exception (..), throw, throwIO, ErrorCall (..), ioError
  ) where

import Base.Types (IO (..))

-- | Makes a value count as used here, so that the work behind it is neither dropped nor put off.
foreign import prim "process::keep" keep :: a -> ()

evaluate :: a -> IO a
evaluate x = IO (\_ -> keep x `seq` x)
{-# INLINE evaluate #-}

assert :: Bool -> a -> a
assert holds x = if holds then x else error "Assertion failed"
{-# INLINE assert #-}

class Show e => Exception e where
  displayException :: e -> String
  displayException e = show e

throw :: Exception e => e -> a
throw e = error (show e)
{-# INLINE throw #-}

throwIO :: Exception e => e -> IO a
throwIO e = IO (\_ -> throw e)

newtype ErrorCall = ErrorCall String deriving (Eq, Ord)

instance Show ErrorCall where
  show (ErrorCall message) = message

instance Exception ErrorCall
