module Data.Set
  ( Set, empty, singleton, fromList, fromAscList, fromDescList, fromDistinctAscList
  , fromDistinctDescList, powerSet, disjointUnion, alterF
  , insert, delete, member, notMember, lookupLT, lookupGT, lookupLE, lookupGE, null, size
  , isSubsetOf, isProperSubsetOf, disjoint, union, unions, difference, (\\), intersection
  , cartesianProduct, filter, partition, split, splitMember
  , takeWhileAntitone, dropWhileAntitone, spanAntitone
  , lookupIndex, findIndex, elemAt, deleteAt, take, drop, splitAt
  , map, mapMonotonic, fold, foldr, foldl, foldr', foldl'
  , lookupMin, lookupMax, findMin, findMax, deleteMin, deleteMax, deleteFindMin, deleteFindMax
  , minView, maxView, elems, toList, toAscList, toDescList
  ) where

import qualified Data.Foldable as Foldable
import qualified Data.Map as Map
import Data.Map.Internal (Map, Set (..))
import Data.Maybe (isJust)
import Prelude hiding (drop, filter, foldl, foldr, map, null, splitAt, take)

infixl 9 \\

entries :: [a] -> [(a, ())]
entries xs = [(x, ()) | x <- xs]

both :: (Map a (), Map a ()) -> (Set a, Set a)
both (a, b) = (Set a, Set b)

