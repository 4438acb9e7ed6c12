module Control.Monad.Reader (module Exported) where

import Control.Monad as Exported
import Control.Monad.Reader.Class as Exported
import Control.Monad.Trans as Exported
import Control.Monad.Trans.Reader as Exported
import Data.Function as Exported (fix)
