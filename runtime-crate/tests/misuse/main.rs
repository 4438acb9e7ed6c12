//! rustc checks locations a second time: it accepts the goldens, and refuses each misuse of a cursor.
//! After a change of wording, `TRYBUILD=overwrite` rewrites the expected errors.

#[test]
fn goldens_are_accepted_and_misuses_are_refused() {
    let cases = trybuild::TestCases::new();
    // A pattern that matches nothing would pass.
    assert!(std::path::Path::new("../generated/const_fold/src/main.rs").exists());
    cases.pass("../generated/*/src/main.rs");
    cases.compile_fail("tests/misuse/refused/*.rs");
}
