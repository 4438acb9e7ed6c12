module Data.Char
  ( Char, ord, chr, toUpper, toLower, toTitle, digitToInt, intToDigit
  , isControl, isSpace, isLower, isUpper, isAlpha, isLetter, isAlphaNum, isPrint
  , isDigit, isOctDigit, isHexDigit, isMark, isNumber, isPunctuation, isSymbol, isSeparator
  , isAscii, isLatin1, isAsciiUpper, isAsciiLower
  , GeneralCategory (..), generalCategory, showLitChar, readLitChar
  ) where

import Base.Char
import Base.Read (readLitChar)
import Base.Show (showLitChar)
import Base.Types (chr, ord)

foreign import prim "character::to_upper" toUpper :: Char -> Char
foreign import prim "character::to_lower" toLower :: Char -> Char

data GeneralCategory
  = UppercaseLetter | LowercaseLetter | TitlecaseLetter | ModifierLetter | OtherLetter
  | NonSpacingMark | SpacingCombiningMark | EnclosingMark
  | DecimalNumber | LetterNumber | OtherNumber
  | ConnectorPunctuation | DashPunctuation | OpenPunctuation | ClosePunctuation
  | InitialQuote | FinalQuote | OtherPunctuation
  | MathSymbol | CurrencySymbol | ModifierSymbol | OtherSymbol
  | Space | LineSeparator | ParagraphSeparator
  | Control | Format | Surrogate | PrivateUse | NotAssigned
  deriving (Eq, Ord, Enum, Bounded, Show)

generalCategory :: Char -> GeneralCategory
generalCategory c = toEnum (categoryIndex c)

inCategories :: GeneralCategory -> GeneralCategory -> Char -> Bool
inCategories first final c = case categoryIndex c of
  index -> index >= fromEnum first && index <= fromEnum final
{-# INLINE inCategories #-}

-- | It differs from 'toUpper' for the four digraphs that are one character.
toTitle :: Char -> Char
toTitle c
  | between '\x1C4' '\x1CC' c = chr (ord c `quot` 3 * 3 + if ord c `rem` 3 == 2 then 3 else 0)
  | between '\x1F1' '\x1F3' c = '\x1F2'
  | otherwise = toUpper c

isLower, isUpper, isLetter, isControl, isPrint, isLatin1 :: Char -> Bool
isLower c = if isAscii c then isAsciiLower c else generalCategory c == LowercaseLetter
isUpper c
  | isAscii c = isAsciiUpper c
  | otherwise = generalCategory c `elem` [UppercaseLetter, TitlecaseLetter]
isLetter c = isAlpha c
isControl c = c < ' ' || between '\DEL' '\x9F' c
isPrint c = inCategories UppercaseLetter Space c
isLatin1 c = c <= '\xFF'

isMark, isNumber, isPunctuation, isSymbol, isSeparator :: Char -> Bool
isMark c = inCategories NonSpacingMark EnclosingMark c
isNumber c = inCategories DecimalNumber OtherNumber c
isPunctuation c = inCategories ConnectorPunctuation OtherPunctuation c
isSymbol c = inCategories MathSymbol OtherSymbol c
isSeparator c = inCategories Space ParagraphSeparator c
