-- | Every class that a monad transformer has instances of.
module Control.Monad.Trans.Internal (module Classes) where

import Base.Alternative as Classes
import Base.Monad as Classes (Applicative (liftA2))
import Control.Monad.Error.Class as Classes
import Control.Monad.IO.Class as Classes
import Control.Monad.Reader.Class as Classes
import Control.Monad.State.Class as Classes
import Control.Monad.Trans.Class as Classes
import Control.Monad.Writer.Class as Classes
import Data.Functor.Identity as Classes
