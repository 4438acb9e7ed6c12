module Data.String (String, IsString (..), lines, words, unlines, unwords) where

class IsString a where
  fromString :: String -> a

instance a ~ Char => IsString [a] where
  fromString = id
