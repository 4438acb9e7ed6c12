{-# LANGUAGE NoImplicitPrelude #-}

-- | Equality of types. An instance that asks for it is chosen first, and fixes the type afterwards.
module Base.Same where

class Same a b | a -> b, b -> a where
  toSame :: a -> b
  fromSame :: b -> a

instance Same a a where
  toSame x = x
  fromSame x = x
