-- | Passes over the sections of a document.
module Outline (Section (..), Entry (..), dropEmpty, contents) where

import Data.List (intercalate)

data Section = Section {title :: String, wordCount :: Int, subsections :: [Section]}

-- | A line of the table of contents.
data Entry = Entry {number :: String, heading :: String, totalWords :: Int}

total :: Section -> Int
total section = wordCount section + sum (map total (subsections section))

-- | Removes the sections that have no words in or under them.
dropEmpty :: [Section] -> [Section]
dropEmpty sections =
  [ Section name count kept
  | Section name count below <- sections
  , let kept = dropEmpty below
  , count > 0 || not (null kept)
  ]

-- | Numbers the sections, down to the given depth.
contents :: Int -> [Section] -> [Entry]
contents depth = go []
  where
    go :: [Int] -> [Section] -> [Entry]
    go path sections
      | length path == depth = []
      | otherwise = concat (zipWith (\n -> entries (path ++ [n])) [1 ..] sections)
    entries path section =
      Entry (intercalate "." (map show path)) (title section) (total section) : go path (subsections section)
