{-# LANGUAGE CPP, NoImplicitPrelude #-}

-- | The instances for 'Double' and 'Float'.
module Base.Float () where

import Base.Enum
import Base.Integer
import Base.Num
import Base.Ord
import Base.Read
import Base.Show
import Base.Types

foreign import prim "float::abs" floatAbs :: a -> a
foreign import prim "float::sqrt" floatSqrt :: a -> a
foreign import prim "float::exp" floatExp :: a -> a
foreign import prim "float::exp_m1" floatExpm1 :: a -> a
foreign import prim "float::ln" floatLog :: a -> a
foreign import prim "float::ln_1p" floatLog1p :: a -> a
foreign import prim "float::pow" floatPow :: a -> a -> a
foreign import prim "float::sin" floatSin :: a -> a
foreign import prim "float::cos" floatCos :: a -> a
foreign import prim "float::tan" floatTan :: a -> a
foreign import prim "float::asin" floatAsin :: a -> a
foreign import prim "float::acos" floatAcos :: a -> a
foreign import prim "float::atan" floatAtan :: a -> a
foreign import prim "float::sinh" floatSinh :: a -> a
foreign import prim "float::cosh" floatCosh :: a -> a
foreign import prim "float::tanh" floatTanh :: a -> a
foreign import prim "float::asinh" floatAsinh :: a -> a
foreign import prim "float::acosh" floatAcosh :: a -> a
foreign import prim "float::atanh" floatAtanh :: a -> a
foreign import prim "float::floor" floatFloor :: a -> a
foreign import prim "float::ceil" floatCeiling :: a -> a
foreign import prim "float::round" floatRound :: a -> a
foreign import prim "float::trunc" floatTruncate :: a -> a
foreign import prim "float::decode" floatDecode :: a -> (Int, Int)
foreign import prim "float::scale" floatScale :: a -> Int -> a
foreign import prim "float::to_decimal" floatDecimal :: a -> (Int, Int)
foreign import prim "float::show" floatText :: a -> Text
foreign import prim "float::parse_f32" parseFloat :: Text -> Float
foreign import prim "float::parse_f64" parseDouble :: Text -> Double
foreign import prim "integer::to_double" integerToDouble :: Integer -> Double
foreign import prim "integer::ratio_to_f32" ratioToFloat :: Integer -> Integer -> Float
foreign import prim "integer::ratio_to_f64" ratioToDouble :: Integer -> Integer -> Double

#define FLOATING(T, DIGITS, LOWEST, HIGHEST, FROM_RATIO, PARSE) \
instance Eq T where { (==) = primEq; (/=) = primNe }; \
instance Ord T where { compare = primCompare; (<) = primLt; (<=) = primLe; (>) = primGt; (>=) = primGe }; \
instance Show T where { showsPrec = showsFloating }; \
instance Read T where { readsPrec = readsFloating PARSE }; \
instance Real T where { toRational = exactValue; convertReal x = fromMachineDouble (primConvert x) }; \
instance Num T where \
  { (+) = primAdd; (-) = primSub; (*) = primMul; negate = primNegate; abs = floatAbs \
  ; signum x = if x > 0 then 1 else if x < 0 then negate 1 else x \
  ; fromInteger n = primConvert (integerToDouble n); fromMachineInt = primConvert; fromMachineWord = primConvert }; \
instance Fractional T where \
  { (/) = primDivide; fromRational (n :% d) = FROM_RATIO n d; fromMachineDouble = primConvert }; \
instance Floating T where \
  { pi = 3.14159265358979323846; sqrt = floatSqrt; (**) = floatPow \
  ; exp = floatExp; expm1 = floatExpm1; log = floatLog; log1p = floatLog1p \
  ; sin = floatSin; cos = floatCos; tan = floatTan \
  ; asin = floatAsin; acos = floatAcos; atan = floatAtan \
  ; sinh = floatSinh; cosh = floatCosh; tanh = floatTanh \
  ; asinh = floatAsinh; acosh = floatAcosh; atanh = floatAtanh }; \
instance RealFrac T where \
  { truncate x = truncateDouble (primConvert x); properFraction x = (truncate x, fractionOf x) \
  ; round x = truncate (floatRound x); floor x = truncate (floatFloor x) \
  ; ceiling x = truncate (floatCeiling x) }; \
instance RealFloat T where \
  { floatRadix _ = 2; floatDigits _ = DIGITS; floatRange _ = (LOWEST, HIGHEST); isIEEE _ = True \
  ; decodeFloat x = case floatDecode x of { (m, e) -> (toInteger m, e) } \
  ; encodeFloat m e = floatScale (fromInteger m) e; scaleFloat by x = floatScale x by \
  ; isNaN x = x /= x; isInfinite x = abs x == 1 / 0; isNegativeZero x = x == 0 && 1 / x < 0 \
  ; isDenormalized x = x /= 0 && snd (floatDecode x) < LOWEST - DIGITS; toDecimal = floatDecimal }; \
instance Enum T where \
  { succ x = x + 1; pred x = x - 1; toEnum = primConvert; fromEnum = primConvert \
  ; enumFrom x = fractionsFrom x 1; enumFromThen x next = fractionsFrom x (next - x) \
  ; enumFromTo x end = fractionsTo x 1 end; enumFromThenTo x next end = fractionsTo x (next - x) end }

FLOATING(Float, 24, -125, 128, ratioToFloat, parseFloat)
FLOATING(Double, 53, -1021, 1024, ratioToDouble, parseDouble)

showsFloating :: RealFloat a => Int -> a -> ShowS
showsFloating precedence x rest =
  showParen (precedence > 6 && (x < 0 || isNegativeZero x)) (prependArray (floatText x)) rest

fractionOf :: RealFloat a => a -> a
fractionOf x = if x == 0 || isInfinite x then 0 else x - floatTruncate x

exactValue :: RealFloat a => a -> Rational
exactValue x = case decodeFloat x of
  (m, e)
    | e >= 0 -> integerShiftLeft m e :% 1
    | otherwise -> reduce m (integerShiftLeft 1 (negate e))
