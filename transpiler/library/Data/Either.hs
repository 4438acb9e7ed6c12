module Data.Either
  ( Either (..), either, lefts, rights, partitionEithers, isLeft, isRight, fromLeft, fromRight
  ) where

lefts :: [Either a b] -> [a]
lefts choices = [a | Left a <- choices]

rights :: [Either a b] -> [b]
rights choices = [b | Right b <- choices]

partitionEithers :: [Either a b] -> ([a], [b])
partitionEithers choices = (lefts choices, rights choices)

isLeft, isRight :: Either a b -> Bool
isLeft choice = case choice of { Left _ -> True; Right _ -> False }
isRight choice = not (isLeft choice)

fromLeft :: a -> Either a b -> a
fromLeft _ (Left a) = a
fromLeft fallback _ = fallback
{-# INLINE fromLeft #-}

fromRight :: b -> Either a b -> b
fromRight _ (Right b) = b
fromRight fallback _ = fallback
{-# INLINE fromRight #-}
