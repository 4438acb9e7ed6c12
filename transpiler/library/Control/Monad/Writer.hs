module Control.Monad.Writer (module Exported) where

import Control.Monad as Exported
import Control.Monad.Trans as Exported
import Control.Monad.Trans.Writer as Exported
import Control.Monad.Writer.Class as Exported
import Data.Function as Exported (fix)
import Data.Monoid as Exported
