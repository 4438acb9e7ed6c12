module Gibbon.List where

import Gibbon.Prelude

length_ll :: List a -> Int
length_ll xs = foldl_ll (\count _ -> count + 1) 0 xs

append_ll :: List a -> List a -> List a
append_ll xs ys = if is_empty_ll xs then ys else cons_ll (head_ll xs) (append_ll (tail_ll xs) ys)

map_ll :: (a -> b) -> List a -> List b
map_ll f xs = if is_empty_ll xs then alloc_ll else cons_ll (f (head_ll xs)) (map_ll f (tail_ll xs))

foldl_ll :: (b -> a -> b) -> b -> List a -> b
foldl_ll f acc xs = if is_empty_ll xs then acc else foldl_ll f (f acc (head_ll xs)) (tail_ll xs)

ifoldl_ll :: (b -> Int -> a -> b) -> b -> List a -> b
ifoldl_ll f acc xs = ifoldl_ll_loop 0 f acc xs

ifoldl_ll_loop :: Int -> (b -> Int -> a -> b) -> b -> List a -> b
ifoldl_ll_loop index f acc xs =
  if is_empty_ll xs then acc else ifoldl_ll_loop (index + 1) f (f acc index (head_ll xs)) (tail_ll xs)

splitAt_ll :: Int -> List a -> (List a, List a)
splitAt_ll count xs
  | count <= 0 = (alloc_ll, xs)
  | True =
      let (front, back) = splitAt_ll (count - 1) (tail_ll xs)
       in (cons_ll (head_ll xs) front, back)
