module Control.Monad.Writer.Class (MonadWriter (..), listens, censor) where

class (Monoid w, Monad m) => MonadWriter w m | m -> w where
  writer :: (a, w) -> m a
  tell :: w -> m ()
  listen :: m a -> m (a, w)
  pass :: m (a, w -> w) -> m a
  writer (x, w) = tell w >> return x
  tell w = writer ((), w)

listens :: MonadWriter w m => (w -> b) -> m a -> m (a, b)
listens f m = fmap (fmap f) (listen m)

censor :: MonadWriter w m => (w -> w) -> m a -> m a
censor change m = pass (fmap (\x -> (x, change)) m)
