//! rustc checks locations a second time: it accepts the goldens, and refuses each misuse of a cursor.
//! After a change of wording, `TRYBUILD=overwrite` rewrites the expected errors.

#[test]
fn goldens_are_accepted_and_misuses_are_refused() {
    let cases = trybuild::TestCases::new();
    cases.pass("../generated/*/src/main.rs");
    cases.compile_fail("tests/misuse/refused/*.rs");
}
