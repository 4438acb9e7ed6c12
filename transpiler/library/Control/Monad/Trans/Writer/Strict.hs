module Control.Monad.Trans.Writer.Strict (module Control.Monad.Trans.Writer) where

import Control.Monad.Trans.Writer
