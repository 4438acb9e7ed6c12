module GHC.Float (Floating (..), float2Double, double2Float, int2Double, double2Int) where

import Base.Num (Floating (..))

float2Double :: Float -> Double
float2Double x = realToFrac x

double2Float :: Double -> Float
double2Float x = realToFrac x

int2Double :: Int -> Double
int2Double n = fromIntegral n

double2Int :: Double -> Int
double2Int x = truncate x
