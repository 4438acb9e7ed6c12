module Control.Monad.Trans.RWS.Strict (module Control.Monad.Trans.RWS) where

import Control.Monad.Trans.RWS
