module Data.Word (Word, Word8, Word16, Word32, Word64, byteSwap16, byteSwap32, byteSwap64) where

import Base.Types (Word16, Word32, Word64, Word8)

foreign import prim "int::rotate_left" rotateLeft :: a -> Int -> a

byteSwap16 :: Word16 -> Word16
byteSwap16 n = rotateLeft n 8

byteSwap32 :: Word32 -> Word32
byteSwap32 n = swapHalves byteSwap16 0x10000 n

byteSwap64 :: Word64 -> Word64
byteSwap64 n = swapHalves byteSwap32 0x100000000 n

swapHalves :: (Integral half, Integral whole) => (half -> half) -> whole -> whole -> whole
swapHalves swap unit n = swapped n * unit + swapped (n `quot` unit)
  where
    swapped = fromIntegral . swap . fromIntegral
