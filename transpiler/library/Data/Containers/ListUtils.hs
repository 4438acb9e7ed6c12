module Data.Containers.ListUtils (nubOrd, nubOrdOn, nubInt) where

import qualified Data.Set as Set

nubOrd :: Ord a => [a] -> [a]
nubOrd xs = nubOrdOn id xs

nubInt :: [Int] -> [Int]
nubInt xs = nubOrd xs

nubOrdOn :: Ord b => (a -> b) -> [a] -> [a]
nubOrdOn key list = go Set.empty list
  where
    go _ [] = []
    go seen (x : xs) = case key x of
      k -> if Set.member k seen then go seen xs else x : go (Set.insert k seen) xs
