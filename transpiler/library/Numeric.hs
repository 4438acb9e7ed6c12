module Numeric
  ( showSigned, showInt, showIntAtBase, showHex, showOct
  , showFloat, showEFloat, showFFloat, showGFloat, showFFloatAlt, floatToDigits
  , readSigned, readInt, readDec, readOct, readHex, readFloat, fromRat, Floating (..)
  ) where

import Base.Char (digitToInt, intToDigit, isDigit)
import Base.Num (Floating (..), RealFloat (toDecimal))
import Base.Read (numberLength, readDigits, readNumber)

showSigned :: Real a => (a -> ShowS) -> Int -> a -> ShowS
showSigned magnitude precedence x
  | x < 0 = showParen (precedence > 6) (showChar '-' . magnitude (negate x))
  | otherwise = magnitude x

showIntAtBase :: Integral a => a -> (Int -> Char) -> a -> ShowS
showIntAtBase base digit number rest
  | base <= 1 = error "Numeric.showIntAtBase: applied to unsupported base"
  | number < 0 = error "Numeric.showIntAtBase: applied to negative number"
  | otherwise = go number rest
  where
    go n later = case quotRem n base of
      (higher, lowest) -> (if higher == 0 then id else go higher) (digit (fromIntegral lowest) : later)

showInt, showHex, showOct :: Integral a => a -> ShowS
showInt n = showIntAtBase 10 intToDigit n
showHex n = showIntAtBase 16 intToDigit n
showOct n = showIntAtBase 8 intToDigit n

-- | The digits after the point, and the power of the base. Only base 10 is supported.
floatToDigits :: RealFloat a => Integer -> a -> ([Int], Int)
floatToDigits base x
  | base /= 10 = error "Numeric.floatToDigits: only base 10 is supported"
  | x == 0 = ([0], 0)
  | otherwise = case toDecimal x of
      (digits, power) -> (map digitToInt (show digits), digitCount digits + power)

showFloat :: RealFloat a => a -> ShowS
showFloat x = showGFloat Nothing x

-- | With the given number of decimals, or as many as tell the number from its neighbours.
showEFloat, showFFloat, showGFloat, showFFloatAlt :: RealFloat a => Maybe Int -> a -> ShowS
showEFloat decimals x = showWith (scientific decimals) x
showFFloat decimals x = showWith (positional decimals) x
showGFloat decimals x = showWith choose x
  where
    choose digits power
      | digitCount digits + power < 0 || digitCount digits + power > 7 = scientific decimals digits power
      | otherwise = positional decimals digits power
showFFloatAlt decimals x = showWith (\digits power -> withPoint (positional decimals digits power)) x
  where
    withPoint text = if '.' `elem` text then text else text ++ "."

-- | The notation is given the magnitude as a number and a power of ten.
showWith :: RealFloat a => (Int -> Int -> String) -> a -> ShowS
showWith notation x rest
  | isNaN x = "NaN" ++ rest
  | x < 0 || isNegativeZero x = '-' : magnitude
  | otherwise = magnitude
  where
    magnitude = (if isInfinite x then "Infinity" else uncurry notation (toDecimal x)) ++ rest

positional, scientific :: Maybe Int -> Int -> Int -> String
positional wanted digits power = point decimals (shifted digits (power + decimals))
  where
    decimals = maybe (max 1 (negate power)) (max 0) wanted
scientific wanted digits power
  | length mantissa > decimals + 1 = written (init mantissa) (leading + 1)
  | otherwise = written mantissa leading
  where
    count = digitCount digits
    decimals = maybe (max 1 (count - 1)) (max 0) wanted
    mantissa = shifted digits (decimals + 1 - count)
    leading = count - 1 + power
    written text e = point decimals text ++ 'e' : show e

-- | A number times a power of ten, rounded to a whole one. A tie goes to the even one.
shifted :: Int -> Int -> String
shifted 0 _ = "0"
shifted digits power
  | power >= 0 = show digits ++ replicate power '0'
  | power < -18 = "0"
  | otherwise = case quotRem digits unit of
      (whole, part) -> show (if 2 * part + whole `rem` 2 > unit then whole + 1 else whole)
  where
    unit = 10 ^ negate power

-- | Puts a point before the given number of last digits.
point :: Int -> String -> String
point 0 digits = digits
point decimals digits = case length digits - decimals of
  whole
    | whole > 0 -> take whole digits ++ '.' : drop whole digits
    | otherwise -> '0' : '.' : replicate (negate whole) '0' ++ digits

digitCount :: Int -> Int
digitCount n = if n < 10 then 1 else 1 + digitCount (n `quot` 10)

readSigned :: Real a => ReadS a -> ReadS a
readSigned magnitude text = readNumber magnitude 0 text

readInt :: Num a => a -> (Char -> Bool) -> (Char -> Int) -> ReadS a
readInt base isValid value text = case span isValid text of
  ([], _) -> []
  (digits, rest) -> [(foldl (\n c -> n * base + fromIntegral (value c)) 0 digits, rest)]

readDec, readOct, readHex :: (Eq a, Num a) => ReadS a
readDec text = readDigits 10 text
readOct text = readDigits 8 text
readHex text = readDigits 16 text

readFloat :: RealFrac a => ReadS a
readFloat text@(c : _) | isDigit c = case splitAt (numberLength text) text of
  (number, rest) -> [(fromRational (exactly number), rest)]
  where
    exactly number = case span (\x -> isDigit x || x == '.') number of
      (mantissa, suffix) ->
        fromInteger (read (filter isDigit mantissa))
          * 10 ^^ (power (drop 1 suffix) - length (drop 1 (dropWhile isDigit mantissa)))
    power "" = 0
    power digits = read (dropWhile (== '+') digits)
readFloat _ = []

fromRat :: RealFloat a => Rational -> a
fromRat ratio = fromRational ratio
