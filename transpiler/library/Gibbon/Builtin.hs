-- | What a program in the Gibbon dialect has without an import. This module and those below it
-- are ordinary Haskell. Their export lists are the dialect's primitives, and translated code calls
-- the rest. A function of @()@ is mentioned in the dialect without its argument.
module Gibbon.Builtin
  ( spawn, sync, lsync, is_big, unsafeToLinear, unsafeAlias, error
  , sizeParam, eqBenchProg, getNumProcessors, readint
  ) where

import Base.Types (Vector, failWith)
import Gibbon.Builtin.Files ()
import Gibbon.Builtin.List ()
import Gibbon.Builtin.Print
import Gibbon.Builtin.Scalar
import Gibbon.Builtin.Symbol ()
import Gibbon.Builtin.Text
import Gibbon.Builtin.Vector
import Prelude (Bool (..), Char, Double, Int, seq)

-- | Reads the command line, and learns the texts of the program's symbols.
foreign import prim "gibbon::start" start :: Vector Char -> ()

foreign import prim "gibbon::print_result" printResult :: a -> ()

finish :: a -> ()
finish value = printResult value `seq` printchar '\n'

error :: Vector Char -> a
error message = failWith (decode message)

-- * Tasks. The translation turns most of these into parallel tuples.

spawn :: a -> a
spawn result = result

sync, lsync :: () -> ()
sync _ = ()
lsync _ = ()

is_big :: Int -> a -> Bool
is_big _ _ = False

-- * The linear interface

unsafeToLinear :: (a -> b) %1 -> a %1 -> b
unsafeToLinear f = f

unsafeAlias :: a %1 -> (a, a)
unsafeAlias value = (value, value)

-- * The command line

foreign import prim "gibbon::size_param" sizeFlag :: Int
foreign import prim "gibbon::rounds" roundsFlag :: Int
foreign import prim "gibbon::is_bench_prog" eqBenchProg :: Vector Char -> Bool
foreign import prim "gibbon::processors" processors :: Int

sizeParam, getNumProcessors, readint :: () -> Int
sizeParam _ = sizeFlag
getNumProcessors _ = processors
readint _ = failWith (text "readint is not implemented, here or in Gibbon")

-- * Timing

foreign import prim "process::elapsed_seconds" now :: Double
foreign import prim "sub" minus :: Double -> Double -> Double
foreign import prim "gibbon::report_once" reportOnce :: Double -> ()
foreign import prim "gibbon::report_round" reportRound :: Double -> ()
foreign import prim "gibbon::report_rounds" reportRounds :: Vector Double -> ()

-- | Makes a value count as used, so that no optimiser drops or delays the work behind it.
foreign import prim "process::keep" keep :: a -> ()

timed :: (() -> a) -> (a, Double)
timed work = case now of
  !started -> case work () of
    !value -> keep value `seq` (value, minus now started)

timeOnce :: (() -> a) -> a
timeOnce work = case timed work of
  (value, seconds) -> reportOnce seconds `seq` value

timeRounds :: (() -> a) -> a
timeRounds work = case valloc roundsFlag of
  !times -> timeFrom 0 times work

timeFrom :: Int -> Vector Double -> (() -> a) -> a
timeFrom round times work = case timed work of
  (value, seconds) ->
    reportRound seconds `seq` inplacevupdate times round seconds `seq`
      if round + 1 < vlength times
        then timeFrom (round + 1) times work
        else reportRounds times `seq` value
