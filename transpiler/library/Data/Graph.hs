module Data.Graph
  ( Graph, Vertex, Edge, Bounds, Table, Tree (..), Forest
  , buildG, graphFromEdges, graphFromEdges', vertices, edges, outdegree, indegree, transposeG
  , dfs, dff, topSort, reverseTopSort, components, scc, reachable, path
  , SCC (..), stronglyConnComp, stronglyConnCompR, flattenSCC, flattenSCCs
  ) where

import Base.Mutable
import Base.Types (runIO)
import Data.Array
import Data.List (sortOn)
import qualified Data.Map as Map
import Data.Maybe (mapMaybe)
import Data.Tree

type Vertex = Int

type Edge = (Vertex, Vertex)

type Bounds = (Vertex, Vertex)

type Table a = Array Vertex a

type Graph = Table [Vertex]

buildG :: Bounds -> [Edge] -> Graph
buildG limits links = accumArray (flip (:)) [] limits links

-- | Vertices are numbered in the order of their keys. An edge to an unknown key is dropped.
graphFromEdges
  :: Ord key => [(node, key, [key])] -> (Graph, Vertex -> (node, key, [key]), key -> Maybe Vertex)
graphFromEdges nodes = (fmap (\(_, _, targets) -> mapMaybe vertex targets) table, (table !), vertex)
  where
    !table = listArray (0, length nodes - 1) (sortOn (\(_, key, _) -> key) nodes)
    !numbers = Map.fromList [(key, v) | (v, (_, key, _)) <- assocs table]
    vertex key = Map.lookup key numbers

graphFromEdges' :: Ord key => [(node, key, [key])] -> (Graph, Vertex -> (node, key, [key]))
graphFromEdges' nodes = case graphFromEdges nodes of (graph, node, _) -> (graph, node)

vertices :: Graph -> [Vertex]
vertices graph = indices graph

edges, reversedEdges :: Graph -> [Edge]
edges graph = [(v, w) | v <- vertices graph, w <- graph ! v]
reversedEdges graph = [(w, v) | (v, w) <- edges graph]

outdegree, indegree :: Graph -> Table Int
outdegree graph = fmap length graph
indegree graph = outdegree (transposeG graph)

transposeG :: Graph -> Graph
transposeG graph = buildG (bounds graph) (reversedEdges graph)

dfs :: Graph -> [Vertex] -> Forest Vertex
dfs graph roots = runIO $ do
  seen <- fillCells (length graph) False
  let visit [] = return []
      visit (v : later) = do
        isSeen <- readCell seen (index (bounds graph) v)
        if isSeen then visit later else do
          writeCell seen (index (bounds graph) v) True
          below <- visit (graph ! v)
          fmap (Node v below :) (visit later)
  visit roots

dff, components, scc :: Graph -> Forest Vertex
dff graph = dfs graph (vertices graph)
components graph = dff (buildG (bounds graph) (edges graph ++ reversedEdges graph))
scc graph = dfs graph (topSort (transposeG graph))

topSort, reverseTopSort :: Graph -> [Vertex]
topSort graph = foldl finished [] (dff graph)
  where
    finished earlier (Node v below) = v : foldl finished earlier below
reverseTopSort graph = reverse (topSort graph)

reachable :: Graph -> Vertex -> [Vertex]
reachable graph v = concatMap flatten (dfs graph [v])

path :: Graph -> Vertex -> Vertex -> Bool
path graph from to = to `elem` reachable graph from

data SCC vertex = AcyclicSCC vertex | CyclicSCC [vertex] deriving (Eq, Show, Read, Functor, Foldable)

flattenSCC :: SCC vertex -> [vertex]
flattenSCC (AcyclicSCC v) = [v]
flattenSCC (CyclicSCC vs) = vs

flattenSCCs :: [SCC vertex] -> [vertex]
flattenSCCs groups = concatMap flattenSCC groups

-- | Each component comes after those that it has edges to.
stronglyConnComp :: Ord key => [(node, key, [key])] -> [SCC node]
stronglyConnComp nodes = map (fmap (\(node, _, _) -> node)) (stronglyConnCompR nodes)

stronglyConnCompR :: Ord key => [(node, key, [key])] -> [SCC (node, key, [key])]
stronglyConnCompR nodes = case graphFromEdges' nodes of
  (graph, node) -> map (fmap node . classify graph) (scc graph)
  where
    classify graph (Node v []) | v `notElem` graph ! v = AcyclicSCC v
    classify _ tree = CyclicSCC (flatten tree)
