module System.Exit (ExitCode (..), exitWith, exitFailure, exitSuccess, die) where

import Base.IO (hPutStr, stderr)
import Base.Types (IO (..))

foreign import prim "process::exit" exitProcess :: Int -> ()

data ExitCode = ExitSuccess | ExitFailure Int deriving (Eq, Ord, Show, Read)

exitWith :: ExitCode -> IO a
exitWith ExitSuccess = exit 0
exitWith (ExitFailure 0) = IO (\_ -> error "exitWith: invalid argument (ExitFailure 0)")
exitWith (ExitFailure code) = exit code

exit :: Int -> IO a
exit code = IO (\_ -> case exitProcess code of !_ -> error "the program has exited")

exitFailure, exitSuccess :: IO a
exitFailure = exit 1
exitSuccess = exit 0

die :: String -> IO a
die message = hPutStr stderr (message ++ "\n") >> exitFailure
