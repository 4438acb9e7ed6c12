module Control.Monad.Trans.Cont (ContT (..), evalContT, Cont, cont, runCont, evalCont, callCC, reset, shift) where

import Control.Monad.Trans.Internal

newtype ContT r m a = ContT {runContT :: (a -> m r) -> m r}

type Cont r = ContT r Identity

evalContT :: Monad m => ContT r m r -> m r
evalContT m = runContT m return

cont :: ((a -> r) -> r) -> Cont r a
cont run = ContT (\k -> Identity (run (runIdentity . k)))

runCont :: Cont r a -> (a -> r) -> r
runCont m k = runIdentity (runContT m (Identity . k))

evalCont :: Cont r r -> r
evalCont m = runCont m id

callCC :: ((a -> ContT r m b) -> ContT r m a) -> ContT r m a
callCC body = ContT (\k -> runContT (body (\x -> ContT (\_ -> k x))) k)

reset :: Cont r r -> Cont q r
reset m = return (evalCont m)

shift :: ((a -> r) -> Cont r r) -> Cont r a
shift body = cont (evalCont . body)

instance Functor (ContT r m) where
  fmap f m = ContT (\k -> runContT m (k . f))

instance Applicative (ContT r m) where
  pure x = ContT (\k -> k x)
  mf <*> mx = mf >>= \f -> fmap f mx
  ma *> mb = ma >>= \_ -> mb

instance Monad (ContT r m) where
  m >>= next = ContT (\k -> runContT m (\x -> runContT (next x) k))

instance MonadTrans (ContT r) where
  lift m = ContT (m >>=)

instance MonadIO m => MonadIO (ContT r m) where
  liftIO action = lift (liftIO action)

instance MonadState s m => MonadState s (ContT r m) where
  state step = lift (state step)
