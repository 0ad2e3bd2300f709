//! The signs of a formula, and the token of each.

use crate::error::Error;
use crate::keywords::{Keyword, irrational};
use crate::prose::Phrase;
use crate::token::{Comparison, Kind};

/// The signs of several characters. Where one starts another, the longer comes first.
pub(crate) static LONG_SIGNS: [(&str, Kind); 10] = [
    ("&&", Kind::Prose(Phrase::And)),
    ("@@", Kind::Symbol('@')),
    ("**", Kind::Symbol('^')),
    ("==", Kind::Symbol('=')),
    (":=", Kind::Define),
    ("->", Kind::Arrow),
    (">=", Kind::Comparison(Comparison::AtLeast)),
    ("<=", Kind::Comparison(Comparison::AtMost)),
    ("...", Kind::Dots),
    ("..", Kind::Dots),
];

/// The token for a sign of one character.
pub(crate) fn single(c: char) -> Option<Kind> {
    Some(match c {
        _ if "+-*/^=,;:.'_±$\"`".contains(c) => Kind::Symbol(c),
        '(' | '[' | '{' => Kind::Open(c),
        ')' => Kind::Close('('),
        ']' => Kind::Close('['),
        '}' => Kind::Close('{'),
        '<' => Kind::Comparison(Comparison::Less),
        '≤' => Kind::Comparison(Comparison::AtMost),
        '≥' => Kind::Comparison(Comparison::AtLeast),
        '>' => Kind::Comparison(Comparison::Greater),
        '≔' => Kind::Define,
        '…' | '⋯' | '⋱' => Kind::Dots,
        '√' => Kind::Keyword(Keyword::Root(2)),
        '∛' => Kind::Keyword(Keyword::Root(3)),
        '∜' => Kind::Keyword(Keyword::Root(4)),
        _ => return None,
    })
}

/// The refusal of a character that is no part of any token.
pub(crate) fn unexpected_character(at: usize, c: char) -> Error {
    match c {
        '!' => irrational(at, &c.to_string()),
        '~' | '∼' | '≈' | '≃' => Error::new(
            at,
            format!(
                "`{c}` is not read here: for the growth of the terms, ask for --asymptotics, \
                 or --check a claim such as a(n) ~ 4^n/n"
            ),
        ),
        _ => Error::new(at, format!("unexpected character `{}`", c.escape_debug())),
    }
}
