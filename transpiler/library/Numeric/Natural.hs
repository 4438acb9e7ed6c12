module Numeric.Natural (Natural) where

newtype Natural = Natural Integer deriving newtype (Eq, Ord, Show, Real, Integral)

natural :: Integer -> Natural
natural n = if n < 0 then error "arithmetic underflow" else Natural n

instance Num Natural where
  Natural a + Natural b = Natural (a + b)
  Natural a - Natural b = natural (a - b)
  Natural a * Natural b = Natural (a * b)
  abs n = n
  signum (Natural n) = Natural (signum n)
  fromInteger = natural

instance Read Natural where
  readsPrec precedence text = [(Natural n, rest) | (n, rest) <- readsPrec precedence text, n >= 0]

instance Enum Natural where
  succ n = n + 1
  pred n = n - 1
  toEnum = fromIntegral
  fromEnum = fromIntegral
  enumFrom n = n : enumFrom (n + 1)
  enumFromThen (Natural n) (Natural next) = map Natural (takeWhile (>= 0) [n, next ..])
  enumFromTo (Natural n) (Natural end) = map Natural [n .. end]
  enumFromThenTo (Natural n) (Natural next) (Natural end) = map Natural [n, next .. end]
