{-# LANGUAGE NoImplicitPrelude #-}

-- | The classes of characters that reading and showing need.
module Base.Char where

import Base.Ord
import Base.Types

-- | The position of the character's category among the constructors of @GeneralCategory@.
foreign import prim "character::category" categoryIndex :: Char -> Int

foreign import prim "character::from_byte" fromByte :: Word8 -> Char

between :: Char -> Char -> Char -> Bool
between low high c = c >= low && c <= high
{-# INLINE between #-}

isAscii, isAsciiUpper, isAsciiLower :: Char -> Bool
isAscii c = c < '\x80'
isAsciiUpper c = between 'A' 'Z' c
isAsciiLower c = between 'a' 'z' c

isDigit, isOctDigit, isHexDigit :: Char -> Bool
isDigit c = between '0' '9' c
isOctDigit c = between '0' '7' c
isHexDigit c = isDigit c || between 'a' 'f' c || between 'A' 'F' c

isSpace :: Char -> Bool
isSpace c
  | isAscii c = c == ' ' || between '\t' '\r' c
  | otherwise = categoryIndex c == 22

isAlpha :: Char -> Bool
isAlpha c
  | isAscii c = isAsciiLower c || isAsciiUpper c
  | otherwise = categoryIndex c <= 4

isAlphaNum :: Char -> Bool
isAlphaNum c
  | isAscii c = isAsciiLower c || isAsciiUpper c || isDigit c
  | otherwise = categoryIndex c <= 10

digitToInt :: Char -> Int
digitToInt c
  | isDigit c = primSub (ord c) 48
  | between 'a' 'f' c = primSub (ord c) 87
  | between 'A' 'F' c = primSub (ord c) 55
  | otherwise = error "Char.digitToInt: not a digit"

intToDigit :: Int -> Char
intToDigit n
  | n < 0 || n > 15 = error "Char.intToDigit: not a digit"
  | n < 10 = decimalDigit n
  | otherwise = fromByte (primConvert (primAdd n 87))

decimalDigit :: Int -> Char
decimalDigit n = fromByte (primConvert (primAdd n 48))
{-# INLINE decimalDigit #-}
