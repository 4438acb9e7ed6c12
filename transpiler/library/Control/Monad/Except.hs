module Control.Monad.Except (module Exported) where

import Control.Monad as Exported
import Control.Monad.Error.Class as Exported
import Control.Monad.Trans as Exported
import Control.Monad.Trans.Except as Exported hiding (catchE, except, throwE)
import Data.Function as Exported (fix)
