module Data.IntMap.Strict (module Data.IntMap) where

import Data.IntMap
