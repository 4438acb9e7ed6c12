module Data.Word (Word, Word8, Word16, Word32, Word64) where

import Base.Types (Word16, Word32, Word64, Word8)
