-- | Symbols, and persistent tables keyed by them.
module Gibbon.Builtin.Symbol
  ( Sym (..), gensym, eqsym
  , empty_set, insert_set, contains_set
  , empty_hash, insert_hash, lookup_hash, contains_hash
  , empty_int_hash, insert_int_hash, lookup_int_hash
  , alloc_pdict, insert_pdict, lookup_pdict, member_pdict, fork_pdict, join_pdict
  ) where

-- | The hash of a quoted text, or the serial number of a generated name. Neither is negative.
newtype Sym = Sym Int
  deriving (Eq)

foreign import prim "gibbon::gensym" nextSymbol :: Int

gensym :: () -> Sym
gensym _ = Sym nextSymbol

eqsym :: Sym -> Sym -> Bool
eqsym (Sym a) (Sym b) = a == b

-- | A digital search tree: the path to a key follows its digits in base 4, lowest first.
data Table a = Vacant | Entry Int a (Table a) (Table a) (Table a) (Table a)

insert :: Sym -> a -> Table a -> Table a
insert (Sym key) value table = go key table
  where
    go _ Vacant = Entry key value Vacant Vacant Vacant Vacant
    go path (Entry other old a b c d)
      | other == key = Entry key value a b c d
      | otherwise = case rem path 4 of
          0 -> Entry other old (go (quot path 4) a) b c d
          1 -> Entry other old a (go (quot path 4) b) c d
          2 -> Entry other old a b (go (quot path 4) c) d
          _ -> Entry other old a b c (go (quot path 4) d)

find :: Sym -> Table a -> Maybe a
find (Sym key) table = go key table
  where
    go _ Vacant = Nothing
    go path (Entry other value a b c d)
      | other == key = Just value
      | otherwise = go (quot path 4) (case rem path 4 of { 0 -> a; 1 -> b; 2 -> c; _ -> d })

contains :: Sym -> Table a -> Bool
contains key table = maybe False (const True) (find key table)

newtype SymSet = SymSet (Table ())

empty_set :: SymSet
empty_set = SymSet Vacant

insert_set :: SymSet -> Sym -> SymSet
insert_set (SymSet table) key = SymSet (insert key () table)

contains_set :: SymSet -> Sym -> Bool
contains_set (SymSet table) key = contains key table

newtype SymHash = SymHash (Table Sym)

empty_hash :: SymHash
empty_hash = SymHash Vacant

insert_hash :: SymHash -> Sym -> Sym -> SymHash
insert_hash (SymHash table) key value = SymHash (insert key value table)

-- | A missing key looks up to itself.
lookup_hash :: SymHash -> Sym -> Sym
lookup_hash (SymHash table) key = maybe key id (find key table)

contains_hash :: SymHash -> Sym -> Bool
contains_hash (SymHash table) key = contains key table

newtype IntHash = IntHash (Table Int)

empty_int_hash :: IntHash
empty_int_hash = IntHash Vacant

insert_int_hash :: IntHash -> Sym -> Int -> IntHash
insert_int_hash (IntHash table) key value = IntHash (insert key value table)

-- | A missing key looks up to its own number.
lookup_int_hash :: IntHash -> Sym -> Int
lookup_int_hash (IntHash table) key@(Sym number) = maybe number id (find key table)

-- | Gibbon gives these dictionaries types but no meaning, and stops a program that makes one.
data PDict entry = PDict

unimplemented :: () -> a
unimplemented _ = error "PDict is not implemented, here or in Gibbon"

alloc_pdict :: () -> PDict (k, v)
alloc_pdict _ = unimplemented ()

insert_pdict :: k -> v -> PDict (k, v) -> PDict (k, v)
insert_pdict _ _ _ = unimplemented ()

lookup_pdict :: k -> PDict (k, v) -> v
lookup_pdict _ _ = unimplemented ()

member_pdict :: k -> PDict (k, v) -> Bool
member_pdict _ _ = unimplemented ()

fork_pdict :: PDict (k, v) -> (PDict (k, v), PDict (k, v))
fork_pdict _ = unimplemented ()

join_pdict :: PDict (k, v) -> PDict (k, v) -> PDict (k, v)
join_pdict _ _ = unimplemented ()
