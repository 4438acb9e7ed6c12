module Gibbon.PList where

import Gibbon.Prelude

data PList a = Nil | Cons a (PList a)

is_empty_plist :: PList a -> Bool
is_empty_plist Nil = True
is_empty_plist (Cons _ _) = False

length_plist :: PList a -> Int
length_plist Nil = 0
length_plist (Cons _ rest) = 1 + length_plist rest

head_plist :: PList a -> a
head_plist (Cons x _) = x
head_plist Nil = error "head_plist: the list is empty"

tail_plist :: PList a -> PList a
tail_plist (Cons _ rest) = rest
tail_plist Nil = error "tail_plist: the list is empty"

map_plist :: (a -> b) -> PList a -> PList b
map_plist _ Nil = Nil
map_plist f (Cons x rest) = Cons (f x) (map_plist f rest)

filter_plist :: (a -> Bool) -> PList a -> PList a
filter_plist _ Nil = Nil
filter_plist keep (Cons x rest) = if keep x then Cons x (filter_plist keep rest) else filter_plist keep rest

-- | A negative count takes everything.
take_plist :: Int -> PList a -> PList a
take_plist _ Nil = Nil
take_plist count (Cons x rest) = if count == 0 then Nil else Cons x (take_plist (count - 1) rest)

drop_plist :: Int -> PList a -> PList a
drop_plist count xs = case xs of
  Nil -> xs
  Cons _ rest -> if count <= 0 then xs else drop_plist (count - 1) rest

splitAt_plist :: Int -> PList a -> (PList a, PList a)
splitAt_plist count xs = if count < 0 then (xs, Nil) else (take_plist count xs, drop_plist count xs)

-- | The first list reversed, followed by the second.
reverse_plist :: PList a -> PList a -> PList a
reverse_plist Nil acc = acc
reverse_plist (Cons x rest) acc = reverse_plist rest (Cons x acc)

zip_plist :: PList a -> PList b -> PList (a, b)
zip_plist (Cons x xs) (Cons y ys) = Cons (x, y) (zip_plist xs ys)
zip_plist _ _ = Nil

elem_plist :: (a -> a -> Int) -> a -> PList a -> Bool
elem_plist _ _ Nil = False
elem_plist cmp wanted (Cons x rest) = if cmp x wanted == 0 then True else elem_plist cmp wanted rest

-- | The element at an index, in a list whose first element has the given position.
nth_plist :: PList a -> a -> Int -> Int -> a
nth_plist Nil fallback _ _ = fallback
nth_plist (Cons x rest) fallback index position =
  if index == position then x else nth_plist rest fallback index (position + 1)

-- | The older @nth_plist@. It is handed the constructors of whichever @Maybe@ the program uses.
nth_plist_maybe :: (a -> m) -> m -> PList a -> m -> Int -> m
nth_plist_maybe _ nothing Nil _ _ = nothing
nth_plist_maybe just nothing (Cons x rest) unused index =
  if index == 0 then just x else nth_plist_maybe just nothing rest unused (index - 1)
