-- | Values in packed files. Any type that holds no function can be stored.
module Siamang.File (readPackedFile, writePackedFile, writeGibbonFile) where

import Base.Types (IO (..), Text, toText)

foreign import prim "file::read" readFrom :: Text -> a
foreign import prim "file::write" writeTo :: Text -> Bool -> a -> ()

-- | Reads a file in Siamang's format or in Gibbon's. It must not change while the value is in use.
readPackedFile :: FilePath -> IO a
readPackedFile path = IO (\_ -> readFrom (toText path))

writePackedFile :: FilePath -> a -> IO ()
writePackedFile path value = IO (\_ -> writeTo (toText path) False value)

-- | Writes Gibbon's format, which has no header and keeps no sharing.
writeGibbonFile :: FilePath -> a -> IO ()
writeGibbonFile path value = IO (\_ -> writeTo (toText path) True value)
