//! Power series: their terms, equations, recurrences and asymptotics, with proofs.
//!
//! [`Series`] answers the same questions for a root of a polynomial, for a [`Sequence`] that a
//! linear relation defines, for a diagonal (`diagwalk-diagonals`) and for lattice walks
//! (`diagwalk-walks`).
//!
//! ```
//! use diagwalk_series::{Control, Series};
//!
//! let control = Control::new();
//! let catalan = Series::root_of(&"x y^2 - y + 1".parse()?, &[1.into()], &control)?;
//! assert_eq!(catalan.nth(10, &control)?.to_string(), "16796");
//! assert_eq!(catalan.recurrence(&control)?.value().operator().order(), 1);
//! assert!(catalan.check(&"(n+1) a(n) = (4n-2) a(n-1)".parse()?, &control)?.holds());
//! assert_eq!(catalan.asymptotics(20, &control)?[0].exponent().to_string(), "-3/2");
//! # Ok::<(), diagwalk_series::Error>(())
//! ```
//!
//! The items at the root of this crate are promised. Its public modules are shared among the
//! diagwalk crates, and can change. [`source`] shows how to add a kind of series.
//!
//! # Layers
//!
//! A file imports only from its own row and those above it, and never in a circle.
//!
//! | Files | Job |
//! |---|---|
//! | `vanishing`, `bezout`, `bounds` | How many terms make a proof |
//! | `source`, `work`, `residual` | What a kind of series supplies, and predictions of work |
//! | `cache`, `solver`, `height` | A source, with what is known about it and its terms' size |
//! | `own`, `origin` | Its own terms, and how few of them start a recurrence |
//! | `equation`, `operator` | Its minimal polynomial, and its known operator |
//! | `plan`, `terms` | The choice between its own method and the recurrence, and terms by either |
//! | `search`, `lowest`, `right_factor` | Operators of lower order |
//! | `rational`, `distant`, `asymptotics` | One term, and the growth of all |
//! | `newton`, `branch`, `section`, `recurrent` | Sources: a root, every kth term, a recurrence |
//! | `reduction`, `integrality`, `digits` | Terms modulo a small prime |
//! | `distant_residue` | One term modulo a prime |
//! | `derived` | A source whose recurrence is found when it is needed |
//! | `subject`, `claim` | Claims, and their decision |
//! | `period`, `series`, `lazy`, `shared`, `root` | The questions |
//! | `identity` | The claim that a series has the terms of another |
//! | `sequence` | A series from the text of a linear relation |
#![forbid(unsafe_code)]

mod asymptotics;
mod bezout;
mod bounds;
mod branch;
mod cache;
mod claim;
pub mod derived;
mod digits;
mod distant;
mod distant_residue;
mod equation;
mod height;
pub mod identity;
mod integrality;
mod lazy;
mod lowest;
mod newton;
mod operator;
mod origin;
mod own;
mod period;
pub mod plan;
mod rational;
mod recurrent;
mod reduction;
mod residual;
pub mod right_factor;
pub mod root;
mod search;
mod section;
mod sequence;
mod series;
mod shared;
mod solver;
pub mod source;
mod subject;
mod terms;
mod vanishing;
pub mod work;

pub use claim::{Claim, Ratio, Verdict};
pub use diagwalk_asymptotics::{AsymptoticTerm, ClosedForm};
pub use diagwalk_modular::engine::LazyBiPoly;
pub use diagwalk_poly::{
    BiPoly, Control, Error, Integer, Poly, Proof, Proved, Rational, Result, Variables,
};
pub use diagwalk_recurrences::{DifferentialOperator, Recurrence, ShiftOperator};
pub use sequence::Sequence;
pub use series::Series;
pub use source::Size;

#[cfg(doctest)]
#[doc = include_str!("../README.md")]
struct Readme;
