module System.CPUTime (getCPUTime, cpuTimePrecision) where

import Base.Types (IO (..))

foreign import prim "process::cpu_picoseconds" cpuPicoseconds :: Int

getCPUTime :: IO Integer
getCPUTime = fmap toInteger (IO (\_ -> cpuPicoseconds))

cpuTimePrecision :: Integer
cpuTimePrecision = 1000
