-- | A 'Map' whose keys are of type 'Int'. Only the functions that choose a key type differ.
module Data.IntMap (module Data.IntMap, module Data.Map, Key) where

import Data.IntSet (IntSet, Key)
import Data.Map hiding
  ( Map, empty, fromAscList, fromAscListWith, fromDistinctAscList, fromList, fromListWith
  , fromListWithKey, fromSet, mapKeys, mapKeysMonotonic, mapKeysWith, singleton, updateLookupWithKey )
import qualified Data.Map as Map
import Prelude (Int, Maybe)

type IntMap = Map.Map Int

empty :: IntMap a
empty = Map.empty
{-# INLINE empty #-}

singleton :: Key -> a -> IntMap a
singleton key x = Map.singleton key x

fromSet :: (Key -> a) -> IntSet -> IntMap a
fromSet f set = Map.fromSet f set

fromList, fromAscList, fromDistinctAscList :: [(Key, a)] -> IntMap a
fromList entries = Map.fromList entries
fromAscList entries = Map.fromAscList entries
fromDistinctAscList entries = Map.fromDistinctAscList entries

fromListWith, fromAscListWith :: (a -> a -> a) -> [(Key, a)] -> IntMap a
fromListWith f entries = Map.fromListWith f entries
fromAscListWith f entries = Map.fromAscListWith f entries
{-# INLINE fromListWith #-}

fromListWithKey :: (Key -> a -> a -> a) -> [(Key, a)] -> IntMap a
fromListWithKey f entries = Map.fromListWithKey f entries

mapKeys, mapKeysMonotonic :: (Key -> Key) -> IntMap a -> IntMap a
mapKeys f m = Map.mapKeys f m
mapKeysMonotonic f m = Map.mapKeysMonotonic f m

mapKeysWith :: (a -> a -> a) -> (Key -> Key) -> IntMap a -> IntMap a
mapKeysWith combine f m = Map.mapKeysWith combine f m

-- | Gives the old value, where the function of "Data.Map" gives the new one.
updateLookupWithKey :: (Key -> a -> Maybe a) -> Key -> IntMap a -> (Maybe a, IntMap a)
updateLookupWithKey f key m = (lookup key m, updateWithKey f key m)
