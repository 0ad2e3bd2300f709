//! What stands before and after the statements of a text: quotation marks, labels, the name of a
//! definition, final punctuation and signatures.

use crate::cursor::{Cursor, Tokens};
use crate::error::{Error, Result};
use crate::lexer;
use crate::operators;
use crate::prose::{Phrase, Topic, continued_fraction};
use crate::token::{Kind, Token};
use crate::tree::Name;

/// The tokens of a text that is not empty.
pub(crate) fn tokens(text: &str, declared: &[String]) -> Result<Tokens> {
    let list = lexer::tokens(text, declared)?;
    if list.is_empty() {
        return Err(Error::new(0, "the input is empty"));
    }
    refuse_continued_fraction(&list)?;
    Tokens::new(operators::respell(list)?)
}

/// The tokens without the brackets of a final `(where …)`.
pub(crate) fn without_aside(tokens: Tokens) -> Result<Tokens> {
    let mut cursor = tokens.cursor();
    trim_end(&mut cursor);
    let start = cursor;
    while !cursor.is_done() {
        if let Some(aside) = cursor.enclosed()
            && aside.kind() == Some(&Kind::Prose(Phrase::Where))
        {
            return Tokens::new([start.up_to(&cursor).rest(), aside.rest()].concat());
        }
        cursor.skip();
    }
    Ok(tokens)
}

/// Refuses dots in a denominator within a denominator. Its brackets are often left open, so this
/// comes before they are paired.
fn refuse_continued_fraction(tokens: &[Token]) -> Result<()> {
    // For each open bracket, whether it is a denominator.
    let mut open: Vec<bool> = Vec::new();
    for pair in tokens.windows(2) {
        match pair[1].kind {
            Kind::Open(_) => open.push(pair[0].is('/') || pair[0].kind == Kind::Close('{')),
            Kind::Close(_) => drop(open.pop()),
            Kind::Dots if open.iter().filter(|&&below| below).count() > 1 => {
                return Err(continued_fraction(pair[1].at));
            }
            Kind::Dots => break,
            _ => {}
        }
    }
    Ok(())
}

/// Leaves out one pair of quotation marks, if it holds all that is left and no other.
pub(crate) fn unquote(cursor: &mut Cursor) {
    for mark in ['"', '`'] {
        if let [first, inside @ .., last] = cursor.rest()
            && first.is(mark)
            && last.is(mark)
            && !inside.iter().any(|token| token.is(mark))
        {
            cursor.advance();
            cursor.drop_last_if(|_| true);
        }
    }
}

/// Leaves out signatures, final punctuation and the end of a LaTeX formula.
pub(crate) fn trim_end(cursor: &mut Cursor) {
    let is_ending = |token: &Token| {
        token.is_delimiter()
            || matches!(token.kind, Kind::Prose(Phrase::Signature | Phrase::Hedge))
            || ".;:,".chars().any(|mark| token.is(mark))
    };
    while cursor.drop_last_if(is_ending) {}
}

/// Passes the marks that start or end a formula in LaTeX.
pub(crate) fn skip_delimiters(cursor: &mut Cursor) {
    while cursor.eat_if(Token::is_delimiter) {}
}

/// What the labels before a formula say.
#[derive(Default)]
pub(crate) struct Labels {
    pub(crate) topic: Option<Topic>,
    /// Whether they end in `G.f. =`, so that the series itself must follow.
    pub(crate) equated: bool,
    pub(crate) offset: Option<Offset>,
}

/// The `(for offset 1)` after a label: the index that the OEIS gives the first term.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Offset {
    /// The index.
    pub index: u32,
    /// Its byte offset in the text.
    pub at: usize,
}

