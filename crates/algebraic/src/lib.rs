//! Algebraic power series, given by an equation, a system or an expression: their terms,
//! recurrences and asymptotics, with proofs.
//!
//! [`Definition`] reads any of them as people write it, and [`Series::root_of`] takes a
//! polynomial. Either gives a [`Series`], which answers the same questions as for a diagonal
//! (`diagwalk-diagonals`) and for lattice walks (`diagwalk-walks`).
//!
//! ```
//! use diagwalk_algebraic::{Control, Series};
//!
//! let control = Control::new();
//! let catalan = Series::root_of(&"x y^2 - y + 1".parse()?, &[1.into()], &control)?;
//! assert_eq!(catalan.nth(10, &control)?.to_string(), "16796");
//! assert_eq!(catalan.recurrence(&control)?.value().operator().order(), 1);
//! assert!(catalan.check(&"(n+1) a(n) = (4n-2) a(n-1)".parse()?, &control)?.holds());
//! assert_eq!(catalan.asymptotics(20, &control)?[0].exponent().to_string(), "-3/2");
//! # Ok::<(), diagwalk_algebraic::Error>(())
//! ```
//!
//! # Files
//!
//! | Files | Job |
//! |---|---|
//! | `definition`, `dispatch` | The entry, and which solver takes a text |
//! | `equation` | One polynomial equation |
//! | `selection` | Expressions, which `diagwalk-expressions` evaluates |
//! | `rules`, [`system`] | A system, from its text and to its series |
//! | [`radicals`] | A series of degree at most 2, solved for |
#![forbid(unsafe_code)]

mod definition;
mod dispatch;
mod equation;
pub mod radicals;
mod rules;
mod selection;
pub mod system;

pub use definition::Definition;
pub use diagwalk_poly::Variables;
pub use diagwalk_series::{
    AsymptoticTerm, BiPoly, Claim, ClosedForm, Control, DifferentialOperator, Error, Integer,
    LazyBiPoly, Poly, Proof, Proved, Ratio, Rational, Recurrence, Result, Sequence, Series,
    ShiftOperator, Size, Verdict,
};

#[cfg(doctest)]
#[doc = include_str!("../README.md")]
struct Readme;
