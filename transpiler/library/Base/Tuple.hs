{-# LANGUAGE NoImplicitPrelude #-}

-- | The instances for @()@ and tuples.
module Base.Tuple () where

import Base.Enum
import Base.Monoid
import Base.Ord
import Base.Read
import Base.Show
import Base.Types

-- | Shows a component after the bracket or comma that comes before it.
after :: Show a => Char -> a -> ShowS
after mark x rest = mark : shows x rest
{-# INLINE after #-}

-- | Reads a component after the bracket or comma that comes before it.
readAfter :: Read a => Char -> ReadS a
readAfter mark text = [result | rest <- afterMark mark text, result <- reads rest]

-- | Reads the last component, from its comma to the closing bracket.
readLast :: Read a => ReadS a
readLast text = [(x, rest) | (x, closing) <- readAfter ',' text, rest <- afterMark ')' closing]

instance Eq () where
  _ == _ = True

instance Ord () where
  compare _ _ = EQ

instance Show () where
  showsPrec _ _ = showString "()"

instance Read () where
  readsPrec _ = readParen False (\text -> [((), rest) | inside <- afterMark '(' text, rest <- afterMark ')' inside])

instance Semigroup () where
  _ <> _ = ()

instance Monoid () where
  mempty = ()

instance (Eq a, Eq b) => Eq (a, b) where
  (a, b) == (a', b') = a == a' && b == b'

instance (Ord a, Ord b) => Ord (a, b) where
  compare (a, b) (a', b') = case compare a a' of
    EQ -> compare b b'
    order -> order

instance (Show a, Show b) => Show (a, b) where
  showsPrec _ (a, b) = after '(' a . after ',' b . showChar ')'

instance (Read a, Read b) => Read (a, b) where
  readsPrec _ = readParen False $ \s0 ->
    [ ((a, b), s2)
    | (a, s1) <- readAfter '(' s0
    , (b, s2) <- readLast s1
    ]

instance (Bounded a, Bounded b) => Bounded (a, b) where
  minBound = (minBound, minBound)
  maxBound = (maxBound, maxBound)

instance (Semigroup a, Semigroup b) => Semigroup (a, b) where
  (a, b) <> (a', b') = (a <> a', b <> b')

instance (Monoid a, Monoid b) => Monoid (a, b) where
  mempty = (mempty, mempty)

instance (Eq a, Eq b, Eq c) => Eq (a, b, c) where
  (a, b, c) == (a', b', c') = a == a' && b == b' && c == c'

instance (Ord a, Ord b, Ord c) => Ord (a, b, c) where
  compare (a, b, c) (a', b', c') = compare (a, (b, c)) (a', (b', c'))

instance (Show a, Show b, Show c) => Show (a, b, c) where
  showsPrec _ (a, b, c) = after '(' a . after ',' b . after ',' c . showChar ')'

instance (Read a, Read b, Read c) => Read (a, b, c) where
  readsPrec _ = readParen False $ \s0 ->
    [ ((a, b, c), s3)
    | (a, s1) <- readAfter '(' s0
    , (b, s2) <- readAfter ',' s1
    , (c, s3) <- readLast s2
    ]

instance (Bounded a, Bounded b, Bounded c) => Bounded (a, b, c) where
  minBound = (minBound, minBound, minBound)
  maxBound = (maxBound, maxBound, maxBound)

instance (Semigroup a, Semigroup b, Semigroup c) => Semigroup (a, b, c) where
  (a, b, c) <> (a', b', c') = (a <> a', b <> b', c <> c')

instance (Monoid a, Monoid b, Monoid c) => Monoid (a, b, c) where
  mempty = (mempty, mempty, mempty)

instance (Eq a, Eq b, Eq c, Eq d) => Eq (a, b, c, d) where
  (a, b, c, d) == (a', b', c', d') =
    a == a' && b == b' && c == c' && d == d'

instance (Ord a, Ord b, Ord c, Ord d) => Ord (a, b, c, d) where
  compare (a, b, c, d) (a', b', c', d') =
    compare (a, (b, c, d)) (a', (b', c', d'))

instance (Show a, Show b, Show c, Show d) => Show (a, b, c, d) where
  showsPrec _ (a, b, c, d) =
    after '(' a . after ',' b . after ',' c . after ',' d . showChar ')'

instance (Read a, Read b, Read c, Read d) => Read (a, b, c, d) where
  readsPrec _ = readParen False $ \s0 ->
    [ ((a, b, c, d), s4)
    | (a, s1) <- readAfter '(' s0
    , (b, s2) <- readAfter ',' s1
    , (c, s3) <- readAfter ',' s2
    , (d, s4) <- readLast s3
    ]

instance (Bounded a, Bounded b, Bounded c, Bounded d) => Bounded (a, b, c, d) where
  minBound = (minBound, minBound, minBound, minBound)
  maxBound = (maxBound, maxBound, maxBound, maxBound)

instance (Semigroup a, Semigroup b, Semigroup c, Semigroup d) => Semigroup (a, b, c, d) where
  (a, b, c, d) <> (a', b', c', d') = (a <> a', b <> b', c <> c', d <> d')

instance (Monoid a, Monoid b, Monoid c, Monoid d) => Monoid (a, b, c, d) where
  mempty = (mempty, mempty, mempty, mempty)

instance (Eq a, Eq b, Eq c, Eq d, Eq e) => Eq (a, b, c, d, e) where
  (a, b, c, d, e) == (a', b', c', d', e') =
    a == a' && b == b' && c == c' && d == d' && e == e'

instance (Ord a, Ord b, Ord c, Ord d, Ord e) => Ord (a, b, c, d, e) where
  compare (a, b, c, d, e) (a', b', c', d', e') =
    compare (a, (b, c, d, e)) (a', (b', c', d', e'))

instance (Show a, Show b, Show c, Show d, Show e) => Show (a, b, c, d, e) where
  showsPrec _ (a, b, c, d, e) =
    after '(' a . after ',' b . after ',' c . after ',' d . after ',' e . showChar ')'

instance (Semigroup a, Semigroup b, Semigroup c, Semigroup d, Semigroup e) => Semigroup (a, b, c, d, e) where
  (a, b, c, d, e) <> (a', b', c', d', e') = (a <> a', b <> b', c <> c', d <> d', e <> e')

instance (Monoid a, Monoid b, Monoid c, Monoid d, Monoid e) => Monoid (a, b, c, d, e) where
  mempty = (mempty, mempty, mempty, mempty, mempty)

instance (Eq a, Eq b, Eq c, Eq d, Eq e, Eq f) => Eq (a, b, c, d, e, f) where
  (a, b, c, d, e, f) == (a', b', c', d', e', f') =
    a == a' && b == b' && c == c' && d == d' && e == e' && f == f'

instance (Ord a, Ord b, Ord c, Ord d, Ord e, Ord f) => Ord (a, b, c, d, e, f) where
  compare (a, b, c, d, e, f) (a', b', c', d', e', f') =
    compare (a, (b, c, d, e, f)) (a', (b', c', d', e', f'))

instance (Show a, Show b, Show c, Show d, Show e, Show f) => Show (a, b, c, d, e, f) where
  showsPrec _ (a, b, c, d, e, f) =
    after '(' a . after ',' b . after ',' c . after ',' d . after ',' e . after ',' f . showChar ')'

instance (Eq a, Eq b, Eq c, Eq d, Eq e, Eq f, Eq g) => Eq (a, b, c, d, e, f, g) where
  (a, b, c, d, e, f, g) == (a', b', c', d', e', f', g') =
    a == a' && b == b' && c == c' && d == d' && e == e' && f == f' && g == g'

instance (Ord a, Ord b, Ord c, Ord d, Ord e, Ord f, Ord g) => Ord (a, b, c, d, e, f, g) where
  compare (a, b, c, d, e, f, g) (a', b', c', d', e', f', g') =
    compare (a, (b, c, d, e, f, g)) (a', (b', c', d', e', f', g'))

instance (Show a, Show b, Show c, Show d, Show e, Show f, Show g) => Show (a, b, c, d, e, f, g) where
  showsPrec _ (a, b, c, d, e, f, g) =
    after '(' a . after ',' b . after ',' c . after ',' d . after ',' e . after ',' f . after ',' g . showChar ')'

-- | Shows components that have been made into text, as the widest tuples do.
bracketed :: ShowS -> [ShowS] -> ShowS
bracketed first others rest = '(' : first (go others)
  where
    go [] = ')' : rest
    go (next : later) = ',' : next (go later)

instance
  (Eq a, Eq b, Eq c, Eq d, Eq e, Eq f, Eq g, Eq h)
  => Eq (a, b, c, d, e, f, g, h) where
  (a, b, c, d, e, f, g, h) == (a', b', c', d', e', f', g', h') =
    ((a, b, c, d, e, f, g), h)
      == ((a', b', c', d', e', f', g'), h')

instance
  (Ord a, Ord b, Ord c, Ord d, Ord e, Ord f, Ord g, Ord h)
  => Ord (a, b, c, d, e, f, g, h) where
  compare (a, b, c, d, e, f, g, h) (a', b', c', d', e', f', g', h') =
    compare ((a, b, c, d, e, f, g), h)
      ((a', b', c', d', e', f', g'), h')

instance
  (Show a, Show b, Show c, Show d, Show e, Show f, Show g, Show h)
  => Show (a, b, c, d, e, f, g, h) where
  showsPrec _ (a, b, c, d, e, f, g, h) =
    bracketed (shows a) [shows b, shows c, shows d, shows e, shows f, shows g, shows h]

instance
  (Eq a, Eq b, Eq c, Eq d, Eq e, Eq f, Eq g, Eq h, Eq i)
  => Eq (a, b, c, d, e, f, g, h, i) where
  (a, b, c, d, e, f, g, h, i) == (a', b', c', d', e', f', g', h', i') =
    ((a, b, c, d, e, f, g), (h, i))
      == ((a', b', c', d', e', f', g'), (h', i'))

instance
  (Ord a, Ord b, Ord c, Ord d, Ord e, Ord f, Ord g, Ord h, Ord i)
  => Ord (a, b, c, d, e, f, g, h, i) where
  compare (a, b, c, d, e, f, g, h, i) (a', b', c', d', e', f', g', h', i') =
    compare ((a, b, c, d, e, f, g), (h, i))
      ((a', b', c', d', e', f', g'), (h', i'))

instance
  (Show a, Show b, Show c, Show d, Show e, Show f, Show g, Show h, Show i)
  => Show (a, b, c, d, e, f, g, h, i) where
  showsPrec _ (a, b, c, d, e, f, g, h, i) =
    bracketed (shows a) [shows b, shows c, shows d, shows e, shows f, shows g, shows h, shows i]

instance
  (Eq a, Eq b, Eq c, Eq d, Eq e, Eq f, Eq g, Eq h, Eq i, Eq j)
  => Eq (a, b, c, d, e, f, g, h, i, j) where
  (a, b, c, d, e, f, g, h, i, j) == (a', b', c', d', e', f', g', h', i', j') =
    ((a, b, c, d, e, f, g), (h, i, j))
      == ((a', b', c', d', e', f', g'), (h', i', j'))

instance
  (Ord a, Ord b, Ord c, Ord d, Ord e, Ord f, Ord g, Ord h, Ord i, Ord j)
  => Ord (a, b, c, d, e, f, g, h, i, j) where
  compare (a, b, c, d, e, f, g, h, i, j) (a', b', c', d', e', f', g', h', i', j') =
    compare ((a, b, c, d, e, f, g), (h, i, j))
      ((a', b', c', d', e', f', g'), (h', i', j'))

instance
  (Show a, Show b, Show c, Show d, Show e, Show f, Show g, Show h, Show i, Show j)
  => Show (a, b, c, d, e, f, g, h, i, j) where
  showsPrec _ (a, b, c, d, e, f, g, h, i, j) =
    bracketed (shows a) [shows b, shows c, shows d, shows e, shows f, shows g, shows h, shows i,
      shows j]

instance
  (Eq a, Eq b, Eq c, Eq d, Eq e, Eq f, Eq g, Eq h, Eq i, Eq j, Eq k)
  => Eq (a, b, c, d, e, f, g, h, i, j, k) where
  (a, b, c, d, e, f, g, h, i, j, k) == (a', b', c', d', e', f', g', h', i', j', k') =
    ((a, b, c, d, e, f, g), (h, i, j, k))
      == ((a', b', c', d', e', f', g'), (h', i', j', k'))

instance
  (Ord a, Ord b, Ord c, Ord d, Ord e, Ord f, Ord g, Ord h, Ord i, Ord j, Ord k)
  => Ord (a, b, c, d, e, f, g, h, i, j, k) where
  compare (a, b, c, d, e, f, g, h, i, j, k) (a', b', c', d', e', f', g', h', i', j', k') =
    compare ((a, b, c, d, e, f, g), (h, i, j, k))
      ((a', b', c', d', e', f', g'), (h', i', j', k'))

instance
  (Show a, Show b, Show c, Show d, Show e, Show f, Show g, Show h, Show i, Show j, Show k)
  => Show (a, b, c, d, e, f, g, h, i, j, k) where
  showsPrec _ (a, b, c, d, e, f, g, h, i, j, k) =
    bracketed (shows a) [shows b, shows c, shows d, shows e, shows f, shows g, shows h, shows i,
      shows j, shows k]

instance
  (Eq a, Eq b, Eq c, Eq d, Eq e, Eq f, Eq g, Eq h, Eq i, Eq j, Eq k, Eq l)
  => Eq (a, b, c, d, e, f, g, h, i, j, k, l) where
  (a, b, c, d, e, f, g, h, i, j, k, l) == (a', b', c', d', e', f', g', h', i', j', k', l') =
    ((a, b, c, d, e, f, g), (h, i, j, k, l))
      == ((a', b', c', d', e', f', g'), (h', i', j', k', l'))

instance
  (Ord a, Ord b, Ord c, Ord d, Ord e, Ord f, Ord g, Ord h, Ord i, Ord j, Ord k, Ord l)
  => Ord (a, b, c, d, e, f, g, h, i, j, k, l) where
  compare (a, b, c, d, e, f, g, h, i, j, k, l) (a', b', c', d', e', f', g', h', i', j', k', l') =
    compare ((a, b, c, d, e, f, g), (h, i, j, k, l))
      ((a', b', c', d', e', f', g'), (h', i', j', k', l'))

instance
  (Show a, Show b, Show c, Show d, Show e, Show f, Show g, Show h, Show i, Show j, Show k, Show l)
  => Show (a, b, c, d, e, f, g, h, i, j, k, l) where
  showsPrec _ (a, b, c, d, e, f, g, h, i, j, k, l) =
    bracketed (shows a) [shows b, shows c, shows d, shows e, shows f, shows g, shows h, shows i,
      shows j, shows k, shows l]

instance
  (Eq a, Eq b, Eq c, Eq d, Eq e, Eq f, Eq g, Eq h, Eq i, Eq j, Eq k, Eq l, Eq m)
  => Eq (a, b, c, d, e, f, g, h, i, j, k, l, m) where
  (a, b, c, d, e, f, g, h, i, j, k, l, m) == (a', b', c', d', e', f', g', h', i', j', k', l', m') =
    ((a, b, c, d, e, f, g), (h, i, j, k, l, m))
      == ((a', b', c', d', e', f', g'), (h', i', j', k', l', m'))

instance
  (Ord a, Ord b, Ord c, Ord d, Ord e, Ord f, Ord g, Ord h, Ord i, Ord j, Ord k, Ord l, Ord m)
  => Ord (a, b, c, d, e, f, g, h, i, j, k, l, m) where
  compare (a, b, c, d, e, f, g, h, i, j, k, l, m) (a', b', c', d', e', f', g', h', i', j', k', l', m') =
    compare ((a, b, c, d, e, f, g), (h, i, j, k, l, m))
      ((a', b', c', d', e', f', g'), (h', i', j', k', l', m'))

instance
  (Show a, Show b, Show c, Show d, Show e, Show f, Show g, Show h, Show i, Show j, Show k, Show l,
   Show m)
  => Show (a, b, c, d, e, f, g, h, i, j, k, l, m) where
  showsPrec _ (a, b, c, d, e, f, g, h, i, j, k, l, m) =
    bracketed (shows a) [shows b, shows c, shows d, shows e, shows f, shows g, shows h, shows i,
      shows j, shows k, shows l, shows m]

instance
  (Eq a, Eq b, Eq c, Eq d, Eq e, Eq f, Eq g, Eq h, Eq i, Eq j, Eq k, Eq l, Eq m, Eq n)
  => Eq (a, b, c, d, e, f, g, h, i, j, k, l, m, n) where
  (a, b, c, d, e, f, g, h, i, j, k, l, m, n) == (a', b', c', d', e', f', g', h', i', j', k', l', m', n') =
    ((a, b, c, d, e, f, g), (h, i, j, k, l, m, n))
      == ((a', b', c', d', e', f', g'), (h', i', j', k', l', m', n'))

instance
  (Ord a, Ord b, Ord c, Ord d, Ord e, Ord f, Ord g, Ord h, Ord i, Ord j, Ord k, Ord l, Ord m, Ord n)
  => Ord (a, b, c, d, e, f, g, h, i, j, k, l, m, n) where
  compare (a, b, c, d, e, f, g, h, i, j, k, l, m, n) (a', b', c', d', e', f', g', h', i', j', k', l', m', n') =
    compare ((a, b, c, d, e, f, g), (h, i, j, k, l, m, n))
      ((a', b', c', d', e', f', g'), (h', i', j', k', l', m', n'))

instance
  (Show a, Show b, Show c, Show d, Show e, Show f, Show g, Show h, Show i, Show j, Show k, Show l,
   Show m, Show n)
  => Show (a, b, c, d, e, f, g, h, i, j, k, l, m, n) where
  showsPrec _ (a, b, c, d, e, f, g, h, i, j, k, l, m, n) =
    bracketed (shows a) [shows b, shows c, shows d, shows e, shows f, shows g, shows h, shows i,
      shows j, shows k, shows l, shows m, shows n]

instance
  (Eq a, Eq b, Eq c, Eq d, Eq e, Eq f, Eq g, Eq h, Eq i, Eq j, Eq k, Eq l, Eq m, Eq n, Eq o)
  => Eq (a, b, c, d, e, f, g, h, i, j, k, l, m, n, o) where
  (a, b, c, d, e, f, g, h, i, j, k, l, m, n, o) == (a', b', c', d', e', f', g', h', i', j', k', l', m', n', o') =
    ((a, b, c, d, e, f, g), (h, i, j, k, l, m, n, o))
      == ((a', b', c', d', e', f', g'), (h', i', j', k', l', m', n', o'))

instance
  (Ord a, Ord b, Ord c, Ord d, Ord e, Ord f, Ord g, Ord h, Ord i, Ord j, Ord k, Ord l, Ord m, Ord n,
   Ord o)
  => Ord (a, b, c, d, e, f, g, h, i, j, k, l, m, n, o) where
  compare (a, b, c, d, e, f, g, h, i, j, k, l, m, n, o) (a', b', c', d', e', f', g', h', i', j', k', l', m', n', o') =
    compare ((a, b, c, d, e, f, g), (h, i, j, k, l, m, n, o))
      ((a', b', c', d', e', f', g'), (h', i', j', k', l', m', n', o'))

instance
  (Show a, Show b, Show c, Show d, Show e, Show f, Show g, Show h, Show i, Show j, Show k, Show l,
   Show m, Show n, Show o)
  => Show (a, b, c, d, e, f, g, h, i, j, k, l, m, n, o) where
  showsPrec _ (a, b, c, d, e, f, g, h, i, j, k, l, m, n, o) =
    bracketed (shows a) [shows b, shows c, shows d, shows e, shows f, shows g, shows h, shows i,
      shows j, shows k, shows l, shows m, shows n, shows o]
