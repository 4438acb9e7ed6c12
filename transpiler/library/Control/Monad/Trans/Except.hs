module Control.Monad.Trans.Except
  ( ExceptT (..), runExceptT, mapExceptT, withExceptT, Except, except, runExcept, mapExcept, withExcept
  , throwE, catchE
  ) where

import Control.Monad.Trans.Internal

newtype ExceptT e m a = ExceptT (m (Either e a))

type Except e = ExceptT e Identity

runExceptT :: ExceptT e m a -> m (Either e a)
runExceptT (ExceptT m) = m
{-# INLINE runExceptT #-}

mapExceptT :: (m (Either e a) -> n (Either d b)) -> ExceptT e m a -> ExceptT d n b
mapExceptT f m = ExceptT (f (runExceptT m))
{-# INLINE mapExceptT #-}

withExceptT :: Functor m => (e -> d) -> ExceptT e m a -> ExceptT d m a
withExceptT f m = mapExceptT (fmap (either (Left . f) Right)) m

except :: Monad m => Either e a -> ExceptT e m a
except outcome = ExceptT (return outcome)

runExcept :: Except e a -> Either e a
runExcept m = runIdentity (runExceptT m)
{-# INLINE runExcept #-}

mapExcept :: (Either e a -> Either d b) -> Except e a -> Except d b
mapExcept f m = mapExceptT (fmap f) m

withExcept :: (e -> d) -> Except e a -> Except d a
withExcept f m = withExceptT f m

throwE :: Monad m => e -> ExceptT e m a
throwE e = except (Left e)

catchE :: Monad m => ExceptT e m a -> (e -> ExceptT d m a) -> ExceptT d m a
catchE m recover = ExceptT (runExceptT m >>= either (runExceptT . recover) (return . Right))

instance Functor m => Functor (ExceptT e m) where
  fmap f m = mapExceptT (fmap (fmap f)) m

instance Monad m => Applicative (ExceptT e m) where
  pure x = ExceptT (return (Right x))
  mf <*> mx = mf >>= \f -> fmap f mx
  liftA2 f ma mb = ma >>= \a -> fmap (f a) mb
  ma *> mb = ma >>= \_ -> mb

instance Monad m => Monad (ExceptT e m) where
  m >>= k = ExceptT $ runExceptT m >>= \outcome -> case outcome of
    Left e -> return (Left e)
    Right x -> runExceptT (k x)

instance MonadFail m => MonadFail (ExceptT e m) where
  fail message = ExceptT (fail message)

instance (Monad m, Monoid e) => Alternative (ExceptT e m) where
  empty = throwE mempty
  a <|> b = catchE a (\e -> withExceptT (e <>) b)

instance (Monad m, Monoid e) => MonadPlus (ExceptT e m)

instance MonadTrans (ExceptT e) where
  lift m = ExceptT (fmap Right m)

instance MonadIO m => MonadIO (ExceptT e m) where
  liftIO action = lift (liftIO action)

instance Monad m => MonadError e (ExceptT e m) where
  throwError = throwE
  catchError = catchE

instance MonadState s m => MonadState s (ExceptT e m) where
  state step = lift (state step)

instance MonadReader r m => MonadReader r (ExceptT e m) where
  ask = lift ask
  local change m = mapExceptT (local change) m

instance MonadWriter w m => MonadWriter w (ExceptT e m) where
  tell w = lift (tell w)
  listen m = mapExceptT (fmap (\(outcome, w) -> fmap (\x -> (x, w)) outcome) . listen) m
  pass m = mapExceptT (pass . fmap (\outcome -> (fmap fst outcome, either (const id) snd outcome))) m
