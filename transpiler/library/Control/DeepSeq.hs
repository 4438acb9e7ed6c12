-- | Every value is already fully evaluated, so forcing one costs nothing.
module Control.DeepSeq (NFData (..), deepseq, force, ($!!), (<$!!>), rwhnf) where

infixr 0 $!!, `deepseq`
infixl 4 <$!!>

class NFData a where
  rnf :: a -> ()
  rnf x = rwhnf x

instance {-# OVERLAPPABLE #-} NFData a

rwhnf :: a -> ()
rwhnf x = x `seq` ()
{-# INLINE rwhnf #-}

deepseq :: a -> b -> b
deepseq x result = x `seq` result
{-# INLINE deepseq #-}

force :: a -> a
force x = x
{-# INLINE force #-}

($!!) :: (a -> b) -> a -> b
f $!! x = f $! x
{-# INLINE ($!!) #-}

(<$!!>) :: Monad m => (a -> b) -> m a -> m b
f <$!!> m = m >>= \x -> return $! f x
