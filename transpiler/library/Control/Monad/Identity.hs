module Control.Monad.Identity (module Exported) where

import Control.Monad as Exported
import Data.Functor.Identity as Exported
