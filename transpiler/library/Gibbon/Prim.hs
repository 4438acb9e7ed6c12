-- | The primitives are always in scope, so this module has nothing to add.
module Gibbon.Prim where
