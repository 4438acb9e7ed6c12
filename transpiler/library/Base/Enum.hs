{-# LANGUAGE NoImplicitPrelude #-}

-- | Types whose values can be counted through.
module Base.Enum where

import Base.List
import Base.Ord
import Base.Types

class Bounded a where
  minBound, maxBound :: a

class Enum a where
  succ, pred :: a -> a
  toEnum :: Int -> a
  fromEnum :: a -> Int
  enumFrom :: a -> [a]
  enumFromThen :: a -> a -> [a]
  enumFromTo :: a -> a -> [a]
  enumFromThenTo :: a -> a -> a -> [a]
  succ x = toEnum (primAdd (fromEnum x) 1)
  pred x = toEnum (primSub (fromEnum x) 1)
  enumFrom x = map toEnum (enumFrom (fromEnum x))
  enumFromThen x next = map toEnum (enumFromThen (fromEnum x) (fromEnum next))
  enumFromTo x end = map toEnum (enumFromTo (fromEnum x) (fromEnum end))
  enumFromThenTo x next end =
    map toEnum (enumFromThenTo (fromEnum x) (fromEnum next) (fromEnum end))

boundedEnumFrom :: (Enum a, Bounded a) => a -> [a]
boundedEnumFrom x = enumFromTo x maxBound

boundedEnumFromThen :: (Ord a, Enum a, Bounded a) => a -> a -> [a]
boundedEnumFromThen x next = enumFromThenTo x next (if next >= x then maxBound else minBound)

deriving instance Bounded Bool
deriving instance Enum Bool
deriving instance Bounded Ordering
deriving instance Enum Ordering

instance Bounded () where
  minBound = ()
  maxBound = ()

instance Enum () where
  toEnum 0 = ()
  toEnum _ = error "Prelude.Enum.().toEnum: bad argument"
  fromEnum _ = 0
  enumFrom _ = [()]

instance Bounded Char where
  minBound = '\0'
  maxBound = '\x10FFFF'

instance Enum Char where
  toEnum = chr
  fromEnum = ord
  enumFromTo c end = characters (enumFromTo (ord c) (ord end))
  enumFromThen = boundedEnumFromThen
  enumFromThenTo c next end = characters (enumFromThenTo (ord c) (ord next) (ord end))

-- | Surrogates are not characters.
characters :: [Int] -> String
characters [] = []
characters (code : codes)
  | code >= 0xD800 && code <= 0xDFFF = characters codes
  | otherwise = chr code : characters codes
