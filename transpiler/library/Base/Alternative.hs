{-# LANGUAGE NoImplicitPrelude #-}

-- | Computations that can fail and be tried in turn.
module Base.Alternative where

import Base.List
import Base.Monad
import Base.Types

infixl 3 <|>

class Applicative f => Alternative f where
  empty :: f a
  (<|>) :: f a -> f a -> f a
  some, many :: f a -> f [a]
  some item = liftA2 (:) item (many item)
  many item = some item <|> pure []

class (Alternative m, Monad m) => MonadPlus m where
  mzero :: m a
  mplus :: m a -> m a -> m a
  mzero = empty
  mplus a b = a <|> b

instance Alternative [] where
  empty = []
  (<|>) = (++)

instance MonadPlus []

instance Alternative Maybe where
  empty = Nothing
  Nothing <|> next = next
  found <|> _ = found

instance MonadPlus Maybe
