//! Answers over Q(a, b, …), from the answers over Q at values of the parameters a, b, ….
//!
//! The paper works over any field of characteristic 0. Here no algorithm knows of a parameter. The
//! caller gives a function from [`Values`] to a series, a polynomial or an operator, and the answer
//! is interpolated from what that function gives.
//!
//! | For | Use |
//! |---|---|
//! | The questions about a series | [`Family`], and [`triangle`] for its terms |
//! | Residues, composed sums and composed products | [`polynomial`] |
//! | Telescopers | [`operator`] |
//!
//! Every answer is for generic values: it is an identity over Q(a, b, …), and may fail or have no
//! meaning at special values. Every answer rests on a check at random values, so its proof is
//! [`Proof::Probabilistic`], and a control that asks to certify is refused.
//!
//! ```
//! use diagwalk_diagonals::Diagonal;
//! use diagwalk_parameters::{Control, Family, Parameters};
//!
//! let family = Family::new(&Parameters::new(&["c"])?, |values, _| {
//!     Diagonal::new(&values.bind("1/(1 - x - y - c x y)").parse()?)?.series()
//! });
//! let terms = family.terms(3, &Control::new())?;
//! assert_eq!(terms.value()[2].to_string(), "c^2 + 6*c + 6");
//! # Ok::<(), diagwalk_parameters::Error>(())
//! ```
//!
//! # The method
//!
//! An answer is a vector of polynomials in the parameters, up to a scalar. A `question` gives that
//! vector at one point of a `grid`, and a `sampler` gathers its values modulo one prime. The
//! `survey` follows one `line` for each parameter, and finds the degrees and the `homogeneity`. An
//! `image` is then interpolated on a `staircase` of points. The `lift` takes the images to Z, and
//! the `witnesses` check them.
#![forbid(unsafe_code)]

mod algorithms;
mod coefficient;
mod degrees;
mod family;
mod grid;
mod homogeneity;
mod image;
mod lift;
mod line;
mod newton;
mod prediction;
mod question;
mod relation;
mod sampler;
mod staircase;
mod survey;
mod triangle;
mod values;
mod witnesses;

pub use algorithms::{fraction, operator, polynomial};
pub use coefficient::Coefficient;
pub use diagwalk_poly::{BiPoly, Control, Error, Integer, Proof, Proved, Rational, Result};
pub use diagwalk_series::{Claim, DifferentialOperator, Series, Verdict};
pub use family::Family;
pub use lift::at_some_values;
pub use relation::{Recurrence, Relation};
pub use triangle::triangle;
pub use values::{Parameters, Values};

#[cfg(doctest)]
#[doc = include_str!("../README.md")]
struct Readme;
