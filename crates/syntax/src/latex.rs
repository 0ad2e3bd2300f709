//! What LaTeX's commands stand for.

use crate::error::Error;
use crate::keywords::Keyword;
use crate::letters::is_greek_command;
use crate::token::{Comparison, Gap, Kind};

pub(crate) enum Command {
    Token(Kind),
    /// White space, or with [`Gap::None`] a command that only sizes what follows.
    Space(Gap),
    /// Sets the font of the letters in the braces after it.
    Font,
    Letter,
}

/// The meaning of `\word`.
pub(crate) fn command(word: &str) -> Option<Command> {
    let kind = match word {
        "frac" | "dfrac" | "tfrac" | "cfrac" => Kind::Fraction,
        "cdot" | "times" | "ast" => Kind::Symbol('*'),
        "sqrt" => Kind::Keyword(Keyword::Radical),
        "dots" | "ldots" | "cdots" | "ddots" => Kind::Dots,
        "pm" => Kind::Symbol('±'),
        "coloneqq" => Kind::Define,
        "ge" | "geq" | "geqslant" => Kind::Comparison(Comparison::AtLeast),
        "le" | "leq" | "leqslant" => Kind::Comparison(Comparison::AtMost),
        "quad" | "qquad" => return Some(Command::Space(Gap::Break)),
        "mathit" | "mathrm" | "text" => return Some(Command::Font),
        _ if is_size(word) => return Some(Command::Space(Gap::None)),
        _ if is_greek_command(word) => return Some(Command::Letter),
        _ => return None,
    };
    Some(Command::Token(kind))
}

/// The meaning of a backslash and one sign other than a brace.
pub(crate) fn sign(c: char) -> Option<Command> {
    match c {
        ',' | ';' | ':' | ' ' | '\r' | '\n' => Some(Command::Space(Gap::Space)),
        '!' => Some(Command::Space(Gap::None)),
        '\\' => Some(Command::Space(Gap::Break)),
        '(' | ')' | '[' | ']' => Some(Command::Token(Kind::Delimiter)),
        _ => None,
    }
}

/// Whether a text has a mark that only LaTeX has, so that `\ ` in it is a space.
pub(crate) fn is_used_in(text: &str) -> bool {
    let is_command = |after: &str| match after.as_bytes() {
        [first, second, ..] if first.is_ascii_alphabetic() => second.is_ascii_alphabetic(),
        [sign, ..] => b",;:!)]{".contains(sign),
        [] => false,
    };
    text.split('\\').skip(1).any(is_command) || text.contains('$') || text.contains("^{")
}

/// The refusal of `a \ b` in any other text, where it may be PARI's quotient.
pub(crate) fn backslash_between_factors(at: usize) -> Error {
    let message = "this backslash is ambiguous: write `*` for a product, \
                   or in a binomial sum floor(a/b) for a quotient";
    Error::new(at, message)
}

fn is_size(word: &str) -> bool {
    let stem = word.strip_suffix(['l', 'r']).unwrap_or(word);
    matches!(word, "left" | "right" | "displaystyle" | "textstyle")
        || matches!(stem, "big" | "Big" | "bigg" | "Bigg")
}
