//! Singularity analysis, with every numerical step in ball arithmetic. This crate exists for the
//! other diagwalk crates, and can change in any release. Only [`AsymptoticTerm`] and
//! [`ClosedForm`], which those crates hand on, keep their interface.
//!
//! [`analyse`] finds how the coefficients of an algebraic series grow. The paper does not treat
//! this question. The files are best read in this order:
//!
//! | File | Job |
//! |---|---|
//! | `input` | What is asked: the series, the terms of it that are kept, and the digits |
//! | `analysis` | Tries the candidate singularities, from the origin outwards |
//! | `curve` | Bounds and isolates the roots of the minimal polynomial at a point |
//! | `continuation` | Continues the series along a path |
//! | `expansion` | Reads the first singular term off a small circle about a candidate |
//! | `binomial` | Gives that term at once for a root of a rational function |
//! | `edge` | Gives the exact equation of a coefficient, which can prove it to be 0 |
//! | `closed_form` | Writes the constant in radicals |
//! | `differential` | Has [`expand`], which works from a differential equation instead |
//! | `square_root` | Gives later terms where that equation would leave them free |
//! | `contribution` | Holds a term of the answer |
//! | `recognition` | Guesses a closed form for its constant, where none is proved |
//! | `term`, `decimal`, `base` | Round it |
//! | `monomial`, `constant` | Compute with the constants of a claimed formula |
//!
//! The module [`critical`] does without the minimal polynomial, for diagonals and walks.
#![forbid(unsafe_code)]

mod analysis;
mod base;
mod binomial;
mod closed_form;
mod constant;
mod continuation;
mod contribution;
pub mod critical;
mod curve;
mod decimal;
mod differential;
mod edge;
mod expansion;
mod input;
mod monomial;
mod recognition;
mod square_root;
mod term;

pub use analysis::analyse;
pub use closed_form::ClosedForm;
pub use constant::{Comparison, Constant};
pub use contribution::Contribution;
pub use differential::{Equation, Request, Sign, check_count, expand};
pub use input::{Branch, Sampling, check_digits};
pub use recognition::{RECOGNITION_DIGITS, RecognizedForm};
pub use square_root::{are_square_roots, expand_square_roots};
pub use term::{AsymptoticTerm, round};
