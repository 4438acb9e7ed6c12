module Check where

-- | The result, unless the benchmark's own check of it failed.
checked :: Bool -> Int -> Int
checked isRight result = if isRight then result else error "wrong result"
