//! Binomial sums, as the OEIS, LaTeX, Maple, Mathematica, PARI and Sage write them.
//!
//! They have a grammar and a tree of their own, since they bind names and have other functions than
//! the formulas for a series.
//!
//! ```
//! let statement = diagwalk_syntax::sums::statement("a[n_] := Sum[Binomial[n, k]^2, {k, 0, n}]")?;
//! assert_eq!(statement.to_string(), "a(n) = Sum_{k=0..n} binomial(n, k)^2");
//! # Ok::<(), diagwalk_syntax::Error>(())
//! ```
//!
//! | File | Reads |
//! |---|---|
//! | `scope` | Nothing: it has the names that are bound |
//! | `binders` | The indices of a sum with their ranges, given a reader of formulas |
//! | `functions` | Nothing: it turns a function and its arguments into a tree |
//! | `formula` | Formulas |
//! | `statement` | The whole text |

mod binders;
mod formula;
mod functions;
mod placement;
mod print;
mod scope;
mod statement;
mod tree;

pub use statement::{Statement, Value, is_claim, statement};
pub use tree::{
    Coefficient, Comparison, Condition, Expression, Factor, Node, Range, Sign, Summation, Term,
    Variable,
};
