module Data.Map
  ( Map

    -- * Building
  , empty, singleton, fromSet, fromList, fromListWith, fromListWithKey
  , fromAscList, fromAscListWith, fromDescList, fromDescListWith
  , fromDistinctAscList, fromDistinctDescList

    -- * Changing one key
  , insert, insertWith, insertWithKey, insertLookupWithKey, delete, adjust, adjustWithKey
  , update, updateWithKey, updateLookupWithKey, alter, alterF

    -- * Queries
  , lookup, (!?), (!), findWithDefault, member, notMember, lookupLT, lookupGT, lookupLE, lookupGE
  , null, size

    -- * Combining
  , union, unionWith, unionWithKey, unions, unionsWith, difference, (\\), differenceWith
  , differenceWithKey, compose
  , intersection, intersectionWith, intersectionWithKey, restrictKeys, withoutKeys, mergeWithKey
  , disjoint, isSubmapOf, isSubmapOfBy, isProperSubmapOf

    -- * Maps and folds
  , map, mapWithKey, traverseWithKey, traverseMaybeWithKey
  , mapAccum, mapAccumWithKey, mapKeys, mapKeysWith
  , mapKeysMonotonic, foldr, foldl, foldr', foldl', foldrWithKey, foldlWithKey, foldrWithKey'
  , foldlWithKey', foldMapWithKey, elems, keys, assocs, keysSet, toList, toAscList, toDescList

    -- * Filtering
  , filter, filterWithKey, partition, partitionWithKey, mapMaybe, mapMaybeWithKey, mapEither
  , mapEitherWithKey, takeWhileAntitone, dropWhileAntitone, spanAntitone, split, splitLookup

    -- * By position
  , lookupIndex, findIndex, elemAt, deleteAt, take, drop, splitAt
  , lookupMin, lookupMax, findMin, findMax, deleteMin, deleteMax, deleteFindMin, deleteFindMax
  , updateAt, updateMin, updateMax, updateMinWithKey, updateMaxWithKey
  , minView, maxView, minViewWithKey, maxViewWithKey
  ) where

import qualified Data.Foldable as Foldable
import Data.Map.Internal
import Data.Maybe (fromMaybe, isJust)
import Prelude hiding (drop, filter, foldl, foldr, lookup, map, null, splitAt, take)

infixl 9 !, !?, \\

-- * Building

