-- | Array text files and packed files.
module Gibbon.Builtin.Files (writePackedFile) where

import Base.Types (Vector)
import Gibbon.Builtin.Print
import Gibbon.Builtin.Text
import Gibbon.Builtin.Vector

foreign import prim "gibbon::array_input" arrayInput :: Vector Char
foreign import prim "gibbon::array_input_length" arrayInputLength :: Int
foreign import prim "gibbon::bench_input" benchInput :: Vector Char

-- | A letter for each scalar in an element of this vector.
foreign import prim "gibbon::column_kinds" columnKinds :: Vector a -> Vector Char

-- | The bits of every scalar in a file, row by row. A negative length reads all its rows.
foreign import prim "gibbon::read_columns" readColumns :: Vector Char -> Vector Char -> Int -> Vector Int

-- | The element whose scalars start at an index.
foreign import prim "gibbon::from_columns" fromColumns :: Vector Int -> Int -> a

readArrayInput :: () -> Vector a
readArrayInput _ = readArrayAt (arrayInput, arrayInputLength)

readArrayAt :: forall a. (Vector Char, Int) -> Vector a
readArrayAt (path, size) = case columnKinds (valloc 0 :: Vector a) of
  !kinds -> case readColumns path kinds size of
    !columns -> fill columns (vlength kinds) (valloc (quot (vlength columns) (vlength kinds))) 0

fill :: Vector Int -> Int -> Vector a -> Int -> Vector a
fill columns width !rows row
  | row == vlength rows = rows
  | otherwise = inplacevupdate rows row (fromColumns columns (row * width)) `seq` fill columns width rows (row + 1)

foreign import prim "gibbon::writes_headerless" writesHeaderless :: Bool
foreign import prim "file::read" readPacked :: Vector Char -> a
foreign import prim "file::write" writePacked :: Vector Char -> Bool -> a -> ()

readPackedAt :: Vector Char -> a
readPackedAt path = readPacked (decode path)

readPackedInput :: () -> a
readPackedInput _ = readPackedAt benchInput

writePackedFile :: Vector Char -> a -> ()
writePackedFile path value =
  writePacked (decode path) writesHeaderless value
    `seq` printText (text "Wrote: ") `seq` printText path `seq` printchar '\n'
