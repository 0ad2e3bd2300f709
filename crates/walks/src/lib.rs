//! Bridges, excursions and meanders of walks on the line: Section 6 of Bostan, Dumont and Salvy,
//! "Algebraic Diagonals and Walks".
//!
//! ```
//! use diagwalk_walks::{Control, Kind, Walks};
//!
//! let control = Control::new();
//! let motzkin = Walks::new(&"-1, 0, 1".parse()?).series(Kind::Excursions)?;
//! assert_eq!(motzkin.terms_mod(7, 101, &control)?, [1, 1, 2, 4, 9, 21, 51]);
//! assert_eq!(motzkin.equation(&control)?.value().bidegree(), (2, 2));
//! # Ok::<(), diagwalk_walks::Error>(())
//! ```
//!
//! A [`StepSet`] may also have steps (a, b) that add a to the length, and walks may end at any
//! altitude.
//!
//! # Layers
//!
//! A file imports only from its own row and those above it, and never in a circle.
//!
//! | Files | Job |
//! |---|---|
//! | `options`, `read`, `steps`, `weights` | Which walks are counted, and how many there can be |
//! | `kernel`, `constant_terms` | Their kernel, and the diagonals that come from it |
//! | `relaxed`, `truncated`, `lift` | Series modulo a word, and exact terms from those |
//! | `platypus`, `raised` | The equations, and the walks that end above 0 |
//! | `direct`, `exponential`, `hensel` | Terms, by three methods |
//! | `bridges`, `confined`, `walks` | The sources, and the choice among them |
#![forbid(unsafe_code)]

mod bridges;
mod confined;
mod constant_terms;
mod direct;
mod exponential;
mod hensel;
mod kernel;
mod lattice;
mod lift;
mod options;
mod platypus;
mod raised;
mod read;
mod relaxed;
mod steps;
mod truncated;
mod walks;
mod weights;

pub use diagwalk_series::{
    AsymptoticTerm, BiPoly, Claim, ClosedForm, Control, DifferentialOperator, Error, Integer,
    LazyBiPoly, Poly, Proof, Proved, Ratio, Rational, Recurrence, Result, Series, ShiftOperator,
    Size, Verdict,
};
pub use lattice::LatticeWalks;
pub use options::{Kind, Method};
pub use steps::StepSet;
pub use walks::Walks;

#[cfg(doctest)]
#[doc = include_str!("../README.md")]
struct Readme;
