module Data.Proxy (Proxy (..)) where

data Proxy a = Proxy deriving (Eq, Ord, Show)
