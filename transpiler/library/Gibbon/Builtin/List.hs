module Gibbon.Builtin.List
  ( alloc_ll, is_empty_ll, cons_ll, head_ll, tail_ll, copy_ll, free_ll, free2_ll
  ) where

data List a = End | Link a (List a)

alloc_ll :: List a
alloc_ll = End

is_empty_ll :: List a -> Bool
is_empty_ll End = True
is_empty_ll (Link _ _) = False
{-# INLINE is_empty_ll #-}

cons_ll :: a -> List a -> List a
cons_ll element rest = Link element rest
{-# INLINE cons_ll #-}

head_ll :: List a -> a
head_ll (Link element _) = element
head_ll End = error "head_ll: the list is empty"
{-# INLINE head_ll #-}

tail_ll :: List a -> List a
tail_ll (Link _ rest) = rest
tail_ll End = error "tail_ll: the list is empty"
{-# INLINE tail_ll #-}

-- Lists never change and are collected, so there is nothing to copy or release.

copy_ll :: List a -> List a
copy_ll list = list

free_ll, free2_ll :: List a -> ()
free_ll _ = ()
free2_ll _ = ()
