{-# LANGUAGE CPP #-}

module Text.Printf (printf, hPrintf, PrintfType, PrintfArg) where

import Base.Char (isAsciiUpper, isDigit)
import Base.IO (Handle, hPutStr, stdout)
import Base.List (reverseOnto)
import Base.Types (Int16, Int32, Int64, Int8, Word16, Word32, Word64, Word8)
import Data.Char (digitToInt, intToDigit, toUpper)
import Numeric

printf :: PrintfType r => String -> r
printf format = hPrintf stdout format
{-# INLINE printf #-}

hPrintf :: PrintfType r => Handle -> String -> r
hPrintf file format = printing file [] format
{-# INLINE hPrintf #-}

class PrintfType r where
  -- Takes the text so far, latest first, and what is left of the format.
  printing :: Handle -> String -> String -> r

instance c ~ Char => PrintfType [c] where
  printing _ done format = finish done format

instance a ~ () => PrintfType (IO a) where
  printing file done format = hPutStr file (finish done format)

instance (PrintfArg a, PrintfType r) => PrintfType (a -> r) where
  printing file done format = \x -> case consume x done format of
    (longer, rest) -> printing file longer rest

finish :: String -> String -> String
finish done format = case literal done format of
  (text, Nothing) -> reverse text
  _ -> error "printf: argument list ended prematurely"

-- | Copies the format up to its next directive, and gives what follows that @%@.
literal :: String -> String -> (String, Maybe String)
literal done [] = (done, Nothing)
literal done ('%' : '%' : rest) = literal ('%' : done) rest
literal done ('%' : rest) = (done, Just rest)
literal done (c : rest) = literal (c : done) rest

consume :: PrintfArg a => a -> String -> String -> (String, String)
consume x done format = case literal done format of
  (_, Nothing) -> error "printf: formatting string ended prematurely"
  (text, Just directive) -> case span (\c -> isDigit c || c `elem` "-+ #.hlL") directive of
    (_, []) -> error "printf: argument list ended prematurely"
    (options, '*' : rest) -> (text, '%' : options ++ formatArg (parse "" 'd') x ++ rest)
    (options, letter : rest) -> (reverseOnto (formatArg (parse options letter) x) text, rest)

data Directive = Directive {flags :: String, width :: Int, precision :: Maybe Int, style :: Char}

parse :: String -> Char -> Directive
parse options letter = case span (`elem` "-+ #0") options of
  (marks, sizes) -> Directive marks (number sizes) (decimals (dropWhile isDigit sizes)) letter
  where
    decimals ('.' : digits) | take 1 digits /= "-" = Just (number digits)
    decimals _ = Nothing
    number digits = foldl (\n c -> 10 * n + digitToInt c) 0 (takeWhile isDigit digits)

has :: Directive -> Char -> Bool
has directive flag = flag `elem` flags directive

-- | Zeros go between the prefix and the body.
pad :: Directive -> String -> String -> String
pad directive prefix body
  | directive `has` '-' = prefix ++ body ++ replicate missing ' '
  | directive `has` '0' = prefix ++ replicate missing '0' ++ body
  | otherwise = replicate missing ' ' ++ prefix ++ body
  where
    missing = width directive - length prefix - length body

padNumber :: Directive -> String -> String
padNumber directive ('-' : magnitude) = pad directive "-" magnitude
padNumber directive magnitude
  | directive `has` '+' = pad directive "+" magnitude
  | directive `has` ' ' = pad directive " " magnitude
  | otherwise = pad directive "" magnitude

unsuitable :: Directive -> a
unsuitable directive = error ("printf: bad formatting char " ++ show (style directive))

class PrintfArg a where
  formatArg :: Directive -> a -> String

instance PrintfArg Char where
  formatArg directive c
    | style directive `elem` "cv" = pad directive "" [c]
    | otherwise = formatArg directive (fromEnum c)

instance c ~ Char => PrintfArg [c] where
  formatArg directive text
    | style directive `elem` "sv" = pad directive "" (maybe id take (precision directive) text)
    | otherwise = unsuitable directive

-- | Takes the number in decimal, and with a negative one wrapped around.
formatWhole :: Integral a => Directive -> String -> a -> String
formatWhole given decimal unsigned = case style directive of
  letter | letter `elem` "div" -> padNumber directive $ case decimal of
    '-' : digits -> '-' : widened digits
    digits -> widened digits
  'u' -> inBase 10 "" id
  'x' -> inBase 16 "0x" id
  'X' -> inBase 16 "0X" toUpper
  'o' -> inBase 8 "0" id
  'b' -> inBase 2 "0b" id
  'c' -> pad directive "" [toEnum (fromIntegral unsigned)]
  _ -> unsuitable directive
  where
    directive = maybe given (\_ -> given {flags = filter (/= '0') (flags given)}) (precision given)
    widened digits = replicate (maybe 0 id (precision directive) - length digits) '0' ++ digits
    inBase base prefix cased =
      pad directive (if directive `has` '#' then prefix else "") $
        widened (showIntAtBase base (cased . intToDigit) unsigned "")

#define WHOLE(T, UNSIGNED) \
instance PrintfArg T where { formatArg directive n = formatWhole directive (show n) (fromIntegral n :: UNSIGNED) }

WHOLE(Int, Word)
WHOLE(Int8, Word8)
WHOLE(Int16, Word16)
WHOLE(Int32, Word32)
WHOLE(Int64, Word64)
WHOLE(Integer, Integer)
WHOLE(Word, Word)
WHOLE(Word8, Word8)
WHOLE(Word16, Word16)
WHOLE(Word32, Word32)
WHOLE(Word64, Word64)

formatFloating :: RealFloat a => Directive -> a -> String
formatFloating directive x = padNumber directive (if isAsciiUpper letter then map toUpper text else text)
  where
    letter = style directive
    text
      | letter `elem` "fF" && directive `has` '#' = showFFloatAlt (precision directive) x ""
      | letter `elem` "fF" = showFFloat (precision directive) x ""
      | letter `elem` "eE" = showEFloat (precision directive) x ""
      | letter `elem` "gGv" = showGFloat (precision directive) x ""
      | otherwise = unsuitable directive

instance PrintfArg Float where
  formatArg = formatFloating

instance PrintfArg Double where
  formatArg = formatFloating
