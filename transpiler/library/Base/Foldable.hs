{-# LANGUAGE NoImplicitPrelude #-}

-- | Containers whose elements can be visited in order.
module Base.Foldable where

import Base.List
import Base.Monad
import Base.Monoid
import Base.Num
import Base.Ord
import Base.Types

infix 4 `elem`, `notElem`

-- | A right fold that still waits for its starting value.
newtype Pending b = Pending (b -> b)

instance Semigroup (Pending b) where
  Pending f <> Pending g = Pending (\end -> f (g end))

instance Monoid (Pending b) where
  mempty = Pending (\end -> end)

-- | The same, for a left fold.
newtype Onward b = Onward (b -> b)

instance Semigroup (Onward b) where
  Onward f <> Onward g = Onward (\start -> case f start of !middle -> g middle)

instance Monoid (Onward b) where
  mempty = Onward (\start -> start)

newtype Count = Count Int

instance Semigroup Count where
  Count m <> Count n = Count (m + n)

instance Monoid Count where
  mempty = Count 0

-- | A left fold that starts from the first element.
foldNonEmpty :: Foldable t => [Char] -> (a -> a -> a) -> t a -> a
foldNonEmpty complaint f t = case foldl' step Nothing t of
  Nothing -> error complaint
  Just result -> result
  where
    step Nothing x = Just x
    step (Just acc) x = Just (f acc x)
{-# INLINE foldNonEmpty #-}

class Foldable t where
  fold :: Monoid m => t m -> m
  foldMap, foldMap' :: Monoid m => (a -> m) -> t a -> m
  foldr, foldr' :: (a -> b -> b) -> b -> t a -> b
  foldl, foldl' :: (b -> a -> b) -> b -> t a -> b
  foldr1, foldl1 :: (a -> a -> a) -> t a -> a
  toList :: t a -> [a]
  null :: t a -> Bool
  length :: t a -> Int
  elem :: Eq a => a -> t a -> Bool
  maximum, minimum :: Ord a => t a -> a
  sum, product :: Num a => t a -> a
  -- These two are not exported. A strict fold cannot stop early, but an instance can.
  anyElement :: (a -> Bool) -> t a -> Bool
  firstElement :: (a -> Bool) -> t a -> Maybe a
  fold t = foldMap (\x -> x) t
  foldMap f t = foldr (\x rest -> f x <> rest) mempty t
  foldMap' f t = foldl' (\acc x -> acc <> f x) mempty t
  foldr f end t = case foldMap (\x -> Pending (f x)) t of Pending run -> run end
  foldr' f end t = foldr f end t
  foldl f start t = case foldMap (\x -> Onward (\acc -> f acc x)) t of Onward run -> run start
  foldl' f start t = foldl f start t
  foldr1 f t = foldr1 f (toList t)
  foldl1 f t = foldNonEmpty "foldl1: empty structure" f t
  toList t = foldr (:) [] t
  null t = not (anyElement (\_ -> True) t)
  length t = case foldMap (\_ -> Count 1) t of Count n -> n
  elem x t = anyElement (x ==) t
  maximum t = foldNonEmpty "maximum: empty structure" max t
  minimum t = foldNonEmpty "minimum: empty structure" min t
  sum t = foldl' (+) 0 t
  product t = foldl' (*) 1 t
  anyElement holds t = case firstElement holds t of { Nothing -> False; Just _ -> True }
  firstElement holds t = foldl' (\found x -> case found of { Nothing | holds x -> Just x; _ -> found }) Nothing t

instance Foldable [] where
  fold = mconcat
  foldMap _ [] = mempty
  foldMap f (x : xs) = f x <> foldMap f xs
  -- Inlined, so that the rest is folded only if the step needs it.
  foldr f end list = go list
    where
      go [] = end
      go (x : xs) = f x (go xs)
  {-# INLINE foldr #-}
  foldl _ acc [] = acc
  foldl f !acc (x : xs) = foldl f (f acc x) xs
  foldr1 _ [] = error "Prelude.foldr1: empty list"
  foldr1 _ [x] = x
  foldr1 f (x : xs) = f x (foldr1 f xs)
  foldl1 _ [] = error "Prelude.foldl1: empty list"
  foldl1 f (x : xs) = foldl f x xs
  toList xs = xs
  null [] = True
  null _ = False
  length xs = foldl (\n _ -> n + 1) 0 xs
  elem _ [] = False
  elem wanted (x : xs) = wanted == x || elem wanted xs
  maximum [] = error "Prelude.maximum: empty list"
  maximum (x : xs) = foldl max x xs
  minimum [] = error "Prelude.minimum: empty list"
  minimum (x : xs) = foldl min x xs
  anyElement _ [] = False
  anyElement holds (x : xs) = holds x || anyElement holds xs
  firstElement _ [] = Nothing
  firstElement holds (x : xs) = if holds x then Just x else firstElement holds xs

instance Foldable Maybe where
  foldr f end m = maybe end (\x -> f x end) m
  foldl f start m = maybe start (f start) m

instance Foldable (Either e) where
  foldr f end m = either (\_ -> end) (\x -> f x end) m
  foldl f start m = either (\_ -> start) (f start) m

instance Foldable ((,) a) where
  foldr f end (_, x) = f x end

any, all :: Foldable t => (a -> Bool) -> t a -> Bool
any holds t = anyElement holds t
all holds t = not (anyElement (\x -> not (holds x)) t)
{-# INLINE any #-}
{-# INLINE all #-}

and, or :: Foldable t => t Bool -> Bool
and t = all (\x -> x) t
or t = any (\x -> x) t
{-# INLINE and #-}
{-# INLINE or #-}

notElem :: (Foldable t, Eq a) => a -> t a -> Bool
notElem x t = not (elem x t)
{-# INLINE notElem #-}

concat :: Foldable t => t [a] -> [a]
concat t = toList t >>= \xs -> xs
{-# INLINE concat #-}

concatMap :: Foldable t => (a -> [b]) -> t a -> [b]
concatMap f t = toList t >>= f
{-# INLINE concatMap #-}

mapM_ :: (Foldable t, Monad m) => (a -> m b) -> t a -> m ()
mapM_ f t = forEach f (toList t)
{-# INLINE mapM_ #-}

forEach :: Monad m => (a -> m b) -> [a] -> m ()
forEach _ [] = return ()
forEach f (x : xs) = f x >>= \_ -> forEach f xs

sequence_ :: (Foldable t, Monad m) => t (m a) -> m ()
sequence_ t = mapM_ (\m -> m) t
{-# INLINE sequence_ #-}

class (Functor t, Foldable t) => Traversable t where
  traverse :: Applicative f => (a -> f b) -> t a -> f (t b)
  sequenceA :: Applicative f => t (f a) -> f (t a)
  mapM :: Monad m => (a -> m b) -> t a -> m (t b)
  sequence :: Monad m => t (m a) -> m (t a)
  -- Not exported: it is @mapAccumL@, which a list does with no function for each element.
  accumulateLeft :: (s -> a -> (s, b)) -> s -> t a -> (s, t b)
  traverse f t = sequenceA (fmap f t)
  sequenceA t = traverse (\m -> m) t
  mapM f t = traverse f t
  sequence t = mapM (\m -> m) t
  accumulateLeft step start t = case traverse (\x -> Rightwards (\s -> step s x)) t of
    Rightwards run -> run start

-- | Passes a state from left to right.
newtype Rightwards s a = Rightwards (s -> (s, a))

instance Functor (Rightwards s) where
  fmap f (Rightwards run) = Rightwards (\s -> fmap f (run s))

instance Applicative (Rightwards s) where
  pure x = Rightwards (\s -> (s, x))
  Rightwards left <*> Rightwards right = Rightwards $ \s -> case left s of
    (middle, f) -> case right middle of (end, x) -> (end, f x)

instance Traversable [] where
  traverse _ [] = pure []
  traverse f (x : xs) = liftA2 (:) (f x) (traverse f xs)
  mapM _ [] = return []
  mapM f (x : xs) = f x >>= \y -> mapM f xs >>= \ys -> return (y : ys)
  accumulateLeft _ s [] = (s, [])
  accumulateLeft step s (x : xs) = case step s x of
    (next, y) -> case accumulateLeft step next xs of (end, ys) -> (end, y : ys)

instance Traversable Maybe where
  traverse _ Nothing = pure Nothing
  traverse f (Just x) = fmap Just (f x)

instance Traversable (Either e) where
  traverse _ (Left e) = pure (Left e)
  traverse f (Right x) = fmap Right (f x)

instance Traversable ((,) a) where
  traverse f (a, x) = fmap (\y -> (a, y)) (f x)
