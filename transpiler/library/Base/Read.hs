{-# LANGUAGE NoImplicitPrelude #-}

-- | Values from text.
module Base.Read where

import Base.Char
import Base.Foldable
import Base.List
import Base.Num
import Base.Ord
import Base.Show
import Base.Types

type ReadS a = String -> [(a, String)]

class Read a where
  readsPrec :: Int -> ReadS a
  readList :: ReadS [a]
  readList text = readParen False readBracketed text

reads :: Read a => ReadS a
reads text = readsPrec 0 text

readEither :: Read a => String -> Either String a
readEither text = case [x | (x, rest) <- reads text, all isSpace rest] of
  [x] -> Right x
  [] -> Left "Prelude.read: no parse"
  _ -> Left "Prelude.read: ambiguous parse"

readMaybe :: Read a => String -> Maybe a
readMaybe text = either (\_ -> Nothing) Just (readEither text)

read :: Read a => String -> a
read text = either error id (readEither text)

-- | What is left after a punctuation mark, if that comes next.
afterMark :: Char -> String -> [String]
afterMark mark text = case dropWhile isSpace text of
  c : rest | c == mark -> [rest]
  _ -> []

readParen :: Bool -> ReadS a -> ReadS a
readParen needed inside text = if needed then enclosed else inside text ++ enclosed
  where
    enclosed =
      [ (x, rest)
      | opened <- afterMark '(' text
      , (x, closing) <- readParen False inside opened
      , rest <- afterMark ')' closing
      ]

readBracketed :: Read a => ReadS [a]
readBracketed text = [result | opened <- afterMark '[' text, result <- end [] opened ++ item [] opened]
  where
    item done input = [result | (x, rest) <- reads input, result <- following (x : done) rest]
    following done input = end done input ++ concatMap (item done) (afterMark ',' input)
    end done input = [(reverse done, rest) | rest <- afterMark ']' input]

-- | A constructor or function applied to one argument.
readsApplied :: Read a => Int -> String -> (a -> b) -> ReadS b
readsApplied precedence name make = readParen (precedence > 10) applied
  where
    applied text = [(make x, rest) | (word, next) <- lex text, word == name, (x, rest) <- readsPrec 11 next]

-- | One token of Haskell.
lex :: ReadS String
lex text = case dropWhile isSpace text of
  [] -> [("", "")]
  start@(c : cs)
    | c == '\'' -> upTo start [rest | (_, '\'' : rest) <- readLitChar cs, take 1 cs /= "'"]
    | c == '"' -> upTo start (map snd (readStringBody [] cs))
    | c `elem` ",;()[]{}`" -> [([c], cs)]
    | isOperator c -> [span isOperator start]
    | isAlpha c || c == '_' -> [span (\x -> isAlphaNum x || x == '_' || x == '\'') start]
    | isDigit c -> [splitAt (numberLength start) start]
    | otherwise -> []
  where
    upTo start rests = [(take (length start - length rest) start, rest) | rest <- rests]
    isOperator c = c `elem` "!@#$%&*+./<=>?\\^|:-~" || (c > '\DEL' && isSymbolic (categoryIndex c))
    isSymbolic category = category == 11 || category == 12 || (category >= 17 && category <= 21)

-- | The base that the text's prefix names, and the text from the first digit on.
radix :: String -> (Int, String)
radix ('0' : mark : digits@(d : _))
  | (mark == 'x' || mark == 'X') && isHexDigit d = (16, digits)
  | (mark == 'o' || mark == 'O') && isOctDigit d = (8, digits)
radix digits = (10, digits)

isDigitIn :: Int -> Char -> Bool
isDigitIn base c = if base == 16 then isHexDigit c else isDigit c && digitToInt c < base

-- | Reads one or more digits.
readDigits :: Num a => Int -> ReadS a
readDigits base text = case text of
  c : _ | isDigitIn base c -> [go 0 text]
  _ -> []
  where
    go !n (c : cs) | isDigitIn base c = go (n * fromIntegral base + fromIntegral (digitToInt c)) cs
    go n rest = (n, rest)

-- | How many characters belong to the number at the start of the text.
numberLength :: String -> Int
numberLength text = case radix text of
  (10, _) -> digitCount text + fractionLength (dropWhile isDigit text)
  (base, digits) -> 2 + length (takeWhile (isDigitIn base) digits)

digitCount :: String -> Int
digitCount text = length (takeWhile isDigit text)

-- | The length of the point, decimals and exponent that follow the whole part of a number.
fractionLength :: String -> Int
fractionLength ('.' : digits@(d : _))
  | isDigit d = 1 + digitCount digits + exponentLength (dropWhile isDigit digits)
fractionLength text = exponentLength text

exponentLength :: String -> Int
exponentLength (e : rest) | e == 'e' || e == 'E' = case rest of
  sign : digits@(d : _) | (sign == '-' || sign == '+') && isDigit d -> 2 + digitCount digits
  d : _ | isDigit d -> 1 + digitCount rest
  _ -> 0
exponentLength _ = 0

-- | Allows spaces, brackets and a minus sign around a number.
readNumber :: Num a => ReadS a -> Int -> ReadS a
readNumber magnitude precedence text = case dropWhile isSpace text of
  '-' : rest -> [(negate x, after) | precedence <= 6, (x, after) <- magnitude (dropWhile isSpace rest)]
  '(' : rest ->
    [(x, after) | (x, closing) <- readNumber magnitude 0 rest, after <- afterMark ')' closing]
  rest -> magnitude rest

readsIntegral :: Num a => Int -> ReadS a
readsIntegral precedence text = readNumber whole precedence text
  where
    whole input = case radix input of
      (base, digits) -> [(n, rest) | (n, rest) <- readDigits base digits, base /= 10 || fractionLength rest == 0]

readsFloating :: Fractional a => (Text -> a) -> Int -> ReadS a
readsFloating parse precedence text = readNumber magnitude precedence text
  where
    magnitude input = case radix input of
      (10, c : _)
        | isDigit c -> case splitAt (numberLength input) input of
            (number, rest) -> [(parse (toText number), rest)]
        | otherwise -> [(x, rest) | (word, rest) <- lex input, x <- named word]
      (base, digits) -> readDigits base digits
    named word = [0 / 0 | word == "NaN"] ++ [1 / 0 | word == "Infinity"]

readLitChar :: ReadS Char
readLitChar [] = []
readLitChar ('\\' : escape) = readEscape escape
readLitChar (c : rest) = [(c, rest)]

readEscape :: ReadS Char
readEscape [] = []
readEscape text@(c : rest)
  | c `elem` "\\\"'" = [(c, rest)]
  | isDigit c = code 10 text
  | c == 'x' || c == 'X' = code 16 rest
  | c == 'o' || c == 'O' = code 8 rest
  | c == '^' = [(chr (ord key - 64), drop 1 rest) | key <- take 1 rest, between '@' '_' key]
  | otherwise = take 1 [(chr n, drop (length name) text) | (name, n) <- names, take (length name) text == name]
  where
    code base digits = [(chr n, after) | (n, after) <- readDigits base digits, n >= 0, n <= 0x10FFFF]
    names = ("DEL", 127) : zip controlNames [0 .. 32] ++ zip (map (: []) escapeLetters) [7 .. 13]

-- | The rest of a string literal, after the characters that are done, latest first.
readStringBody :: String -> ReadS String
readStringBody done text = case text of
  [] -> []
  '"' : rest -> [(reverse done, rest)]
  '\\' : '&' : rest -> readStringBody done rest
  '\\' : c : rest | isSpace c -> concatMap (readStringBody done) (afterMark '\\' rest)
  '\\' : escape -> concatMap (\(c, rest) -> readStringBody (c : done) rest) (readEscape escape)
  c : rest -> readStringBody (c : done) rest

instance Read Char where
  readsPrec _ = readParen False quoted
    where
      quoted text =
        [(c, rest) | body <- afterMark '\'' text, take 1 body /= "'", (c, '\'' : rest) <- readLitChar body]
  readList = readParen False quoted
    where
      quoted text = concatMap (readStringBody []) (afterMark '"' text) ++ readBracketed text

instance Read a => Read [a] where
  readsPrec _ = readList

deriving instance Read Bool
deriving instance Read Ordering
deriving instance Read a => Read (Maybe a)
deriving instance (Read a, Read b) => Read (Either a b)
