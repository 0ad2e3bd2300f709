//! Hermite reduction, creative telescoping and differential resolvents for rational functions of
//! two variables, after Bostan, Chen, Chyzak and Li (ISSAC 2010). [`multivariate_telescoper`]
//! finds operators for functions of more variables.
//!
//! ```
//! use diagwalk_telescoping::{Control, Poly, telescoper};
//!
//! // (4x - 1) ∂ₓf + 2f is a derivative in y.
//! let operator = telescoper(&"1/(y - y^2 - x)".parse()?, &Control::new())?;
//! assert_eq!(operator.value().coefficients(), [Poly::from([2]), Poly::from([-1, 4])]);
//! # Ok::<(), diagwalk_telescoping::Error>(())
//! ```
#![forbid(unsafe_code)]

mod connection;
mod factored;
mod hermite;
mod multivariate;
mod periods;
mod pointwise;
mod scaled;
pub mod several;
mod telescope;

pub use diagwalk_poly::{
    BiPoly, Control, Error, Fraction, Poly, Proof, Proved, RationalFunction, Result,
};
pub use diagwalk_recurrences::DifferentialOperator;
pub use multivariate::multivariate_telescoper;
#[doc(hidden)]
pub use periods::Periods;
pub use telescope::{certificate, hermite_reduce, resolvent, telescoper};

#[cfg(doctest)]
#[doc = include_str!("../README.md")]
struct Readme;
