module System.Environment (getArgs, getProgName, getEnv, lookupEnv) where

import Base.Types (IO (..), Text, fromText, toText)

foreign import prim "process::argument_count" argumentCount :: Int

-- | The program's name is at position 0.
foreign import prim "process::argument" argumentText :: Int -> Text

-- | Whether the variable is set, and its value.
foreign import prim "process::variable" variableText :: Text -> (Bool, Text)

argument :: Int -> IO String
argument position = fmap fromText (IO (\_ -> argumentText position))

getArgs :: IO [String]
getArgs = IO (\_ -> argumentCount) >>= \count -> mapM argument [1 .. count]

getProgName :: IO String
getProgName = fmap (reverse . takeWhile (/= '/') . reverse) (argument 0)

lookupEnv :: String -> IO (Maybe String)
lookupEnv name = do
  (isSet, value) <- IO (\_ -> variableText (toText name))
  return (if isSet then Just (fromText value) else Nothing)

getEnv :: String -> IO String
getEnv name = lookupEnv name >>= maybe missing return
  where
    missing = IO (\_ -> error (name ++ ": getEnv: does not exist (no environment variable)"))
