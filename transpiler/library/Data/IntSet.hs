-- | A 'Set' of 'Int'. Only the functions that choose an element type differ.
module Data.IntSet (module Data.IntSet, module Data.Set) where

import Data.Set hiding (Set, empty, fromAscList, fromDistinctAscList, fromList, map, singleton)
import qualified Data.Set as Set
import Prelude (Int)

type IntSet = Set.Set Int

type Key = Int

empty :: IntSet
empty = Set.empty
{-# INLINE empty #-}

singleton :: Int -> IntSet
singleton x = Set.singleton x

fromList, fromAscList, fromDistinctAscList :: [Int] -> IntSet
fromList xs = Set.fromList xs
fromAscList xs = Set.fromAscList xs
fromDistinctAscList xs = Set.fromDistinctAscList xs

map :: (Int -> Int) -> IntSet -> IntSet
map f set = Set.map f set
