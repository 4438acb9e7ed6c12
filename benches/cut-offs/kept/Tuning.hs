module Tuning where

-- | Whether the programs switch to sequential code near the leaves.
cutOffs :: Bool
cutOffs = True
