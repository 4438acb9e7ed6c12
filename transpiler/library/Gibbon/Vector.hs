module Gibbon.Vector where

import Gibbon.Prelude

alloc :: Int -> Vector a
alloc size = valloc size

length :: Vector a -> Int
length vector = vlength vector

nth :: Vector a -> Int -> a
nth vector index = vnth vector index

slice, unsafeSlice :: Int -> Int -> Vector a -> Vector a
slice start size vector = vslice start size vector
unsafeSlice start size vector = vslice start size vector

merge :: Vector a %1 -> Vector a %1 -> Vector a
merge front back = vmerge front back

flatten :: Vector (Vector a) -> Vector a
flatten rows = vconcat rows

inplaceUpdate :: Int -> a -> Vector a %1 -> Vector a
inplaceUpdate index value vector = inplacevupdate vector index value

sort :: (a -> a -> Int) -> Vector a -> Vector a
sort cmp vector = vsort vector cmp

inplaceSort :: (a -> a -> Int) -> Vector a %1 -> Vector a
inplaceSort cmp vector = inplacevsort vector cmp

isEmpty :: Vector a -> Bool
isEmpty vector = vlength vector == 0

singleton :: a -> Vector a
singleton value = inplacevupdate (valloc 1) 0 value

head :: Vector a -> a
head vector = vnth vector 0

tail :: Vector a -> Vector a
tail vector = vslice 1 (vlength vector - 1) vector

-- | Two windows on the same storage. The index is clamped.
splitAt :: Int -> Vector a -> (Vector a, Vector a)
splitAt index vector =
  let size = vlength vector
      middle = minInt (maxInt index 0) size
   in (vslice 0 middle vector, vslice middle (size - middle) vector)

-- * Building

generate :: Int -> (Int -> a) -> Vector a
generate size f =
  let size = maxInt size 0
   in generate_loop (valloc size) 0 size f

generate_loop :: Vector a -> Int -> Int -> (Int -> a) -> Vector a
generate_loop vector index end f
  | index >= end = vector
  | True =
      let _ = inplacevupdate vector index (f index)
       in generate_loop vector (index + 1) end f

copy :: Vector a -> Vector a
copy vector = generate (vlength vector) (\index -> vnth vector index)

map :: (a -> b) -> Vector a -> Vector b
map f vector = generate (vlength vector) (\index -> f (vnth vector index))

append :: Vector a -> Vector a -> Vector a
append front back = generate (vlength front + vlength back) (\index -> select front back index)

-- | An element of the concatenation of two vectors.
select :: Vector a -> Vector a -> Int -> a
select front back index =
  if index < vlength front then vnth front index else vnth back (index - vlength front)

update :: Vector a -> Int -> a -> Vector a
update vector target value =
  generate (vlength vector) (\index -> if index == target then value else vnth vector index)

cons :: a -> Vector a -> Vector a
cons value vector =
  generate (vlength vector + 1) (\index -> if index == 0 then value else vnth vector (index - 1))

snoc :: Vector a -> a -> Vector a
snoc vector value =
  generate (vlength vector + 1) (\index -> if index == vlength vector then value else vnth vector index)

filter :: (a -> Bool) -> Vector a -> Vector a
filter keep vector =
  let kept = valloc (vlength vector)
   in copy (vslice 0 (filter_into_loop keep vector 0 (vlength vector) kept 0) kept)

-- | Writes those of a range that pass from a position on, and gives the position after them.
-- It writes the others too, where the next will overwrite them, so as not to branch on the test.
filter_into_loop :: (a -> Bool) -> Vector a -> Int -> Int -> Vector a -> Int -> Int
filter_into_loop keep source index end target position
  | index >= end = position
  | True =
      let element = vnth source index
          _ = inplacevupdate target position element
       in filter_into_loop keep source (index + 1) end target (position + (if keep element then 1 else 0))

