-- | The classes alone, so that deriving them is accepted.
module GHC.Generics (Generic, Generic1) where

class Generic a

class Generic1 f
