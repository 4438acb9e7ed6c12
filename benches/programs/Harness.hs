-- | The command line and timing of the benchmarks that Siamang and GHC both compile.
module Harness (arguments, timed, measure, report) where

import Control.Exception (evaluate)
import Control.Monad (unless)
import GHC.Clock (getMonotonicTime)
import System.Environment (getArgs)
import System.Exit (die)
import System.Mem (performGC)

-- | The task and its size, under the flags that programs in Gibbon's dialect take.
arguments :: IO (String, Int)
arguments = do
  args <- getArgs
  case args of
    ["--bench-prog", task, "--size-param", size] -> return (task, read size)
    _ -> die "usage: --bench-prog TASK --size-param SIZE"

-- | Times one call. The input is built and its garbage is collected first.
timed :: (a -> b) -> a -> IO b
timed work input = do
  ready <- evaluate input
  performGC
  start <- getMonotonicTime
  output <- evaluate (work ready)
  end <- getMonotonicTime
  putStrLn ("SELFTIMED: " ++ show (end - start))
  return output
{-# NOINLINE timed #-}

-- | Times the work, or under the task @traverse@ eight later traversals of what it built.
-- Either way it gives the total of that output.
measure :: String -> (a -> b) -> (Int -> b -> Int) -> a -> IO Int
measure "traverse" work total input = fmap (`div` 8) (timed (again (8 :: Int) 0) (work input))
  where
    again 0 acc _ = acc
    again times acc output = again (times - 1) (total acc output) output
measure _ work total input = fmap (total 0) (timed work input)

-- | Prints the result, unless the benchmark's own check of it failed.
report :: Bool -> Int -> IO ()
report isRight result = do
  unless isRight (die "wrong result")
  print result
