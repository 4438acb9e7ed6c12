-- | The weight-balanced search tree behind maps, sets and sequences.
--
-- The weight of a tree is its size plus one. No subtree weighs over three times its sibling.
module Data.Map.Internal where

import Base.Foldable (Foldable (..))
import Base.Monad (Applicative (liftA2))
import Base.Read (readsApplied)
import Base.Show (showsApplied)

data Map k a = Tip | Bin Int k a (Map k a) (Map k a)

-- | The values take no room.
newtype Set a = Set (Map a ())

size :: Map k a -> Int
size Tip = 0
size (Bin n _ _ _ _) = n
{-# INLINE size #-}

singleton :: k -> a -> Map k a
singleton k x = Bin 1 k x Tip Tip
{-# INLINE singleton #-}

-- * Keeping the balance

-- | The subtrees are in balance.
bin :: k -> a -> Map k a -> Map k a -> Map k a
bin k x l r = Bin (size l + size r + 1) k x l r

outweighs :: Int -> Int -> Bool
outweighs heavy light = heavy + 1 > 3 * (light + 1)
{-# INLINE outweighs #-}

-- | The subtrees, whose sizes are given, are at most one rotation out of balance.
balanceSized :: Int -> Int -> k -> a -> Map k a -> Map k a -> Map k a
balanceSized sizeL sizeR k x l r
  | sizeL `outweighs` sizeR || sizeR `outweighs` sizeL = rotate k x l r
  | otherwise = Bin (sizeL + sizeR + 1) k x l r
{-# INLINE balanceSized #-}

balance :: k -> a -> Map k a -> Map k a -> Map k a
balance k x l r = balanceSized (size l) (size r) k x l r

-- | A node of size @n@ with a new left or right subtree. The other subtree is not looked at.
replaceLeft, replaceRight :: Int -> k -> a -> Map k a -> Map k a -> Map k a -> Map k a
replaceLeft n k x l r new = balanceSized (size new) (n - 1 - size l) k x new r
replaceRight n k x l r new = balanceSized (n - 1 - size r) (size new) k x l new
{-# INLINE replaceLeft #-}
{-# INLINE replaceRight #-}

rotate :: k -> a -> Map k a -> Map k a -> Map k a
rotate k x l (Bin n rk rx inner outer) | n > size l = case inner of
  Bin m ik ix a b | m + 1 >= 2 * (n - m) -> bin ik ix (bin k x l a) (bin rk rx b outer)
  _ -> bin rk rx (bin k x l inner) outer
rotate k x (Bin n lk lx outer inner) r = case inner of
  Bin m ik ix a b | m + 1 >= 2 * (n - m) -> bin ik ix (bin lk lx outer a) (bin k x b r)
  _ -> bin lk lx outer (bin k x inner r)
rotate k x Tip r = bin k x Tip r

-- | Joins trees of any sizes around an entry that lies between them.
link :: k -> a -> Map k a -> Map k a -> Map k a
link k x l (Bin n rk rx inner outer) | n `outweighs` size l = balance rk rx (link k x l inner) outer
link k x (Bin n lk lx outer inner) r | n `outweighs` size r = balance lk lx outer (link k x inner r)
link k x l r = bin k x l r

-- | Joins trees of any sizes, the first of which lies before the second.
append :: Map k a -> Map k a -> Map k a
append Tip r = r
append l Tip = l
append l (Bin _ k x a b) = case leftmost k x a of (least, y) -> link least y l (withoutLeftmost k x a b)

linkMaybe :: k -> Maybe a -> Map k a -> Map k a -> Map k a
linkMaybe k (Just x) l r = link k x l r
linkMaybe _ Nothing l r = append l r

-- * The ends

-- | The first entry of a node with this entry and left subtree, and its mirror image.
leftmost, rightmost :: k -> a -> Map k a -> (k, a)
leftmost k x Tip = (k, x)
leftmost _ _ (Bin _ k x l _) = leftmost k x l
rightmost k x Tip = (k, x)
rightmost _ _ (Bin _ k x _ r) = rightmost k x r

withoutLeftmost, withoutRightmost :: k -> a -> Map k a -> Map k a -> Map k a
withoutLeftmost _ _ Tip r = r
withoutLeftmost k x (Bin _ lk lx a b) r = balance k x (withoutLeftmost lk lx a b) r
withoutRightmost _ _ l Tip = l
withoutRightmost k x l (Bin _ rk rx a b) = balance k x l (withoutRightmost rk rx a b)

-- * Whole trees

mapWithKey :: (k -> a -> b) -> Map k a -> Map k b
mapWithKey _ Tip = Tip
mapWithKey f (Bin n k x l r) = Bin n k (f k x) (mapWithKey f l) (mapWithKey f r)

traverseWithKey :: Applicative f => (k -> a -> f b) -> Map k a -> f (Map k b)
traverseWithKey _ Tip = pure Tip
traverseWithKey f (Bin n k x l r) =
  liftA2 (\l' x' r' -> Bin n k x' l' r') (traverseWithKey f l) (f k x) <*> traverseWithKey f r

foldrWithKey :: (k -> a -> b -> b) -> b -> Map k a -> b
foldrWithKey _ end Tip = end
foldrWithKey f end (Bin _ k x l r) = foldrWithKey f (f k x (foldrWithKey f end r)) l

foldlWithKey :: (b -> k -> a -> b) -> b -> Map k a -> b
foldlWithKey _ acc Tip = acc
foldlWithKey f !acc (Bin _ k x l r) = foldlWithKey f (f (foldlWithKey f acc l) k x) r

foldMapWithKey :: Monoid m => (k -> a -> m) -> Map k a -> m
foldMapWithKey _ Tip = mempty
foldMapWithKey f (Bin _ k x l r) = foldMapWithKey f l <> (f k x <> foldMapWithKey f r)

anyWithKey :: (k -> a -> Bool) -> Map k a -> Bool
anyWithKey _ Tip = False
anyWithKey holds (Bin _ k x l r) = anyWithKey holds l || holds k x || anyWithKey holds r

toAscList :: Map k a -> [(k, a)]
toAscList m = foldrWithKey (\k x rest -> (k, x) : rest) [] m

keys :: Map k a -> [k]
keys m = foldrWithKey (\k _ rest -> k : rest) [] m

fromDistinctAscList :: [(k, a)] -> Map k a
fromDistinctAscList entries = fst (build (length entries) entries)
  where
    build 0 rest = (Tip, rest)
    build n rest = case build (n `quot` 2) rest of
      (l, (k, x) : later) -> case build (n - 1 - n `quot` 2) later of
        (r, unused) -> (Bin n k x l r, unused)
      (l, []) -> (l, [])

-- * By key

lookupKey :: Ord k => k -> Map k a -> Maybe a
lookupKey _ Tip = Nothing
lookupKey wanted (Bin _ k x l r) = case compare wanted k of
  LT -> lookupKey wanted l
  GT -> lookupKey wanted r
  EQ -> Just x

insert :: Ord k => k -> a -> Map k a -> Map k a
insert key new Tip = singleton key new
insert key new (Bin n k x l r) = case compare key k of
  LT -> replaceLeft n k x l r (insert key new l)
  GT -> replaceRight n k x l r (insert key new r)
  EQ -> Bin n key new l r

fromList :: Ord k => [(k, a)] -> Map k a
fromList entries
  | ascending entries = fromDistinctAscList entries
  | otherwise = foldl (\m (k, x) -> insert k x m) Tip entries
  where
    ascending ((a, _) : rest@((b, _) : _)) = a < b && ascending rest
    ascending _ = True

splitLookup :: Ord k => k -> Map k a -> (Map k a, Maybe a, Map k a)
splitLookup _ Tip = (Tip, Nothing, Tip)
splitLookup key (Bin _ k x l r) = case compare key k of
  LT -> case splitLookup key l of (less, found, more) -> (less, found, link k x more r)
  GT -> case splitLookup key r of (less, found, more) -> (link k x l less, found, more)
  EQ -> (l, Just x, r)

unionWithKey :: Ord k => (k -> a -> a -> a) -> Map k a -> Map k a -> Map k a
unionWithKey _ m Tip = m
unionWithKey _ Tip m = m
unionWithKey f (Bin _ k x l r) m = case splitLookup k m of
  (less, found, more) ->
    link k (maybe x (f k x) found) (unionWithKey f l less) (unionWithKey f r more)

union :: Ord k => Map k a -> Map k a -> Map k a
union a b = unionWithKey (\_ x _ -> x) a b

-- * Instances

instance (Eq k, Eq a) => Eq (Map k a) where
  a == b = size a == size b && toAscList a == toAscList b

instance (Ord k, Ord a) => Ord (Map k a) where
  compare a b = compare (toAscList a) (toAscList b)

instance (Show k, Show a) => Show (Map k a) where
  showsPrec precedence m = showsApplied precedence "fromList" (toAscList m)

instance (Ord k, Read k, Read a) => Read (Map k a) where
  readsPrec precedence = readsApplied precedence "fromList" fromList

instance Ord k => Semigroup (Map k a) where
  (<>) = union

instance Ord k => Monoid (Map k a) where
  mempty = Tip
  mconcat ms = foldl union Tip ms

instance Functor (Map k) where
  fmap f m = mapWithKey (\_ x -> f x) m

instance Foldable (Map k) where
  foldMap f m = foldMapWithKey (\_ x -> f x) m
  foldr f end m = foldrWithKey (\_ x rest -> f x rest) end m
  foldl f start m = foldlWithKey (\acc _ x -> f acc x) start m
  length m = size m
  null m = size m == 0
  anyElement holds m = anyWithKey (\_ x -> holds x) m

instance Traversable (Map k) where
  traverse f m = traverseWithKey (\_ x -> f x) m

instance Eq a => Eq (Set a) where
  Set a == Set b = size a == size b && keys a == keys b

instance Ord a => Ord (Set a) where
  compare (Set a) (Set b) = compare (keys a) (keys b)

instance Show a => Show (Set a) where
  showsPrec precedence (Set m) = showsApplied precedence "fromList" (keys m)

instance (Ord a, Read a) => Read (Set a) where
  readsPrec precedence = readsApplied precedence "fromList" (\xs -> Set (fromList [(x, ()) | x <- xs]))

instance Ord a => Semigroup (Set a) where
  Set a <> Set b = Set (union a b)

instance Ord a => Monoid (Set a) where
  mempty = Set Tip
  mconcat sets = foldl (<>) mempty sets

instance Foldable Set where
  foldMap f (Set m) = foldMapWithKey (\k _ -> f k) m
  foldr f end (Set m) = foldrWithKey (\k _ rest -> f k rest) end m
  foldl f start (Set m) = foldlWithKey (\acc k _ -> f acc k) start m
  length (Set m) = size m
  null (Set m) = size m == 0
  anyElement holds (Set m) = anyWithKey (\k _ -> holds k) m
  minimum (Set (Bin _ k x l _)) = fst (leftmost k x l)
  minimum _ = error "Set.findMin: empty set has no minimal element"
  maximum (Set (Bin _ k x _ r)) = fst (rightmost k x r)
  maximum _ = error "Set.findMax: empty set has no maximal element"
