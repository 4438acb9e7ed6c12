module Gibbon.Prelude where

maxInt, minInt :: Int -> Int -> Int
maxInt a b = if a > b then a else b
minInt a b = if a < b then a else b

maxFloat, minFloat :: Float -> Float -> Float
maxFloat a b = if a .>. b then a else b
minFloat a b = if a .<. b then a else b

float_abs :: Float -> Float
float_abs x = if x .<. 0.0 then 0.0 .-. x else x

compare_int :: Int -> Int -> Int
compare_int a b
  | a < b = -1
  | a > b = 1
  | True = 0

compare_float :: Float -> Float -> Int
compare_float a b
  | a .<. b = -1
  | a .>. b = 1
  | True = 0

print_check :: Bool -> ()
print_check passed = if passed then printsym (quote "OK\n") else printsym (quote "Err\n")

print_newline, print_space :: () -> ()
print_newline _ = printchar '\n'
print_space _ = printchar ' '
