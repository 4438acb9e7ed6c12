-- | Names that Rust or the runtime also has, and the rarer kinds of type.
module Awkward where

import Data.Int (Int8)
import Data.List.NonEmpty (NonEmpty (..))
import qualified Data.Map as Map

data Result = Ok {out :: Option, heap :: Maybe (), writeVec :: Int8} | Err {out :: Option} | Path
data Option = Some Vec Integer | None | View (Either () Option) | Load
newtype Vec = Vec [Result]
data ResultRef = ResultRef deriving (Eq, Ord)
data Box = Box Wide Wide Wide | Handle
data Wide = Wide Int Int Int Int Int Int Int Int Int Int Int Int Char String Bool
data From = From (Int, Int, Int, Int, Int, Int, Int, Int, Int, Int, Int, Int, String) From From From | Scope
data Never

same :: Result -> Result
same result = result

alias :: Result -> Result
alias = same

boxed :: Wide -> Box
boxed wide = Box wide wide wide

stop :: From -> (From, Ordering)
stop from = (from, LT)

absurd :: Maybe Never -> () -> Bool
absurd never _ = null never

keyed :: NonEmpty Double -> Map.Map ResultRef Double
keyed (x :| _) = Map.singleton ResultRef x

answer :: Int
answer = 42

greet :: IO ()
greet = putStrLn "hello"
