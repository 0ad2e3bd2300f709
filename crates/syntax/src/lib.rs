//! Text as people type and paste it, read into trees. This crate exists for the other diagwalk
//! crates, and its interface can change in any release.
//!
//! Text is read in one direction. The lexer turns every character into a token or white space, or
//! refuses it. The grammar turns every token into a part of the tree, or refuses it. The only
//! tokens that leave no trace are the phrases that `prose.rs` lists, each in its own place, and
//! punctuation between statements. What could be read in two ways is refused.
//!
//! | Entry point | Reads |
//! |---|---|
//! | [`constant`] | A formula alone |
//! | [`function`] | A formula, perhaps with a name: `F(x, y) = …` |
//! | [`relation`] | Equations and ranges, with the words around them |
//! | [`equivalence`] | An asymptotic claim: `a(n) ~ …, where c = …` |
//! | [`sums::statement`] | A binomial sum, or the claim that `a(n)` is one |
//! | [`numbers`], [`steps`], [`vectors`] | Lists |
//!
//! ```
//! let text = "Conjecture: (n+1) a_n = (4n-2) a_{n-1} for n > 0. (End)";
//! let relation = diagwalk_syntax::relation(text, &[])?;
//! assert_eq!(relation.formulas[0].to_string(), "(n + 1)*a(n) = (4*n - 2)*a(n - 1)");
//! assert_eq!(relation.ranges[0].first, 1);
//! # Ok::<(), diagwalk_syntax::Error>(())
//! ```
#![forbid(unsafe_code)]

mod applications;
mod brackets;
mod calls;
mod characters;
mod cursor;
mod entries;
mod equivalence;
mod error;
mod frame;
mod function;
mod grammar;
mod growth_words;
mod keywords;
mod known_words;
mod latex;
pub mod letters;
mod lexer;
mod lists;
mod operators;
pub mod parameters;
mod print;
mod prose;
mod ranges;
mod relation;
mod signs;
mod slips;
mod step_names;
mod steps;
mod sum_words;
pub mod sums;
mod templates;
mod token;
mod tree;
mod vectors;
mod words;

pub use applications::{Doubt, DoubtKind};
pub use entries::{CATALAN, is_entry};
pub use equivalence::{Case, Definition, Equivalence, Parity, equivalence, is_equivalence};
pub use error::{Error, MAX_NESTING, Result};
pub use frame::{Header, Offset};
pub use function::{Function, constant, function};
pub use lexer::{has_parameter, signatures};
pub use lists::numbers;
pub use prose::Topic;
pub use ranges::Range;
pub use relation::{Clause, Formula, Relation, Remark, Subject, relation};
pub use steps::{Step, Steps, steps};
pub use token::{Number, Rounding};
pub use tree::{Application, Call, Expression, Factor, Name, Node, Operation, Term};
pub use vectors::{Coordinate, Vector, vectors};

#[cfg(doctest)]
#[doc = include_str!("../README.md")]
struct Readme;
