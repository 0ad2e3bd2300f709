//! The words for operations on series, and those for what is not algebraic. `docs/input.md` lists
//! the same operations.

use crate::error::Error;
use crate::prose::after_pattern;

/// An operation, by the way in which it takes its operands.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Keyword {
    /// A root of this index.
    Root(u32),
    /// A root with its index as the second argument.
    Surd,
    /// LaTeX's `\sqrt`, which may have an index in square brackets.
    Radical,
    /// A reversion, with its operand in brackets.
    Reversion,
    /// A reversion in words, whose operand is the rest of the formula.
    ReversionOf,
    /// Mathematica's `Series`, which `InverseSeries` needs around its operand.
    Series,
    /// Maple's `RootOf`.
    RootOf,
}

/// Patterns as in `prose.rs`. Where one starts another, the longer comes first.
const KEYWORDS: &[(&str, Keyword)] = &[
    ("sqrt", Keyword::Root(2)),
    ("cbrt", Keyword::Root(3)),
    ("cuberoot", Keyword::Root(3)),
    ("sqrtn", Keyword::Surd),
    ("surd", Keyword::Surd),
    ("rootof", Keyword::RootOf),
    ("the series reversion of", Keyword::ReversionOf),
    ("the reversion of", Keyword::ReversionOf),
    ("the compositional inverse of", Keyword::ReversionOf),
    ("series reversion of", Keyword::ReversionOf),
    ("series_reversion of", Keyword::ReversionOf),
    ("reversion of", Keyword::ReversionOf),
    ("compositional inverse of", Keyword::ReversionOf),
    ("series_reversion", Keyword::Reversion),
    ("series reversion", Keyword::Reversion),
    ("series-reversion", Keyword::Reversion),
    ("seriesreversion", Keyword::Reversion),
    ("series_reverse", Keyword::Reversion),
    ("serreverse", Keyword::Reversion),
    ("inverseseries", Keyword::Reversion),
    ("reversion", Keyword::Reversion),
    ("revert", Keyword::Reversion),
    ("series", Keyword::Series),
];

/// Words for functions and constants that are not algebraic.
const TRANSCENDENTAL: &str = "root exp log ln abs pi π binomial binom sum prod product floor \
                              factorial hypergeom inf infty nan";
/// Those of them, and the sign, that a binomial sum can have.
const COMBINATORIAL: &str = "binomial binom sum floor factorial !";
const TRIGONOMETRIC: &str = "sin cos tan cot sec csc sinh cosh tanh asin acos atan asinh acosh \
                             arcsin arccos arctan arccot arcsinh arccosh arctanh";

/// The keyword that `text` starts with, and its length in bytes.
pub(crate) fn keyword(text: &str) -> Option<(Keyword, usize)> {
    for &(pattern, keyword) in KEYWORDS {
        if let Some(rest) = after_pattern(text, pattern) {
            return Some((keyword, text.len() - rest.len()));
        }
    }
    None
}

fn is_among(word: &str, words: &str) -> bool {
    words.split_whitespace().any(|known| known == word)
}

/// Whether this word, in small letters, names something that is never read.
pub(crate) fn is_irrational(word: &str) -> bool {
    // No word is a single letter of ASCII, which nearly every variable is.
    word.len() > 1 && (is_among(word, TRANSCENDENTAL) || is_among(word, TRIGONOMETRIC))
}

/// The refusal of such a word or sign.
pub(crate) fn irrational(at: usize, word: &str) -> Error {
    let mut message = format!("`{word}` cannot appear in a rational function");
    if is_among(word.trim_start_matches('\\'), TRIGONOMETRIC) {
        message += ", and a trigonometric form of a series is not read: give its equation";
    } else if is_among(word.trim_start_matches('\\'), COMBINATORIAL) {
        message += " or in a recurrence; a formula for a(n) alone can be given as a binomial sum";
    } else {
        message += " or in the definition of an algebraic series";
    }
    Error::new(at, message)
}
