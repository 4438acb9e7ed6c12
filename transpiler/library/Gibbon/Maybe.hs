module Gibbon.Maybe where

import Gibbon.Prelude

data Maybe a = Just a | Nothing

isJust, isNothing :: Maybe a -> Bool
isJust (Just _) = True
isJust Nothing = False
isNothing (Just _) = False
isNothing Nothing = True

fromJust :: Maybe a -> a
fromJust (Just x) = x
fromJust Nothing = error "fromJust: Nothing"

fromMaybe :: a -> Maybe a -> a
fromMaybe _ (Just x) = x
fromMaybe fallback Nothing = fallback
