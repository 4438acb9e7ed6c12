module Data.Array.IArray (module Data.Array, IArray, amap) where

import Data.Array
import Data.Array.Base (IArray)

amap :: (a -> b) -> Array i a -> Array i b
amap f a = fmap f a
