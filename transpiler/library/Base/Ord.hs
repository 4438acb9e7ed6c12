{-# LANGUAGE NoImplicitPrelude #-}

-- | Equality and order.
module Base.Ord where

import Base.Types

infix 4 ==, /=, <, <=, >, >=

class Eq a where
  (==), (/=) :: a -> a -> Bool
  a == b = not (a /= b)
  a /= b = not (a == b)

class Eq a => Ord a where
  compare :: a -> a -> Ordering
  (<), (<=), (>), (>=) :: a -> a -> Bool
  max, min :: a -> a -> a
  compare a b
    | a == b = EQ
    | a <= b = LT
    | otherwise = GT
  a < b = case compare a b of { LT -> True; _ -> False }
  a <= b = case compare a b of { GT -> False; _ -> True }
  a > b = case compare a b of { GT -> True; _ -> False }
  a >= b = case compare a b of { LT -> False; _ -> True }
  max a b = if a <= b then b else a
  min a b = if a <= b then a else b

primCompare :: a -> a -> Ordering
primCompare a b
  | primLt a b = LT
  | primEq a b = EQ
  | otherwise = GT
{-# INLINE primCompare #-}

instance Eq Char where
  (==) = primEq
  (/=) = primNe

instance Ord Char where
  compare = primCompare
  (<) = primLt
  (<=) = primLe
  (>) = primGt
  (>=) = primGe

instance Eq Bool where
  (==) = primEq
  (/=) = primNe

instance Ord Bool where
  a <= b = not a || b

deriving instance Eq Ordering
deriving instance Ord Ordering
deriving instance Eq a => Eq (Maybe a)
deriving instance Ord a => Ord (Maybe a)
deriving instance (Eq a, Eq b) => Eq (Either a b)
deriving instance (Ord a, Ord b) => Ord (Either a b)

instance Eq a => Eq [a] where
  [] == [] = True
  (x : xs) == (y : ys) = x == y && xs == ys
  _ == _ = False

instance Ord a => Ord [a] where
  compare [] [] = EQ
  compare [] _ = LT
  compare _ [] = GT
  compare (x : xs) (y : ys) = case compare x y of
    EQ -> compare xs ys
    order -> order
