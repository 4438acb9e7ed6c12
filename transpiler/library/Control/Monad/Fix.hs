module Control.Monad.Fix (fix) where

import Data.Function (fix)
