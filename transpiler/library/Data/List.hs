module Data.List
  ( -- * From the Prelude
    (++), head, last, tail, init, null, length, map, reverse, filter, lookup, (!!), elem, notElem
  , foldl, foldl', foldl1, foldr, foldr1, concat, concatMap, and, or, any, all
  , sum, product, maximum, minimum, scanl, scanl1, scanr, scanr1, iterate, repeat, replicate, cycle
  , take, drop, splitAt, takeWhile, dropWhile, span, break
  , zip, zip3, zipWith, zipWith3, unzip, unzip3, lines, words, unlines, unwords

    -- * Building and transforming
  , uncons, singleton, intersperse, intercalate, transpose, subsequences, permutations
  , foldl1', scanl', iterate', unfoldr, mapAccumL, mapAccumR
  , zip4, zip5, zip6, zipWith4, zipWith5, zipWith6, unzip4, unzip5

    -- * Sublists and searching
  , dropWhileEnd, stripPrefix, group, groupBy, inits, tails
  , isPrefixOf, isSuffixOf, isInfixOf, isSubsequenceOf
  , find, partition, elemIndex, elemIndices, findIndex, findIndices

    -- * Lists as sets
  , nub, nubBy, delete, deleteBy, (\\), deleteFirstsBy, union, unionBy, intersect, intersectBy

    -- * Order
  , sort, sortBy, sortOn, insert, insertBy, maximumBy, minimumBy

    -- * With any type of number
  , genericLength, genericTake, genericDrop, genericSplitAt, genericIndex, genericReplicate
  ) where

