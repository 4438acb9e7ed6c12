module Control.Monad.Trans.RWS
  ( RWST (..), evalRWST, execRWST, RWS, rws, runRWS, evalRWS, execRWS
  , ask, asks, local, tell, listen, pass, censor, state, get, put, gets, modify
  ) where

import Control.Monad.Trans.Internal

newtype RWST r w s m a = RWST {runRWST :: r -> s -> m (a, s, w)}

type RWS r w s = RWST r w s Identity

evalRWST :: Monad m => RWST r w s m a -> r -> s -> m (a, w)
evalRWST m r s = fmap (\(x, _, w) -> (x, w)) (runRWST m r s)

execRWST :: Monad m => RWST r w s m a -> r -> s -> m (s, w)
execRWST m r s = fmap (\(_, end, w) -> (end, w)) (runRWST m r s)

rws :: (r -> s -> (a, s, w)) -> RWS r w s a
rws step = RWST (\r s -> Identity (step r s))

runRWS :: RWS r w s a -> r -> s -> (a, s, w)
runRWS m r s = runIdentity (runRWST m r s)

evalRWS :: RWS r w s a -> r -> s -> (a, w)
evalRWS m r s = runIdentity (evalRWST m r s)

execRWS :: RWS r w s a -> r -> s -> (s, w)
execRWS m r s = runIdentity (execRWST m r s)

afterwards :: Functor m => ((a, s, w) -> (b, s, w)) -> RWST r w s m a -> RWST r w s m b
afterwards f m = RWST (\r s -> fmap f (runRWST m r s))
{-# INLINE afterwards #-}

instance Functor m => Functor (RWST r w s m) where
  fmap f m = afterwards (\(x, s, w) -> (f x, s, w)) m

instance (Monoid w, Monad m) => Applicative (RWST r w s m) where
  pure x = RWST (\_ s -> return (x, s, mempty))
  mf <*> mx = mf >>= \f -> fmap f mx
  liftA2 f ma mb = ma >>= \a -> fmap (f a) mb
  ma *> mb = ma >>= \_ -> mb

instance (Monoid w, Monad m) => Monad (RWST r w s m) where
  m >>= k = RWST $ \r s -> do
    (a, middle, v) <- runRWST m r s
    (b, end, w) <- runRWST (k a) r middle
    return (b, end, v <> w)

instance (Monoid w, MonadFail m) => MonadFail (RWST r w s m) where
  fail message = RWST (\_ _ -> fail message)

instance Monoid w => MonadTrans (RWST r w s) where
  lift m = RWST (\_ s -> m >>= \x -> return (x, s, mempty))

instance (Monoid w, MonadIO m) => MonadIO (RWST r w s m) where
  liftIO action = lift (liftIO action)

instance (Monoid w, Monad m) => MonadReader r (RWST r w s m) where
  ask = RWST (\r s -> return (r, s, mempty))
  local change m = RWST (\r s -> runRWST m (change r) s)

instance (Monoid w, Monad m) => MonadWriter w (RWST r w s m) where
  tell w = RWST (\_ s -> return ((), s, w))
  listen m = afterwards (\(x, s, w) -> ((x, w), s, w)) m
  pass m = afterwards (\((x, change), s, w) -> (x, s, change w)) m

instance (Monoid w, Monad m) => MonadState s (RWST r w s m) where
  state step = RWST (\_ s -> case step s of (x, next) -> return (x, next, mempty))

instance (Monoid w, MonadError e m) => MonadError e (RWST r w s m) where
  throwError e = RWST (\_ _ -> throwError e)
  catchError m recover = RWST (\r s -> catchError (runRWST m r s) (\e -> runRWST (recover e) r s))
