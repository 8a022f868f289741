//! `TRYBUILD=overwrite` rewrites the expected errors.

#[test]
fn each_mistake_is_one_error() {
    trybuild::TestCases::new().compile_fail("tests/mistakes/*.rs");
}
