module Gibbon.Builtin.Vector
  ( valloc, vlength, vnth, inplacevupdate, vslice, vmerge, vconcat, vsort, inplacevsort, vfree, vfree2
  ) where

import Base.Sort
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

duplicate :: Vector a -> Vector a
duplicate source = case valloc (vlength source) of
  !target -> overwrite target source `seq` target

vsort :: Vector a -> (a -> a -> Int) -> Vector a
vsort vector order = inplacevsort (duplicate vector) order

inplacevsort :: Vector a %1 -> (a -> a -> Int) -> Vector a
inplacevsort vector order = case duplicate vector of
  !spare -> sortCells (\a b -> order a b > 0) spare vector `seq` vector
