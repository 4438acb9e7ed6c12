module Control.Monad.Trans.State
  ( StateT (..), evalStateT, execStateT, mapStateT, withStateT
  , State, runState, evalState, execState, mapState, withState
  , state, get, put, gets, modify, modify'
  ) where

import Control.Monad.Trans.Internal

newtype StateT s m a = StateT {runStateT :: s -> m (a, s)}

type State s = StateT s Identity

evalStateT :: Monad m => StateT s m a -> s -> m a
evalStateT m s = runStateT m s >>= \(x, _) -> return x

execStateT :: Monad m => StateT s m a -> s -> m s
execStateT m s = runStateT m s >>= \(_, end) -> return end

mapStateT :: (m (a, s) -> n (b, s)) -> StateT s m a -> StateT s n b
mapStateT f m = StateT (\s -> f (runStateT m s))

withStateT :: (s -> s) -> StateT s m a -> StateT s m a
withStateT change m = StateT (\s -> runStateT m (change s))

runState :: State s a -> s -> (a, s)
runState m s = runIdentity (runStateT m s)
{-# INLINE runState #-}

evalState :: State s a -> s -> a
evalState m s = fst (runState m s)
{-# INLINE evalState #-}

execState :: State s a -> s -> s
execState m s = snd (runState m s)
{-# INLINE execState #-}

mapState :: ((a, s) -> (b, s)) -> State s a -> State s b
mapState f m = mapStateT (fmap f) m

withState :: (s -> s) -> State s a -> State s a
withState change m = withStateT change m

instance Functor m => Functor (StateT s m) where
  fmap f m = StateT (\s -> fmap (\(x, next) -> (f x, next)) (runStateT m s))

instance Monad m => Applicative (StateT s m) where
  pure x = StateT (\s -> return (x, s))
  mf <*> mx = mf >>= \f -> fmap f mx
  liftA2 f ma mb = ma >>= \a -> fmap (f a) mb
  ma *> mb = ma >>= \_ -> mb

instance Monad m => Monad (StateT s m) where
  m >>= k = StateT (\s -> runStateT m s >>= \(x, next) -> runStateT (k x) next)

instance MonadFail m => MonadFail (StateT s m) where
  fail message = StateT (\_ -> fail message)

instance MonadPlus m => Alternative (StateT s m) where
  empty = StateT (\_ -> mzero)
  a <|> b = StateT (\s -> runStateT a s `mplus` runStateT b s)

instance MonadPlus m => MonadPlus (StateT s m)

instance MonadTrans (StateT s) where
  lift m = StateT (\s -> m >>= \x -> return (x, s))

instance MonadIO m => MonadIO (StateT s m) where
  liftIO action = lift (liftIO action)

instance Monad m => MonadState s (StateT s m) where
  state step = StateT (\s -> return (step s))

instance MonadReader r m => MonadReader r (StateT s m) where
  ask = lift ask
  local change m = mapStateT (local change) m

instance MonadWriter w m => MonadWriter w (StateT s m) where
  tell w = lift (tell w)
  listen m = mapStateT (fmap (\((x, s), w) -> ((x, w), s)) . listen) m
  pass m = mapStateT (pass . fmap (\((x, change), s) -> ((x, s), change))) m

instance MonadError e m => MonadError e (StateT s m) where
  throwError e = StateT (\_ -> throwError e)
  catchError m recover = StateT (\s -> catchError (runStateT m s) (\e -> runStateT (recover e) s))
