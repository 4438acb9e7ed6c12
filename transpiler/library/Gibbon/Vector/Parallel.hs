module Gibbon.Vector.Parallel where

import Gibbon.Prelude
import Gibbon.Vector

-- | The largest number of elements worth handling in one task.
defaultGrainSize :: Int -> Int
defaultGrainSize size = maxInt 1 (minInt 2048 (div size (8 * getNumProcessors)))

generate_par :: Int -> (Int -> a) -> Vector a
generate_par size f = generate_par2 (defaultGrainSize size) size f

generate_par2 :: Int -> Int -> (Int -> a) -> Vector a
generate_par2 grain size f =
  let size = maxInt size 0
   in generate_par_loop grain (valloc size) 0 size f

generate_par_loop :: Int -> Vector a -> Int -> Int -> (Int -> a) -> Vector a
generate_par_loop grain vector start end f
  | end - start <= maxInt grain 1 = generate_loop vector start end f
  | True =
      let middle = start + div (end - start) 2
          _ = par (generate_par_loop grain vector start middle f) (generate_par_loop grain vector middle end f)
       in vector

copy_par :: Vector a -> Vector a
copy_par vector = generate_par (vlength vector) (\index -> vnth vector index)

map_par :: (a -> b) -> Vector a -> Vector b
map_par f vector = map_par2 (defaultGrainSize (vlength vector)) f vector

map_par2 :: Int -> (a -> b) -> Vector a -> Vector b
map_par2 grain f vector = generate_par2 grain (vlength vector) (\index -> f (vnth vector index))

append_par :: Vector a -> Vector a -> Vector a
append_par front back = generate_par (vlength front + vlength back) (\index -> select front back index)

update_par :: Vector a -> Int -> a -> Vector a
update_par vector target value =
  generate_par (vlength vector) (\index -> if index == target then value else vnth vector index)

-- | Filters each chunk to the start of its range in a spare vector, and then closes the gaps.
filter_par :: (a -> Bool) -> Vector a -> Vector a
filter_par keep vector =
  let size = vlength vector
      grain = defaultGrainSize size
      chunks = div (size + grain - 1) grain
      spare = valloc size
      filterChunk start = filter_into_loop keep vector start (minInt size (start + grain)) spare start - start
      counts = generate_par2 1 chunks (\chunk -> filterChunk (chunk * grain))
      ends = scanl (\end count -> end + count) 0 counts
      kept = valloc (if chunks == 0 then 0 else vnth ends (chunks - 1))
      moveChunk chunk =
        let start = vnth ends chunk - vnth counts chunk
            _ = generate_loop kept start (vnth ends chunk) (\index -> vnth spare (index - start + chunk * grain))
         in ()
      _ = generate_par2 1 chunks moveChunk
   in kept

deflate :: (a -> Bool) -> a -> Vector a
deflate keep value = if keep value then singleton value else valloc 0

foldl1_par :: (a -> a -> a) -> a -> Vector a -> a
foldl1_par f acc vector = foldl2_par f acc f vector

foldl1_par1 :: Int -> (a -> a -> a) -> a -> Vector a -> a
foldl1_par1 cutoff f acc vector = foldl2_par1 cutoff f acc f vector

-- | Halves the vector down to single elements, which fixes how floating-point results round.
foldl2_par :: (b -> a -> b) -> b -> (b -> b -> b) -> Vector a -> b
foldl2_par f acc combine vector =
  if vlength vector == 0 then acc else foldl_par_loop 0 (vlength vector) f acc combine vector

foldl2_par1 :: Int -> (b -> a -> b) -> b -> (b -> b -> b) -> Vector a -> b
foldl2_par1 cutoff f acc combine vector =
  if vlength vector <= cutoff then foldl f acc vector else foldl2_par f acc combine vector

foldl_par_loop :: Int -> Int -> (b -> a -> b) -> b -> (b -> b -> b) -> Vector a -> b
foldl_par_loop start size f acc combine vector
  | size == 1 = f acc (vnth vector start)
  | size <= 8 && vlength vector >= 4096 = foldl_par_few start size f acc combine vector
  | True =
      let half = div size 2
          (left, right) =
            par (foldl_par_loop start half f acc combine vector)
                (foldl_par_loop (start + half) (size - half) f acc combine vector)
       in combine left right

-- | The same halving for four to eight elements of a long vector, with no recursion and no task.
foldl_par_few :: Int -> Int -> (b -> a -> b) -> b -> (b -> b -> b) -> Vector a -> b
foldl_par_few start size f acc combine vector =
  let one index = f acc (vnth vector index)
      upToTwo index count = if count == 1 then one index else combine (one index) (one (index + 1))
      upToFour index count = combine (upToTwo index (div count 2)) (upToTwo (index + div count 2) (count - div count 2))
   in combine (upToFour start (div size 2)) (upToFour (start + div size 2) (size - div size 2))

-- * The linear interface

lcopy_par :: Vector a %1 -> Vector a
lcopy_par vector = copy_par vector

lmap_par :: (a -> b) -> Vector a %1 -> Vector b
lmap_par f vector = map_par f vector

lmap_par2 :: Int -> (a -> b) -> Vector a %1 -> Vector b
lmap_par2 grain f vector = map_par2 grain f vector

lfoldl1_par :: (a -> a -> a) -> a -> Vector a %1 -> a
lfoldl1_par f acc vector = foldl1_par f acc vector

lfoldl2_par :: (b -> a -> b) -> b -> (b -> b -> b) -> Vector a %1 -> b
lfoldl2_par f acc combine vector = foldl2_par f acc combine vector
