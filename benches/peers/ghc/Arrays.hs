-- | The parallel map and the sort of the array benchmarks, on unboxed vectors.
module Arrays (mapPar, sortOn) where

import Control.Monad (forM_, void)
import qualified Data.Vector.Unboxed as U
import Data.Vector.Unboxed.Mutable (IOVector, Unbox, unsafeRead, unsafeWrite)
import qualified Data.Vector.Unboxed.Mutable as M
import Siamang
import System.IO.Unsafe (unsafePerformIO)

mapPar :: (Unbox a, Unbox b) => Int -> (a -> b) -> U.Vector a -> U.Vector b
mapPar grain f items = unsafePerformIO $ do
  target <- M.unsafeNew (U.length items)
  let fill start end
        | end - start <= grain = forM_ [start .. end - 1] $ \i -> unsafeWrite target i $! f (U.unsafeIndex items i)
        | otherwise = let middle = quot (start + end) 2 in void (alongside (fill start middle) (fill middle end))
  fill 0 (U.length items)
  U.unsafeFreeze target
{-# INLINE mapPar #-}

-- | Inlined whole, so that each use is specialised to its key and element.
sortOn :: Unbox a => (a -> Float) -> IOVector a -> IO ()
sortOn key = \items -> if M.length items < small then quickSort items else M.unsafeNew (M.length items) >>= sortInPlace items
  where
    small = 8192
    keyAt items i = key <$> unsafeRead items i
    cut n items = (M.unsafeTake n items, M.unsafeDrop n items)

    sortInPlace items scratch
      | M.length items < small = quickSort items
      | otherwise = do
          let half = quot (M.length items) 2
              (a, b) = cut half items
              (c, d) = cut half scratch
          _ <- alongside (sortInto a c) (sortInto b d)
          mergeInto c d items

    sortInto items target = do
      let half = quot (M.length items) 2
          (a, b) = cut half items
          (c, d) = cut half target
      _ <- alongside (sortInPlace a c) (sortInPlace b d)
      mergeInto a b target

    mergeInto a b target
      | M.length target < small = merge a b target
      | M.length a < M.length b = mergeInto b a target
      | otherwise = do
          let half = quot (M.length a) 2
          bound <- keyAt a half
          below <- countBelow bound b 0 (M.length b)
          let (a1, a2) = cut half a
              (b1, b2) = cut below b
              (target1, target2) = cut (half + below) target
          void (alongside (mergeInto a1 b1 target1) (mergeInto a2 b2 target2))

    countBelow bound items low high
      | low == high = return low
      | otherwise = do
          let middle = quot (low + high) 2
          found <- keyAt items middle
          if found < bound then countBelow bound items (middle + 1) high else countBelow bound items low middle

    merge a b target = go 0 0
      where
        go i j
          | i == M.length a = M.unsafeCopy (M.unsafeDrop (i + j) target) (M.unsafeDrop j b)
          | j == M.length b = M.unsafeCopy (M.unsafeDrop (i + j) target) (M.unsafeDrop i a)
          | otherwise = do
              x <- unsafeRead a i
              y <- unsafeRead b j
              if key y < key x
                then unsafeWrite target (i + j) y >> go i (j + 1)
                else unsafeWrite target (i + j) x >> go (i + 1) j

    quickSort items
      | M.length items < 16 = forM_ [1 .. M.length items - 1] $ \i -> unsafeRead items i >>= insert items i
      | otherwise = do
          pivot <- keyAt items (quot (M.length items - 1) 2)
          let up i j = keyAt items i >>= \found -> if found < pivot then up (i + 1) j else down i j
              down i j = keyAt items j >>= \found -> if found > pivot then down i (j - 1) else swap i j
              swap i j
                | i >= j = quickSort (M.unsafeTake (j + 1) items) >> quickSort (M.unsafeDrop (j + 1) items)
                | otherwise = M.unsafeSwap items i j >> up (i + 1) (j - 1)
          up 0 (M.length items - 1)

    insert items start item = go start
      where
        go 0 = unsafeWrite items 0 item
        go i = do
          before <- unsafeRead items (i - 1)
          if key before > key item then unsafeWrite items i before >> go (i - 1) else unsafeWrite items i item
{-# INLINE sortOn #-}
