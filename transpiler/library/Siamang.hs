-- | Parallel pairs and parallel arrays. @transpiler/ghc/Siamang.hs@ is the same module for GHC.
module Siamang
  ( (∥)
  , PArray, generateP, fromListP, toListP, lengthP, indexP, sliceP, appendP, updateP
  , mapP, zipWithP, filterP, foldP, scanP, sortByP
  ) where

import Base.Mutable
import Base.Show (showsApplied)
import Base.Sort
import Base.Types

infix 1 ∥

-- | Both values, which may be computed at the same time.
foreign import prim "form::parallel" (∥) :: a -> b -> (a, b)

-- | An array that never changes, indexed from 0.
newtype PArray a = PArray (Vector a)

instance Eq a => Eq (PArray a) where
  a == b = toListP a == toListP b

instance Show a => Show (PArray a) where
  showsPrec precedence array = showsApplied precedence "fromListP" (toListP array)

-- | How many elements one task takes. It depends on the length alone, and so do results.
grain :: Int -> Int
grain count = max 1 (min 2048 (count `quot` 256))

-- | Runs an action on each of the indices below a count, in parallel.
forEachIndex :: Int -> (Int -> IO ()) -> IO ()
forEachIndex count action = IO (\_ -> halve 0 count)
  where
    halve !start !end
      | end - start <= grain count = runIO (mapM_ action [start .. end - 1])
      | otherwise = case (start + end) `quot` 2 of
          !middle -> (halve start middle ∥ halve middle end) `seq` ()

generateP :: Int -> (Int -> a) -> PArray a
generateP count f = PArray $ frozen $ do
  cells <- newCells (max 0 count)
  forEachIndex count (\i -> writeCell cells i (f i))
  return cells

fromListP :: [a] -> PArray a
fromListP elements = PArray (frozen (listCells (length elements) elements))

toListP :: PArray a -> [a]
toListP (PArray cells) = prependArray cells []

lengthP :: PArray a -> Int
lengthP (PArray cells) = arrayLength cells
{-# INLINE lengthP #-}

indexP :: PArray a -> Int -> a
indexP (PArray cells) i = arrayIndex cells i
{-# INLINE indexP #-}

-- | The given number of elements from a start, in constant time.
sliceP :: Int -> Int -> PArray a -> PArray a
sliceP start count (PArray cells)
  | start < 0 || count < 0 || count > arrayLength cells - start = error "sliceP: out of range"
  | otherwise = PArray (cellsSlice cells start count)

appendP :: PArray a -> PArray a -> PArray a
appendP a b = generateP (lengthP a + lengthP b) $ \i ->
  if i < lengthP a then indexP a i else indexP b (i - lengthP a)

-- | A copy with new elements at some indices.
updateP :: PArray a -> [(Int, a)] -> PArray a
updateP (PArray old) changes = PArray $ frozen $ do
  cells <- copyCells old
  mapM_ (\(i, x) -> writeCell cells i x) changes
  return cells

mapP :: (a -> b) -> PArray a -> PArray b
mapP f array = generateP (lengthP array) (\i -> f (indexP array i))

zipWithP :: (a -> b -> c) -> PArray a -> PArray b -> PArray c
zipWithP f a b = generateP (min (lengthP a) (lengthP b)) (\i -> f (indexP a i) (indexP b i))

-- | Combines the elements with an associative function and its identity.
foldP :: (a -> a -> a) -> a -> PArray a -> a
foldP f identity array = halve 0 (lengthP array)
  where
    halve !start !end
      | end - start <= grain (lengthP array) = foldRange f identity array start end
      | otherwise = case (start + end) `quot` 2 of
          !middle -> case halve start middle ∥ halve middle end of (a, b) -> f a b

foldRange :: (b -> a -> b) -> b -> PArray a -> Int -> Int -> b
foldRange f !acc array start end
  | start < end = foldRange f (f acc (indexP array start)) array (start + 1) end
  | otherwise = acc

-- | Folds each block of an array in parallel, and gives the totals before each block and after all.
blockTotals :: (b -> b -> b) -> b -> (Int -> Int -> b) -> Int -> PArray b
blockTotals f identity total count = fromListP (scanl f identity (toListP totals))
  where
    totals = generateP (blockCount count) (\block -> uncurry total (blockBounds count block))

blockCount :: Int -> Int
blockCount count = (count + grain count - 1) `quot` grain count

blockBounds :: Int -> Int -> (Int, Int)
blockBounds count block = (block * grain count, min count ((block + 1) * grain count))

-- | For each element, the 'foldP' of the elements up to and including it.
scanP :: (a -> a -> a) -> a -> PArray a -> PArray a
scanP f identity array = PArray $ frozen $ do
  let count = lengthP array
      !before = blockTotals f identity (foldRange f identity array) count
  cells <- newCells count
  let fill !acc i end
        | i >= end = return ()
        | otherwise = case f acc (indexP array i) of
            !next -> writeCell cells i next >> fill next (i + 1) end
  forEachIndex (blockCount count) $ \block ->
    uncurry (fill (indexP before block)) (blockBounds count block)
  return cells

filterP :: (a -> Bool) -> PArray a -> PArray a
filterP keep array = PArray $ frozen $ do
  let count = lengthP array
      !kept = mapP keep array
      !before = blockTotals (+) 0 (foldRange (\n isKept -> n + fromEnum isKept) 0 kept) count
  cells <- newCells (indexP before (blockCount count))
  let fill !next i end
        | i >= end = return ()
        | indexP kept i = writeCell cells next (indexP array i) >> fill (next + 1) (i + 1) end
        | otherwise = fill next (i + 1) end
  forEachIndex (blockCount count) $ \block ->
    uncurry (fill (indexP before block)) (blockBounds count block)
  return cells

-- | A stable merge sort whose halves, and whose merges, run in parallel.
sortByP :: (a -> a -> Ordering) -> PArray a -> PArray a
sortByP order (PArray unsorted) = PArray $ frozen $ do
  spare <- copyCells unsorted
  cells <- copyCells unsorted
  IO (\_ -> sortCells (\a b -> order a b == GT) spare cells)
  return cells
