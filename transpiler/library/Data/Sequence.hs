-- | A balanced tree between two short lists, which take the changes at the ends.
--
-- The compiler supplies the patterns @Empty@, @:<|@ and @:|>@.
module Data.Sequence
  ( Seq (Empty, (:<|), (:|>))
  , empty, singleton, (<|), (|>), (><), fromList, fromFunction, replicate, iterateN, unfoldr
  , null, length, ViewL (..), viewl, ViewR (..), viewr
  , lookup, (!?), index, adjust, adjust', update, take, drop, splitAt, insertAt, deleteAt, chunksOf
  , takeWhileL, dropWhileL, takeWhileR, dropWhileR, spanl, breakl, filter, partition
  , elemIndexL, findIndexL, findIndicesL, sort, sortBy, sortOn, unstableSort, unstableSortBy
  , scanl, scanl1, tails, inits, foldlWithIndex, foldrWithIndex, mapWithIndex, traverseWithIndex
  , spanr, breakr, elemIndexR, findIndexR, elemIndicesL, replicateA, replicateM, cycleTaking
  , foldMapWithIndex, scanr, reverse, intersperse, zip, zip3, zipWith, zipWith3, unzip
  ) where

import Base.Alternative (Alternative)
import qualified Base.Alternative as Alternative
import Base.Show (showsApplied)
import Data.Foldable (Foldable (toList))
import qualified Data.List as List
import qualified Data.Map as Map
import Data.Map.Internal (Map (..), append, link)
import Prelude hiding
  ( drop, filter, length, lookup, null, replicate, reverse, scanl, scanl1, scanr, splitAt, take
  , unzip, zip, zip3, zipWith, zipWith3 )

infixr 5 <|, ><, :<
infixl 5 |>, :>
infixl 9 !?

-- | Each list follows its length. The second is in reverse.
data Seq a = Seq Int [a] (Tree a) Int [a]

type Tree = Map ()

data ViewL a = EmptyL | a :< Seq a deriving (Eq, Ord, Show)

data ViewR a = EmptyR | Seq a :> a deriving (Eq, Ord, Show)