-- | Copies the elements that a range of indices names, skipping -1.
filter_loop :: Vector Int -> Int -> Int -> Int -> Vector a -> Vector a -> Vector a
filter_loop indices position start end source target
  | start >= end = target
  | vnth indices start == -1 = filter_loop indices position (start + 1) end source target
  | True =
      let _ = inplacevupdate target position (vnth source (vnth indices start))
       in filter_loop indices (position + 1) (start + 1) end source target

-- * Folding

foldl :: (b -> a -> b) -> b -> Vector a -> b
foldl f acc vector = foldl_loop 0 (vlength vector) f acc vector

foldl_loop :: Int -> Int -> (b -> a -> b) -> b -> Vector a -> b
foldl_loop index end f acc vector =
  if index >= end then acc else foldl_loop (index + 1) end f (f acc (vnth vector index)) vector

ifoldl :: (b -> Int -> a -> b) -> b -> Vector a -> b
ifoldl f acc vector = ifoldl_loop 0 (vlength vector) f acc vector

ifoldl_loop :: Int -> Int -> (b -> Int -> a -> b) -> b -> Vector a -> b
ifoldl_loop index end f acc vector =
  if index >= end then acc else ifoldl_loop (index + 1) end f (f acc index (vnth vector index)) vector

-- | The result does not include the seed.
scanl :: (b -> a -> b) -> b -> Vector a -> Vector b
scanl f acc vector = scanl_loop 0 (vlength vector) f acc vector (valloc (vlength vector))

scanl_loop :: Int -> Int -> (b -> a -> b) -> b -> Vector a -> Vector b -> Vector b
scanl_loop index end f acc source target
  | index >= end = target
  | True =
      let acc = f acc (vnth source index)
          _ = inplacevupdate target index acc
       in scanl_loop (index + 1) end f acc source target

-- * Printing

printVec :: (a -> ()) -> Vector a -> ()
printVec printElement vector =
  let _ = printchar '['
      _ = printVec_loop 0 (vlength vector) vector printElement
   in printchar ']'

printVec_loop :: Int -> Int -> Vector a -> (a -> ()) -> ()
printVec_loop index end vector printElement
  | index >= end = ()
  | True =
      let _ = printElement (vnth vector index)
          _ = printchar ','
       in printVec_loop (index + 1) end vector printElement

-- * The linear interface

length1 :: Vector a %1 -> Ur Int
length1 vector = Ur (vlength vector)

length2 :: Vector a %1 -> (Ur Int, Vector a)
length2 vector = (Ur (vlength vector), vector)

nth1 :: Vector a %1 -> Int -> Ur a
nth1 vector index = Ur (vnth vector index)

nth2 :: Vector a %1 -> Int -> (Ur a, Vector a)
nth2 vector index = (Ur (vnth vector index), vector)

lsplitAt, lsplitAt' :: Int -> Vector a %1 -> (Ur Int, Vector a, Ur Int, Vector a)
lsplitAt index vector =
  let (front, back) = splitAt index vector
   in (Ur (vlength front), front, Ur (vlength back), back)
lsplitAt' index vector = lsplitAt index vector

lcopy :: Vector a %1 -> Vector a
lcopy vector = copy vector

lmap :: (a -> b) -> Vector a %1 -> Vector b
lmap f vector = map f vector

lfoldl :: (b -> a -> b) -> b -> Vector a %1 -> b
lfoldl f acc vector = foldl f acc vector

lifoldl :: (b -> Int -> a -> b) -> b -> Vector a %1 -> b
lifoldl f acc vector = ifoldl f acc vector

lscanl :: (b -> a -> b) -> b -> Vector a %1 -> Vector b
lscanl f acc vector = scanl f acc vector

lcons :: a -> Vector a %1 -> Vector a
lcons value vector = cons value vector

lsnoc :: Vector a %1 -> a -> Vector a
lsnoc vector value = snoc vector value
