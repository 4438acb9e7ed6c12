module Control.Monad.State (module Exported) where

import Control.Monad as Exported
import Control.Monad.State.Class as Exported
import Control.Monad.Trans as Exported
import Control.Monad.Trans.State as Exported
import Data.Function as Exported (fix)
