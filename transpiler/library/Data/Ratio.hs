module Data.Ratio (Ratio, Rational, (%), numerator, denominator) where

import Base.Num (Ratio (..), (%))

numerator, denominator :: Ratio a -> a
numerator (n :% _) = n
denominator (_ :% d) = d
