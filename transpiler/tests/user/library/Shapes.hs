-- | One of each kind of type that crosses to Rust.
module Shapes where

import Data.Char (toUpper)
import Data.Foldable (toList)
import qualified Data.Map as Map
import qualified Data.Sequence as Seq
import qualified Data.Set as Set
import Data.Word (Word8)

-- | A binary tree, with a scalar between its subtrees.
data Tree = Leaf | Node Tree Int Tree

data Rose = Rose {label :: String, kids :: [Rose]}

-- Mutually recursive, and reached through a tuple and a Maybe.
data Statement = Assign (String, Term) | While Term [Statement] | Skip
data Term = Constant Double | Block Statement (Maybe Term)

data Colour = Red | Green | Blue

data Pixel = Pixel {position :: (Int, Int), colour :: Colour, alpha :: Word8}

newtype Name = Name String

-- | Not recursive itself, but it holds a type that is.
data Labelled = Labelled Name Tree

data Chain a = End | Link a (Chain a)

-- | Puts a key in its place, and shares the rest.
insert :: Int -> Tree -> Tree
insert key Leaf = Node Leaf key Leaf
insert key tree@(Node left here right) = case compare key here of
  LT -> Node (insert key left) here right
  GT -> Node left here (insert key right)
  EQ -> tree

total :: Tree -> Int
total Leaf = 0
total (Node left key right) = total left + key + total right

-- | Leans left, so that no pass over it is a loop.
spine :: Int -> Tree
spine 0 = Leaf
spine n = Node (spine (n - 1)) n Leaf

balanced :: Int -> Tree
balanced 0 = Leaf
balanced n = Node (balanced (n - 1)) 1 (balanced (n - 1))

split :: Tree -> Maybe (Tree, Int, Tree)
split Leaf = Nothing
split (Node left key right) = Just (left, key, right)

smallest :: Tree -> Int
smallest Leaf = error "an empty tree has no smallest key"
smallest (Node Leaf key _) = key
smallest (Node left _ _) = smallest left

fromKeys :: [Int] -> Tree
fromKeys = foldr insert Leaf

empty :: Tree
empty = Leaf

shout :: Rose -> Rose
shout (Rose text below) = Rose (map toUpper text) (map shout below)

assigned :: Statement -> [String]
assigned (Assign (name, term)) = name : inTerm term
  where
    inTerm (Block statement rest) = assigned statement ++ maybe [] inTerm rest
    inTerm (Constant _) = []
assigned (While _ body) = concatMap assigned body
assigned Skip = []

fade :: Bool -> Pixel -> Pixel
fade toBlue pixel = pixel {alpha = alpha pixel `div` 2, colour = if toBlue then Blue else colour pixel}

named :: String -> Tree -> Labelled
named text = Labelled (Name text)

parseDigit :: Char -> Either String Int
parseDigit c
  | c >= '0' && c <= '9' = Right (fromEnum c - 48)
  | otherwise = Left (c : " is no digit")

factorial :: Integer -> Integer
factorial n = product [1 .. n]

letters :: String -> Chain Char
letters = foldr Link End

tally :: [String] -> Map.Map String Int
tally texts = Map.fromListWith (+) [(text, 1) | text <- texts]

countOf :: String -> Map.Map String Int -> Maybe Int
countOf = Map.lookup

withEvens :: Set.Set Int -> Set.Set Int
withEvens odds = foldr (Set.insert . pred) odds (Set.toList odds)

data Json = Truth Bool () | Object (Map.Map String Json)

depth :: Json -> Int
depth (Truth _ _) = 1
depth (Object members) = 1 + maximum (0 : map depth (Map.elems members))

newtype Queue = Queue (Seq.Seq Int)

noQueue :: Queue
noQueue = Queue Seq.empty

enqueue :: Int -> Queue -> Queue
enqueue n (Queue waiting) = Queue (waiting Seq.|> n)

drain :: Queue -> [Int]
drain (Queue waiting) = toList waiting

firstLine :: FilePath -> IO String
firstLine path = takeWhile (/= '\n') <$> readFile path

-- Names that Rust keeps for itself, or cannot spell.
match, (<+>) :: Int -> Int -> Int
match self crate = self - crate
a <+> b = a + b

-- Rust cannot call these, so they are left out.
twice :: (Int -> Int) -> Int -> Int
twice f = f . f

identity :: a -> a
identity x = x
