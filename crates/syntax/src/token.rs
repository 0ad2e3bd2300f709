//! Tokens: what is left of a text when its spellings are folded together.

use crate::growth_words::GrowthWord;
use crate::keywords::Keyword;
use crate::prose::Phrase;
use crate::sum_words::SumWord;

/// A number as it is written: a quotient of two strings of decimal digits.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Number {
    /// All the digits, without the decimal point.
    pub numerator: String,
    /// Not 0. It is "1" exactly when the number is written as an integer, or as an exact decimal
    /// that is one.
    pub denominator: String,
    /// Whether it may have been rounded.
    pub rounding: Rounding,
    /// The [parameter](crate::parameters) whose value it is, which is printed in its place.
    pub parameter: Option<String>,
}

/// How far a [`Number`] can be trusted. Only an asymptotic formula has numbers that are not exact.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Rounding {
    /// It is exact.
    Exact,
    /// It is a decimal such as `0.50`, whose final zeros are kept.
    Possible,
    /// It is a decimal with dots after it, such as `0.564...`.
    Certain,
}

impl Number {
    pub(crate) fn integer(digits: String) -> Self {
        Self {
            numerator: digits,
            denominator: "1".into(),
            rounding: Rounding::Exact,
            parameter: None,
        }
    }

    /// Whether this is an integer.
    pub fn is_integer(&self) -> bool {
        self.denominator == "1"
    }
}

/// A sign of inequality.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Comparison {
    Less,
    AtMost,
    AtLeast,
    Greater,
}

#[derive(Debug, Clone, PartialEq)]
pub(crate) enum Kind {
    Number(Number),
    /// A letter or a declared name, with its index.
    Name(String),
    /// A parameter, with its value.
    Parameter(Number),
    /// One of `+ - * / ^ = , ; : . ' _ ± $ "`, the backtick, and `@` for `@@`.
    Symbol(char),
    /// `(`, `[` or `{`.
    Open(char),
    /// A closing bracket, by the character that opens it.
    Close(char),
    /// An exponent in raised digits.
    Superscript {
        negative: bool,
        digits: String,
    },
    Comparison(Comparison),
    /// `:=`.
    Define,
    /// `->`.
    Arrow,
    /// Two or three dots.
    Dots,
    /// LaTeX's `\(`, `\)`, `\[` or `\]`.
    Delimiter,
    /// LaTeX's `\frac`.
    Fraction,
    /// `diff`.
    Derivative,
    Keyword(Keyword),
    /// Words that name a series: the entry of the Catalan numbers, or else those words.
    Entry(String),
    /// The `of A000108` of "the g.f. c(x) of A000108".
    OfEntry(String),
    /// `(for offset 1)`.
    Offset(u32),
    Prose(Phrase),
    /// A sign or a word that only an asymptotic claim has.
    Growth(GrowthWord),
    /// A sign or a word that only a binomial sum has.
    Sums(SumWord),
}

/// The white space before a token, from the least to the most.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Gap {
    #[default]
    None,
    Space,
    /// A line end, or LaTeX's `\quad`.
    Break,
}

#[derive(Debug, Clone, PartialEq)]
pub(crate) struct Token {
    pub(crate) kind: Kind,
    /// The byte offset in the text.
    pub(crate) at: usize,
    pub(crate) gap: Gap,
}

impl Token {
    pub(crate) fn is(&self, symbol: char) -> bool {
        self.kind == Kind::Symbol(symbol)
    }

    pub(crate) fn is_sign(&self) -> bool {
        self.is('+') || self.is('-')
    }

    /// Whether this is `=`, or a word for it.
    pub(crate) fn equates(&self) -> bool {
        self.is('=') || self.kind == Kind::Prose(Phrase::Is)
    }

    /// Whether this is a word between two statements.
    pub(crate) fn joins(&self) -> bool {
        matches!(self.kind, Kind::Prose(Phrase::And | Phrase::Where))
    }

    pub(crate) fn is_open(&self) -> bool {
        matches!(self.kind, Kind::Open(_))
    }

    pub(crate) fn is_number(&self) -> bool {
        matches!(self.kind, Kind::Number(_))
    }

    pub(crate) fn is_one(&self) -> bool {
        matches!(&self.kind, Kind::Number(number) if number.is_integer() && number.numerator == "1")
    }

    /// Whether a factor can end with this.
    pub(crate) fn ends_factor(&self) -> bool {
        matches!(
            self.kind,
            Kind::Name(_)
                | Kind::Parameter(_)
                | Kind::Close(_)
                | Kind::Number(_)
                | Kind::Superscript { .. }
                | Kind::Sums(SumWord::Exclamation)
        )
    }

    /// Whether this starts or ends a formula in LaTeX.
    pub(crate) fn is_delimiter(&self) -> bool {
        self.is('$') || self.kind == Kind::Delimiter
    }

    /// Whether it touches the token before it.
    pub(crate) fn is_adjacent(&self) -> bool {
        self.gap == Gap::None
    }

    pub(crate) fn parameter(&self) -> Option<&str> {
        match &self.kind {
            Kind::Parameter(value) => value.parameter.as_deref(),
            _ => None,
        }
    }

    pub(crate) fn name(&self) -> Option<&str> {
        match &self.kind {
            Kind::Name(name) => Some(name),
            _ => None,
        }
    }
}
