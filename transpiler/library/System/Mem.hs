module System.Mem (performGC, performMajorGC) where

-- | Memory is freed as scopes end, so there is nothing left to do.
performGC, performMajorGC :: IO ()
performGC = return ()
performMajorGC = performGC
