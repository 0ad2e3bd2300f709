//! Lists, whose items stand between commas, semicolons, spaces or line ends.

use crate::cursor::{Cursor, Tokens};
use crate::error::{Error, Result};
use crate::frame;
use crate::grammar::Grammar;
use crate::lexer;
use crate::token::{Gap, Kind, Token};
use crate::tree::Expression;

/// Reads a list of formulas, in square brackets, in braces or in neither. It may end in dots.
///
/// ```
/// let list = diagwalk_syntax::numbers("[1, -1/2, 2^3, ...]")?;
/// assert_eq!(list.len(), 3);
/// # Ok::<(), diagwalk_syntax::Error>(())
/// ```
///
/// # Errors
/// If the text is anything else, or is ambiguous.
pub fn numbers(text: &str) -> Result<Vec<Expression>> {
    let tokens = Tokens::new(lexer::tokens(text, &[])?)?;
    let mut cursor = tokens.cursor();
    frame::unquote(&mut cursor);
    frame::skip_delimiters(&mut cursor);
    frame::trim_end(&mut cursor);
    if cursor.kind() != Some(&Kind::Open('(')) || has_commas(cursor.inside()) {
        cursor = cursor.enclosed().unwrap_or(cursor);
    }
    cursor.drop_last_if(|token| token.kind == Kind::Dots);
    frame::trim_end(&mut cursor);

    let separated = has_commas(Some(cursor));
    let mut list = Vec::new();
    for item in items(cursor)? {
        let previous = item.previous().filter(|_| !list.is_empty());
        if separated && previous.is_some_and(|token| !is_comma(token) && !token.is('"')) {
            return Err(item.error("this is ambiguous: write a comma or an operator before it"));
        }
        let mut signs = item.outer_tokens().skip(1).filter(|token| token.is_sign());
        if let Some(sign) = signs.find(|sign| !separated && !sign.is_adjacent()) {
            let message = "this sign is ambiguous: write commas between the terms";
            return Err(Error::new(sign.at, message));
        }
        list.push(Grammar::new(item, &[]).whole(item)?);
    }
    Ok(list)
}

pub(crate) fn is_comma(token: &Token) -> bool {
    token.is(',') || token.is(';')
}

pub(crate) fn has_commas(cursor: Option<Cursor>) -> bool {
    cursor.is_some_and(|cursor| cursor.outer_tokens().any(is_comma))
}

/// Splits at commas or semicolons, and at spaces between two values. An item may be in quotes.
pub(crate) fn items(mut cursor: Cursor) -> Result<Vec<Cursor>> {
    let mut items = Vec::new();
    let mut comma: Option<&Token> = None;
    let mut bare_line = None;
    while !cursor.is_done() {
        items.push(item(&mut cursor)?);
        let Some(next) = cursor.peek() else { break };
        if is_comma(next) {
            if comma.is_some_and(|earlier| earlier.kind != next.kind) {
                let message = "commas with semicolons are ambiguous: use one of the two, \
                               and write decimals with a point";
                return Err(cursor.error(message));
            }
            comma = Some(next);
            cursor.advance();
        } else if next.gap == Gap::Break && !next.is_open() {
            bare_line = bare_line.or(Some(next.at));
        }
    }
    if comma.is_none() {
        refuse_table(&items)?;
    }
    match bare_line.filter(|_| comma.is_some()) {
        Some(at) => Err(Error::new(
            at,
            "these lines are ambiguous: end each with a comma, or write `step:weight` or `(1, u)`",
        )),
        None => Ok(items),
    }
}

/// Refuses lines that each have two bare numbers, or each three. They are more likely the rows of a
/// table, such as steps with their weights or a b-file, than one list.
fn refuse_table(items: &[Cursor]) -> Result<()> {
    let goes_on = |_: &Cursor, next: &Cursor| !next.sees(|token| token.gap == Gap::Break);
    let lines: Vec<&[Cursor]> = items.chunk_by(goes_on).collect();
    let [first, second, ..] = lines[..] else {
        return Ok(());
    };
    let is_bare = |item: &Cursor| {
        let mut tokens = item.rest().iter();
        !tokens.any(|token| token.is(':') || token.is(','))
    };
    let is_row = |line: &&[Cursor]| line.len() == first.len() && line.iter().all(is_bare);
    if matches!(first.len(), 2 | 3) && lines.iter().all(is_row) {
        return Err(second[0].error(
            "these lines are ambiguous, since a table is not read: give one list with commas, \
             and write `step:weight` for a weight",
        ));
    }
    Ok(())
}

/// Takes one item.
fn item<'a>(cursor: &mut Cursor<'a>) -> Result<Cursor<'a>> {
    if cursor.sees(is_comma) {
        return Err(cursor.error("an item of the list is missing here"));
    }
    let start = *cursor;
    cursor.skip();
    while !cursor.is_done() && !cursor.sees(is_comma) && !starts_item(cursor) {
        cursor.skip();
    }
    let ends_in_parameter = cursor.previous().is_some_and(|t| t.parameter().is_some());
    if ends_in_parameter && cursor.sees(Token::is_sign) {
        let message = "this sign is ambiguous: write a comma before it, or a space after it";
        return Err(cursor.error(message));
    }
    let mut item = start.up_to(cursor);
    frame::unquote(&mut item);
    if let Some(Kind::Number(number)) = item.kind()
        && number.is_integer()
        && number.numerator.len() > 1
        && number.numerator.starts_with('0')
    {
        return Err(item.error("this is ambiguous: write large numbers without separators"));
    }
    Ok(item)
}

/// Whether a value has just ended, and another starts.
fn starts_item(cursor: &Cursor) -> bool {
    let (Some(previous), Some(token)) = (cursor.previous(), cursor.peek()) else {
        return false;
    };
    let closed = matches!(previous.kind, Kind::Close(_));
    if token.is_adjacent() {
        return closed && token.is_open();
    }
    if previous.is('"') {
        return token.is('"');
    }
    let touches_value = cursor.rest().get(1).is_some_and(Token::is_adjacent);
    let signed = token.is_sign() && touches_value || token.is('±');
    let is_value = |token: &Token| token.is_number() || token.parameter().is_some();
    (closed || is_value(previous)) && (signed || is_value(token) || token.is_open())
}
