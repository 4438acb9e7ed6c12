{-# LANGUAGE NoImplicitPrelude #-}

-- | The 'IO' monad, the console and whole files.
--
-- An effect is put in its place by a bang pattern: a plain binding that nothing uses never runs.
module Base.IO where

import Base.Int ()
import Base.List
import Base.Monad
import Base.Monoid
import Base.Ord
import Base.Read
import Base.Show
import Base.Types

type FilePath = String

-- | The runtime's number for an open file. The first three are the standard streams.
newtype Handle = Handle Int deriving (Eq)

foreign import prim "console::put_char" consolePutChar :: Char -> ()

-- | The mode is the position of a constructor of @IOMode@.
foreign import prim "handle::open" fileOpen :: Text -> Int -> Int
foreign import prim "handle::close" fileClose :: Int -> ()
foreign import prim "handle::put_char" filePutChar :: Int -> Char -> ()
foreign import prim "handle::get_char" fileGetChar :: Int -> Char
foreign import prim "handle::get_line" fileGetLine :: Int -> Text
foreign import prim "handle::get_contents" fileGetContents :: Int -> Text

instance Functor IO where
  fmap f m = IO (\_ -> case runIO m of !x -> f x)

instance Applicative IO where
  pure x = IO (\_ -> x)
  mf <*> mx = mf >>= \f -> fmap f mx
  liftA2 f ma mb = ma >>= \a -> fmap (f a) mb
  ma *> mb = ma >>= \_ -> mb

instance Monad IO where
  m >>= k = IO (\_ -> case runIO m of !x -> runIO (k x))

instance MonadFail IO where
  fail message = ioError (userError message)

instance Semigroup a => Semigroup (IO a) where
  (<>) = liftA2 (<>)

instance Monoid a => Monoid (IO a) where
  mempty = pure mempty

newtype IOError = UserError String

instance Show IOError where
  show (UserError message) = "user error (" ++ message ++ ")"

userError :: String -> IOError
userError = UserError

ioError :: IOError -> IO a
ioError problem = IO (\_ -> error (show problem))

putChar :: Char -> IO ()
putChar c = IO (\_ -> consolePutChar c)

putStr :: String -> IO ()
putStr text = IO (\_ -> writeText text)

writeText :: String -> ()
writeText [] = ()
writeText (c : cs) = case consolePutChar c of !_ -> writeText cs

putStrLn :: String -> IO ()
putStrLn text = putStr text >> putChar '\n'

print :: Show a => a -> IO ()
print x = putStrLn (show x)

stdin, stdout, stderr :: Handle
stdin = Handle 0
stdout = Handle 1
stderr = Handle 2

hPutStr :: Handle -> String -> IO ()
hPutStr (Handle file) text = IO (\_ -> go text)
  where
    go [] = ()
    go (c : cs) = case filePutChar file c of !_ -> go cs

hGetChar :: Handle -> IO Char
hGetChar (Handle file) = IO (\_ -> fileGetChar file)

hGetLine :: Handle -> IO String
hGetLine (Handle file) = fmap fromText (IO (\_ -> fileGetLine file))

-- | Reads to the end at once.
hGetContents :: Handle -> IO String
hGetContents (Handle file) = fmap fromText (IO (\_ -> fileGetContents file))

hClose :: Handle -> IO ()
hClose (Handle file) = IO (\_ -> fileClose file)

withOpened :: FilePath -> Int -> (Handle -> IO a) -> IO a
withOpened path mode use = do
  file <- IO (\_ -> fileOpen (toText path) mode)
  use (Handle file) <* hClose (Handle file)

getChar :: IO Char
getChar = hGetChar stdin

getLine :: IO String
getLine = hGetLine stdin

getContents :: IO String
getContents = hGetContents stdin

interact :: (String -> String) -> IO ()
interact respond = getContents >>= \input -> putStr (respond input)

readFile :: FilePath -> IO String
readFile path = withOpened path 0 hGetContents

writeFile, appendFile :: FilePath -> String -> IO ()
writeFile path text = withOpened path 1 (\file -> hPutStr file text)
appendFile path text = withOpened path 2 (\file -> hPutStr file text)

readIO :: Read a => String -> IO a
readIO text = maybe (fail "Prelude.readIO: no parse") pure (readMaybe text)

readLn :: Read a => IO a
readLn = getLine >>= readIO
