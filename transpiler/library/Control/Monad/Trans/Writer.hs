module Control.Monad.Trans.Writer
  ( WriterT (..), execWriterT, mapWriterT, Writer, runWriter, execWriter, mapWriter
  , writer, tell, listen, listens, pass, censor
  ) where

import Base.Show (showsApplied)
import Control.Monad.Trans.Internal

newtype WriterT w m a = WriterT {runWriterT :: m (a, w)}

type Writer w = WriterT w Identity

execWriterT :: Monad m => WriterT w m a -> m w
execWriterT m = fmap snd (runWriterT m)

mapWriterT :: (m (a, w) -> n (b, v)) -> WriterT w m a -> WriterT v n b
mapWriterT f m = WriterT (f (runWriterT m))
{-# INLINE mapWriterT #-}

runWriter :: Writer w a -> (a, w)
runWriter m = runIdentity (runWriterT m)
{-# INLINE runWriter #-}

execWriter :: Writer w a -> w
execWriter m = snd (runWriter m)
{-# INLINE execWriter #-}

mapWriter :: ((a, w) -> (b, v)) -> Writer w a -> Writer v b
mapWriter f m = mapWriterT (fmap f) m

instance Show (m (a, w)) => Show (WriterT w m a) where
  showsPrec precedence (WriterT m) = showsApplied precedence "WriterT" m

instance Functor m => Functor (WriterT w m) where
  fmap f m = mapWriterT (fmap (\(x, w) -> (f x, w))) m

instance (Monoid w, Applicative m) => Applicative (WriterT w m) where
  pure x = WriterT (pure (x, mempty))
  liftA2 f ma mb = WriterT (liftA2 (\(a, v) (b, w) -> (f a b, v <> w)) (runWriterT ma) (runWriterT mb))

instance (Monoid w, Monad m) => Monad (WriterT w m) where
  m >>= k = WriterT $ do
    (a, v) <- runWriterT m
    (b, w) <- runWriterT (k a)
    return (b, v <> w)

instance (Monoid w, MonadFail m) => MonadFail (WriterT w m) where
  fail message = WriterT (fail message)

instance (Monoid w, Alternative m) => Alternative (WriterT w m) where
  empty = WriterT empty
  a <|> b = WriterT (runWriterT a <|> runWriterT b)

instance (Monoid w, MonadPlus m) => MonadPlus (WriterT w m)

instance Monoid w => MonadTrans (WriterT w) where
  lift m = WriterT (m >>= \x -> return (x, mempty))

instance (Monoid w, MonadIO m) => MonadIO (WriterT w m) where
  liftIO action = lift (liftIO action)

instance (Monoid w, Monad m) => MonadWriter w (WriterT w m) where
  writer entry = WriterT (return entry)
  listen m = mapWriterT (fmap (\(x, w) -> ((x, w), w))) m
  pass m = mapWriterT (fmap (\((x, change), w) -> (x, change w))) m

instance (Monoid w, MonadState s m) => MonadState s (WriterT w m) where
  state step = lift (state step)

instance (Monoid w, MonadReader r m) => MonadReader r (WriterT w m) where
  ask = lift ask
  local change m = mapWriterT (local change) m

instance (Monoid w, MonadError e m) => MonadError e (WriterT w m) where
  throwError e = WriterT (throwError e)
  catchError m recover = WriterT (catchError (runWriterT m) (\e -> runWriterT (recover e)))
