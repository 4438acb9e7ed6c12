module Control.Monad.RWS (module Exported) where

import Control.Monad as Exported
import Control.Monad.Reader.Class as Exported
import Control.Monad.State.Class as Exported
import Control.Monad.Trans as Exported
import Control.Monad.Trans.RWS as Exported
import Control.Monad.Writer.Class as Exported
import Data.Function as Exported (fix)
import Data.Monoid as Exported
