//! What the translation of the Gibbon dialect refuses.

super::diagnoses! {
    dialect_fixed_forms:
        "name = \"x\"",
        "gibbon_main = (quote name, par 1, (1, 2) !!! sizeParam, readArrayFile name)";
    dialect_wide_character:
        "gibbon_main = ('λ', quote \"a\\0b\")";
    dialect_let_is_a_sequence:
        "gibbon_main =",
        "  let early = late + 1",
        "      late = 1",
        "  in early";
    dialect_literals_are_not_overloaded:
        "gibbon_main = 2.0 .*. 3";
}
