module Gibbon.Builtin.Vector
  ( valloc, vlength, vnth, inplacevupdate, vslice, vmerge, vconcat, vsort, inplacevsort, vfree, vfree2
  ) where

import Base.Types (Vector, inParallel)

foreign import prim "vector::alloc" valloc :: Int -> Vector a
foreign import prim "vector::length" vlength :: Vector a -> Int
foreign import prim "vector::get" vnth :: Vector a -> Int -> a
foreign import prim "vector::set" store :: Vector a -> Int -> a -> ()
foreign import prim "vector::slice" window :: Vector a -> Int -> Int -> Vector a
foreign import prim "vector::merge" vmerge :: Vector a %1 -> Vector a %1 -> Vector a
foreign import prim "vector::copy" overwrite :: Vector a -> Vector a -> ()

inplacevupdate :: Vector a %1 -> Int -> a -> Vector a
inplacevupdate vector index value = store vector index value `seq` vector
{-# INLINE inplacevupdate #-}

vslice :: Int -> Int -> Vector a -> Vector a
vslice start size vector = window vector start size
{-# INLINE vslice #-}

-- | Storage is collected, so there is nothing to release.
vfree, vfree2 :: Vector a %1 -> ()
vfree _ = ()
vfree2 _ = ()

vconcat :: Vector (Vector a) -> Vector a
vconcat rows = case valloc (total 0 0) of
  !joined -> fill 0 0 joined
  where
    total !row !size
      | row == vlength rows = size
      | otherwise = total (row + 1) (size + vlength (vnth rows row))

    fill !row !start joined
      | row == vlength rows = joined
      | otherwise = case vnth rows row of
          !source ->
            overwrite (window joined start (vlength source)) source
              `seq` fill (row + 1) (start + vlength source) joined

-- | The paper's @par_map@, which needs no import.
parallelMap :: Int -> (a -> b) -> Vector a -> Vector b
parallelMap grain f source = case valloc (vlength source) of
  !target -> halve target 0 (vlength source) `seq` target
  where
    halve target !start !end
      | end - start <= max 1 grain = fill target start end
      | otherwise = case start + quot (end - start) 2 of
          !middle -> inParallel (halve target start middle) (halve target middle end) `seq` ()

    fill target !index !end
      | index >= end = ()
      | otherwise = store target index (f (vnth source index)) `seq` fill target (index + 1) end

-- * A stable merge sort

duplicate :: Vector a -> Vector a
duplicate source = case valloc (vlength source) of
  !target -> overwrite target source `seq` target

vsort :: Vector a -> (a -> a -> Int) -> Vector a
vsort vector order = inplacevsort (duplicate vector) order

inplacevsort :: Vector a %1 -> (a -> a -> Int) -> Vector a
inplacevsort vector order
  | vlength vector <= insertionLimit = insertFrom order vector 0 1 (vlength vector) `seq` vector
  | otherwise = sortInto order (duplicate vector) vector 0 (vlength vector) `seq` vector

insertionLimit :: Int
insertionLimit = 8

-- | Sorts a range of the target. The spare vector holds the same elements there, and the two swap
-- roles at each level.
sortInto :: (a -> a -> Int) -> Vector a -> Vector a -> Int -> Int -> ()
sortInto order spare target start end
  | end - start <= insertionLimit = insertFrom order target start (start + 1) end
  | otherwise = case start + quot (end - start) 2 of
      !middle ->
        sortInto order target spare start middle
          `seq` sortInto order target spare middle end
          `seq` mergeRuns order spare target start middle middle end start

mergeRuns :: (a -> a -> Int) -> Vector a -> Vector a -> Int -> Int -> Int -> Int -> Int -> ()
mergeRuns order source target left leftEnd right rightEnd position
  | left == leftEnd = finish right rightEnd
  | right == rightEnd = finish left leftEnd
  | otherwise = case (vnth source left, vnth source right) of
      -- Choosing by arithmetic avoids a branch that random data would mispredict.
      (!a, !b) -> case if order a b <= 0 then 1 else 0 of
        !taken ->
          store target position (vnth source (right + taken * (left - right)))
            `seq` mergeRuns order source target (left + taken) leftEnd (right + 1 - taken) rightEnd (position + 1)
  where
    finish from to = overwrite (window target position (to - from)) (window source from (to - from))

-- | Extends the sorted range from @start@ up to @next@, until it reaches @end@.
insertFrom :: (a -> a -> Int) -> Vector a -> Int -> Int -> Int -> ()
insertFrom order vector start next end
  | next >= end = ()
  | otherwise = case vnth vector next of
      !element -> sink order vector start next element `seq` insertFrom order vector start (next + 1) end

sink :: (a -> a -> Int) -> Vector a -> Int -> Int -> a -> ()
sink order vector start hole element
  | hole > start, !before <- vnth vector (hole - 1), order before element > 0 =
      store vector hole before `seq` sink order vector start (hole - 1) element
  | otherwise = store vector hole element
