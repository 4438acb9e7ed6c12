-- Lays out a rose tree of boxes at several zooms: sizes go up the tree, then positions come down.
module Main (main) where

import System.Environment (getArgs)

data Direction = Row | Column

data Widget = Text Int | Image Int Int | Group Direction Int [Widget]

data Box = Box {width :: Int, height :: Int, direction :: Direction, children :: [Box]}

next :: Int -> Int
next seed = (seed * 1103515245 + 12345) `mod` 2147483648

page :: Int -> Int -> Widget
page size seed
  | size <= 1 = if choice `mod` 5 == 0 then Image (choice `mod` 90) (choice `mod` 70) else Text (choice `mod` 40)
  | otherwise = Group axis (choice `mod` 4) [page (size `div` count) (next (seed + i)) | i <- [1 .. count]]
  where
    choice = seed `div` 256
    count = 2 + choice `mod` 5
    axis = if even (choice `div` 8) then Row else Column

zoom :: Int -> Widget -> Widget
zoom factor (Text letters) = Text (letters * factor)
zoom factor (Image w h) = Image (w * factor) (h * factor)
zoom factor (Group axis padding parts) = Group axis (padding + factor) (map (zoom factor) parts)

measure :: Widget -> Box
measure (Text letters) = Box (7 * letters) 12 Row []
measure (Image w h) = Box w h Row []
measure (Group axis padding parts) = case axis of
  Row -> Box (padding + sum (map width boxes)) (padding + maximum (map height boxes)) axis boxes
  Column -> Box (padding + maximum (map width boxes)) (padding + sum (map height boxes)) axis boxes
  where
    boxes = map measure parts

-- How many boxes start on an even row and column.
aligned :: Int -> Int -> Box -> Int
aligned x y box = here + along x y (children box)
  where
    here = if even x && even y then 1 else 0
    along _ _ [] = 0
    along u v (child : rest) =
      aligned u v child + case direction box of
        Row -> along (u + width child) v rest
        Column -> along u (v + height child) rest

ink :: Widget -> Int
ink (Text letters) = letters
ink (Image w h) = w * h
ink (Group _ _ parts) = sum (map ink parts)

main :: IO ()
main = do
  [size, seed] <- map read <$> getArgs
  let original = page size seed
      render factor =
        let zoomed = zoom factor original
            box = measure zoomed
         in (ink zoomed, width box, height box, aligned 0 0 box)
  mapM_ (print . render) [1 .. 4]