empty :: Set a
empty = Set Map.empty
{-# INLINE empty #-}

singleton :: a -> Set a
singleton x = Set (Map.singleton x ())

fromList :: Ord a => [a] -> Set a
fromList xs = Set (Map.fromList (entries xs))

fromAscList, fromDescList :: Eq a => [a] -> Set a
fromAscList xs = Set (Map.fromAscList (entries xs))
fromDescList xs = Set (Map.fromDescList (entries xs))

fromDistinctAscList :: [a] -> Set a
fromDistinctAscList xs = Set (Map.fromDistinctAscList (entries xs))

powerSet :: Set a -> Set (Set a)
powerSet set = fromDistinctAscList (fmap fromDistinctAscList ([] : foldr extend [] set))
  where
    extend x later = [x] : fmap (x :) later ++ later

insert, delete :: Ord a => a -> Set a -> Set a
insert x (Set m) = Set (Map.insert x () m)
delete x (Set m) = Set (Map.delete x m)

member, notMember :: Ord a => a -> Set a -> Bool
member x (Set m) = Map.member x m
notMember x set = not (member x set)

lookupLT, lookupGT, lookupLE, lookupGE :: Ord a => a -> Set a -> Maybe a
lookupLT x (Set m) = fmap fst (Map.lookupLT x m)
lookupGT x (Set m) = fmap fst (Map.lookupGT x m)
lookupLE x (Set m) = fmap fst (Map.lookupLE x m)
lookupGE x (Set m) = fmap fst (Map.lookupGE x m)

null :: Set a -> Bool
null (Set m) = Map.null m

size :: Set a -> Int
size (Set m) = Map.size m

isSubsetOf, isProperSubsetOf, disjoint :: Ord a => Set a -> Set a -> Bool
isSubsetOf (Set a) (Set b) = Map.isSubmapOf a b
isProperSubsetOf (Set a) (Set b) = Map.isProperSubmapOf a b
disjoint (Set a) (Set b) = Map.disjoint a b

union, difference, (\\), intersection :: Ord a => Set a -> Set a -> Set a
union a b = a <> b
difference (Set a) (Set b) = Set (Map.difference a b)
a \\ b = difference a b
intersection (Set a) (Set b) = Set (Map.intersection a b)

unions :: (Foldable t, Ord a) => t (Set a) -> Set a
unions sets = Foldable.foldl union empty sets

cartesianProduct :: Set a -> Set b -> Set (a, b)
cartesianProduct as bs = fromDistinctAscList [(a, b) | a <- toList as, b <- toList bs]

filter, takeWhileAntitone, dropWhileAntitone :: (a -> Bool) -> Set a -> Set a
filter keep (Set m) = Set (Map.filterWithKey (\x _ -> keep x) m)
takeWhileAntitone holds (Set m) = Set (Map.takeWhileAntitone holds m)
dropWhileAntitone holds (Set m) = Set (Map.dropWhileAntitone holds m)

partition, spanAntitone :: (a -> Bool) -> Set a -> (Set a, Set a)
partition holds (Set m) = both (Map.partitionWithKey (\x _ -> holds x) m)
spanAntitone holds (Set m) = both (Map.spanAntitone holds m)

split :: Ord a => a -> Set a -> (Set a, Set a)
split x (Set m) = both (Map.split x m)

splitMember :: Ord a => a -> Set a -> (Set a, Bool, Set a)
splitMember x (Set m) = case Map.splitLookup x m of
  (less, found, more) -> (Set less, isJust found, Set more)

lookupIndex :: Ord a => a -> Set a -> Maybe Int
lookupIndex x (Set m) = Map.lookupIndex x m

findIndex :: Ord a => a -> Set a -> Int
findIndex x (Set m) = Map.findIndex x m

elemAt :: Int -> Set a -> a
elemAt i (Set m) = fst (Map.elemAt i m)

deleteAt, take, drop :: Int -> Set a -> Set a
deleteAt i (Set m) = Set (Map.deleteAt i m)
take count (Set m) = Set (Map.take count m)
drop count (Set m) = Set (Map.drop count m)

splitAt :: Int -> Set a -> (Set a, Set a)
splitAt count (Set m) = both (Map.splitAt count m)

map :: Ord b => (a -> b) -> Set a -> Set b
map f (Set m) = Set (Map.mapKeys f m)

mapMonotonic :: (a -> b) -> Set a -> Set b
mapMonotonic f (Set m) = Set (Map.mapKeysMonotonic f m)

fold, foldr, foldr' :: (a -> b -> b) -> b -> Set a -> b
fold f end set = Foldable.foldr f end set
foldr f end set = Foldable.foldr f end set
foldr' f end set = Foldable.foldr f end set

foldl, foldl' :: (b -> a -> b) -> b -> Set a -> b
foldl f start set = Foldable.foldl f start set
foldl' f start set = Foldable.foldl f start set

lookupMin, lookupMax :: Set a -> Maybe a
lookupMin (Set m) = fmap fst (Map.lookupMin m)
lookupMax (Set m) = fmap fst (Map.lookupMax m)

findMin, findMax :: Set a -> a
findMin set = maybe (error "Set.findMin: empty set has no minimal element") id (lookupMin set)
findMax set = maybe (error "Set.findMax: empty set has no maximal element") id (lookupMax set)

deleteMin, deleteMax :: Set a -> Set a
deleteMin (Set m) = Set (Map.deleteMin m)
deleteMax (Set m) = Set (Map.deleteMax m)

deleteFindMin, deleteFindMax :: Set a -> (a, Set a)
deleteFindMin set = (findMin set, deleteMin set)
deleteFindMax set = (findMax set, deleteMax set)

minView, maxView :: Set a -> Maybe (a, Set a)
minView set = fmap (\x -> (x, deleteMin set)) (lookupMin set)
maxView set = fmap (\x -> (x, deleteMax set)) (lookupMax set)

elems, toList, toAscList, toDescList :: Set a -> [a]
elems set = toList set
toList (Set m) = Map.keys m
toAscList set = toList set
toDescList set = foldl (flip (:)) [] set

fromDistinctDescList :: [a] -> Set a
fromDistinctDescList xs = fromDistinctAscList (reverse xs)

disjointUnion :: Set a -> Set b -> Set (Either a b)
disjointUnion as bs = fromDistinctAscList (fmap Left (toList as) ++ fmap Right (toList bs))

alterF :: (Ord a, Functor f) => (Bool -> f Bool) -> a -> Set a -> f (Set a)
alterF f x set = fmap (\kept -> if kept then insert x set else delete x set) (f (member x set))
