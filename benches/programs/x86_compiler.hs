-- | Five passes from expressions to x86. The input has conditionals SIZE deep, then runs of lets.
-- Its shape sets the granularity, so there are no cut-offs.
module Main (main) where

import Data.Bits (shiftR, (.&.))
import Harness
import Siamang ((∥))

-- Source

data Type = IntType | BoolType | IllTyped deriving (Eq)

data Atom = Number Int | Truth Bool | Variable Int

data Operator = Add | Subtract | Less | Equal | And | Or

data Simple = Atom Atom | Negate Atom | Not Atom | Binary Operator Atom Atom

data Exp = Result Simple | Let Int Simple Exp | If Simple Exp Exp

data Scope a = Outermost | Bound Int a (Scope a)

find :: a -> Int -> Scope a -> a
find missing _ Outermost = missing
find missing name (Bound other value outer)
  | name == other = value
  | otherwise = find missing name outer

-- Pass 1: typecheck

typeOfAtom :: Scope Type -> Atom -> Type
typeOfAtom _ (Number _) = IntType
typeOfAtom _ (Truth _) = BoolType
typeOfAtom scope (Variable name) = find IllTyped name scope

typeOfSimple :: Scope Type -> Simple -> Type
typeOfSimple scope simple = case simple of
  Atom a -> typeOfAtom scope a
  Negate a -> if has IntType a then IntType else IllTyped
  Not a -> if has BoolType a then BoolType else IllTyped
  Binary Add a b -> both IntType a b IntType
  Binary Subtract a b -> both IntType a b IntType
  Binary Less a b -> both IntType a b BoolType
  Binary Equal a b -> both IntType a b BoolType
  Binary And a b -> both BoolType a b BoolType
  Binary Or a b -> both BoolType a b BoolType
  where
    has wanted a = typeOfAtom scope a == wanted
    both wanted a b result = if has wanted a && has wanted b then result else IllTyped

typecheck :: Scope Type -> Exp -> Type
typecheck scope (Result simple) = typeOfSimple scope simple
typecheck scope (Let name simple body) = case typeOfSimple scope simple of
  IllTyped -> IllTyped
  found -> typecheck (Bound name found scope) body
typecheck scope (If test yes no) =
  let (a, b) = typecheck scope yes ∥ typecheck scope no
   in if typeOfSimple scope test == BoolType && a == b then a else IllTyped

-- Pass 2: uniqify. Each branch draws fresh names from its own half of a range.

renameAtom :: Scope Int -> Atom -> Atom
renameAtom scope (Variable name) = Variable (find name name scope)
renameAtom _ constant = constant

rename :: Scope Int -> Simple -> Simple
rename scope (Atom a) = Atom (renameAtom scope a)
rename scope (Negate a) = Negate (renameAtom scope a)
rename scope (Not a) = Not (renameAtom scope a)
rename scope (Binary operator a b) = Binary operator (renameAtom scope a) (renameAtom scope b)

uniqify :: Int -> Int -> Scope Int -> Exp -> Exp
uniqify _ _ scope (Result simple) = Result (rename scope simple)
uniqify fresh limit scope (Let name simple body) =
  Let fresh (rename scope simple) (uniqify (fresh + 1) limit (Bound name fresh scope) body)
uniqify fresh limit scope (If test yes no) =
  let middle = div (fresh + limit) 2
      (a, b) = uniqify fresh middle scope yes ∥ uniqify middle limit scope no
   in If (rename scope test) a b

-- Pass 3: explicateControl

data Tail = Return Simple | Assign Int Simple Tail | Branch Simple Int Int

-- | A labelled block, alone or with the two groups of blocks that it branches to.
data Blocks a = Last Int a | Fork Int a (Blocks a) (Blocks a)

straightLine :: Int -> Exp -> Tail
straightLine _ (Result simple) = Return simple
straightLine label (Let name simple body) = Assign name simple (straightLine label body)
straightLine label (If test _ _) = Branch test (2 * label) (2 * label + 1)

explicateControl :: Int -> Exp -> Blocks Tail
explicateControl label start = go start
  where
    go (Result _) = Last label (straightLine label start)
    go (Let _ _ body) = go body
    go (If _ yes no) =
      let (a, b) = explicateControl (2 * label) yes ∥ explicateControl (2 * label + 1) no
       in Fork label (straightLine label start) a b

-- Pass 4: selectInstructions

data Operand = Immediate Int | Rax | Named Int | Stack Int

data Opcode = Movq | Addq | Subq | Andq | Orq | Xorq | Cmpq

data Condition = IfLess | IfEqual

data Code
  = Retq
  | Jump Int
  | JumpIf Condition Int Code
  | Two Opcode Operand Operand Code
  | Negq Operand Code
  | Set Condition Operand Code

operand :: Atom -> Operand
operand (Number n) = Immediate n
operand (Truth b) = Immediate (if b then 1 else 0)
operand (Variable name) = Named name

compute :: Simple -> Operand -> Code -> Code
compute simple target next = case simple of
  Atom a -> load a next
  Negate a -> load a (Negq target next)
  Not a -> load a (Two Xorq (Immediate 1) target next)
  Binary Add a b -> load a (Two Addq (operand b) target next)
  Binary Subtract a b -> load a (Two Subq (operand b) target next)
  Binary And a b -> load a (Two Andq (operand b) target next)
  Binary Or a b -> load a (Two Orq (operand b) target next)
  Binary Less a b -> Two Cmpq (operand b) (operand a) (Set IfLess target next)
  Binary Equal a b -> Two Cmpq (operand b) (operand a) (Set IfEqual target next)
  where
    load a = Two Movq (operand a) target

