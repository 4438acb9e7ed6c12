module Control.Parallel (par, pseq) where

import Base.Types (par, pseq)
