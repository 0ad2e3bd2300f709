//! Diagonals of rational functions, and constant terms of the powers of Laurent polynomials.
//!
//! [`Diagonal`] has two variables, with Algorithm 3 of Bostan, Dumont and Salvy, "Algebraic
//! Diagonals and Walks", and creative telescoping. [`MultivariateDiagonal`] and [`ConstantTerm`]
//! have any number.
//!
//! ```
//! use diagwalk_diagonals::{Control, Diagonal};
//!
//! let control = Control::new();
//! let delannoy = Diagonal::new(&"1/(1 - x - y - xy)".parse()?)?.series()?;
//! assert_eq!(*delannoy.equation(&control)?.value(), "(1 - 6x + x^2) y^2 - 1".parse()?);
//! assert_eq!(delannoy.nth(5, &control)?.to_string(), "1683");
//! # Ok::<(), diagwalk_diagonals::Error>(())
//! ```
#![forbid(unsafe_code)]

mod bounds;
mod diagonal;
mod equation;
mod expansion;
mod growth;
mod integrand;
mod laurent;
pub mod several;
mod sizes;
mod slope;
pub mod source;

pub use diagonal::Diagonal;
pub use diagwalk_poly::{Fraction, RationalFunction, Variables};
pub use diagwalk_series::{
    AsymptoticTerm, BiPoly, Claim, ClosedForm, Control, DifferentialOperator, Error, Integer,
    LazyBiPoly, Poly, Proof, Proved, Ratio, Rational, Recurrence, Result, Series, ShiftOperator,
    Size, Verdict,
};
pub use several::{ConstantTerm, MultivariateDiagonal};

#[cfg(doctest)]
#[doc = include_str!("../README.md")]
struct Readme;
