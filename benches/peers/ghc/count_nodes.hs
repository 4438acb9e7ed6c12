module Main (main) where

import Harness
import Random
import Siamang

data Expr
  = Variable Int
  | Quote Int
  | Lambda Int Expr
  | SetBang Int Expr
  | If Expr Expr Expr
  | LetValue Int Expr Expr
  | App Expr Exprs
  | Begin Exprs

data Exprs = Done | More Expr Exprs

expr :: Int -> Int -> Expr
expr nodes seed
  | nodes == 1 = if form < 6 then Variable name else Quote name
  | form == 0 || inner == 1 = (if form == 7 then SetBang else Lambda) name (expr inner drawn)
  | form == 1 = let first = share (inner - 1) drawn in LetValue name (expr first (drawn + 1)) (expr (inner - first) (drawn + 2))
  | form == 2 && inner > 2 =
      let second = share (inner - 2) drawn
       in If (expr 1 (drawn + 1)) (expr second (drawn + 2)) (expr (inner - 1 - second) (drawn + 3))
  | form == 3 = Begin (exprs inner (drawn + 1))
  | otherwise = App (expr 1 (drawn + 1)) (exprs (inner - 1) (drawn + 2))
  where
    drawn = hash seed
    form = rem drawn 8
    name = rem drawn 1000
    inner = nodes - 1

exprs :: Int -> Int -> Exprs
exprs 0 _ = Done
exprs nodes seed = More (expr first (drawn + 1)) (exprs (nodes - first) (drawn + 2))
  where
    drawn = hash seed
    first = if rem drawn 3 == 0 then nodes else share nodes drawn

share :: Int -> Int -> Int
share limit drawn = 1 + quot (limit * drawn) 2147483648

count :: Expr -> Int
count e = case e of
  Variable _ -> 1
  Quote _ -> 1
  Lambda _ body -> 1 + count body
  SetBang _ value -> 1 + count value
  If test yes no -> 1 + count test + count yes + count no
  LetValue _ value body -> 1 + count value + count body
  App function operands -> 1 + count function + countAll operands
  Begin body -> 1 + countAll body

countAll :: Exprs -> Int
countAll Done = 0
countAll (More e rest) = count e + countAll rest

countPar :: Int -> Expr -> Int
countPar 0 e = count e
countPar depth e = case e of
  Variable _ -> 1
  Quote _ -> 1
  Lambda _ body -> 1 + countPar depth body
  SetBang _ value -> 1 + countPar depth value
  If test yes no ->
    let (a, (b, c)) = countPar (depth - 1) test ∥ countPar (depth - 1) yes ∥ countPar (depth - 1) no in 1 + a + b + c
  LetValue _ value body -> let (a, b) = countPar (depth - 1) value ∥ countPar (depth - 1) body in 1 + a + b
  App function operands -> 1 + countPar depth function + countAllPar depth operands
  Begin body -> 1 + countAllPar depth body

countAllPar :: Int -> Exprs -> Int
countAllPar _ Done = 0
countAllPar depth (More e rest) = let (a, b) = countPar (depth - 1) e ∥ countAllPar depth rest in a + b

main :: IO ()
main = do
  (_, size) <- arguments
  nodes <- timed (countPar 9) (expr size size)
  report (nodes == size) nodes
