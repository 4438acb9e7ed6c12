module Control.Monad.Error.Class (MonadError (..), liftEither) where

class Monad m => MonadError e m | m -> e where
  throwError :: e -> m a
  catchError :: m a -> (e -> m a) -> m a

instance MonadError e (Either e) where
  throwError = Left
  catchError (Left e) recover = recover e
  catchError success _ = success

instance MonadError () Maybe where
  throwError _ = Nothing
  catchError Nothing recover = recover ()
  catchError success _ = success

liftEither :: MonadError e m => Either e a -> m a
liftEither outcome = either throwError return outcome
