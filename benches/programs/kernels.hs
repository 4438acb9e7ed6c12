-- | Four passes over a tree of 2^SIZE leaves. Tasks: PASS-SHAPE, such as @add1-random@.
module Main (main) where

import Data.Bits (shiftL, shiftR, (.&.))
import Harness
import Siamang ((∥))
import System.Exit (die)
import Tuning

data Exp = Lit Int | Plus Exp Exp

-- | Forks this deep, when there are cut-offs.
forkDepth :: Int
forkDepth = 8

balanced :: Int -> Int -> Exp
balanced 0 seed = Lit seed
balanced height seed = Plus (balanced (height - 1) (2 * seed)) (balanced (height - 1) (2 * seed + 1))

balancedPar :: Int -> Int -> Int -> Exp
balancedPar depth height seed
  | cutOffs && depth == 0 = balanced height seed
  | height == 0 = Lit seed
  | otherwise =
      let (a, b) = balancedPar (depth - 1) (height - 1) (2 * seed) ∥ balancedPar (depth - 1) (height - 1) (2 * seed + 1)
       in Plus a b

-- | Every split of the leaves between two subtrees is equally likely.
random :: Int -> Int -> Exp
random 1 seed = Lit (bits seed)
random leaves seed = Plus (random share (leftSeed seed)) (random (leaves - share) (rightSeed seed))
  where
    share = split leaves seed

randomPar :: Int -> Int -> Int -> Exp
randomPar depth leaves seed
  | cutOffs && depth == 0 = random leaves seed
  | leaves == 1 = Lit (bits seed)
  | otherwise =
      let share = split leaves seed
          (a, b) = randomPar (depth - 1) share (leftSeed seed) ∥ randomPar (depth - 1) (leaves - share) (rightSeed seed)
       in Plus a b

bits, leftSeed, rightSeed :: Int -> Int
bits seed = shiftR seed 33 .&. 0x7fffffff
leftSeed seed = seed * 6364136223846793005 + 1442695040888963407
rightSeed seed = seed * 2862933555777941757 + 3037000493

split :: Int -> Int -> Int
split leaves seed = 1 + shiftR (bits seed * (leaves - 1)) 31

total :: Exp -> Int
total (Lit n) = n
total (Plus a b) = total a + total b

totalPar :: Int -> Exp -> Int
totalPar depth tree | cutOffs && depth == 0 = total tree
totalPar _ (Lit n) = n
totalPar depth (Plus a b) = let (x, y) = totalPar (depth - 1) a ∥ totalPar (depth - 1) b in x + y

add1 :: Exp -> Exp
add1 (Lit n) = Lit (n + 1)
add1 (Plus a b) = Plus (add1 a) (add1 b)

add1Par :: Int -> Exp -> Exp
add1Par depth tree | cutOffs && depth == 0 = add1 tree
add1Par _ (Lit n) = Lit (n + 1)
add1Par depth (Plus a b) = let (c, d) = add1Par (depth - 1) a ∥ add1Par (depth - 1) b in Plus c d

constFold :: Exp -> Exp
constFold (Lit n) = Lit n
constFold (Plus (Lit m) (Lit n)) = Lit (m + n)
constFold (Plus a b) = Plus (constFold a) (constFold b)

constFoldPar :: Int -> Exp -> Exp
constFoldPar depth tree | cutOffs && depth == 0 = constFold tree
constFoldPar _ (Lit n) = Lit n
constFoldPar _ (Plus (Lit m) (Lit n)) = Lit (m + n)
constFoldPar depth (Plus a b) = let (c, d) = constFoldPar (depth - 1) a ∥ constFoldPar (depth - 1) b in Plus c d

-- | Depends on the shape as well as on the leaves.
checksum :: Int -> Exp -> Int
checksum acc (Lit n) = acc * 3 + n
checksum acc (Plus a b) = checksum (checksum (acc + 1) a) b

build :: String -> Int -> Exp
build "-random" size = randomPar forkDepth (shiftL 1 size) (leftSeed size)
build _ size = balancedPar forkDepth size size

main :: IO ()
main = do
  (task, size) <- arguments
  let (pass, shape) = break (== '-') task
  result <- case pass of
    "build" -> fmap (checksum 0) (timed (build shape) size)
    "sum" -> timed (totalPar forkDepth) (build shape size)
    "add1" -> fmap (checksum 0) (timed (add1Par forkDepth) (build shape size))
    "constFold" -> fmap (checksum 0) (timed (constFoldPar forkDepth) (build shape size))
    _ -> die ("no such pass: " ++ pass)
  print result
