-- | The module @Siamang@ in plain Haskell, so that a program that imports it also builds with GHC:
-- put this folder on GHC's search path with @-i@. It needs the packages base and array.
--
-- Results are the same, down to the order in which a fold combines elements.
module Siamang
  ( (∥)
  , PArray, generateP, fromListP, toListP, lengthP, indexP, sliceP, appendP, updateP
  , mapP, zipWithP, filterP, foldP, scanP, sortByP
  ) where

import Data.Array (Array, elems, listArray, (!), (//))
import Data.List (foldl', scanl', sortBy)
import GHC.Conc (par, pseq)

infix 1 ∥

-- | Both values, which may be computed at the same time. Only strict types are computed in full.
(∥) :: a -> b -> (a, b)
a ∥ b = b `par` (a `pseq` b `pseq` (a, b))

-- | A start and a length within an array.
data PArray a = PArray !Int !Int !(Array Int a)

instance Eq a => Eq (PArray a) where
  a == b = toListP a == toListP b

instance Show a => Show (PArray a) where
  showsPrec precedence array =
    showParen (precedence > 10) (showString "fromListP " . shows (toListP array))

grain :: Int -> Int
grain count = max 1 (min 2048 (count `quot` 256))

-- | Splits the indices below a count in halves, works on the blocks in parallel and combines them.
divide :: (b -> b -> b) -> ([Int] -> b) -> Int -> b
divide combine block count = halve 0 count
  where
    halve start end
      | end - start <= grain count = block [start .. end - 1]
      | otherwise = uncurry combine (halve start middle ∥ halve middle end)
      where
        middle = (start + end) `quot` 2

generateP :: Int -> (Int -> a) -> PArray a
generateP count f = divide seq (foldr (seq . (cells !)) ()) count `pseq` PArray 0 (max 0 count) cells
  where
    cells = listArray (0, count - 1) (map f [0 ..])

fromListP :: [a] -> PArray a
fromListP elements = foldr seq (PArray 0 count (listArray (0, count - 1) elements)) elements
  where
    count = length elements

toListP :: PArray a -> [a]
toListP array = map (indexP array) [0 .. lengthP array - 1]

lengthP :: PArray a -> Int
lengthP (PArray _ count _) = count

indexP :: PArray a -> Int -> a
indexP (PArray start count cells) i
  | i < 0 || i >= count = error ("index " ++ show i ++ " is outside an array of length " ++ show count)
  | otherwise = cells ! (start + i)

sliceP :: Int -> Int -> PArray a -> PArray a
sliceP start count (PArray offset size cells)
  | start < 0 || count < 0 || count > size - start = error "sliceP: out of range"
  | otherwise = PArray (offset + start) count cells

appendP :: PArray a -> PArray a -> PArray a
appendP a b = fromListP (toListP a ++ toListP b)

updateP :: PArray a -> [(Int, a)] -> PArray a
updateP array changes = fromListP (elems (listArray (0, lengthP array - 1) (toListP array) // changes))

mapP :: (a -> b) -> PArray a -> PArray b
mapP f array = generateP (lengthP array) (f . indexP array)

zipWithP :: (a -> b -> c) -> PArray a -> PArray b -> PArray c
zipWithP f a b = generateP (min (lengthP a) (lengthP b)) (\i -> f (indexP a i) (indexP b i))

filterP :: (a -> Bool) -> PArray a -> PArray a
filterP keep array = fromListP [x | (True, x) <- zip (toListP (mapP keep array)) (toListP array)]

foldP :: (a -> a -> a) -> a -> PArray a -> a
foldP f identity array = divide f (foldl' f identity . map (indexP array)) (lengthP array)

scanP :: (a -> a -> a) -> a -> PArray a -> PArray a
scanP f identity array = fromListP (concat (zipWith (\start -> tail . scanl' f start) before blocks))
  where
    size = grain (lengthP array)
    blocks = map (take size) (takeWhile (not . null) (iterate (drop size) (toListP array)))
    before = scanl' f identity (map (foldl' f identity) blocks)

sortByP :: (a -> a -> Ordering) -> PArray a -> PArray a
sortByP order = fromListP . sortBy order . toListP
