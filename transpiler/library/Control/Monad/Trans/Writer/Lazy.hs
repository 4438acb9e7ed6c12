module Control.Monad.Trans.Writer.Lazy (module Control.Monad.Trans.Writer) where

import Control.Monad.Trans.Writer
