module Gibbon.ByteString where

import Gibbon.Prelude

type ByteString = Vector Char
