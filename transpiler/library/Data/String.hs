module Data.String (String, IsString (..), lines, words, unlines, unwords) where

import Base.Same

class IsString a where
  fromString :: String -> a

instance Same a Char => IsString [a] where
  fromString = map fromSame
