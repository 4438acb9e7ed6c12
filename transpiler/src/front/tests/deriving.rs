super::diagnoses! {
    enum_with_fields: "data T = A Int | B deriving Enum";
    bounded_sum_with_fields: "data T = A Int | B deriving Bounded";
    functor_over_an_argument: "data Test a = Test (a -> Bool) deriving Functor";
    foldable_function: "data Table a = Table (Int -> a) deriving Foldable";
}
