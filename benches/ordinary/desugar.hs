-- The front of a compiler: desugars a surface language, then substitutes for its free variables.
module Main (main) where

import System.Environment (getArgs)

data Surface
  = Name Int
  | Literal Int
  | Function Surface
  | Call Surface Surface
  | LetIn Surface Surface
  | AndAlso Surface Surface
  | OrElse Surface Surface
  | Unless Surface Surface

-- Variables are de Bruijn indices.
data Term = Var Int | Lit Int | Lam Term | App Term Term | If Term Term Term

next :: Int -> Int
next seed = (seed * 1103515245 + 12345) `mod` 2147483648

program :: Int -> Int -> Int -> Surface
program size binders seed
  | size <= 1 = if choice `mod` 4 == 0 then Literal (choice `mod` 100) else Name (choice `div` 4 `mod` (binders + 2))
  | otherwise = case choice `mod` 8 of
      0 -> Function (program (size - 1) (binders + 1) (next seed))
      1 -> LetIn (left binders) (right (binders + 1))
      2 -> AndAlso (left binders) (right binders)
      3 -> OrElse (left binders) (right binders)
      4 -> Unless (left binders) (right binders)
      _ -> Call (left binders) (right binders)
  where
    choice = seed `div` 256
    cut = size * (15 + choice `mod` 71) `div` 100
    left scope = program cut scope (next (seed + 1))
    right scope = program (size - cut - 1) scope (next (seed + 2))

desugar :: Surface -> Term
desugar (Name x) = Var x
desugar (Literal n) = Lit n
desugar (Function body) = Lam (desugar body)
desugar (Call f a) = App (desugar f) (desugar a)
desugar (LetIn value body) = App (Lam (desugar body)) (desugar value)
desugar (AndAlso a b) = If (desugar a) (desugar b) (Lit 0)
desugar (OrElse a b) = If (desugar a) (Lit 1) (desugar b)
desugar (Unless c a) = If (desugar c) (Lit 0) (desugar a)

shift :: Int -> Int -> Term -> Term
shift by from term = case term of
  Var x -> Var (if x >= from then x + by else x)
  Lit n -> Lit n
  Lam body -> Lam (shift by (from + 1) body)
  App f a -> App (shift by from f) (shift by from a)
  If c a b -> If (shift by from c) (shift by from a) (shift by from b)

substitute :: Term -> Int -> Term -> Term
substitute value depth term = case term of
  Var x
    | x == depth -> shift depth 0 value
    | x > depth -> Var (x - 1)
    | otherwise -> Var x
  Lit n -> Lit n
  Lam body -> Lam (substitute value (depth + 1) body)
  App f a -> App (substitute value depth f) (substitute value depth a)
  If c a b -> If (substitute value depth c) (substitute value depth a) (substitute value depth b)

freeUses :: Int -> Term -> Int
freeUses depth (Var x) = if x >= depth then 1 else 0
freeUses _ (Lit _) = 0
freeUses depth (Lam body) = freeUses (depth + 1) body
freeUses depth (App f a) = freeUses depth f + freeUses depth a
freeUses depth (If c a b) = freeUses depth c + freeUses depth a + freeUses depth b

height :: Term -> Int
height (Lam body) = 1 + height body
height (App f a) = 1 + max (height f) (height a)
height (If c a b) = 1 + maximum [height c, height a, height b]
height _ = 1

main :: IO ()
main = do
  [size, seed] <- map read <$> getArgs
  let open = desugar (program size 0 seed)
      values = [Lam (App (Var 0) (Var 1)), Lit 7, Lam (Var 0)]
      closed = foldl (\term value -> substitute value 0 term) (shift 1 1 open) values
  print (freeUses 0 open, height open)
  print (freeUses 0 closed, height closed)
