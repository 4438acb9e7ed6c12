module Data.Array.Unboxed (module Data.Array.IArray, UArray) where

import Data.Array.Base (UArray)
import Data.Array.IArray
