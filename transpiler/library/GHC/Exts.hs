module GHC.Exts (sortWith, groupWith, IsString (..)) where

import Data.List (groupBy, sortOn)
import Data.String (IsString (..))

sortWith :: Ord b => (a -> b) -> [a] -> [a]
sortWith key xs = sortOn key xs

groupWith :: Ord b => (a -> b) -> [a] -> [[a]]
groupWith key xs = groupBy (\a b -> key a == key b) (sortOn key xs)
