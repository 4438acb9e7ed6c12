-- | Random numbers by position, which every language here computes to the same bits.
module Random where

-- | From 0 to 2^31 - 2.
hash :: Int -> Int
hash n =
  let a = mod (n * 48271 + 11) 2147483647
      b = mod (a * a + n) 2147483647
   in mod (b * b + a) 2147483647

-- | From 0 up to 1.
uniform :: Int -> Float
uniform n = intToFloat (mod (hash n) 16777216) ./. 16777216.0
