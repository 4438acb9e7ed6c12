module Control.Monad.Reader.Class (MonadReader (..), asks) where

class Monad m => MonadReader r m | m -> r where
  ask :: m r
  local :: (r -> r) -> m a -> m a
  reader :: (r -> a) -> m a
  ask = reader id
  reader f = ask >>= \r -> return (f r)

instance MonadReader r ((->) r) where
  ask = id
  local change m = m . change

asks :: MonadReader r m => (r -> a) -> m a
asks f = reader f
{-# INLINE asks #-}
