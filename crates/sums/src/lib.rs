//! Binomial sums: their terms, recurrences, equations and asymptotics, and proofs of identities.
//!
//! ```
//! use diagwalk_sums::{BinomialSum, Control, identity};
//!
//! // Strehl's identity for the Apéry numbers.
//! let control = Control::new();
//! let apery = BinomialSum::read("Sum_{k=0..n} C(n,k)^2 C(n+k,k)^2", &control)?;
//! assert_eq!(apery.series().recurrence(&control)?.value().operator().order(), 2);
//! let claim = "a(n) = Sum_{k=0..n} C(n,k) C(n+k,k) Sum_{j=0..k} C(k,j)^3";
//! assert!(apery.series().check(&identity(claim, &control)?, &control)?.holds());
//! # Ok::<(), diagwalk_sums::Error>(())
//! ```
//!
//! # Layers
//!
//! | Files | Job |
//! |---|---|
//! | `numbers`, `atoms`, `linear` | Exact numbers, the factors of a tree, and polyhedra |
//! | `form` | The normal form of a formula, and whether it is a binomial sum |
//! | `direct` | Terms by direct summation |
//! | `eventual` | Recurrences that hold from some index on, and their sums and products |
//! | `single` | The recurrences of closed forms and single sums, by telescoping |
//! | `integral` | Constant terms of rational functions, for multiple sums and algebraic series |
//! | `pieces`, `extraction`, `recipe`, `sequence` | The choice among those, and the series |
//! | `sum`, `identity` | What a user calls |
#![forbid(unsafe_code)]

mod atoms;
mod direct;
mod eventual;
mod extraction;
mod form;
mod identity;
mod integral;
mod linear;
mod numbers;
mod pieces;
mod recipe;
mod sequence;
mod single;
mod sum;

pub use diagwalk_series::{
    AsymptoticTerm, BiPoly, Claim, ClosedForm, Control, DifferentialOperator, Error, Integer,
    LazyBiPoly, Poly, Proof, Proved, Ratio, Rational, Recurrence, Result, Series, ShiftOperator,
    Size, Verdict,
};
pub use identity::identity;
#[doc(hidden)]
pub use identity::is_identity;
pub use sum::BinomialSum;

#[cfg(doctest)]
#[doc = include_str!("../README.md")]
struct Readme;