select :: Tail -> Code
select (Return simple) = compute simple Rax Retq
select (Assign name simple rest) = compute simple (Named name) (select rest)
select (Branch test yes no) = compute test Rax (Two Cmpq (Immediate 1) Rax (JumpIf IfEqual yes (Jump no)))

mapBlocks :: (a -> b) -> Blocks a -> Blocks b
mapBlocks f (Last label block) = Last label (f block)
mapBlocks f (Fork label block yes no) =
  let (a, b) = mapBlocks f yes ∥ mapBlocks f no in Fork label (f block) a b

-- Pass 5: assignHomes, from one search tree of all the program's variables

data Names = NoNames | Name Int Names

data Homes = NoHomes | Home Int Int Homes Homes

-- | Ascending, because uniqify numbers in pre-order.
assigned :: Blocks Tail -> Names -> Names
assigned (Last _ block) rest = assignedIn block rest
assigned (Fork _ block yes no) rest = assignedIn block (assigned yes (assigned no rest))

assignedIn :: Tail -> Names -> Names
assignedIn (Assign name _ next) rest = Name name (assignedIn next rest)
assignedIn _ rest = rest

count :: Int -> Names -> Int
count acc NoNames = acc
count acc (Name _ rest) = count (acc + 1) rest

-- | Gives the slots from @low@ up to @high@ to the first names, and returns the others.
homes :: Int -> Int -> Names -> (Homes, Names)
homes low high names
  | low == high = (NoHomes, names)
  | otherwise = case homes low middle names of
      (left, NoNames) -> (left, NoNames)
      (left, Name name rest) -> case homes (middle + 1) high rest of
        (right, others) -> let tree = Home name middle left right in (tree, others)
  where
    middle = div (low + high) 2

home :: Homes -> Operand -> Operand
home table (Named name) = go table
  where
    go NoHomes = Named name
    go (Home other slot left right)
      | name < other = go left
      | name > other = go right
      | otherwise = Stack (-8 * (slot + 1))
home _ other = other

assignHomes :: Homes -> Code -> Code
assignHomes table code = case code of
  Retq -> Retq
  Jump label -> Jump label
  JumpIf condition label next -> JumpIf condition label (assignHomes table next)
  Two opcode from to next -> Two opcode (home table from) (home table to) (assignHomes table next)
  Negq target next -> Negq (home table target) (assignHomes table next)
  Set condition target next -> Set condition (home table target) (assignHomes table next)

compile :: Exp -> Blocks Code
compile program
  | typecheck Outermost program == IllTyped = error "the program is ill typed"
  | otherwise =
      let blocks = explicateControl 1 (uniqify 0 (2 ^ (40 :: Int)) Outermost program)
          names = assigned blocks NoNames
          (table, _) = homes 0 (count 0 names) names
       in mapBlocks (assignHomes table) (mapBlocks select blocks)

-- Input and checksum

-- | Variables 0 to 5 are numbers, 6 and 7 are truths, and each is bound many times.
generate :: Int -> Int -> Exp
generate height seed = foldr declare (conditional height (step seed)) [0 .. 7]
  where
    declare name = Let name (Atom (if name < 6 then Number name else Truth (name == 6)))

conditional :: Int -> Int -> Exp
conditional 0 seed = lets 40 seed
conditional height seed =
  If (Binary Less (number seed 0) (number seed 1)) (branch 1) (branch 2)
  where
    branch side = conditional (height - 1) (step (seed + side))

lets :: Int -> Int -> Exp
lets 0 seed = Result (Binary Add (number seed 0) (number seed 1))
lets left seed = case mod (digit seed 2) 8 of
  0 -> bindNumber (Negate (number seed 0))
  1 -> bindNumber (Binary Subtract (number seed 0) (number seed 1))
  2 -> bindTruth (Binary Less (number seed 0) (number seed 1))
  3 -> bindTruth (Binary Equal (number seed 0) (number seed 1))
  4 -> bindTruth (Binary (if even (digit seed 0) then And else Or) (Variable 6) (Variable 7))
  5 -> bindTruth (Not (Variable (6 + mod (digit seed 0) 2)))
  _ -> bindNumber (Binary Add (number seed 0) (number seed 1))
  where
    bindNumber simple = Let (mod (digit seed 3) 6) simple (lets (left - 1) (step seed))
    bindTruth simple = Let (6 + mod (digit seed 3) 2) simple (lets (left - 1) (step seed))

number :: Int -> Int -> Atom
number seed place
  | mod drawn 8 < 6 = Variable (mod drawn 8)
  | otherwise = Number drawn
  where
    drawn = digit seed place

digit :: Int -> Int -> Int
digit seed place = shiftR seed (32 + 8 * place) .&. 255

step :: Int -> Int
step seed = seed * 6364136223846793005 + 1442695040888963407

total :: Int -> Blocks Code -> Int
total acc (Last label code) = totalCode (acc + label) code
total acc (Fork label code yes no) = total (total (totalCode (acc + label) code) yes) no

totalCode :: Int -> Code -> Int
totalCode acc code = case code of
  Retq -> acc + 1
  Jump label -> acc + label
  JumpIf _ label next -> totalCode (acc + label) next
  Two _ from to next -> totalCode (acc + weight from + 3 * weight to) next
  Negq target next -> totalCode (acc + 5 * weight target) next
  Set _ target next -> totalCode (acc + 7 * weight target) next
  where
    weight (Immediate n) = n
    weight Rax = 1
    weight (Stack offset) = negate offset
    weight (Named _) = error "a variable has no home"

main :: IO ()
main = do
  (task, size) <- arguments
  result <- measure task compile total (generate size size)
  print result
