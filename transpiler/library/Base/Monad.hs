{-# LANGUAGE NoImplicitPrelude #-}

-- | Functors and monads.
module Base.Monad where

import Base.List
import Base.Monoid
import Base.Types

infixl 4 <$>, <$, <*>, <*, *>
infixl 1 >>, >>=
infixr 1 =<<

class Functor f where
  fmap :: (a -> b) -> f a -> f b
  (<$) :: a -> f b -> f a
  x <$ m = fmap (\_ -> x) m

class Functor f => Applicative f where
  pure :: a -> f a
  (<*>) :: f (a -> b) -> f a -> f b
  liftA2 :: (a -> b -> c) -> f a -> f b -> f c
  (*>) :: f a -> f b -> f b
  (<*) :: f a -> f b -> f a
  mf <*> mx = liftA2 (\f x -> f x) mf mx
  liftA2 f ma mb = fmap f ma <*> mb
  ma *> mb = liftA2 (\_ b -> b) ma mb
  ma <* mb = liftA2 (\a _ -> a) ma mb

class Applicative m => Monad m where
  (>>=) :: m a -> (a -> m b) -> m b
  (>>) :: m a -> m b -> m b
  return :: a -> m a
  ma >> mb = ma >>= \_ -> mb
  return x = pure x

class Monad m => MonadFail m where
  fail :: String -> m a

(<$>) :: Functor f => (a -> b) -> f a -> f b
f <$> m = fmap f m
{-# INLINE (<$>) #-}

(=<<) :: Monad m => (a -> m b) -> m a -> m b
k =<< m = m >>= k
{-# INLINE (=<<) #-}

instance Functor [] where
  fmap = map

instance Applicative [] where
  pure x = [x]
  fs <*> xs = fs >>= \f -> map f xs
  liftA2 f as bs = as >>= \a -> map (f a) bs

instance Monad [] where
  [] >>= _ = []
  (x : xs) >>= f = f x ++ (xs >>= f)

instance MonadFail [] where
  fail _ = []

instance Functor Maybe where
  fmap _ Nothing = Nothing
  fmap f (Just x) = Just (f x)

instance Applicative Maybe where
  pure = Just
  mf <*> mx = mf >>= \f -> fmap f mx
  liftA2 f ma mb = ma >>= \a -> fmap (f a) mb
  ma *> mb = ma >>= \_ -> mb

instance Monad Maybe where
  Nothing >>= _ = Nothing
  Just x >>= k = k x

instance MonadFail Maybe where
  fail _ = Nothing

instance Functor (Either e) where
  fmap _ (Left e) = Left e
  fmap f (Right x) = Right (f x)

instance Applicative (Either e) where
  pure = Right
  mf <*> mx = mf >>= \f -> fmap f mx
  liftA2 f ma mb = ma >>= \a -> fmap (f a) mb
  ma *> mb = ma >>= \_ -> mb

instance Monad (Either e) where
  Left e >>= _ = Left e
  Right x >>= k = k x

instance Functor ((->) r) where
  fmap = (.)

instance Applicative ((->) r) where
  pure x = \_ -> x
  f <*> g = \r -> f r (g r)
  liftA2 f g h = \r -> f (g r) (h r)

instance Monad ((->) r) where
  f >>= k = \r -> k (f r) r

instance Functor ((,) a) where
  fmap f (a, x) = (a, f x)

instance Monoid a => Applicative ((,) a) where
  pure x = (mempty, x)
  (a, f) <*> (b, x) = (a <> b, f x)

instance Monoid a => Monad ((,) a) where
  (a, x) >>= k = case k x of (b, y) -> (a <> b, y)

instance Functor ((,,) a b) where
  fmap f (a, b, x) = (a, b, f x)
