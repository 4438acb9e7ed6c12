module Control.Monad.Cont (module Exported) where

import Control.Monad as Exported
import Control.Monad.Trans as Exported
import Control.Monad.Trans.Cont as Exported hiding (evalCont, evalContT, reset, shift)
