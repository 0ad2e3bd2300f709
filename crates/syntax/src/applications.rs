//! Which names are functions. `x(1 + y)` is a product, and `c(x)` is not.
//!
//! The grammar needs to know before it starts, since `x(1 + y)^2` and `c(x)^2` have different
//! trees. A name is a function everywhere if it is used as one anywhere. It is a factor before a
//! bracket only where both the name and the bracket look the part.

use std::collections::HashSet;

use crate::cursor::Cursor;
use crate::letters::{is_index, is_variable};
use crate::prose::Phrase;
use crate::token::{Kind, Token};
use crate::tree::Name;

/// A place that was read in the only way that suits a variable, but that could mean something
/// else if the name turns out to be the unknown.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Doubt {
    /// The name, at that place.
    pub name: Name,
    /// What else it could mean.
    pub kind: DoubtKind,
}

/// The kinds of [`Doubt`].
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum DoubtKind {
    /// As in `y(x + x^2)`: a product, which could be a composition.
    Composition,
    /// As in `y(1 + x)`: a product, with a factor that no power series can be composed with.
    Shift,
    /// As in `y^(2)`: a power, which could be a derivative.
    Derivative,
    /// As in `1/n a(n)`: a factor above the line, where the terms of a linear recurrence stand.
    Denominator,
    /// As in `T^3(z)`: a power, which could be an iterate.
    Iterate,
}

/// What the first level of a bracket holds.
pub(crate) struct Content<'a> {
    tokens: Vec<&'a Token>,
}

impl<'a> Content<'a> {
    /// The content of the bracket that is next, if one is.
    pub(crate) fn ahead(cursor: &Cursor<'a>) -> Option<Self> {
        let tokens = cursor.inside()?.outer_tokens().collect();
        Some(Self { tokens })
    }

    pub(crate) fn is_single_name(&self) -> bool {
        matches!(self.tokens[..], [only] if only.name().is_some())
    }

    /// Whether this is like `x`, `-x` or `a, b`, where those are parameters.
    pub(crate) fn is_parameter_list(&self) -> bool {
        self.has(|token| token.parameter().is_some()) && self.names().next().is_none()
    }

    pub(crate) fn has(&self, test: impl Fn(&Token) -> bool) -> bool {
        self.tokens.iter().any(|token| test(token))
    }

    fn names(&self) -> impl Iterator<Item = &str> {
        self.tokens.iter().filter_map(|token| token.name())
    }

    /// The terms between signs. A sign right after another operator belongs to its factor.
    fn terms(&self) -> Vec<&[&'a Token]> {
        let splits = |a: &Token, b: &Token| b.is_sign() && !matches!(a.kind, Kind::Symbol(_));
        self.tokens.chunk_by(|a, b| !splits(a, b)).collect()
    }

    /// Whether this is like `n` or `2n - 1`.
    fn is_index(&self) -> bool {
        self.names().next().is_some() && self.names().all(is_index)
    }

    /// Whether this is like `-1` or `1/2`: a constant that needs its brackets.
    fn is_compound_constant(&self) -> bool {
        self.tokens.len() > 1 && is_constant(&self.tokens)
    }

    /// Whether a power series called `name` cannot be meant to take this as its argument.
    pub(crate) fn is_plain_factor_of(&self, name: &str) -> bool {
        let has_name = self.names().any(|inner| inner == name);
        self.terms().len() > 1 && (self.has_constant_term() || has_name)
    }

    fn has_constant_term(&self) -> bool {
        self.terms().iter().any(|term| is_constant(term))
    }
}

fn is_constant(tokens: &[&Token]) -> bool {
    let is_plain = |token: &&Token| token.name().is_none() && !token.is_open();
    tokens.iter().all(is_plain)
}

/// The names that are used as functions.
#[derive(Default)]
pub(crate) struct Functions<'a> {
    all: HashSet<&'a str>,
    /// Those among them that take an index, as in `a(n - 1)`.
    sequences: HashSet<&'a str>,
}

