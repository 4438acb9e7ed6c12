-- Rewrites a large JSON document: redacts fields, rescales numbers, drops nulls, and measures its text.
module Main (main) where

import System.Environment (getArgs)

data Json = Null | Flag Bool | Number Int | Text String | Array [Json] | Object [(String, Json)]

next :: Int -> Int
next seed = (seed * 1103515245 + 12345) `mod` 2147483648

key :: Int -> String
key n = case n `mod` 6 of
  0 -> "id"
  1 -> "name"
  2 -> "price"
  3 -> "items"
  4 -> "email"
  _ -> "owner"

document :: Int -> Int -> Json
document size seed
  | size <= 1 = case choice `mod` 6 of
      0 -> Null
      1 -> Flag (even choice)
      2 -> Text ("user" ++ show (choice `mod` 1000))
      _ -> Number (choice `mod` 10000)
  | choice `mod` 3 == 0 = Array [part i | i <- [1 .. count]]
  | otherwise = Object [(key (choice + i), part i) | i <- [1 .. count]]
  where
    choice = seed `div` 256
    count = 2 + choice `mod` 5
    part i = document (size `div` count) (next (seed + i))

redact :: Json -> Json
redact (Array items) = Array (map redact items)
redact (Object fields) = Object (map field fields)
  where
    field ("email", Text _) = ("email", Text "hidden")
    field (name, value) = (name, redact value)
redact scalar = scalar

rescale :: Int -> Json -> Json
rescale factor (Number n) = Number (n * factor)
rescale factor (Array items) = Array (map (rescale factor) items)
rescale factor (Object fields) = Object [(name, rescale factor value) | (name, value) <- fields]
rescale _ other = other

dropNulls :: Json -> Json
dropNulls (Array items) = Array [dropNulls item | item <- items, present item]
dropNulls (Object fields) = Object [(name, dropNulls value) | (name, value) <- fields, present value]
dropNulls scalar = scalar

present :: Json -> Bool
present Null = False
present _ = True

textLength :: Json -> Int
textLength Null = 4
textLength (Flag b) = if b then 4 else 5
textLength (Number n) = digits n
  where
    digits m = if m < 10 then 1 else 1 + digits (m `div` 10)
textLength (Text s) = 2 + length s
textLength (Array items) = 1 + sum [1 + textLength item | item <- items]
textLength (Object fields) = 1 + sum [4 + length name + textLength value | (name, value) <- fields]

main :: IO ()
main = do
  [size, seed] <- map read <$> getArgs
  let original = document size seed
  print (textLength original)
  mapM_ (\factor -> print (textLength (dropNulls (rescale factor (redact original))))) [3, 100]
