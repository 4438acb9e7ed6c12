{-# LANGUAGE NoImplicitPrelude #-}

-- | Values as text.
module Base.Show where

import Base.Char
import Base.List
import Base.Num
import Base.Ord
import Base.Types

type ShowS = String -> String

class Show a where
  showsPrec :: Int -> a -> ShowS
  show :: a -> String
  showList :: [a] -> ShowS
  showsPrec _ x rest = show x ++ rest
  show x = showsPrec 0 x ""
  showList xs rest = showListWith shows xs rest

shows :: Show a => a -> ShowS
shows x rest = showsPrec 0 x rest
{-# INLINE shows #-}

showChar :: Char -> ShowS
showChar c rest = c : rest
{-# INLINE showChar #-}

showString :: String -> ShowS
showString text rest = text ++ rest
{-# INLINE showString #-}

showParen :: Bool -> ShowS -> ShowS
showParen needed inside rest =
  case inside (if needed then ')' : rest else rest) of
    text -> if needed then '(' : text else text
{-# INLINE showParen #-}

showListWith :: (a -> ShowS) -> [a] -> ShowS
showListWith _ [] rest = '[' : ']' : rest
showListWith showItem items rest = go '[' items
  where
    go _ [] = ']' : rest
    go mark (x : xs) = mark : showItem x (go ',' xs)

-- | A constructor or function applied to one argument.
showsApplied :: Show a => Int -> String -> a -> ShowS
showsApplied precedence name x rest =
  showParen (precedence > 10) (\after -> name ++ ' ' : showsPrec 11 x after) rest

deriving instance Show Bool
deriving instance Show Ordering
deriving instance Show a => Show (Maybe a)
deriving instance (Show a, Show b) => Show (Either a b)

instance Show a => Show [a] where
  showsPrec _ xs rest = showList xs rest

instance Show Char where
  showsPrec _ '\'' rest = "'\\''" ++ rest
  showsPrec _ c rest = '\'' : showLitChar c ('\'' : rest)
  showList text rest = '"' : showLitString text ('"' : rest)

showLitString :: String -> ShowS
showLitString [] !rest = rest
showLitString (c : cs) !rest
  | c == '"' || c == '\\' = '\\' : c : showLitString cs rest
  | between ' ' '~' c = c : showLitString cs rest
  | otherwise = showLitChar c (showLitString cs rest)

showLitChar :: Char -> ShowS
showLitChar c !rest
  | c == '\\' = '\\' : c : rest
  | between ' ' '~' c = c : rest
  | c > '\DEL' = '\\' : showsWord (primConvert c) (apart isDigit)
  | c == '\DEL' = "\\DEL" ++ rest
  | between '\a' '\r' c = '\\' : (escapeLetters !! (ord c - 7)) : rest
  | c == '\SO' = "\\SO" ++ apart (== 'H')
  | otherwise = '\\' : (controlNames !! ord c) ++ rest
  where
    -- Keeps the next character from being read as part of the escape.
    apart continues = case rest of
      next : _ | continues next -> '\\' : '&' : rest
      _ -> rest

-- | The escapes of the characters from 7 to 13.
escapeLetters :: String
escapeLetters = "abtnvfr"

-- | The names of the characters from 0 to 32.
controlNames :: [String]
controlNames = words "NUL SOH STX ETX EOT ENQ ACK BEL BS HT LF VT FF CR SO SI \
  \DLE DC1 DC2 DC3 DC4 NAK SYN ETB CAN EM SUB ESC FS GS RS US SP"

showsInt :: Int -> Int -> ShowS
showsInt precedence n rest
  | n >= 0 = showsWord (primConvert n) rest
  | precedence > 6 = '(' : '-' : showsWord (primConvert (negate n)) (')' : rest)
  | otherwise = '-' : showsWord (primConvert (negate n)) rest

-- | Gathers the digits in two words first, so that the text is written from left to right.
showsWord :: Word -> ShowS
showsWord number rest
  | number < 1000000000000000 = digits (nibbles 1 number 1) 1
  | otherwise = case quotRem number 1000000000000000 of
      (high, low) -> digits (nibbles 1 high 1) (nibbles 15 low 1)
  where
    digits :: Word -> Word -> String
    digits next later
      | next > 1 = decimalDigit (primConvert (next `rem` 16)) : digits (next `quot` 16) later
      | later > 1 = digits later 1
      | otherwise = rest

-- | Pushes at least @count@ decimal digits, four bits each, so that the leading one ends up lowest.
nibbles :: Int -> Word -> Word -> Word
nibbles count n stack
  | count <= 0 && n == 0 = stack
  | otherwise = nibbles (count - 1) (n `quot` 10) (16 * stack + n `rem` 10)
