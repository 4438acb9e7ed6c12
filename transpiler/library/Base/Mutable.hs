-- | Storage that can be written to, and the monad that keeps the writes inside a pure function.
module Base.Mutable where

import Base.Monad (Applicative (liftA2))
import Base.Types

foreign import prim "vector::alloc" cellsAlloc :: Int -> Vector a
foreign import prim "array::filled" cellsFilled :: Int -> a -> Vector a
foreign import prim "array::read" cellsGet :: Vector a -> Int -> a
foreign import prim "vector::set" cellsSet :: Vector a -> Int -> a -> ()

-- | Writes the second over the first.
foreign import prim "vector::copy" cellsCopy :: Vector a -> Vector a -> ()

-- | Cells for one task to write to for long: what it overwrites is freed.
foreign import prim "array::thaw" cellsThaw :: Vector a -> Vector a
foreign import prim "array::reference" cellsReference :: a -> Vector a

foreign import prim "array::freeze" cellsFreeze :: Vector a -> Vector a
foreign import prim "vector::slice" cellsSlice :: Vector a -> Int -> Int -> Vector a

-- | Cells that are yet to be written.
newCells :: Int -> IO (Vector a)
newCells count = IO (\_ -> cellsAlloc count)
{-# INLINE newCells #-}

fillCells :: Int -> a -> IO (Vector a)
fillCells count x = IO (\_ -> cellsFilled count x)
{-# INLINE fillCells #-}

newCell :: a -> IO (Vector a)
newCell x = IO (\_ -> cellsReference x)
{-# INLINE newCell #-}

thawCells :: Vector a -> IO (Vector a)
thawCells cells = IO (\_ -> cellsThaw cells)
{-# INLINE thawCells #-}

readCell :: Vector a -> Int -> IO a
readCell cells i = IO (\_ -> cellsGet cells i)
{-# INLINE readCell #-}

writeCell :: Vector a -> Int -> a -> IO ()
writeCell cells i x = IO (\_ -> cellsSet cells i x)
{-# INLINE writeCell #-}

modifyCell :: Vector a -> Int -> (a -> a) -> IO ()
modifyCell cells i f = readCell cells i >>= \x -> writeCell cells i (f x)
{-# INLINE modifyCell #-}

copyCells :: Vector a -> IO (Vector a)
copyCells cells = do
  copy <- newCells (arrayLength cells)
  IO (\_ -> cellsCopy copy cells)
  return copy

-- | Takes elements until the cells are full.
listCells :: Int -> [a] -> IO (Vector a)
listCells count elements = do
  cells <- newCells count
  let fill i list
        | i >= count = return cells
        | otherwise = case list of
            [] -> return cells
            x : xs -> writeCell cells i x >> fill (i + 1) xs
  fill 0 elements

-- | The cells that an action gives, which nothing may write to afterwards.
frozen :: IO (Vector a) -> Vector a
frozen make = case runIO make of !cells -> cellsFreeze cells
{-# INLINE frozen #-}

data RealWorld

newtype ST s a = ST (IO a)

unST :: ST s a -> IO a
unST (ST action) = action
{-# INLINE unST #-}

instance Functor (ST s) where
  fmap f m = ST (fmap f (unST m))

instance Applicative (ST s) where
  pure x = ST (pure x)
  mf <*> mx = mf >>= \f -> fmap f mx
  liftA2 f ma mb = ma >>= \a -> fmap (f a) mb
  ma *> mb = ma >>= \_ -> mb

instance Monad (ST s) where
  m >>= k = ST (unST m >>= \x -> unST (k x))

instance MonadFail (ST s) where
  fail message = ST (IO (\_ -> error message))