import Data.Foldable (find, foldl', maximumBy, minimumBy)
import Data.Traversable (mapAccumL, mapAccumR)

infix 5 \\

uncons :: [a] -> Maybe (a, [a])
uncons [] = Nothing
uncons (x : xs) = Just (x, xs)

singleton :: a -> [a]
singleton x = [x]

intersperse :: a -> [a] -> [a]
intersperse _ [] = []
intersperse separator (first : rest) = first : go rest
  where
    go [] = []
    go (x : xs) = separator : x : go xs

intercalate :: [a] -> [[a]] -> [a]
intercalate _ [] = []
intercalate separator (first : rest) = piece first rest
  where
    piece (x : xs) later = x : piece xs later
    piece [] [] = []
    piece [] (next : later) = gap separator next later
    gap (x : xs) next later = x : gap xs next later
    gap [] next later = piece next later

transpose :: [[a]] -> [[a]]
transpose rows
  | all null rows = []
  | otherwise = [x | x : _ <- rows] : transpose [xs | _ : xs <- rows]

subsequences :: [a] -> [[a]]
subsequences [] = [[]]
subsequences (x : xs) = withAndWithout (subsequences xs)
  where
    withAndWithout [] = []
    withAndWithout (ys : rest) = ys : (x : ys) : withAndWithout rest

-- | In GHC's order: all that move only the first @n@ elements come before any that move more.
permutations :: [a] -> [[a]]
permutations list = list : moving [] list
  where
    moving _ [] = []
    moving earlier (x : fixed) =
      [ before ++ x : after ++ fixed
      | order <- permutations earlier
      , position <- [0 .. length order - 1]
      , let (before, after) = splitAt position order
      ]
        ++ moving (x : earlier) fixed

foldl1' :: (a -> a -> a) -> [a] -> a
foldl1' f xs = foldl1 f xs

scanl' :: (b -> a -> b) -> b -> [a] -> [b]
scanl' f start xs = scanl f start xs

iterate' :: (a -> a) -> a -> [a]
iterate' f x = iterate f x

unfoldr :: (b -> Maybe (a, b)) -> b -> [a]
unfoldr step seed = case step seed of
  Nothing -> []
  Just (x, next) -> x : unfoldr step next

zip4 :: [a] -> [b] -> [c] -> [d] -> [(a, b, c, d)]
zip4 as bs cs ds = zipWith4 (,,,) as bs cs ds

zip5 :: [a] -> [b] -> [c] -> [d] -> [e] -> [(a, b, c, d, e)]
zip5 as bs cs ds es = zipWith5 (,,,,) as bs cs ds es

zipWith4 :: (a -> b -> c -> d -> e) -> [a] -> [b] -> [c] -> [d] -> [e]
zipWith4 f (a : as) (b : bs) (c : cs) (d : ds) = f a b c d : zipWith4 f as bs cs ds
zipWith4 _ _ _ _ _ = []

zipWith5 :: (a -> b -> c -> d -> e -> f) -> [a] -> [b] -> [c] -> [d] -> [e] -> [f]
zipWith5 f (a : as) (b : bs) (c : cs) (d : ds) (e : es) = f a b c d e : zipWith5 f as bs cs ds es
zipWith5 _ _ _ _ _ _ = []

zip6 :: [a] -> [b] -> [c] -> [d] -> [e] -> [f] -> [(a, b, c, d, e, f)]
zip6 as bs cs ds es fs = zipWith6 (,,,,,) as bs cs ds es fs

zipWith6 :: (a -> b -> c -> d -> e -> f -> g) -> [a] -> [b] -> [c] -> [d] -> [e] -> [f] -> [g]
zipWith6 f as bs cs ds es fs = zipWith5 (\(a, b) -> f a b) (zip as bs) cs ds es fs

unzip5 :: [(a, b, c, d, e)] -> ([a], [b], [c], [d], [e])
unzip5 rows = case unzip4 [(a, b, c, d) | (a, b, c, d, _) <- rows] of
  (as, bs, cs, ds) -> (as, bs, cs, ds, [e | (_, _, _, _, e) <- rows])

unzip4 :: [(a, b, c, d)] -> ([a], [b], [c], [d])
unzip4 rows =
  ( [a | (a, _, _, _) <- rows], [b | (_, b, _, _) <- rows]
  , [c | (_, _, c, _) <- rows], [d | (_, _, _, d) <- rows] )

dropWhileEnd :: (a -> Bool) -> [a] -> [a]
dropWhileEnd holds xs = reverse (dropWhile holds (reverse xs))

stripPrefix :: Eq a => [a] -> [a] -> Maybe [a]
stripPrefix [] rest = Just rest
stripPrefix (x : xs) (y : ys) | x == y = stripPrefix xs ys
stripPrefix _ _ = Nothing

group :: Eq a => [a] -> [[a]]
group xs = groupBy (==) xs

groupBy :: (a -> a -> Bool) -> [a] -> [[a]]
groupBy _ [] = []
groupBy same (x : xs) = case span (same x) xs of
  (alike, rest) -> (x : alike) : groupBy same rest

inits :: [a] -> [[a]]
inits list = go 0 list
  where
    go count rest = take count list : case rest of
      [] -> []
      _ : later -> go (count + 1) later

tails :: [a] -> [[a]]
tails list = list : case list of
  [] -> []
  _ : xs -> tails xs

isPrefixOf, isSuffixOf, isInfixOf, isSubsequenceOf :: Eq a => [a] -> [a] -> Bool
isPrefixOf [] _ = True
isPrefixOf _ [] = False
isPrefixOf (x : xs) (y : ys) = x == y && isPrefixOf xs ys
isSuffixOf suffix list = suffix == drop (length list - length suffix) list
isInfixOf part list = isPrefixOf part list || case list of
  [] -> False
  _ : rest -> isInfixOf part rest
isSubsequenceOf [] _ = True
isSubsequenceOf _ [] = False
isSubsequenceOf wanted@(x : xs) (y : ys) = isSubsequenceOf (if x == y then xs else wanted) ys

partition :: (a -> Bool) -> [a] -> ([a], [a])
partition holds list = go [] [] list
  where
    go yes no [] = (reverse yes, reverse no)
    go yes no (x : xs) = if holds x then go (x : yes) no xs else go yes (x : no) xs

elemIndex :: Eq a => a -> [a] -> Maybe Int
elemIndex x xs = findIndex (x ==) xs

elemIndices :: Eq a => a -> [a] -> [Int]
elemIndices x xs = findIndices (x ==) xs

findIndex :: (a -> Bool) -> [a] -> Maybe Int
findIndex holds list = go 0 list
  where
    go _ [] = Nothing
    go index (x : xs) = if holds x then Just index else go (index + 1) xs

findIndices :: (a -> Bool) -> [a] -> [Int]
findIndices holds list = go 0 list
  where
    go _ [] = []
    go index (x : xs) = if holds x then index : go (index + 1) xs else go (index + 1) xs

nub :: Eq a => [a] -> [a]
nub xs = nubBy (==) xs

nubBy :: (a -> a -> Bool) -> [a] -> [a]
nubBy same list = go [] list
  where
    go _ [] = []
    go seen (x : xs)
      | any (\earlier -> same earlier x) seen = go seen xs
      | otherwise = x : go (x : seen) xs

delete :: Eq a => a -> [a] -> [a]
delete x xs = deleteBy (==) x xs

deleteBy :: (a -> a -> Bool) -> a -> [a] -> [a]
deleteBy _ _ [] = []
deleteBy same unwanted (x : xs) = if same unwanted x then xs else x : deleteBy same unwanted xs

(\\), union, intersect :: Eq a => [a] -> [a] -> [a]
xs \\ ys = deleteFirstsBy (==) xs ys
union xs ys = unionBy (==) xs ys
intersect xs ys = intersectBy (==) xs ys

deleteFirstsBy, unionBy, intersectBy :: (a -> a -> Bool) -> [a] -> [a] -> [a]
deleteFirstsBy same xs ys = foldl (\rest y -> deleteBy same y rest) xs ys
unionBy same xs ys = xs ++ deleteFirstsBy same (nubBy same ys) xs
intersectBy same xs ys = filter (\x -> any (same x) ys) xs

sort :: Ord a => [a] -> [a]
sort xs = mergeSort (>) xs

sortBy :: (a -> a -> Ordering) -> [a] -> [a]
sortBy order xs = mergeSort (\a b -> order a b == GT) xs

sortOn :: Ord b => (a -> b) -> [a] -> [a]
sortOn _ [x] = [x]
sortOn key xs = map snd (mergeSort (\a b -> fst a > fst b) (map (\x -> (key x, x)) xs))

-- | Stable, and linear on a list that is already in order.
mergeSort :: (a -> a -> Bool) -> [a] -> [a]
mergeSort after list = if inOrder list then list else fst (sortFirst (length list) list)
  where
    inOrder (a : rest@(b : _)) = not (after a b) && inOrder rest
    inOrder _ = True

    sortFirst 1 (a : rest) = ([a], rest)
    sortFirst 2 (a : b : rest) = (if after a b then [b, a] else [a, b], rest)
    sortFirst count xs = case sortFirst (count `quot` 2) xs of
      (front, middle) -> case sortFirst (count - count `quot` 2) middle of
        (back, rest) -> (merge front back, rest)

    merge left@(a : as) right@(b : bs)
      | after a b = b : merge left bs
      | otherwise = a : merge as right
    merge [] right = right
    merge left [] = left

insert :: Ord a => a -> [a] -> [a]
insert x xs = insertBy compare x xs

insertBy :: (a -> a -> Ordering) -> a -> [a] -> [a]
insertBy order new (x : xs) | order new x == GT = x : insertBy order new xs
insertBy _ new rest = new : rest

genericLength :: Num i => [a] -> i
genericLength xs = fromIntegral (length xs)

genericTake, genericDrop :: Integral i => i -> [a] -> [a]
genericTake n xs = take (asCount n) xs
genericDrop n xs = drop (asCount n) xs

genericSplitAt :: Integral i => i -> [a] -> ([a], [a])
genericSplitAt n xs = splitAt (asCount n) xs

genericIndex :: Integral i => [a] -> i -> a
genericIndex xs n = xs !! asCount n

genericReplicate :: Integral i => i -> a -> [a]
genericReplicate n x = replicate (asCount n) x

-- | No list is longer than the greatest 'Int'.
asCount :: Integral i => i -> Int
asCount n = fromInteger (max (-1) (min (toInteger (maxBound :: Int)) (toInteger n)))
