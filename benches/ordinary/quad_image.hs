-- Images as quad trees: turned, mirrored, blended and compressed.
module Main (main) where

import System.Environment (getArgs)

data Image = Shade Int | Split Image Image Image Image

next :: Int -> Int
next seed = (seed * 1103515245 + 12345) `mod` 2147483648

paint :: Int -> Int -> Image
paint depth seed
  | depth == 0 || (depth < 7 && seed `div` 256 `mod` 9 == 0) = Shade (seed `div` 4096 `mod` 256)
  | otherwise = Split (part 1) (part 2) (part 3) (part 4)
  where
    part n = paint (depth - 1) (next (seed + n))

turn :: Image -> Image
turn (Split a b c d) = Split (turn c) (turn a) (turn d) (turn b)
turn shade = shade

mirror :: Image -> Image
mirror (Split a b c d) = Split (mirror b) (mirror a) (mirror d) (mirror c)
mirror shade = shade

tint :: (Int -> Int) -> Image -> Image
tint f (Shade n) = Shade (f n)
tint f (Split a b c d) = Split (tint f a) (tint f b) (tint f c) (tint f d)

blend :: Image -> Image -> Image
blend (Shade m) other = tint (\n -> (m + n) `div` 2) other
blend other (Shade n) = tint (\m -> (m + n) `div` 2) other
blend (Split a b c d) (Split e f g h) = Split (blend a e) (blend b f) (blend c g) (blend d h)

compress :: Image -> Image
compress (Shade n) = Shade n
compress (Split a b c d) = case (compress a, compress b, compress c, compress d) of
  (Shade p, Shade q, Shade r, Shade s) | p == q && q == r && r == s -> Shade p
  (e, f, g, h) -> Split e f g h

brightness :: Int -> Image -> Int
brightness area (Shade n) = area * n
brightness area (Split a b c d) = sum (map (brightness (area `div` 4)) [a, b, c, d])

patches :: Image -> Int
patches (Shade _) = 1
patches (Split a b c d) = patches a + patches b + patches c + patches d

main :: IO ()
main = do
  [depth, seed] <- map read <$> getArgs
  let original = paint depth seed
      blended = blend (turn original) (mirror original)
      poster = compress (tint (\n -> n `div` 128 * 255) blended)
  mapM_ (\image -> print (patches image, brightness (4 ^ depth) image)) [original, blended, poster]
