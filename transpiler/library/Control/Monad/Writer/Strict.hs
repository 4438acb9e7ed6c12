module Control.Monad.Writer.Strict (module Control.Monad.Writer) where

import Control.Monad.Writer
