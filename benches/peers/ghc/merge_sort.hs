module Main (main) where

import Arrays
import qualified Data.Vector.Unboxed as U
import Harness
import Random
import System.IO.Unsafe (unsafePerformIO)

total :: U.Vector Float -> Int
total = U.foldl' (\acc x -> acc + truncate (x * 16777216)) 0

main :: IO ()
main = do
  (_, size) <- arguments
  let unsorted = U.generate size (\i -> uniform (size + i))
      before = total unsorted
  items <- U.thaw unsorted
  timed (unsafePerformIO . sortOn id) items
  sorted <- U.unsafeFreeze items
  report (U.and (U.zipWith (<=) sorted (U.tail sorted)) && total sorted == before) before
