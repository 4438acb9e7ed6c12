module Gibbon.Builtin.Print
  ( printint, printfloat, printbool, printchar, printsym, printPacked, travPacked, copyPacked
  ) where

import Base.Types (primConvert)
import Gibbon.Builtin.Symbol (Sym (..))

foreign import prim "gibbon::print_int" printint :: Int -> ()
foreign import prim "gibbon::print_float" printDouble :: Double -> ()
foreign import prim "gibbon::print_byte" printchar :: Char -> ()
foreign import prim "gibbon::print_symbol" printSymbol :: Int -> ()
foreign import prim "gibbon::print_packed" printPacked :: a -> ()

printfloat :: Float -> ()
printfloat number = printDouble (primConvert number)

printbool :: Bool -> ()
printbool truth = printchar (if truth then '1' else '0')

printsym :: Sym -> ()
printsym (Sym number) = printSymbol number

travPacked :: a -> ()
travPacked _ = ()

-- | Programs use it to help Gibbon place a value, which Siamang does unaided.
copyPacked :: a -> a
copyPacked value = value
