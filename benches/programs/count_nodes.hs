-- | countNodes: a synthetic Scheme program of SIZE nodes, counted where it lies in a mapped file.
-- The task @prepare@ writes the file, and the task @open@ also times the opening of it.
module Main where

import Check
import Random
import Tuning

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

-- | Has exactly this many expressions in it.
expr :: Int -> Int -> Expr
expr nodes seed =
  let drawn = hash seed
      form = mod drawn 8
      name = mod drawn 1000
      inner = nodes - 1
      first = share (inner - 1) drawn
   in if nodes == 1 then (if form < 6 then Variable name else Quote name)
      else if form == 0 || inner == 1 then (if form == 7 then SetBang name (expr inner drawn) else Lambda name (expr inner drawn))
      else if form == 1 then LetValue name (expr first (drawn + 1)) (expr (inner - first) (drawn + 2))
      else if form == 2 && inner > 2 then
        let second = share (inner - 2) drawn
         in If (expr 1 (drawn + 1)) (expr second (drawn + 2)) (expr (inner - 1 - second) (drawn + 3))
      else if form == 3 then Begin (exprs inner (drawn + 1))
      else App (expr 1 (drawn + 1)) (exprs (inner - 1) (drawn + 2))

exprs :: Int -> Int -> Exprs
exprs nodes seed =
  if nodes == 0
    then Done
    else
      let drawn = hash seed
          first = if mod drawn 3 == 0 then nodes else share nodes drawn
       in More (expr first (drawn + 1)) (exprs (nodes - first) (drawn + 2))

-- | From 1 to the limit.
share :: Int -> Int -> Int
share limit drawn = 1 + div (limit * drawn) 2147483648

count :: Expr -> Int
count e = case e of
  Variable _ -> 1
  Quote _ -> 1
  Lambda _ body -> 1 + count body
  SetBang _ value -> 1 + count value
  If test yes no -> 1 + count test + count yes + count no
  LetValue _ value body -> 1 + count value + count body
  App function arguments -> 1 + count function + countAll arguments
  Begin body -> 1 + countAll body

countAll :: Exprs -> Int
countAll es = case es of
  Done -> 0
  More e rest -> count e + countAll rest

countPar :: Int -> Expr -> Int
countPar depth e =
  if cutOffs && depth == 0
    then count e
    else case e of
      Variable _ -> 1
      Quote _ -> 1
      Lambda _ body -> 1 + countPar depth body
      SetBang _ value -> 1 + countPar depth value
      If test yes no ->
        let (a, b, c) = countPar (depth - 1) test ∥ countPar (depth - 1) yes ∥ countPar (depth - 1) no
         in 1 + a + b + c
      LetValue _ value body ->
        let (a, b) = countPar (depth - 1) value ∥ countPar (depth - 1) body in 1 + a + b
      App function arguments -> 1 + countPar depth function + countAllPar depth arguments
      Begin body -> 1 + countAllPar depth body

countAllPar :: Int -> Exprs -> Int
countAllPar depth es = case es of
  Done -> 0
  More e rest -> let (a, b) = countPar (depth - 1) e ∥ countAllPar depth rest in a + b

gibbon_main =
  if eqBenchProg "prepare"
    then let _ = writePackedFile "program.packed" (expr sizeParam sizeParam) in 0
    else
      let open _ = readPackedFile @Expr (Just "program.packed")
          program = if eqBenchProg "open" then timeit (open ()) else open ()
          nodes = timeit (countPar 9 program)
       in checked (nodes == sizeParam) nodes
