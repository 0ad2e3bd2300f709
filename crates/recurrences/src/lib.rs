//! Linear differential and shift operators with polynomial coefficients, and the sequences that
//! recurrences define.
//!
//! ```
//! use diagwalk_recurrences::{Control, DifferentialOperator, Poly, Recurrence};
//!
//! // (4x - 1) f' + 2f = 0, for the central binomial coefficients.
//! let ode = DifferentialOperator::new(vec![Poly::from([2]), Poly::from([-1, 4])]);
//! let recurrence = Recurrence::new(&ode.to_shift(), vec![1.into()])?;
//! let control = Control::new();
//! assert_eq!(recurrence.nth(10, &control)?.to_string(), "184756");
//! assert_eq!(recurrence.terms_mod(5, 7, &control)?, [1, 2, 6, 6, 0]);
//! # Ok::<(), diagwalk_recurrences::Error>(())
//! ```
#![forbid(unsafe_code)]

mod differential;
mod distant;
mod divisor;
mod euler;
mod existence;
pub mod giant_steps;
pub mod guess;
mod horner;
mod kind;
mod modular;
pub mod multiples;
mod operator;
mod p_adic;
mod products;
pub mod rational;
mod recurrence;
mod section;
mod sequence;
mod shift;
pub mod stream;
mod transition;
mod unroll;
mod values;
mod words;

pub use diagwalk_poly::{Control, Error, Integer, Poly, Proof, Proved, Rational, Result};
pub use kind::{Differential, Kind, Shift};
pub use operator::{DifferentialOperator, Operator, ShiftOperator};
pub use recurrence::Recurrence;
pub use unroll::Terms;

#[cfg(doctest)]
#[doc = include_str!("../README.md")]
struct Readme;
