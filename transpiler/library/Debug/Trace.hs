module Debug.Trace (trace, traceShow, traceId, traceShowId, traceM, traceShowM, traceIO) where

import Base.IO (hPutStr, stderr)
import Base.Types (runIO)

traceIO :: String -> IO ()
traceIO message = hPutStr stderr (message ++ "\n")

trace :: String -> a -> a
trace message x = runIO (traceIO message) `seq` x
{-# INLINE trace #-}

traceShow :: Show a => a -> b -> b
traceShow shown x = trace (show shown) x
{-# INLINE traceShow #-}

traceId :: String -> String
traceId message = trace message message

traceShowId :: Show a => a -> a
traceShowId x = traceShow x x

traceM :: Applicative f => String -> f ()
traceM message = trace message (pure ())

traceShowM :: (Show a, Applicative f) => a -> f ()
traceShowM x = traceM (show x)
