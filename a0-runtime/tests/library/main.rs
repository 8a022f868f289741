//! The library's functions on many inputs: round trips, other implementations, and the places of mistakes.

mod mistakes;
mod round_trips;
mod secrets;

use a0_runtime::Value;
use proptest::prelude::*;
use proptest::test_runner::{RngAlgorithm, TestRng, TestRunner};

const NULL: &Value = &a0_runtime::__private::NULL;

/// Checks `law` on the same few hundred values in every run.
fn holds<S: Strategy>(values: &S, law: impl Fn(S::Value)) {
    let mut config = ProptestConfig { failure_persistence: None, ..ProptestConfig::default() };
    if std::env::var_os("PROPTEST_CASES").is_none() {
        config.cases = 400;
    }
    let mut runner = TestRunner::new_with_rng(config, TestRng::deterministic_rng(RngAlgorithm::ChaCha));
    let outcome = runner.run(values, |value| {
        law(value);
        Ok(())
    });
    outcome.unwrap();
}
