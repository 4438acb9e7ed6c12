-- | The arrow combinators, for functions.
module Control.Arrow
  ( arr, returnA, first, second, (***), (&&&), (>>>), (<<<), (^>>), (>>^), (<<^), (^<<)
  , left, right, (+++), (|||), app
  ) where

infixr 3 ***, &&&
infixr 2 +++, |||
infixr 1 >>>, <<<, ^>>, >>^, <<^, ^<<

arr :: (a -> b) -> a -> b
arr f = f

first :: (a -> b) -> (a, c) -> (b, c)
first f (a, c) = (f a, c)

second :: (a -> b) -> (c, a) -> (c, b)
second f (c, a) = (c, f a)

(***) :: (a -> b) -> (c -> d) -> (a, c) -> (b, d)
(f *** g) (a, c) = (f a, g c)

(&&&) :: (a -> b) -> (a -> c) -> a -> (b, c)
(f &&& g) a = (f a, g a)

(>>>) :: (a -> b) -> (b -> c) -> a -> c
f >>> g = g . f
{-# INLINE (>>>) #-}

(<<<) :: (b -> c) -> (a -> b) -> a -> c
g <<< f = g . f
{-# INLINE (<<<) #-}

left :: (a -> b) -> Either a c -> Either b c
left f = f +++ id

right :: (a -> b) -> Either c a -> Either c b
right f = id +++ f

(+++) :: (a -> b) -> (c -> d) -> Either a c -> Either b d
f +++ g = either (Left . f) (Right . g)

(|||) :: (a -> c) -> (b -> c) -> Either a b -> c
f ||| g = either f g

returnA :: a -> a
returnA x = x

(^>>), (>>^) :: (a -> b) -> (b -> c) -> a -> c
f ^>> g = g . f
f >>^ g = g . f

(<<^), (^<<) :: (b -> c) -> (a -> b) -> a -> c
g <<^ f = g . f
g ^<< f = g . f

app :: (a -> b, a) -> b
app (f, x) = f x
