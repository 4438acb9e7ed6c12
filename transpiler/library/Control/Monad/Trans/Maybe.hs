module Control.Monad.Trans.Maybe (MaybeT (..), mapMaybeT, maybeToExceptT, exceptToMaybeT) where

import Control.Monad.Trans.Except
import Control.Monad.Trans.Internal

newtype MaybeT m a = MaybeT {runMaybeT :: m (Maybe a)}

mapMaybeT :: (m (Maybe a) -> n (Maybe b)) -> MaybeT m a -> MaybeT n b
mapMaybeT f m = MaybeT (f (runMaybeT m))
{-# INLINE mapMaybeT #-}

maybeToExceptT :: Functor m => e -> MaybeT m a -> ExceptT e m a
maybeToExceptT e m = ExceptT (fmap (maybe (Left e) Right) (runMaybeT m))

exceptToMaybeT :: Functor m => ExceptT e m a -> MaybeT m a
exceptToMaybeT m = MaybeT (fmap (either (const Nothing) Just) (runExceptT m))

instance Functor m => Functor (MaybeT m) where
  fmap f m = mapMaybeT (fmap (fmap f)) m

instance Monad m => Applicative (MaybeT m) where
  pure x = MaybeT (return (Just x))
  mf <*> mx = mf >>= \f -> fmap f mx
  liftA2 f ma mb = ma >>= \a -> fmap (f a) mb
  ma *> mb = ma >>= \_ -> mb

instance Monad m => Monad (MaybeT m) where
  m >>= k = MaybeT $ runMaybeT m >>= \outcome -> case outcome of
    Nothing -> return Nothing
    Just x -> runMaybeT (k x)

instance Monad m => MonadFail (MaybeT m) where
  fail _ = empty

instance Monad m => Alternative (MaybeT m) where
  empty = MaybeT (return Nothing)
  a <|> b = MaybeT $ runMaybeT a >>= \outcome -> case outcome of
    Nothing -> runMaybeT b
    found -> return found

instance Monad m => MonadPlus (MaybeT m)

instance MonadTrans MaybeT where
  lift m = MaybeT (fmap Just m)

instance MonadIO m => MonadIO (MaybeT m) where
  liftIO action = lift (liftIO action)

instance MonadState s m => MonadState s (MaybeT m) where
  state step = lift (state step)

instance MonadReader r m => MonadReader r (MaybeT m) where
  ask = lift ask
  local change m = mapMaybeT (local change) m

instance MonadWriter w m => MonadWriter w (MaybeT m) where
  tell w = lift (tell w)
  listen m = mapMaybeT (fmap (\(outcome, w) -> fmap (\x -> (x, w)) outcome) . listen) m
  pass m = mapMaybeT (pass . fmap (\outcome -> (fmap fst outcome, maybe id snd outcome))) m

instance MonadError e m => MonadError e (MaybeT m) where
  throwError e = MaybeT (throwError e)
  catchError m recover = MaybeT (catchError (runMaybeT m) (\e -> runMaybeT (recover e)))
