//! What the tests and benchmarks share: inputs, naive oracles, and the paper's tables.

pub mod families;
pub mod naive;
pub mod random;
pub mod tables;

#[cfg(doctest)]
#[doc = include_str!("../../docs/crates.md")]
struct Manual;
