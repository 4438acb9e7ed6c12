module System.IO
  ( IO, FilePath, Handle, stdin, stdout, stderr, IOMode (..), openFile, withFile, hClose
  , readFile, readFile', writeFile, appendFile
  , hIsEOF, isEOF, hGetChar, hGetLine, hGetContents, hGetContents'
  , hPutChar, hPutStr, hPutStrLn, hPrint, hFlush
  , BufferMode (..), hSetBuffering, TextEncoding, utf8, hSetEncoding
  , putChar, putStr, putStrLn, print, getChar, getLine, getContents, getContents', interact
  , readIO, readLn
  ) where

import Base.IO
import Base.Types (IO (..), toText)

foreign import prim "handle::flush" fileFlush :: Int -> ()
foreign import prim "handle::at_end" fileAtEnd :: Int -> Bool

data IOMode = ReadMode | WriteMode | AppendMode | ReadWriteMode deriving (Eq, Ord, Enum, Show, Read)

data BufferMode = NoBuffering | LineBuffering | BlockBuffering (Maybe Int) deriving (Eq, Ord, Show, Read)

-- | All text is UTF-8.
data TextEncoding = Utf8

openFile :: FilePath -> IOMode -> IO Handle
openFile path mode = IO (\_ -> Handle (fileOpen (toText path) (fromEnum mode)))

withFile :: FilePath -> IOMode -> (Handle -> IO a) -> IO a
withFile path mode use = withOpened path (fromEnum mode) use

readFile' :: FilePath -> IO String
readFile' = readFile

hGetContents' :: Handle -> IO String
hGetContents' = hGetContents

getContents' :: IO String
getContents' = getContents

hIsEOF :: Handle -> IO Bool
hIsEOF (Handle file) = IO (\_ -> fileAtEnd file)

isEOF :: IO Bool
isEOF = hIsEOF stdin

hPutChar :: Handle -> Char -> IO ()
hPutChar (Handle file) c = IO (\_ -> filePutChar file c)

hPutStrLn :: Handle -> String -> IO ()
hPutStrLn file text = hPutStr file text >> hPutChar file '\n'

hPrint :: Show a => Handle -> a -> IO ()
hPrint file x = hPutStrLn file (show x)

hFlush :: Handle -> IO ()
hFlush (Handle file) = IO (\_ -> fileFlush file)

-- | The runtime keeps its own buffers, and sends them before it waits for input.
hSetBuffering :: Handle -> BufferMode -> IO ()
hSetBuffering _ _ = return ()

utf8 :: TextEncoding
utf8 = Utf8

hSetEncoding :: Handle -> TextEncoding -> IO ()
hSetEncoding _ _ = return ()
