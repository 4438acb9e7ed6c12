module Random (hash, uniform) where

hash :: Int -> Int
hash n = rem (b * b + a) 2147483647
  where
    a = rem (n * 48271 + 11) 2147483647
    b = rem (a * a + n) 2147483647

uniform :: Int -> Float
uniform n = fromIntegral (rem (hash n) 16777216) / 16777216
