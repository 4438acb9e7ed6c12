{-# LANGUAGE NoStrict #-}

-- | Parallel pairs on monad-par, in the scheduler whose nested runs cost nothing.
module Siamang ((∥), alongside) where

import Control.Monad.Par.Scheds.Sparks (get, runPar, spawn_)
import GHC.Conc (pseq)
import System.IO.Unsafe (unsafePerformIO)

infixr 0 ∥

(∥) :: a -> b -> (a, b)
a ∥ b = runPar $ do
  future <- spawn_ (return b)
  second <- a `pseq` get future
  return (a, second)
{-# INLINE (∥) #-}

-- | Runs two actions on disjoint parts of an array.
alongside :: IO a -> IO b -> IO (a, b)
alongside a b = return $! unsafePerformIO a ∥ unsafePerformIO b
{-# NOINLINE alongside #-}
