module Control.Monad.Trans.Reader
  ( ReaderT (..), mapReaderT, withReaderT, Reader, runReader, mapReader, withReader
  , reader, ask, asks, local
  ) where

import Control.Monad.Trans.Internal

newtype ReaderT r m a = ReaderT {runReaderT :: r -> m a}

type Reader r = ReaderT r Identity

mapReaderT :: (m a -> n b) -> ReaderT r m a -> ReaderT r n b
mapReaderT f m = ReaderT (\r -> f (runReaderT m r))
{-# INLINE mapReaderT #-}

withReaderT :: (q -> r) -> ReaderT r m a -> ReaderT q m a
withReaderT change m = ReaderT (\r -> runReaderT m (change r))
{-# INLINE withReaderT #-}

runReader :: Reader r a -> r -> a
runReader m r = runIdentity (runReaderT m r)
{-# INLINE runReader #-}

mapReader :: (a -> b) -> Reader r a -> Reader r b
mapReader f m = fmap f m

withReader :: (q -> r) -> Reader r a -> Reader q a
withReader change m = withReaderT change m

instance Functor m => Functor (ReaderT r m) where
  fmap f m = mapReaderT (fmap f) m

instance Applicative m => Applicative (ReaderT r m) where
  pure x = ReaderT (\_ -> pure x)
  mf <*> mx = ReaderT (\r -> runReaderT mf r <*> runReaderT mx r)
  liftA2 f ma mb = ReaderT (\r -> liftA2 f (runReaderT ma r) (runReaderT mb r))
  ma *> mb = ReaderT (\r -> runReaderT ma r *> runReaderT mb r)

instance Monad m => Monad (ReaderT r m) where
  m >>= k = ReaderT (\r -> runReaderT m r >>= \x -> runReaderT (k x) r)

instance MonadFail m => MonadFail (ReaderT r m) where
  fail message = ReaderT (\_ -> fail message)

instance Alternative m => Alternative (ReaderT r m) where
  empty = ReaderT (\_ -> empty)
  a <|> b = ReaderT (\r -> runReaderT a r <|> runReaderT b r)

instance MonadPlus m => MonadPlus (ReaderT r m)

instance MonadTrans (ReaderT r) where
  lift m = ReaderT (\_ -> m)

instance MonadIO m => MonadIO (ReaderT r m) where
  liftIO action = lift (liftIO action)

instance Monad m => MonadReader r (ReaderT r m) where
  ask = ReaderT (\r -> return r)
  local change m = withReaderT change m

instance MonadState s m => MonadState s (ReaderT r m) where
  state step = lift (state step)

instance MonadWriter w m => MonadWriter w (ReaderT r m) where
  tell w = lift (tell w)
  listen m = mapReaderT listen m
  pass m = mapReaderT pass m

instance MonadError e m => MonadError e (ReaderT r m) where
  throwError e = ReaderT (\_ -> throwError e)
  catchError m recover = ReaderT (\r -> catchError (runReaderT m r) (\e -> runReaderT (recover e) r))
