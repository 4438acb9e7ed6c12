-- | A parallel merge sort that bottoms out in a quick sort. Elements are ordered by a key.
module Sort where

import Gibbon.Vector
import Tuning

-- | Below this many elements the quick sort and the plain merge are the better algorithms.
small :: Int
small = 8192

sortOn :: (a -> Float) -> Vector a -> ()
sortOn key items =
  if length items < small then quickSort key items else sortInPlace key items (alloc (length items))

sortInPlace :: (a -> Float) -> Vector a -> Vector a -> ()
sortInPlace key items scratch =
  if length items < small
    then quickSort key items
    else
      let half = div (length items) 2
          (a, b) = splitAt half items
          (c, d) = splitAt half scratch
          _ = sortInto key a c ∥ sortInto key b d
       in mergeInto key c d items

sortInto :: (a -> Float) -> Vector a -> Vector a -> ()
sortInto key items target =
  let half = div (length items) 2
      (a, b) = splitAt half items
      (c, d) = splitAt half target
      _ = sortInPlace key a c ∥ sortInPlace key b d
   in mergeInto key a b target

mergeInto :: (a -> Float) -> Vector a -> Vector a -> Vector a -> ()
mergeInto key a b target =
  if length target < small
    then mergeFrom key a b target 0 0
    else if length a < length b
      then mergeInto key b a target
      else
        let half = div (length a) 2
            below = countBelow key (key (nth a half)) b 0 (length b)
            (a1, a2) = splitAt half a
            (b1, b2) = splitAt below b
            (target1, target2) = splitAt (half + below) target
            _ = mergeInto key a1 b1 target1 ∥ mergeInto key a2 b2 target2
         in ()

countBelow :: (a -> Float) -> Float -> Vector a -> Int -> Int -> Int
countBelow key bound items low high =
  if low == high
    then low
    else
      let middle = div (low + high) 2
       in if key (nth items middle) .<. bound
            then countBelow key bound items (middle + 1) high
            else countBelow key bound items low middle

mergeFrom :: (a -> Float) -> Vector a -> Vector a -> Vector a -> Int -> Int -> ()
mergeFrom key a b target i j
  | i == length a = copyFrom b target j i
  | j == length b = copyFrom a target i j
  | key (nth b j) .<. key (nth a i) =
      let _ = inplaceUpdate (i + j) (nth b j) target in mergeFrom key a b target i (j + 1)
  | otherwise =
      let _ = inplaceUpdate (i + j) (nth a i) target in mergeFrom key a b target (i + 1) j

copyFrom :: Vector a -> Vector a -> Int -> Int -> ()
copyFrom items target i shift =
  if i == length items
    then ()
    else let _ = inplaceUpdate (i + shift) (nth items i) target in copyFrom items target (i + 1) shift

quickSort :: (a -> Float) -> Vector a -> ()
quickSort key items =
  if length items < 16
    then insertFrom key items 1
    else
      let pivot = key (nth items (div (length items - 1) 2))
          (a, b) = splitAt (partitionAround key pivot items 0 (length items - 1)) items
       in if cutOffs
            then let _ = quickSort key a in quickSort key b
            else let _ = quickSort key a ∥ quickSort key b in ()

-- | Hoare's partition. It gives the length of the lower part.
partitionAround :: (a -> Float) -> Float -> Vector a -> Int -> Int -> Int
partitionAround key pivot items from to =
  let i = skipUp key pivot items from
      j = skipDown key pivot items to
   in if i >= j
        then j + 1
        else
          let lower = nth items j
              _ = inplaceUpdate j (nth items i) items
              _ = inplaceUpdate i lower items
           in partitionAround key pivot items (i + 1) (j - 1)

skipUp, skipDown :: (a -> Float) -> Float -> Vector a -> Int -> Int
skipUp key pivot items i = if key (nth items i) .<. pivot then skipUp key pivot items (i + 1) else i
skipDown key pivot items j = if key (nth items j) .>. pivot then skipDown key pivot items (j - 1) else j

insertFrom :: (a -> Float) -> Vector a -> Int -> ()
insertFrom key items i =
  if i >= length items
    then ()
    else
      let item = nth items i
          _ = inplaceUpdate (makeRoom key (key item) items i) item items
       in insertFrom key items (i + 1)

makeRoom :: (a -> Float) -> Float -> Vector a -> Int -> Int
makeRoom key bound items i
  | i == 0 = 0
  | key (nth items (i - 1)) .>. bound =
      let _ = inplaceUpdate i (nth items (i - 1)) items in makeRoom key bound items (i - 1)
  | otherwise = i
