//! Shared by the unit tests and the integration tests.

use proptest::test_runner::{Config, RngSeed};

/// Property tests that try the same cases in every run.
pub fn seeded(cases: u32) -> Config {
    Config { cases, rng_seed: RngSeed::Fixed(1991), failure_persistence: None, ..Config::default() }
}
