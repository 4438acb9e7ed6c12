-- | Kinds are inferred and their annotations are not read, so these are only names to import.
module Data.Kind (Type, Constraint) where

data Type

data Constraint
