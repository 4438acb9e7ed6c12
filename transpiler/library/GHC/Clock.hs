module GHC.Clock (getMonotonicTime, getMonotonicTimeNSec) where

import Base.Types (IO (..), Word64)

foreign import prim "process::elapsed_seconds" elapsedSeconds :: Double

getMonotonicTime :: IO Double
getMonotonicTime = IO (\_ -> elapsedSeconds)

getMonotonicTimeNSec :: IO Word64
getMonotonicTimeNSec = fmap (\seconds -> truncate (seconds * 1e9)) getMonotonicTime
