{-# LANGUAGE NoImplicitPrelude #-}

-- | The Prelude's functions that are for lists alone.
--
-- A function that gives two lists makes each in a pass of its own where that repeats no work of the
-- caller's, so that both are written in place.
module Base.List where

import Base.Char
import Base.Ord
import Base.Types

infixl 9 !!
infixr 5 ++

map :: (a -> b) -> [a] -> [b]
map _ [] = []
map f (x : xs) = f x : map f xs

(++) :: [a] -> [a] -> [a]
[] ++ ys = ys
(x : xs) ++ ys = x : (xs ++ ys)

filter :: (a -> Bool) -> [a] -> [a]
filter _ [] = []
filter keep (x : xs)
  | keep x = x : filter keep xs
  | otherwise = filter keep xs

head :: [a] -> a
head (x : _) = x
head [] = error "Prelude.head: empty list"

tail :: [a] -> [a]
tail (_ : xs) = xs
tail [] = error "Prelude.tail: empty list"

last :: [a] -> a
last [] = error "Prelude.last: empty list"
last (first : rest) = go first rest
  where
    go x [] = x
    go _ (x : xs) = go x xs

init :: [a] -> [a]
init [] = error "Prelude.init: empty list"
init (first : rest) = go first rest
  where
    go _ [] = []
    go previous (x : xs) = previous : go x xs

(!!) :: [a] -> Int -> a
list !! index
  | index < 0 = error "Prelude.!!: negative index"
  | otherwise = nth index list

nth :: Int -> [a] -> a
nth _ [] = error "Prelude.!!: index too large"
nth n (x : xs) = if n == 0 then x else nth (primSub n 1) xs

reverse :: [a] -> [a]
reverse xs = reverseOnto xs []

reverseOnto :: [a] -> [a] -> [a]
reverseOnto [] done = done
reverseOnto (x : xs) done = reverseOnto xs (x : done)

lookup :: Eq a => a -> [(a, b)] -> Maybe b
lookup _ [] = Nothing
lookup wanted ((key, value) : rest)
  | wanted == key = Just value
  | otherwise = lookup wanted rest

scanl :: (b -> a -> b) -> b -> [a] -> [b]
scanl f acc list = acc : case list of
  [] -> []
  x : xs -> scanl f (f acc x) xs

scanl1 :: (a -> a -> a) -> [a] -> [a]
scanl1 _ [] = []
scanl1 f (x : xs) = scanl f x xs

scanr :: (a -> b -> b) -> b -> [a] -> [b]
scanr _ end [] = [end]
scanr f end (x : xs) = case scanr f end xs of rest -> f x (head rest) : rest

scanr1 :: (a -> a -> a) -> [a] -> [a]
scanr1 _ [] = []
scanr1 _ [x] = [x]
scanr1 f (x : xs) = case scanr1 f xs of rest -> f x (head rest) : rest

iterate :: (a -> a) -> a -> [a]
iterate f x = x : iterate f (f x)

repeat :: a -> [a]
repeat x = x : repeat x

cycle :: [a] -> [a]
cycle [] = error "Prelude.cycle: empty list"
cycle (first : rest) = go first rest
  where
    go x later = x : case later of
      [] -> go first rest
      y : ys -> go y ys

replicate :: Int -> a -> [a]
replicate n x = if n <= 0 then [] else x : replicate (primSub n 1) x

take :: Int -> [a] -> [a]
take n list
  | n <= 0 = []
  | otherwise = case list of
      [] -> []
      x : xs -> x : take (primSub n 1) xs

drop :: Int -> [a] -> [a]
drop n list
  | n <= 0 = list
  | otherwise = case list of
      [] -> []
      _ : xs -> drop (primSub n 1) xs

splitAt :: Int -> [a] -> ([a], [a])
splitAt n xs = (take n xs, drop n xs)

takeWhile :: (a -> Bool) -> [a] -> [a]
takeWhile _ [] = []
takeWhile holds (x : xs) = if holds x then x : takeWhile holds xs else []

dropWhile :: (a -> Bool) -> [a] -> [a]
dropWhile _ [] = []
dropWhile holds list@(x : xs) = if holds x then dropWhile holds xs else list

span :: (a -> Bool) -> [a] -> ([a], [a])
span holds list = go 0 list
  where
    go count (x : xs) | holds x = go (primAdd count 1) xs
    go count rest = (take count list, rest)

break :: (a -> Bool) -> [a] -> ([a], [a])
break stops xs = span (\x -> not (stops x)) xs

zip :: [a] -> [b] -> [(a, b)]
zip (a : as) (b : bs) = (a, b) : zip as bs
zip _ _ = []

zip3 :: [a] -> [b] -> [c] -> [(a, b, c)]
zip3 (a : as) (b : bs) (c : cs) = (a, b, c) : zip3 as bs cs
zip3 _ _ _ = []

zipWith :: (a -> b -> c) -> [a] -> [b] -> [c]
zipWith f (a : as) (b : bs) = f a b : zipWith f as bs
zipWith _ _ _ = []

zipWith3 :: (a -> b -> c -> d) -> [a] -> [b] -> [c] -> [d]
zipWith3 f (a : as) (b : bs) (c : cs) = f a b c : zipWith3 f as bs cs
zipWith3 _ _ _ _ = []

unzip :: [(a, b)] -> ([a], [b])
unzip pairs = (map fst pairs, map snd pairs)

unzip3 :: [(a, b, c)] -> ([a], [b], [c])
unzip3 rows = (map (\(a, _, _) -> a) rows, map (\(_, b, _) -> b) rows, map (\(_, _, c) -> c) rows)

lines :: String -> [String]
lines [] = []
lines text = takeWhile (/= '\n') text : lines (drop 1 (dropWhile (/= '\n') text))

words :: String -> [String]
words text = case dropWhile isSpace text of
  [] -> []
  start -> takeWhile inWord start : words (dropWhile inWord start)
  where
    inWord c = not (isSpace c)

unlines :: [String] -> String
unlines [] = []
unlines (first : rest) = go first rest
  where
    go (c : cs) later = c : go cs later
    go [] later = '\n' : case later of
      [] -> []
      line : more -> go line more

unwords :: [String] -> String
unwords [] = []
unwords (first : rest) = go first rest
  where
    go (c : cs) later = c : go cs later
    go [] [] = []
    go [] (word : more) = ' ' : go word more
