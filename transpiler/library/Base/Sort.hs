-- | A stable merge sort of cells, whose halves and whose merges run in parallel when they are long.
-- Each function takes a test of whether one element belongs after another.
module Base.Sort (sortCells) where

import Base.Mutable
import Base.Types

-- | From an index of the first to an index of the second.
foreign import prim "vector::copy_element" move :: Vector a -> Int -> Vector a -> Int -> ()

-- | Sorts the second window. The first is spare, and holds the same elements.
sortCells :: (a -> a -> Bool) -> Vector a -> Vector a -> ()
sortCells after spare cells = sortLong after spare cells 0 (arrayLength cells)

-- | Ranges up to this length are not worth sharing between tasks.
short :: Int
short = 8192

-- | The two vectors swap roles at each level.
sortLong, sortShort :: (a -> a -> Bool) -> Vector a -> Vector a -> Int -> Int -> ()
sortLong after spare target !start !end
  | end - start <= short = sortShort after spare target start end
  | otherwise = case (start + end) `quot` 2 of
      !middle ->
        inParallel (sortLong after target spare start middle) (sortLong after target spare middle end)
          `seq` mergeLong after spare target start middle middle end start
sortShort after spare target !start !end
  | end - start <= 1 = ()
  | end - start == 2 = case fromEnum (after (cellsGet spare start) (cellsGet spare (start + 1))) of
      !swapped -> move spare (start + swapped) target start `seq` move spare (start + 1 - swapped) target (start + 1)
  | otherwise = case (start + end) `quot` 2 of
      !middle ->
        sortShort after target spare start middle
          `seq` sortShort after target spare middle end
          `seq` mergeShort after spare target start middle middle end start

-- | Merges the runs from @i@ and from @j@ into the target, from @out@ on.
mergeLong, mergeShort, mergeForwards :: (a -> a -> Bool) -> Vector a -> Vector a -> Int -> Int -> Int -> Int -> Int -> ()
mergeLong after source target !i !endI !j !endJ !out
  | endI - i + endJ - j <= short = mergeShort after source target i endI j endJ out
  | otherwise = case cuts of
      (!m, !n) ->
        inParallel
          (mergeLong after source target i m j n out)
          (mergeLong after source target m endI n endJ (out + m - i + n - j))
          `seq` ()
  where
    -- Both runs are cut at the middle element of the longer.
    cuts
      | endI - i >= endJ - j = case (i + endI) `quot` 2 of
          !m -> case cellsGet source m of
            !pivot -> (m, firstNot (\x -> after pivot x) source j endJ)
      | otherwise = case (j + endJ) `quot` 2 of
          !n -> case cellsGet source n of
            !pivot -> (firstNot (\x -> not (after x pivot)) source i endI, n)

-- Working from both ends halves the wait for comparisons, and choosing by arithmetic avoids a
-- branch that random data would mispredict. No run ends within as many steps as the shorter has elements.
mergeShort after source target !i !endI !j !endJ !out =
  bothEnds (min (endI - i) (endJ - j)) i j (endI - 1) (endJ - 1)
  where
    !shift = out - i - j

    bothEnds !steps !left !right !lastLeft !lastRight
      | steps > 0 =
          case fromEnum (after (cellsGet source left) (cellsGet source right)) of
            !takesRight -> case fromEnum (after (cellsGet source lastLeft) (cellsGet source lastRight)) of
              !takesLeft ->
                move source (left + takesRight * (right - left)) target (shift + left + right)
                  `seq` move source (lastRight + takesLeft * (lastLeft - lastRight)) target (shift + lastLeft + lastRight + 1)
                  `seq` bothEnds (steps - 1) (left + 1 - takesRight) (right + takesRight) (lastLeft - takesLeft) (lastRight - 1 + takesLeft)
      -- The ends cross only if the test is not an order, and even then no element may be lost.
      | left > lastLeft + 1 || right > lastRight + 1 = mergeForwards after source target i endI j endJ out
      | left > lastLeft && right > lastRight = ()
      | otherwise = mergeForwards after source target left (lastLeft + 1) right (lastRight + 1) (shift + left + right)

mergeForwards after source target !i !endI !j !endJ !out
  | i == endI && j == endJ = ()
  | j == endJ || i < endI && not (after (cellsGet source i) (cellsGet source j)) =
      move source i target out `seq` mergeForwards after source target (i + 1) endI j endJ (out + 1)
  | otherwise = move source j target out `seq` mergeForwards after source target i endI (j + 1) endJ (out + 1)

-- | The first index of a range at which a test, which holds for a prefix of it, fails.
firstNot :: (a -> Bool) -> Vector a -> Int -> Int -> Int
firstNot holds cells low high
  | low == high = low
  | otherwise = case (low + high) `quot` 2 of
      !middle -> case cellsGet cells middle of
        !x -> if holds x then firstNot holds cells (middle + 1) high else firstNot holds cells low middle
