module GHC.Conc (par, pseq) where

import Base.Types (par, pseq)
