module Data.List.NonEmpty
  ( NonEmpty (..), nonEmpty, fromList, toList, singleton, (<|), cons, uncons, unfoldr
  , head, tail, last, init, length, (!!), map, reverse, intersperse, scanl, scanl1, scanr, inits, tails, isPrefixOf
  , take, drop, splitAt, takeWhile, dropWhile, span, break, filter, partition
  , sort, sortBy, sortWith, insert, nub, nubBy, zip, zipWith, unzip
  , group, groupBy, groupWith, groupAllWith, some1
  ) where

import Base.Alternative
import Base.NonEmpty ()
import Base.Types (NonEmpty (..))
import qualified Data.Foldable as Foldable
import qualified Data.List as List
import Prelude (Applicative (..), Bool, Eq (..), Foldable, Functor (..), Int, Maybe (..), Ord (..))
import Prelude (Ordering, error, fst, snd, (+), (.))

infixr 5 <|
infixl 9 !!

nonEmpty :: [a] -> Maybe (NonEmpty a)
nonEmpty [] = Nothing
nonEmpty (x : xs) = Just (x :| xs)

fromList :: [a] -> NonEmpty a
fromList [] = error "NonEmpty.fromList: empty list"
fromList (x : xs) = x :| xs

toList :: NonEmpty a -> [a]
toList (x :| xs) = x : xs

-- | The function does not empty a list.
through :: ([a] -> [b]) -> NonEmpty a -> NonEmpty b
through f = fromList . f . toList
{-# INLINE through #-}

singleton :: a -> NonEmpty a
singleton x = x :| []

(<|), cons :: a -> NonEmpty a -> NonEmpty a
x <| xs = x :| toList xs
cons x xs = x <| xs

uncons :: NonEmpty a -> (a, Maybe (NonEmpty a))
uncons (x :| xs) = (x, nonEmpty xs)

unfoldr :: (a -> (b, Maybe a)) -> a -> NonEmpty b
unfoldr step seed = fromList (List.unfoldr (fmap step) (Just seed))

head, last :: NonEmpty a -> a
head (x :| _) = x
last xs = List.last (toList xs)

tail, init :: NonEmpty a -> [a]
tail (_ :| xs) = xs
init xs = List.init (toList xs)

length :: NonEmpty a -> Int
length (_ :| xs) = 1 + List.length xs

(!!) :: NonEmpty a -> Int -> a
xs !! i = toList xs List.!! i

map :: (a -> b) -> NonEmpty a -> NonEmpty b
map f xs = fmap f xs

reverse :: NonEmpty a -> NonEmpty a
reverse xs = through List.reverse xs

intersperse :: a -> NonEmpty a -> NonEmpty a
intersperse separator xs = through (List.intersperse separator) xs

scanl :: Foldable t => (b -> a -> b) -> b -> t a -> NonEmpty b
scanl f start t = fromList (List.scanl f start (Foldable.toList t))

scanl1 :: (a -> a -> a) -> NonEmpty a -> NonEmpty a
scanl1 f xs = through (List.scanl1 f) xs

scanr :: Foldable t => (a -> b -> b) -> b -> t a -> NonEmpty b
scanr f end t = fromList (List.scanr f end (Foldable.toList t))

isPrefixOf :: Eq a => [a] -> NonEmpty a -> Bool
isPrefixOf prefix xs = List.isPrefixOf prefix (toList xs)

inits, tails :: Foldable t => t a -> NonEmpty [a]
inits t = fromList (List.inits (Foldable.toList t))
tails t = fromList (List.tails (Foldable.toList t))

take, drop :: Int -> NonEmpty a -> [a]
take count xs = List.take count (toList xs)
drop count xs = List.drop count (toList xs)

splitAt :: Int -> NonEmpty a -> ([a], [a])
splitAt count xs = List.splitAt count (toList xs)

takeWhile, dropWhile, filter :: (a -> Bool) -> NonEmpty a -> [a]
takeWhile holds xs = List.takeWhile holds (toList xs)
dropWhile holds xs = List.dropWhile holds (toList xs)
filter holds xs = List.filter holds (toList xs)

span, break, partition :: (a -> Bool) -> NonEmpty a -> ([a], [a])
span holds xs = List.span holds (toList xs)
break holds xs = List.break holds (toList xs)
partition holds xs = List.partition holds (toList xs)

sort :: Ord a => NonEmpty a -> NonEmpty a
sort xs = through List.sort xs

sortBy :: (a -> a -> Ordering) -> NonEmpty a -> NonEmpty a
sortBy order xs = through (List.sortBy order) xs

sortWith :: Ord b => (a -> b) -> NonEmpty a -> NonEmpty a
sortWith key xs = through (List.sortOn key) xs

insert :: Ord a => a -> [a] -> NonEmpty a
insert x xs = fromList (List.insert x xs)

nub :: Eq a => NonEmpty a -> NonEmpty a
nub xs = through List.nub xs

nubBy :: (a -> a -> Bool) -> NonEmpty a -> NonEmpty a
nubBy same xs = through (List.nubBy same) xs

zip :: NonEmpty a -> NonEmpty b -> NonEmpty (a, b)
zip as bs = zipWith (,) as bs

zipWith :: (a -> b -> c) -> NonEmpty a -> NonEmpty b -> NonEmpty c
zipWith f (a :| as) (b :| bs) = f a b :| List.zipWith f as bs

unzip :: Functor f => f (a, b) -> (f a, f b)
unzip pairs = (fmap fst pairs, fmap snd pairs)

group :: (Foldable t, Eq a) => t a -> [NonEmpty a]
group t = groupBy (==) t

groupBy :: Foldable t => (a -> a -> Bool) -> t a -> [NonEmpty a]
groupBy same t = List.map fromList (List.groupBy same (Foldable.toList t))

groupWith :: (Foldable t, Eq b) => (a -> b) -> t a -> [NonEmpty a]
groupWith key t = groupBy (\a b -> key a == key b) t

groupAllWith :: Ord b => (a -> b) -> [a] -> [NonEmpty a]
groupAllWith key xs = groupWith key (List.sortOn key xs)

some1 :: Alternative f => f a -> f (NonEmpty a)
some1 item = fmap (:|) item <*> many item
