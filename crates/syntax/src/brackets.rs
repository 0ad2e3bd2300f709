//! Brackets that the grammar would take for grouping, while their author may mean something else.
//!
//! Each function looks at the bracket that is next, where it would be a factor or an exponent.

use crate::cursor::Cursor;
use crate::error::Result;
use crate::token::{Gap, Kind, Token};

/// Refuses the number of an equation, such as the `(2)` of `(2) A = 1 + x*A^2`, or a citation such
/// as `[2]` after a formula. The number 1 is let through, since it changes no product.
pub(crate) fn refuse_label(cursor: &Cursor) -> Result<()> {
    let is_label = match cursor.rest() {
        [open, number, close, after @ ..] if open.kind != Kind::Open('{') => {
            matches!(close.kind, Kind::Close(_))
                && number.is_number()
                && !number.is_one()
                && (is_before_formula(cursor, after) || is_after_formula(cursor, after))
        }
        _ => false,
    };
    if is_label {
        let message = "this is ambiguous: leave out the number of an equation, \
                       or write `*` for a product";
        return Err(cursor.error(message));
    }
    Ok(())
}

fn is_before_formula(bracket: &Cursor, after: &[Token]) -> bool {
    let is_inside = |token: &Token| is_operator(token) || token.is_open();
    let starts_formula = match after {
        [next, ..] if next.is_adjacent() => false,
        [sign, next, ..] if sign.is_sign() => next.is_adjacent(),
        [next, ..] => !is_operator(next),
        [] => false,
    };
    starts_formula && !bracket.previous().is_some_and(is_inside)
}

fn is_after_formula(bracket: &Cursor, after: &[Token]) -> bool {
    let goes_on = |next: &Token| {
        let is_exponent = matches!(next.kind, Kind::Superscript { .. });
        next.gap < Gap::Break && (is_operator(next) || is_exponent)
    };
    bracket.previous().is_some_and(Token::ends_factor)
        && !bracket.sees(Token::is_adjacent)
        && !after.first().is_some_and(goes_on)
}

fn is_operator(token: &Token) -> bool {
    "+-*/^=".chars().any(|sign| token.is(sign))
}

/// Refuses `0.1(6)`, which is one way to write the repeating decimal 0.1666….
pub(crate) fn refuse_repeating_digits(cursor: &Cursor) -> Result<()> {
    let is_decimal =
        |token: &Token| matches!(&token.kind, Kind::Number(number) if !number.is_integer());
    let holds_number = |inside: Cursor| matches!(inside.rest(), [only] if only.is_number());
    if cursor.previous().is_some_and(is_decimal) && cursor.inside().is_some_and(holds_number) {
        let message = "this is ambiguous: write a fraction for repeating digits, or `*`";
        return Err(cursor.error(message));
    }
    Ok(())
}

/// Whether this is like `[n/2]`, an old way to write a floor, or like `{n/2}`, a fractional part.
/// The divisor passes the test. The braces of LaTeX, which follow a command or a sign, only group.
/// So do those that PARI puts around the body of a definition.
pub(crate) fn may_round(cursor: &Cursor, is_divisor: impl Fn(&Token) -> bool) -> bool {
    let takes_braces = |token: &Token| {
        token.is('^') || token.is('_') || matches!(token.kind, Kind::Fraction | Kind::Close('{'))
    };
    let is_body = cursor.previous().is_some_and(Token::equates) && cursor.enclosed().is_some();
    let rounds = match cursor.kind() {
        Some(Kind::Open('[')) => true,
        Some(Kind::Open('{')) => !is_body && !cursor.previous().is_some_and(takes_braces),
        _ => false,
    };
    let is_quotient = |inside: Cursor| match inside.rest() {
        [.., slash, last] => slash.is('/') && is_divisor(last),
        _ => false,
    };
    rounds && cursor.inside().is_some_and(is_quotient)
}