impl<'a> Functions<'a> {
    pub(crate) fn find(mut cursor: Cursor<'a>, declared: &[String]) -> Self {
        let mut functions = Self::default();
        // The names before a bracket, and those that also stand without one.
        let mut bracketed = Vec::new();
        let mut bare: HashSet<&str> = declared.iter().map(String::as_str).collect();
        let mut aliases = HashSet::new();
        while let Some(token) = cursor.peek() {
            if token.kind == Kind::Derivative {
                cursor.advance();
                let first = cursor.inside().and_then(|inside| inside.peek()?.name());
                functions.all.extend(first);
                continue;
            }
            cursor.advance();
            let Some(name) = token.name() else { continue };
            if skip_alias(name, &mut cursor) {
                bare.insert(name);
                aliases.insert(name);
                continue;
            }
            if cursor.sees(|next| next.is('\'')) {
                functions.all.insert(name);
            } else if cursor.sees(|next| next.is('_')) {
                functions.all.insert(name);
                functions.sequences.insert(name);
            } else if let Some(content) = argument_like(cursor) {
                bracketed.push((name, content));
            } else if !Content::ahead(&cursor).is_some_and(|content| content.is_index()) {
                bare.insert(name);
            }
        }
        for (name, content) in bracketed {
            // After `A = A(x)`, A(A - 1) is a product, but A(x - A^2) may be a composition.
            let may_compose = aliases.contains(name) && !content.has_constant_term();
            if may_compose || !is_factor(name, bare.contains(name), &content) {
                functions.all.insert(name);
                if content.is_index() {
                    functions.sequences.insert(name);
                }
            }
        }
        functions
    }

    /// Just these.
    pub(crate) fn listed(names: &[&'a str]) -> Self {
        Self {
            all: names.iter().copied().collect(),
            sequences: HashSet::new(),
        }
    }

    pub(crate) fn contains(&self, name: &str) -> bool {
        self.all.contains(name)
    }

    pub(crate) fn is_sequence(&self, name: &str) -> bool {
        self.sequences.contains(name)
    }
}

/// Passes the `= G(z)` of `G = G(z) satisfies`, where `name` is G. It says that G is written
/// without its argument from there on.
fn skip_alias(name: &str, cursor: &mut Cursor) -> bool {
    let mut ahead = *cursor;
    let is_repeated = ahead.eat('=') && ahead.eat_if(|token| token.name() == Some(name));
    if !is_repeated || !Content::ahead(&ahead).is_some_and(|content| content.is_single_name()) {
        return false;
    }
    ahead.skip();
    let is_alias = ahead.eat_kind(&Kind::Prose(Phrase::Satisfies));
    if is_alias {
        *cursor = ahead;
    }
    is_alias
}

/// The bracket that could be the argument of the name just passed: one that touches it or its
/// numerical exponent, or that holds a single name.
pub(crate) fn argument_like<'a>(mut cursor: Cursor<'a>) -> Option<Content<'a>> {
    let raised = cursor.eat_if(|token| matches!(token.kind, Kind::Superscript { .. }));
    if !raised && cursor.eat('^') {
        cursor.eat('-');
        cursor.skip();
    }
    let content = Content::ahead(&cursor)?;
    let in_braces = cursor.kind() == Some(&Kind::Open('{'));
    let could_be = cursor.sees(Token::is_adjacent) || content.is_single_name() && !in_braces;
    could_be.then_some(content)
}

/// Whether a name and the bracket after it are two factors. The name is `bare` if it is declared
/// as a variable, or stands without a bracket somewhere.
fn is_factor(name: &str, bare: bool, content: &Content) -> bool {
    if content.is_single_name() || content.has(|token| token.is(',')) {
        return false;
    }
    if !bare && (!is_variable(name) || content.is_index()) {
        return false;
    }
    content.terms().len() > 1
        || content.is_compound_constant()
        || is_variable(name) && content.names().any(|inner| inner == name)
}
