{-# LANGUAGE NoImplicitPrelude #-}

-- | The types that the compiler knows, and the operations that cannot be written in Haskell.
module Base.Types where

infixr 9 .
infixr 3 &&
infixr 2 ||
infixr 0 $, $!, `seq`, `par`, `pseq`

data Int
data Int8
data Int16
data Int32
data Int64
data Word
data Word8
data Word16
data Word32
data Word64
data Float
data Double
data Char
data Integer

-- | A window on mutable storage.
data Vector a

data Bool = False | True

data Ordering = LT | EQ | GT

data Maybe a = Nothing | Just a

data Either a b = Left a | Right b

data NonEmpty a = a :| [a]

infixr 5 :|

type String = [Char]

-- | Text as primitives take and give it. It never changes.
type Text = Vector Char

-- | An action is a function, whose effects happen when it is called.
newtype IO a = IO (() -> a)

-- Forms of Core.

foreign import prim "form::fail" failWith :: Text -> a
foreign import prim "form::seq" seq :: a -> b -> b
foreign import prim "form::par" par :: a -> b -> b
foreign import prim "form::pseq" pseq :: a -> b -> b
foreign import prim "form::parallel" inParallel :: a -> b -> (a, b)

-- Operators. They are for the scalar types only, which their own types do not say.

foreign import prim "add" primAdd :: a -> a -> a
foreign import prim "sub" primSub :: a -> a -> a
foreign import prim "mul" primMul :: a -> a -> a
foreign import prim "negate" primNegate :: a -> a
foreign import prim "divide" primDivide :: a -> a -> a
foreign import prim "eq" primEq :: a -> a -> Bool
foreign import prim "ne" primNe :: a -> a -> Bool
foreign import prim "lt" primLt :: a -> a -> Bool
foreign import prim "le" primLe :: a -> a -> Bool
foreign import prim "gt" primGt :: a -> a -> Bool
foreign import prim "ge" primGe :: a -> a -> Bool
foreign import prim "and" primAnd :: a -> a -> a
foreign import prim "or" primOr :: a -> a -> a
foreign import prim "xor" primXor :: a -> a -> a
foreign import prim "not" primNot :: a -> a
foreign import prim "convert" primConvert :: a -> b

foreign import prim "character::from_code" chr :: Int -> Char

foreign import prim "array::empty" arrayEmpty :: Vector a
foreign import prim "array::singleton" arraySingleton :: a -> Vector a
foreign import prim "array::append" arrayAppend :: Vector a -> Vector a -> Vector a
foreign import prim "array::length" arrayLength :: Vector a -> Int
foreign import prim "array::index" arrayIndex :: Vector a -> Int -> a

-- | Performs an action.
runIO :: IO a -> a
runIO (IO action) = action ()
{-# INLINE runIO #-}

-- | What an executable does with its @main@.
runMain :: IO a -> ()
runMain main = case runIO main of !_ -> ()
{-# INLINE runMain #-}

error :: String -> a
error message = failWith (toText message)
{-# INLINE error #-}

errorWithoutStackTrace :: String -> a
errorWithoutStackTrace message = error message
{-# INLINE errorWithoutStackTrace #-}

undefined :: a
undefined = error "Prelude.undefined"
{-# INLINE undefined #-}

-- | Joins pieces of doubling length, so that it needs no mutation and its callers stay pure.
toText :: String -> Text
toText string = grow arrayEmpty string
  where
    grow text [] = text
    grow text rest = case piece (arrayLength text) rest of
      (next, later) -> grow (arrayAppend text next) later

    piece :: Int -> String -> (Text, String)
    piece _ [] = (arrayEmpty, [])
    piece size rest@(c : cs)
      | primLe size 1 = (arraySingleton c, cs)
      | otherwise = case piece half rest of
          (front, middle) -> case piece half middle of
            (back, later) -> (arrayAppend front back, later)
      where
        half = primQuot size 2

foreign import prim "int::quot" primQuot :: a -> a -> a

-- | The elements of an array, in front of a list.
prependArray :: Vector a -> [a] -> [a]
prependArray array rest = from 0
  where
    from i
      | primLt i (arrayLength array) = arrayIndex array i : from (primAdd i 1)
      | otherwise = rest

fromText :: Text -> String
fromText text = prependArray text []

ord :: Char -> Int
ord c = primConvert c
{-# INLINE ord #-}

otherwise :: Bool
otherwise = True
{-# INLINE otherwise #-}

(&&) :: Bool -> Bool -> Bool
a && b = if a then b else False
{-# INLINE (&&) #-}

(||) :: Bool -> Bool -> Bool
a || b = if a then True else b
{-# INLINE (||) #-}

not :: Bool -> Bool
not a = primNot a
{-# INLINE not #-}

id :: a -> a
id x = x
{-# INLINE id #-}

const :: a -> b -> a
const x _ = x
{-# INLINE const #-}

(.) :: (b -> c) -> (a -> b) -> a -> c
(.) f g = \x -> f (g x)
{-# INLINE (.) #-}

flip :: (a -> b -> c) -> b -> a -> c
flip f x y = f y x
{-# INLINE flip #-}

($) :: (a -> b) -> a -> b
f $ x = f x
{-# INLINE ($) #-}

($!) :: (a -> b) -> a -> b
f $! x = x `seq` f x
{-# INLINE ($!) #-}

until :: (a -> Bool) -> (a -> a) -> a -> a
until done step x = if done x then x else until done step (step x)

asTypeOf :: a -> a -> a
asTypeOf x _ = x
{-# INLINE asTypeOf #-}

fst :: (a, b) -> a
fst (a, _) = a
{-# INLINE fst #-}

snd :: (a, b) -> b
snd (_, b) = b
{-# INLINE snd #-}

curry :: ((a, b) -> c) -> a -> b -> c
curry f a b = f (a, b)
{-# INLINE curry #-}

uncurry :: (a -> b -> c) -> (a, b) -> c
uncurry f (a, b) = f a b
{-# INLINE uncurry #-}

maybe :: b -> (a -> b) -> Maybe a -> b
maybe fallback _ Nothing = fallback
maybe _ f (Just x) = f x
{-# INLINE maybe #-}

either :: (a -> c) -> (b -> c) -> Either a b -> c
either f _ (Left a) = f a
either _ g (Right b) = g b
{-# INLINE either #-}
