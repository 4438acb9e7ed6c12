{-# LANGUAGE NoImplicitPrelude #-}

module Prelude
  ( -- * Basic types and functions
    Bool (..), (&&), (||), not, otherwise
  , Maybe (..), maybe, Either (..), either, Ordering (..), Char, String
  , fst, snd, curry, uncurry
  , id, const, (.), flip, ($), ($!), until, asTypeOf, seq
  , error, errorWithoutStackTrace, undefined

    -- * Basic classes
  , Eq (..), Ord (..), Enum (..), Bounded (..)
  , Semigroup ((<>)), Monoid (..)

    -- * Numbers
  , Int, Integer, Float, Double, Rational, Word
  , Num ((+), (-), (*), negate, abs, signum, fromInteger)
  , Real (toRational)
  , Integral (quot, rem, div, mod, quotRem, divMod, toInteger)
  , Fractional ((/), recip, fromRational)
  , Floating
      ( pi, exp, log, sqrt, (**), logBase, sin, cos, tan, asin, acos, atan
      , sinh, cosh, tanh, asinh, acosh, atanh )
  , RealFrac (..)
  , RealFloat
      ( floatRadix, floatDigits, floatRange, decodeFloat, encodeFloat, exponent, significand
      , scaleFloat, isNaN, isInfinite, isDenormalized, isNegativeZero, isIEEE, atan2 )
  , subtract, even, odd, gcd, lcm, (^), (^^), fromIntegral, realToFrac

    -- * Monads, folds and traversals
  , Functor (..), (<$>), Applicative (pure, (<*>), (*>), (<*)), Monad (..), MonadFail (..)
  , mapM_, sequence_, (=<<)
  , Foldable
      (elem, foldMap, foldr, foldl, foldr1, foldl1, maximum, minimum, product, sum, null, length)
  , Traversable (traverse, sequenceA, mapM, sequence)
  , and, or, any, all, concat, concatMap, notElem

    -- * Lists
  , map, (++), filter, head, last, tail, init, (!!), reverse, lookup
  , scanl, scanl1, scanr, scanr1, iterate, repeat, replicate, cycle
  , take, drop, takeWhile, dropWhile, span, break, splitAt
  , zip, zip3, zipWith, zipWith3, unzip, unzip3, lines, words, unlines, unwords

    -- * To and from text
  , ShowS, Show (..), shows, showChar, showString, showParen
  , ReadS, Read (..), reads, readParen, read, lex

    -- * Input and output
  , IO, putChar, putStr, putStrLn, print, getChar, getLine, getContents, interact
  , FilePath, readFile, writeFile, appendFile, readIO, readLn, IOError, ioError, userError
  ) where

import Base.Enum
import Base.Float ()
import Base.Foldable
import Base.IO
import Base.Int ()
import Base.Integer ()
import Base.List
import Base.Monad
import Base.Monoid
import Base.Num
import Base.Ord
import Base.Read
import Base.Show
import Base.Tuple ()
import Base.Types
