-- | The constraint alone: no call stack is kept.
module GHC.Stack (HasCallStack) where

class HasCallStack

instance HasCallStack