/// Narrows the cursor to the statements, and gives what the labels before them say.
pub(crate) fn open(cursor: &mut Cursor) -> Result<Labels> {
    unquote(cursor);
    trim_end(cursor);
    skip_delimiters(cursor);
    let mut labels = Labels::default();
    while let Some(&Kind::Prose(Phrase::Label(topic))) = cursor.kind() {
        if topic.is_some() && labels.topic.is_some_and(|earlier| Some(earlier) != topic) {
            return Err(cursor.error("this label contradicts the one before it"));
        }
        labels.topic = labels.topic.or(topic);
        cursor.advance();
        cursor.eat_kind(&Kind::Prose(Phrase::Hedge));
        if topic == Some(Topic::Series)
            && labels.offset.is_none()
            && let Some(&Kind::Offset(index)) = cursor.kind()
        {
            let at = cursor.at();
            labels.offset = Some(Offset { index, at });
            cursor.advance();
        }
        if topic == Some(Topic::Series) && cursor.eat_if(Token::equates) {
            cursor.eat(':');
            labels.equated = true;
            break;
        }
        cursor.eat(':');
    }
    skip_delimiters(cursor);
    if cursor.is_done() {
        return Err(cursor.error("the input is empty: it has no formula"));
    }
    Ok(labels)
}

/// The name that a formula is given: the `F(x, y)` of `F(x, y) = …` or of `F := (x, y) -> …`.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Header {
    /// The letters of the name, each with its index. The first has the place of the header.
    pub letters: Vec<Name>,
    /// The variables that it lists.
    pub arguments: Vec<Name>,
    /// Whether it is written with `:=` or several arguments, so that it is no side of an equation.
    pub is_definition: bool,
}

/// Takes a header, with its sign, if one is next.
pub(crate) fn header(cursor: &mut Cursor) -> Option<Header> {
    let mut ahead = *cursor;
    let mut letters = Vec::new();
    for _ in 0..ahead.word().len() {
        letters.extend(ahead.take_name());
    }
    if letters.is_empty() {
        return None;
    }
    let mut arguments = match ahead.inside() {
        Some(inside) => {
            ahead.skip();
            name_list(inside)?
        }
        None => Vec::new(),
    };
    let assigned = ahead.eat_kind(&Kind::Define);
    if !assigned && !ahead.eat('=') {
        return None;
    }
    if assigned && arguments.is_empty() {
        arguments = arrow_arguments(&mut ahead).unwrap_or_default();
    }
    *cursor = ahead;
    Some(Header {
        letters,
        is_definition: assigned || arguments.len() > 1,
        arguments,
    })
}

/// Takes the `(x, y) ->` or `x ->` of a function in Maple.
fn arrow_arguments(cursor: &mut Cursor) -> Option<Vec<Name>> {
    let mut ahead = *cursor;
    ahead.skip();
    let arguments = name_list(cursor.inside().unwrap_or(cursor.up_to(&ahead)))?;
    if !ahead.eat_kind(&Kind::Arrow) {
        return None;
    }
    *cursor = ahead;
    Some(arguments)
}

/// The names, if all the tokens are names between commas. Mathematica puts `_` after each.
fn name_list(mut cursor: Cursor) -> Option<Vec<Name>> {
    let mut names = Vec::new();
    loop {
        names.push(cursor.take_name()?);
        cursor.eat('_');
        if cursor.is_done() {
            return Some(names);
        }
        if !cursor.eat(',') {
            return None;
        }
    }
}

impl Header {
    /// Refuses a body that uses the name which it is to define.
    pub(crate) fn check_body(&self, body: &[Name]) -> Result<()> {
        // Before `:=`, several letters are one word. Before `=`, they may be a product.
        if self.is_definition && self.letters.len() > 1 {
            return Ok(());
        }
        let is_defined = |name: &&Name| self.letters.iter().any(|own| own.text == name.text);
        match body.iter().find(is_defined) {
            Some(Name { text, at }) => Err(Error::new(
                *at,
                format!(
                    "`{text}` is defined in terms of itself, \
                     so this is an equation and not a function"
                ),
            )),
            None => Ok(()),
        }
    }
}