-- | How many elements move between a list and the tree at once. A list holds up to twice as many.
batch :: Int
batch = 16
{-# INLINE batch #-}

tree :: [a] -> Tree a
tree xs = Map.fromDistinctAscList [((), x) | x <- xs]

fromTree :: Tree a -> Seq a
fromTree middle = Seq 0 [] middle 0 []

toTree :: Seq a -> Tree a
toTree (Seq _ front middle _ back) = (tree front `append` middle) `append` tree (List.reverse back)

through :: ([a] -> [b]) -> Seq a -> Seq b
through f s = fromList (f (toList s))
{-# INLINE through #-}

-- * Building

empty :: Seq a
empty = fromTree Tip

singleton :: a -> Seq a
singleton x = Seq 1 [x] Tip 0 []

(<|) :: a -> Seq a -> Seq a
x <| Seq m front middle n back
  | m < 2 * batch = Seq (m + 1) (x : front) middle n back
  | otherwise = case List.splitAt batch front of
      (kept, moved) -> Seq (batch + 1) (x : kept) (tree moved `append` middle) n back

(|>) :: Seq a -> a -> Seq a
Seq m front middle n back |> x
  | n < 2 * batch = Seq m front middle (n + 1) (x : back)
  | otherwise = case List.splitAt batch back of
      (kept, moved) -> Seq m front (middle `append` tree (List.reverse moved)) (batch + 1) (x : kept)

(><) :: Seq a -> Seq a -> Seq a
a@(Seq m front middleA _ backA) >< b@(Seq _ frontB middleB n back)
  | length b <= batch = foldl (|>) a b
  | length a <= batch = foldr (<|) b a
  | otherwise = Seq m front ((middleA `append` tree (List.reverse backA ++ frontB)) `append` middleB) n back

fromList :: [a] -> Seq a
fromList xs = fromTree (tree xs)

fromFunction :: Int -> (Int -> a) -> Seq a
fromFunction count f = fromList (map f [0 .. count - 1])

replicate :: Int -> a -> Seq a
replicate count x = fromList (List.replicate count x)

iterateN :: Int -> (a -> a) -> a -> Seq a
iterateN count f start = fromList (if count <= 0 then [] else List.scanl (\x _ -> f x) start [2 .. count])

unfoldr :: (b -> Maybe (a, b)) -> b -> Seq a
unfoldr step seed = fromList (List.unfoldr step seed)

-- * The ends

null :: Seq a -> Bool
null s = length s == 0

length :: Seq a -> Int
length (Seq m _ middle n _) = m + Map.size middle + n

viewl :: Seq a -> ViewL a
viewl (Seq m (x : front) middle n back) = x :< Seq (m - 1) front middle n back
viewl (Seq _ [] Tip 0 _) = EmptyL
viewl (Seq _ [] Tip n back) = case List.splitAt (n `quot` 2) back of
  (kept, moved) -> viewl (Seq (n - n `quot` 2) (List.reverse moved) Tip (n `quot` 2) kept)
viewl (Seq _ [] middle n back) = case Map.splitAt batch middle of
  (moved, kept) -> viewl (Seq (Map.size moved) (toList moved) kept n back)

viewr :: Seq a -> ViewR a
viewr (Seq m front middle n (x : back)) = Seq m front middle (n - 1) back :> x
viewr (Seq 0 _ Tip _ []) = EmptyR
viewr (Seq m front Tip _ []) = case List.splitAt (m `quot` 2) front of
  (kept, moved) -> viewr (Seq (m `quot` 2) kept Tip (m - m `quot` 2) (List.reverse moved))
viewr (Seq m front middle _ []) = case Map.splitAt (Map.size middle - batch) middle of
  (kept, moved) -> viewr (Seq m front kept (Map.size moved) (foldl (flip (:)) [] moved))

-- * By position

lookup :: Int -> Seq a -> Maybe a
lookup i s@(Seq m front middle _ back)
  | i < 0 || i >= length s = Nothing
  | i < m = Just (front !! i)
  | i - m < Map.size middle = Just (snd (Map.elemAt (i - m) middle))
  | otherwise = Just (back !! (length s - 1 - i))

(!?) :: Seq a -> Int -> Maybe a
s !? i = lookup i s

index :: Seq a -> Int -> a
index s i = case lookup i s of
  Just x -> x
  Nothing -> error ("index out of bounds in call to: Data.Sequence.index " ++ show i)

adjust, adjust' :: (a -> a) -> Int -> Seq a -> Seq a
adjust f i s@(Seq m front middle n back)
  | i < 0 || i >= length s = s
  | i < m = Seq m (inList i front) middle n back
  | i - m < Map.size middle = Seq m front (inTree (i - m) middle) n back
  | otherwise = Seq m front middle n (inList (length s - 1 - i) back)
  where
    inList _ [] = []
    inList j (x : xs) = if j == 0 then f x : xs else x : inList (j - 1) xs
    inTree _ Tip = Tip
    inTree j (Bin count _ x l r) = case compare j (Map.size l) of
      LT -> Bin count () x (inTree j l) r
      GT -> Bin count () x l (inTree (j - Map.size l - 1) r)
      EQ -> Bin count () (f x) l r
adjust' f i s = adjust f i s

update, insertAt :: Int -> a -> Seq a -> Seq a
update i x s = adjust (const x) i s
insertAt i x s = case Map.splitAt i (toTree s) of (before, after) -> fromTree (link () x before after)

take, drop, deleteAt :: Int -> Seq a -> Seq a
take count s = fromTree (Map.take count (toTree s))
drop count s = fromTree (Map.drop count (toTree s))
deleteAt i s = if i < 0 || i >= length s then s else fromTree (Map.deleteAt i (toTree s))

splitAt :: Int -> Seq a -> (Seq a, Seq a)
splitAt count s = case Map.splitAt count (toTree s) of (before, after) -> (fromTree before, fromTree after)

chunksOf :: Int -> Seq a -> Seq (Seq a)
chunksOf count s
  | count <= 0 && not (null s) = error "chunksOf: A non-empty sequence can only be broken up into positively-sized chunks."
  | otherwise = unfoldr (\rest -> if null rest then Nothing else Just (splitAt count rest)) s

-- * Searching

takeWhileL, dropWhileL, takeWhileR, dropWhileR, filter :: (a -> Bool) -> Seq a -> Seq a
takeWhileL holds s = case viewl s of
  x :< rest | holds x -> x <| takeWhileL holds rest
  _ -> empty
dropWhileL holds s = case viewl s of
  x :< rest | holds x -> dropWhileL holds rest
  _ -> s
takeWhileR holds s = case viewr s of
  rest :> x | holds x -> takeWhileR holds rest |> x
  _ -> empty
dropWhileR holds s = case viewr s of
  rest :> x | holds x -> dropWhileR holds rest
  _ -> s
filter keep s = through (List.filter keep) s

spanl, breakl, partition :: (a -> Bool) -> Seq a -> (Seq a, Seq a)
spanl holds s = case dropWhileL holds s of rest -> (take (length s - length rest) s, rest)
breakl stops s = spanl (not . stops) s
partition holds s = case List.partition holds (toList s) of (yes, no) -> (fromList yes, fromList no)

elemIndexL :: Eq a => a -> Seq a -> Maybe Int
elemIndexL x s = findIndexL (x ==) s

findIndexL :: (a -> Bool) -> Seq a -> Maybe Int
findIndexL holds s = case dropWhileL (not . holds) s of
  rest -> if null rest then Nothing else Just (length s - length rest)

findIndicesL :: (a -> Bool) -> Seq a -> [Int]
findIndicesL holds s = List.findIndices holds (toList s)

-- * Whole sequences

sort, unstableSort :: Ord a => Seq a -> Seq a
sort s = through List.sort s
unstableSort s = sort s

sortBy, unstableSortBy :: (a -> a -> Ordering) -> Seq a -> Seq a
sortBy order s = through (List.sortBy order) s
unstableSortBy order s = sortBy order s

sortOn :: Ord b => (a -> b) -> Seq a -> Seq a
sortOn key s = through (List.sortOn key) s

scanl :: (b -> a -> b) -> b -> Seq a -> Seq b
scanl f start s = through (List.scanl f start) s

scanl1 :: (a -> a -> a) -> Seq a -> Seq a
scanl1 f s = through (List.scanl1 f) s

scanr :: (a -> b -> b) -> b -> Seq a -> Seq b
scanr f end s = through (List.scanr f end) s

tails, inits :: Seq a -> Seq (Seq a)
tails s = scanr (<|) empty s
inits s = scanl (|>) empty s

numbered :: Seq a -> [(Int, a)]
numbered s = List.zip [0 .. length s - 1] (toList s)

foldlWithIndex :: (b -> Int -> a -> b) -> b -> Seq a -> b
foldlWithIndex f start s = foldl (\acc (i, x) -> f acc i x) start (numbered s)

foldrWithIndex :: (Int -> a -> b -> b) -> b -> Seq a -> b
foldrWithIndex f end s = foldr (\(i, x) rest -> f i x rest) end (numbered s)

foldMapWithIndex :: Monoid m => (Int -> a -> m) -> Seq a -> m
foldMapWithIndex f s = foldMap (uncurry f) (numbered s)

mapWithIndex :: (Int -> a -> b) -> Seq a -> Seq b
mapWithIndex f s = fromList (map (uncurry f) (numbered s))

traverseWithIndex :: Applicative f => (Int -> a -> f b) -> Seq a -> f (Seq b)
traverseWithIndex f s = fmap fromList (traverse (uncurry f) (numbered s))

reverse :: Seq a -> Seq a
reverse (Seq m front middle n back) = Seq n back (mirror middle) m front
  where
    mirror Tip = Tip
    mirror (Bin count _ x l r) = Bin count () x (mirror r) (mirror l)

intersperse :: a -> Seq a -> Seq a
intersperse separator s = through (List.intersperse separator) s

zip :: Seq a -> Seq b -> Seq (a, b)
zip a b = zipWith (,) a b

zipWith :: (a -> b -> c) -> Seq a -> Seq b -> Seq c
zipWith f a b = fromList (List.zipWith f (toList a) (toList b))

zip3 :: Seq a -> Seq b -> Seq c -> Seq (a, b, c)
zip3 a b c = zipWith3 (,,) a b c

zipWith3 :: (a -> b -> c -> d) -> Seq a -> Seq b -> Seq c -> Seq d
zipWith3 f a b c = fromList (List.zipWith3 f (toList a) (toList b) (toList c))

unzip :: Seq (a, b) -> (Seq a, Seq b)
unzip pairs = (fmap fst pairs, fmap snd pairs)

-- * Instances

instance Eq a => Eq (Seq a) where
  a == b = length a == length b && toList a == toList b

instance Ord a => Ord (Seq a) where
  compare a b = compare (toList a) (toList b)

instance Show a => Show (Seq a) where
  showsPrec precedence s = showsApplied precedence "fromList" (toList s)

instance Semigroup (Seq a) where
  (<>) = (><)

instance Monoid (Seq a) where
  mempty = empty

instance Functor Seq where
  fmap f (Seq m front middle n back) = Seq m (map f front) (fmap f middle) n (map f back)

instance Foldable Seq where
  foldr f end (Seq _ front middle _ back) = foldr f (foldr f (foldl (flip f) end back) middle) front
  foldl f start (Seq _ front middle _ back) = foldr (flip f) (foldl f (foldl f start front) middle) back
  length = Data.Sequence.length
  null = Data.Sequence.null

instance Traversable Seq where
  traverse f s = fmap fromList (traverse f (toList s))

instance Applicative Seq where
  pure = singleton
  fs <*> xs = fs >>= \f -> fmap f xs

instance Monad Seq where
  s >>= f = foldl (\done x -> done >< f x) empty s

instance Alternative Seq where
  empty = Data.Sequence.empty
  (<|>) = (><)

spanr, breakr :: (a -> Bool) -> Seq a -> (Seq a, Seq a)
spanr holds s = case takeWhileR holds s of end -> (end, take (length s - length end) s)
breakr stops s = spanr (not . stops) s

findIndexR :: (a -> Bool) -> Seq a -> Maybe Int
findIndexR holds s = case length (dropWhileR (not . holds) s) of
  0 -> Nothing
  count -> Just (count - 1)

elemIndexR :: Eq a => a -> Seq a -> Maybe Int
elemIndexR x s = findIndexR (x ==) s

elemIndicesL :: Eq a => a -> Seq a -> [Int]
elemIndicesL x s = findIndicesL (x ==) s

replicateA, replicateM :: Applicative f => Int -> f a -> f (Seq a)
replicateA count action = fmap fromList (sequenceA (List.replicate count action))
replicateM count action = replicateA count action

cycleTaking :: Int -> Seq a -> Seq a
cycleTaking count s = if count <= 0 then empty else fromList (List.take count (cycle (toList s)))
