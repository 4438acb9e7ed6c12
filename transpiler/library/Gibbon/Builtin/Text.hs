-- | The dialect's strings, which are vectors of bytes. It has no export list, so it adds no primitive.
module Gibbon.Builtin.Text where

import Base.Types (Vector)

-- | A fresh vector, from a literal.
foreign import prim "form::text" text :: String -> Vector Char

-- | The characters that the bytes encode in UTF-8.
foreign import prim "gibbon::decode" decode :: Vector Char -> Vector Char

foreign import prim "gibbon::print_text" printText :: Vector Char -> ()
