-- Propositional formulas: removes implications, pushes negations in, and assigns variables one by one.
module Main (main) where

import System.Environment (getArgs)

data Formula
  = Constant Bool
  | Atom Int
  | Not Formula
  | Formula :&: Formula
  | Formula :|: Formula
  | Formula :->: Formula

next :: Int -> Int
next seed = (seed * 1103515245 + 12345) `mod` 2147483648

formula :: Int -> Int -> Formula
formula size seed
  | size <= 1 = Atom (choice `mod` 200)
  | otherwise = case choice `mod` 7 of
      0 -> Not (formula (size - 1) (next seed))
      1 -> joined (:->:)
      n -> joined (if even n then (:&:) else (:|:))
  where
    choice = seed `div` 256
    cut = size * (25 + choice `mod` 51) `div` 100
    joined connective = connective (formula cut (next (seed + 1))) (formula (size - cut - 1) (next (seed + 2)))

normalise, negated :: Formula -> Formula
normalise (Not p) = negated p
normalise (p :&: q) = normalise p :&: normalise q
normalise (p :|: q) = normalise p :|: normalise q
normalise (p :->: q) = negated p :|: normalise q
normalise p = p
negated (Constant b) = Constant (not b)
negated (Atom n) = Not (Atom n)
negated (Not p) = normalise p
negated (p :&: q) = negated p :|: negated q
negated (p :|: q) = negated p :&: negated q
negated (p :->: q) = normalise p :&: negated q

assign :: Int -> Bool -> Formula -> Formula
assign name value p = case p of
  Constant b -> Constant b
  Atom n -> if n == name then Constant value else Atom n
  Not q -> Not (assign name value q)
  q :&: r -> assign name value q :&: assign name value r
  q :|: r -> assign name value q :|: assign name value r
  q :->: r -> assign name value q :->: assign name value r

atoms :: Formula -> Int
atoms (Constant _) = 0
atoms (Atom _) = 1
atoms (Not p) = atoms p
atoms (p :&: q) = atoms p + atoms q
atoms (p :|: q) = atoms p + atoms q
atoms (p :->: q) = atoms p + atoms q

-- Whether the formula holds, and how many of its connectives do.
judge :: (Int -> Bool) -> Formula -> (Bool, Int)
judge model p = case p of
  Constant b -> (b, 0)
  Atom n -> (model n, 0)
  Not q -> case judge model q of (a, m) -> (not a, m)
  q :&: r -> both (&&) q r
  q :|: r -> both (||) q r
  q :->: r -> both (<=) q r
  where
    both connective q r = case (judge model q, judge model r) of
      ((a, m), (b, n)) -> let holds = connective a b; count = m + n + fromEnum holds in (holds, count)

main :: IO ()
main = do
  [size, seed] <- map read <$> getArgs
  let normal = normalise (formula size seed)
      assigned = foldl (\p name -> assign name (even name) p) normal [0 .. 5]
  print (atoms normal, atoms assigned)
  print [judge (\n -> n `mod` k == 0) assigned | k <- [2, 3]]
