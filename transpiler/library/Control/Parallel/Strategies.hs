-- | Every value is evaluated in full, so a strategy says nothing that the compiler needs: the calls
-- that can run in parallel are found as in any other code. 'parMap' always forks.
module Control.Parallel.Strategies
  ( Eval, runEval, Strategy, using, withStrategy, r0, rseq, rpar, rdeepseq, rparWith
  , evalList, parList, parListChunk, parBuffer, parTraversable, parTuple2, parTuple3, parMap, NFData
  ) where

import Base.Types (inParallel)
import Control.DeepSeq (NFData)
import Data.Functor.Identity

infixl 0 `using`

newtype Eval a = Eval (Identity a) deriving newtype (Functor, Applicative, Monad)

type Strategy a = a -> Eval a

runEval :: Eval a -> a
runEval (Eval (Identity x)) = x
{-# INLINE runEval #-}

using :: a -> Strategy a -> a
using x strategy = runEval (strategy x)
{-# INLINE using #-}

withStrategy :: Strategy a -> a -> a
withStrategy strategy x = x `using` strategy
{-# INLINE withStrategy #-}

r0, rseq, rpar, rdeepseq :: Strategy a
r0 x = return x
rseq x = return x
rpar x = return x
rdeepseq x = return x

rparWith :: Strategy a -> Strategy a
rparWith strategy = strategy

evalList, parList :: Strategy a -> Strategy [a]
evalList _ = return
parList _ = return

parListChunk, parBuffer :: Int -> Strategy a -> Strategy [a]
parListChunk _ _ = return
parBuffer _ _ = return

parTraversable :: Strategy a -> Strategy (t a)
parTraversable _ = return

parTuple2 :: Strategy a -> Strategy b -> Strategy (a, b)
parTuple2 _ _ = return

parTuple3 :: Strategy a -> Strategy b -> Strategy c -> Strategy (a, b, c)
parTuple3 _ _ _ = return

parMap :: Strategy b -> (a -> b) -> [a] -> [b]
parMap _ f list = halve (length list) list
  where
    halve count xs
      | count <= 1 = map f (take count xs)
      | otherwise = case count `quot` 2 of
          half -> case inParallel (halve half xs) (halve (count - half) (drop half xs)) of
            (front, back) -> front ++ back
