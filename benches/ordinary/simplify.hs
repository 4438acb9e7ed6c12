-- Differentiates a random formula and simplifies it, looking at each node's rebuilt children.
module Main (main) where

import System.Environment (getArgs)

data Expr
  = Num Int
  | Var Int
  | Neg Expr
  | Add Expr Expr
  | Mul Expr Expr
  | IfZero Expr Expr Expr

next :: Int -> Int
next seed = (seed * 1103515245 + 12345) `mod` 2147483648

formula :: Int -> Int -> Expr
formula size seed
  | size <= 1 = if even choice then Num (choice `div` 2 `mod` 4) else Var (choice `div` 2 `mod` 3)
  | kind == 0 = Neg (formula (size - 1) (next seed))
  | kind == 1 = binary (IfZero (formula 1 (next seed)))
  | kind < 6 && size < 12 = binary Mul
  | otherwise = binary Add
  where
    choice = seed `div` 256
    kind = choice `mod` 10
    cut = size * (20 + choice `mod` 61) `div` 100
    binary node = node (formula cut (next (seed + 1))) (formula (size - cut - 1) (next (seed + 2)))

derive :: Int -> Expr -> Expr
derive _ (Num _) = Num 0
derive x (Var y) = Num (if x == y then 1 else 0)
derive x (Neg a) = Neg (derive x a)
derive x (Add a b) = Add (derive x a) (derive x b)
derive x (Mul a b) = Add (Mul (derive x a) b) (Mul a (derive x b))
derive x (IfZero c a b) = IfZero c (derive x a) (derive x b)

simplify :: Expr -> Expr
simplify (Neg a) = case simplify a of
  Num n -> Num (negate n)
  Neg b -> b
  b -> Neg b
simplify (Add a b) = case (simplify a, simplify b) of
  (Num m, Num n) -> Num (m + n)
  (Num 0, d) -> d
  (c, Num 0) -> c
  (c, d) -> Add c d
simplify (Mul a b) = case (simplify a, simplify b) of
  (Num m, Num n) -> Num (m * n)
  (Num 0, _) -> Num 0
  (_, Num 0) -> Num 0
  (Num 1, d) -> d
  (c, Num 1) -> c
  (c, d) -> Mul c d
simplify (IfZero c a b) = IfZero (simplify c) (simplify a) (simplify b)
simplify leaf = leaf

eval :: Int -> Expr -> Int
eval _ (Num n) = n
eval base (Var x) = base + x
eval base (Neg a) = negate (eval base a)
eval base (Add a b) = eval base a + eval base b
eval base (Mul a b) = eval base a * eval base b
eval base (IfZero c a b) = if eval base c == 0 then eval base a else eval base b

nodes :: Expr -> Int
nodes (Neg a) = 1 + nodes a
nodes (Add a b) = 1 + nodes a + nodes b
nodes (Mul a b) = 1 + nodes a + nodes b
nodes (IfZero c a b) = 1 + nodes c + nodes a + nodes b
nodes _ = 1

main :: IO ()
main = do
  [size, seed] <- map read <$> getArgs
  let original = formula size seed
  mapM_ (\x -> let slope = simplify (derive x original) in print (nodes slope, eval 2 slope)) [0, 1, 2]
