module Data.Tree
  ( Tree (..), Forest, unfoldTree, unfoldForest, unfoldTreeM, unfoldForestM
  , foldTree, flatten, levels, drawTree, drawForest
  ) where

data Tree a = Node {rootLabel :: a, subForest :: [Tree a]}
  deriving (Eq, Ord, Show, Read, Functor, Foldable, Traversable)

type Forest a = [Tree a]

instance Applicative Tree where
  pure x = Node x []
  Node f fs <*> tree@(Node x xs) = Node (f x) (map (fmap f) xs ++ map (<*> tree) fs)

instance Monad Tree where
  Node x children >>= f = case f x of Node y grown -> Node y (grown ++ map (>>= f) children)

unfoldTree :: (b -> (a, [b])) -> b -> Tree a
unfoldTree grow seed = case grow seed of (x, seeds) -> Node x (unfoldForest grow seeds)

unfoldForest :: (b -> (a, [b])) -> [b] -> [Tree a]
unfoldForest grow seeds = map (unfoldTree grow) seeds

unfoldTreeM :: Monad m => (b -> m (a, [b])) -> b -> m (Tree a)
unfoldTreeM grow seed = grow seed >>= \(x, seeds) -> fmap (Node x) (unfoldForestM grow seeds)

unfoldForestM :: Monad m => (b -> m (a, [b])) -> [b] -> m [Tree a]
unfoldForestM grow seeds = mapM (unfoldTreeM grow) seeds

foldTree :: (a -> [b] -> b) -> Tree a -> b
foldTree f (Node x children) = f x (map (foldTree f) children)

flatten :: Tree a -> [a]
flatten tree = foldr (:) [] tree

levels :: Tree a -> [[a]]
levels tree = go [tree]
  where
    go [] = []
    go level = map rootLabel level : go (concatMap subForest level)

drawTree :: Tree String -> String
drawTree tree = unlines (drawing tree)

drawForest :: [Tree String] -> String
drawForest trees = unlines (map drawTree trees)

drawing :: Tree String -> [String]
drawing (Node label children) = lines label ++ branches children
  where
    branches [] = []
    branches [child] = "|" : hang "`- " "   " child
    branches (child : rest) = "|" : hang "+- " "|  " child ++ branches rest
    hang corner margin child = case drawing child of
      [] -> []
      top : below -> (corner ++ top) : map (margin ++) below
