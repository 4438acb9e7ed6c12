module System.IO.Unsafe (unsafePerformIO) where

import Base.Types (runIO)

unsafePerformIO :: IO a -> a
unsafePerformIO action = runIO action