empty :: Map k a
empty = Tip
{-# INLINE empty #-}

fromSet :: (k -> a) -> Set k -> Map k a
fromSet f (Set m) = mapWithKey (\k _ -> f k) m

fromListWith :: Ord k => (a -> a -> a) -> [(k, a)] -> Map k a
fromListWith f entries = Foldable.foldl (\m (k, x) -> insertWith f k x m) Tip entries
{-# INLINE fromListWith #-}

fromListWithKey :: Ord k => (k -> a -> a -> a) -> [(k, a)] -> Map k a
fromListWithKey f entries = Foldable.foldl (\m (k, x) -> insertWithKey f k x m) Tip entries

fromAscList, fromDescList :: Eq k => [(k, a)] -> Map k a
fromAscList entries = fromAscListWith const entries
fromDescList entries = fromDistinctDescList (combineRuns const entries)

fromAscListWith :: Eq k => (a -> a -> a) -> [(k, a)] -> Map k a
fromAscListWith f entries = fromDistinctAscList (combineRuns f entries)

fromDescListWith :: Eq k => (a -> a -> a) -> [(k, a)] -> Map k a
fromDescListWith f entries = fromDistinctDescList (combineRuns f entries)

fromDistinctDescList :: [(k, a)] -> Map k a
fromDistinctDescList entries = fromDistinctAscList (reverse entries)

combineRuns :: Eq k => (a -> a -> a) -> [(k, a)] -> [(k, a)]
combineRuns _ [] = []
combineRuns f ((first, value) : entries) = go first value entries
  where
    go key old [] = [(key, old)]
    go key old ((k, x) : rest) = if k == key then go k (f x old) rest else (key, old) : go k x rest

-- * Changing one key

insertWith :: Ord k => (a -> a -> a) -> k -> a -> Map k a -> Map k a
insertWith _ key new Tip = singleton key new
insertWith f key new (Bin n k x l r) = case compare key k of
  LT -> replaceLeft n k x l r (insertWith f key new l)
  GT -> replaceRight n k x l r (insertWith f key new r)
  EQ -> Bin n key (f new x) l r

insertWithKey :: Ord k => (k -> a -> a -> a) -> k -> a -> Map k a -> Map k a
insertWithKey f key new m = insertWith (f key) key new m

insertLookupWithKey :: Ord k => (k -> a -> a -> a) -> k -> a -> Map k a -> (Maybe a, Map k a)
insertLookupWithKey f key new m = (lookup key m, insertWithKey f key new m)

delete :: Ord k => k -> Map k a -> Map k a
delete _ Tip = Tip
delete key (Bin n k x l r) = case compare key k of
  LT -> replaceLeft n k x l r (delete key l)
  GT -> replaceRight n k x l r (delete key r)
  EQ -> append l r

adjust :: Ord k => (a -> a) -> k -> Map k a -> Map k a
adjust _ _ Tip = Tip
adjust f key (Bin n k x l r) = case compare key k of
  LT -> Bin n k x (adjust f key l) r
  GT -> Bin n k x l (adjust f key r)
  EQ -> Bin n k (f x) l r

adjustWithKey :: Ord k => (k -> a -> a) -> k -> Map k a -> Map k a
adjustWithKey f key m = adjust (f key) key m

update :: Ord k => (a -> Maybe a) -> k -> Map k a -> Map k a
update f key m = alter (>>= f) key m

updateWithKey :: Ord k => (k -> a -> Maybe a) -> k -> Map k a -> Map k a
updateWithKey f key m = update (f key) key m

-- | Gives the new value, or the old one if it was deleted.
updateLookupWithKey :: Ord k => (k -> a -> Maybe a) -> k -> Map k a -> (Maybe a, Map k a)
updateLookupWithKey f key m = case lookup key m of
  Nothing -> (Nothing, m)
  Just old -> case f key old of
    Nothing -> (Just old, delete key m)
    Just new -> (Just new, adjust (const new) key m)

alter :: Ord k => (Maybe a -> Maybe a) -> k -> Map k a -> Map k a
alter f key Tip = maybe Tip (singleton key) (f Nothing)
alter f key (Bin n k x l r) = case compare key k of
  LT -> replaceLeft n k x l r (alter f key l)
  GT -> replaceRight n k x l r (alter f key r)
  EQ -> case f (Just x) of
    Just new -> Bin n k new l r
    Nothing -> append l r

alterF :: (Ord k, Functor f) => (Maybe a -> f (Maybe a)) -> k -> Map k a -> f (Map k a)
alterF f key m = fmap (\new -> alter (const new) key m) (f (lookup key m))

-- * Queries

lookup :: Ord k => k -> Map k a -> Maybe a
lookup key m = lookupKey key m
{-# INLINE lookup #-}

(!?) :: Ord k => Map k a -> k -> Maybe a
m !? key = lookup key m
{-# INLINE (!?) #-}

(!) :: Ord k => Map k a -> k -> a
m ! key = findWithDefault (error "Map.!: given key is not an element in the map") key m

findWithDefault :: Ord k => a -> k -> Map k a -> a
findWithDefault fallback key m = fromMaybe fallback (lookup key m)
{-# INLINE findWithDefault #-}

member, notMember :: Ord k => k -> Map k a -> Bool
member key m = isJust (lookup key m)
notMember key m = not (member key m)

lookupLT, lookupGT, lookupLE, lookupGE :: Ord k => k -> Map k a -> Maybe (k, a)
lookupLT key m = lastWhere (< key) Nothing m
lookupLE key m = lastWhere (<= key) Nothing m
lookupGT key m = firstWhere (> key) Nothing m
lookupGE key m = firstWhere (>= key) Nothing m

lastWhere, firstWhere :: (k -> Bool) -> Maybe (k, a) -> Map k a -> Maybe (k, a)
lastWhere _ best Tip = best
lastWhere holds best (Bin _ k x l r) =
  if holds k then lastWhere holds (Just (k, x)) r else lastWhere holds best l
firstWhere _ best Tip = best
firstWhere holds best (Bin _ k x l r) =
  if holds k then firstWhere holds (Just (k, x)) l else firstWhere holds best r

null :: Map k a -> Bool
null m = size m == 0

-- * Combining

unionWith :: Ord k => (a -> a -> a) -> Map k a -> Map k a -> Map k a
unionWith f a b = unionWithKey (\_ x y -> f x y) a b

unions :: (Foldable t, Ord k) => t (Map k a) -> Map k a
unions ms = Foldable.foldl union Tip ms

unionsWith :: (Foldable t, Ord k) => (a -> a -> a) -> t (Map k a) -> Map k a
unionsWith f ms = Foldable.foldl (unionWith f) Tip ms

mergeWithKey
  :: Ord k
  => (k -> a -> b -> Maybe c) -> (Map k a -> Map k c) -> (Map k b -> Map k c)
  -> Map k a -> Map k b -> Map k c
mergeWithKey both onlyLeft onlyRight left right = go left right
  where
    go Tip m = onlyRight m
    go m Tip = onlyLeft m
    go (Bin _ k x l r) m = case splitLookup k m of
      (less, found, more) -> linkMaybe k (maybe (alone k x) (both k x) found) (go l less) (go r more)
    alone k x = fmap snd (lookupMin (onlyLeft (singleton k x)))

difference, (\\), intersection :: Ord k => Map k a -> Map k b -> Map k a
difference Tip _ = Tip
difference m Tip = m
difference m (Bin _ k _ l r) = case splitLookup k m of
  (less, _, more) -> append (difference less l) (difference more r)
a \\ b = difference a b
intersection a b = intersectionWith const a b

differenceWith :: Ord k => (a -> b -> Maybe a) -> Map k a -> Map k b -> Map k a
differenceWith f a b = mergeWithKey (\_ x y -> f x y) id (const Tip) a b

differenceWithKey :: Ord k => (k -> a -> b -> Maybe a) -> Map k a -> Map k b -> Map k a
differenceWithKey f a b = mergeWithKey f id (const Tip) a b

compose :: Ord b => Map b c -> Map a b -> Map a c
compose outer inner = mapMaybe (outer !?) inner

intersectionWith :: Ord k => (a -> b -> c) -> Map k a -> Map k b -> Map k c
intersectionWith f a b = intersectionWithKey (\_ x y -> f x y) a b

intersectionWithKey :: Ord k => (k -> a -> b -> c) -> Map k a -> Map k b -> Map k c
intersectionWithKey _ Tip _ = Tip
intersectionWithKey _ _ Tip = Tip
intersectionWithKey f (Bin _ k x l r) m = case splitLookup k m of
  (less, found, more) ->
    linkMaybe k (fmap (f k x) found) (intersectionWithKey f l less) (intersectionWithKey f r more)

restrictKeys, withoutKeys :: Ord k => Map k a -> Set k -> Map k a
restrictKeys m (Set wanted) = intersection m wanted
withoutKeys m (Set unwanted) = difference m unwanted

disjoint :: Ord k => Map k a -> Map k b -> Bool
disjoint a b
  | size a <= size b = not (anyWithKey (\k _ -> member k b) a)
  | otherwise = not (anyWithKey (\k _ -> member k a) b)

isSubmapOf, isProperSubmapOf :: (Ord k, Eq a) => Map k a -> Map k a -> Bool
isSubmapOf a b = isSubmapOfBy (==) a b
isProperSubmapOf a b = size a < size b && isSubmapOf a b

isSubmapOfBy :: Ord k => (a -> b -> Bool) -> Map k a -> Map k b -> Bool
isSubmapOfBy matches a b =
  size a <= size b && not (anyWithKey (\k x -> maybe True (not . matches x) (lookup k b)) a)

-- * Maps and folds

map :: (a -> b) -> Map k a -> Map k b
map f m = fmap f m

traverseMaybeWithKey :: Applicative f => (k -> a -> f (Maybe b)) -> Map k a -> f (Map k b)
traverseMaybeWithKey f m = fmap (mapMaybe id) (traverseWithKey f m)

mapAccum :: (s -> a -> (s, b)) -> s -> Map k a -> (s, Map k b)
mapAccum step start m = mapAccumWithKey (\s _ x -> step s x) start m

mapAccumWithKey :: (s -> k -> a -> (s, b)) -> s -> Map k a -> (s, Map k b)
mapAccumWithKey _ s Tip = (s, Tip)
mapAccumWithKey step s (Bin n k x l r) = case mapAccumWithKey step s l of
  (before, l') -> case step before k x of
    (after, y) -> case mapAccumWithKey step after r of (end, r') -> (end, Bin n k y l' r')

mapKeys :: Ord j => (k -> j) -> Map k a -> Map j a
mapKeys f m = fromList [(f k, x) | (k, x) <- toList m]

mapKeysWith :: Ord j => (a -> a -> a) -> (k -> j) -> Map k a -> Map j a
mapKeysWith combine f m = fromListWith combine [(f k, x) | (k, x) <- toList m]

mapKeysMonotonic :: (k -> j) -> Map k a -> Map j a
mapKeysMonotonic _ Tip = Tip
mapKeysMonotonic f (Bin n k x l r) = Bin n (f k) x (mapKeysMonotonic f l) (mapKeysMonotonic f r)

foldr, foldr' :: (a -> b -> b) -> b -> Map k a -> b
foldr f end m = Foldable.foldr f end m
foldr' f end m = Foldable.foldr f end m

foldl, foldl' :: (b -> a -> b) -> b -> Map k a -> b
foldl f start m = Foldable.foldl f start m
foldl' f start m = Foldable.foldl f start m

foldrWithKey' :: (k -> a -> b -> b) -> b -> Map k a -> b
foldrWithKey' f end m = foldrWithKey f end m

foldlWithKey' :: (b -> k -> a -> b) -> b -> Map k a -> b
foldlWithKey' f start m = foldlWithKey f start m

elems :: Map k a -> [a]
elems m = foldr (:) [] m

assocs, toList, toDescList :: Map k a -> [(k, a)]
assocs m = toAscList m
toList m = toAscList m
toDescList m = foldlWithKey (\rest k x -> (k, x) : rest) [] m

keysSet :: Map k a -> Set k
keysSet m = Set (map (const ()) m)

-- * Filtering

filter :: (a -> Bool) -> Map k a -> Map k a
filter keep m = filterWithKey (\_ x -> keep x) m

filterWithKey :: (k -> a -> Bool) -> Map k a -> Map k a
filterWithKey keep m = mapMaybeWithKey (\k x -> if keep k x then Just x else Nothing) m

partition :: (a -> Bool) -> Map k a -> (Map k a, Map k a)
partition holds m = partitionWithKey (\_ x -> holds x) m

partitionWithKey :: (k -> a -> Bool) -> Map k a -> (Map k a, Map k a)
partitionWithKey holds m = mapEitherWithKey (\k x -> if holds k x then Left x else Right x) m

mapMaybe :: (a -> Maybe b) -> Map k a -> Map k b
mapMaybe f m = mapMaybeWithKey (\_ x -> f x) m

mapMaybeWithKey :: (k -> a -> Maybe b) -> Map k a -> Map k b
mapMaybeWithKey _ Tip = Tip
mapMaybeWithKey f (Bin _ k x l r) = linkMaybe k (f k x) (mapMaybeWithKey f l) (mapMaybeWithKey f r)

mapEither :: (a -> Either b c) -> Map k a -> (Map k b, Map k c)
mapEither f m = mapEitherWithKey (\_ x -> f x) m

mapEitherWithKey :: (k -> a -> Either b c) -> Map k a -> (Map k b, Map k c)
mapEitherWithKey _ Tip = (Tip, Tip)
mapEitherWithKey f (Bin _ k x l r) = case (mapEitherWithKey f l, f k x, mapEitherWithKey f r) of
  ((lb, lc), Left b, (rb, rc)) -> (link k b lb rb, append lc rc)
  ((lb, lc), Right c, (rb, rc)) -> (append lb rb, link k c lc rc)

takeWhileAntitone, dropWhileAntitone :: (k -> Bool) -> Map k a -> Map k a
takeWhileAntitone holds m = fst (spanAntitone holds m)
dropWhileAntitone holds m = snd (spanAntitone holds m)

spanAntitone :: (k -> Bool) -> Map k a -> (Map k a, Map k a)
spanAntitone _ Tip = (Tip, Tip)
spanAntitone holds (Bin _ k x l r)
  | holds k = case spanAntitone holds r of (front, back) -> (link k x l front, back)
  | otherwise = case spanAntitone holds l of (front, back) -> (front, link k x back r)

split :: Ord k => k -> Map k a -> (Map k a, Map k a)
split key m = case splitLookup key m of (less, _, more) -> (less, more)

-- * By position

lookupIndex :: Ord k => k -> Map k a -> Maybe Int
lookupIndex key m = go 0 m
  where
    go _ Tip = Nothing
    go before (Bin _ k _ l r) = case compare key k of
      LT -> go before l
      GT -> go (before + size l + 1) r
      EQ -> Just (before + size l)

findIndex :: Ord k => k -> Map k a -> Int
findIndex key m = fromMaybe (error "Map.findIndex: element is not in the map") (lookupIndex key m)

elemAt :: Int -> Map k a -> (k, a)
elemAt _ Tip = error "Map.elemAt: index out of range"
elemAt i (Bin _ k x l r) = case compare i (size l) of
  LT -> elemAt i l
  GT -> elemAt (i - size l - 1) r
  EQ -> (k, x)

updateAt :: (k -> a -> Maybe a) -> Int -> Map k a -> Map k a
updateAt _ _ Tip = error "Map.updateAt: index out of range"
updateAt f i (Bin _ k x l r) = case compare i (size l) of
  LT -> balance k x (updateAt f i l) r
  GT -> balance k x l (updateAt f (i - size l - 1) r)
  EQ -> linkMaybe k (f k x) l r

updateMin, updateMax :: (a -> Maybe a) -> Map k a -> Map k a
updateMin f m = updateMinWithKey (const f) m
updateMax f m = updateMaxWithKey (const f) m

updateMinWithKey, updateMaxWithKey :: (k -> a -> Maybe a) -> Map k a -> Map k a
updateMinWithKey f m = if null m then m else updateAt f 0 m
updateMaxWithKey f m = if null m then m else updateAt f (size m - 1) m

deleteAt, take, drop :: Int -> Map k a -> Map k a
deleteAt i m = updateAt (\_ _ -> Nothing) i m
take count (Bin n k x l r)
  | count < n = if count <= size l then take count l else link k x l (take (count - size l - 1) r)
take _ m = m
drop count (Bin _ k x l r)
  | count > 0 = if count > size l then drop (count - size l - 1) r else link k x (drop count l) r
drop _ m = m

splitAt :: Int -> Map k a -> (Map k a, Map k a)
splitAt count m = (take count m, drop count m)

lookupMin, lookupMax :: Map k a -> Maybe (k, a)
lookupMin Tip = Nothing
lookupMin (Bin _ k x l _) = Just (leftmost k x l)
lookupMax Tip = Nothing
lookupMax (Bin _ k x _ r) = Just (rightmost k x r)

findMin, findMax :: Map k a -> (k, a)
findMin m = fromMaybe (error "Map.findMin: empty map has no minimal element") (lookupMin m)
findMax m = fromMaybe (error "Map.findMax: empty map has no maximal element") (lookupMax m)

deleteMin, deleteMax :: Map k a -> Map k a
deleteMin Tip = Tip
deleteMin (Bin _ k x l r) = withoutLeftmost k x l r
deleteMax Tip = Tip
deleteMax (Bin _ k x l r) = withoutRightmost k x l r

deleteFindMin, deleteFindMax :: Map k a -> ((k, a), Map k a)
deleteFindMin m = (findMin m, deleteMin m)
deleteFindMax m = (findMax m, deleteMax m)

minView, maxView :: Map k a -> Maybe (a, Map k a)
minView m = fmap (\(_, x) -> (x, deleteMin m)) (lookupMin m)
maxView m = fmap (\(_, x) -> (x, deleteMax m)) (lookupMax m)

minViewWithKey, maxViewWithKey :: Map k a -> Maybe ((k, a), Map k a)
minViewWithKey m = fmap (\entry -> (entry, deleteMin m)) (lookupMin m)
maxViewWithKey m = fmap (\entry -> (entry, deleteMax m)) (lookupMax m)
