//! Every diagnostic, as the compiler shows it. `TRYBUILD=overwrite` renews the expected text.

#[test]
fn diagnostics() {
    trybuild::TestCases::new().compile_fail("cases/*.rs");
}
