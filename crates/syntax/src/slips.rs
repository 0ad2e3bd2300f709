//! Slips that the grammar would read as something else.

use crate::error::{Error, Result};
use crate::letters::is_index;
use crate::token::{Kind, Token};

/// Refuses the first slip of any kind among the tokens.
pub(crate) fn refuse(tokens: &[Token]) -> Result<()> {
    refuse_bare_fraction_as_exponent(tokens)?;
    refuse_plus_or_minus(tokens)?;
    refuse_cut_subscript(tokens)?;
    refuse_index_after_exponent(tokens)?;
    refuse_stray_sign(tokens)
}

/// Beside `a_{n+1}`, the text `a_n-1` is a difference. In a text that has no subscript in brackets,
/// it surely means a(n-1).
fn refuse_cut_subscript(tokens: &[Token]) -> Result<()> {
    let mut pairs = tokens.windows(2);
    if pairs.any(|pair| pair[0].is('_') && pair[1].is_open()) {
        return Ok(());
    }
    for window in tokens.windows(4) {
        if let [mark, index, sign, shift] = window
            && (mark.is('_') && index.name().is_some_and(is_index))
            && (sign.is_sign() && sign.is_adjacent())
            && (shift.is_number() && shift.is_adjacent())
        {
            let message = "this is ambiguous: write a(n-1) or a_{n-1} for another term, \
                           or put spaces around the sign";
            return Err(Error::new(sign.at, message));
        }
    }
    Ok(())
}

/// By the usual precedence `2^2n` is 4n, but its author means 2^(2n).
fn refuse_index_after_exponent(tokens: &[Token]) -> Result<()> {
    for window in tokens.windows(4) {
        if let [base, caret, exponent, index] = window
            && (base.is_number() && caret.is('^') && exponent.is_number())
            && (index.is_adjacent() && index.name().is_some_and(is_index))
        {
            let message = "this is ambiguous: put the exponent in brackets, as in 2^(2n), \
                           or write `*` after it";
            return Err(Error::new(exponent.at, message));
        }
    }
    Ok(())
}

/// By the usual rules `-1^n` is -1 and `4n*+2` is 8n, but nobody writes those numbers so.
pub(crate) fn refuse_stray_sign(tokens: &[Token]) -> Result<()> {
    for (position, sign) in tokens.iter().enumerate() {
        let previous = position.checked_sub(1).map(|earlier| &tokens[earlier]);
        if sign.is('+') && previous.is_some_and(|token| token.is('*')) {
            return Err(Error::new(sign.at, "this is ambiguous: write `*` or `+`"));
        }
        // A sum has `}` before its first factor.
        let subtracts = |token: &Token| token.ends_factor() && token.kind != Kind::Close('{');
        if let [one, caret, exponent, ..] = &tokens[position + 1..]
            && sign.is('-')
            && (one.is_one() && one.is_adjacent() && caret.is('^') && !exponent.is_number())
            && !previous.is_some_and(subtracts)
        {
            let message = "this is ambiguous: write (-1)^n for a sign that alternates";
            return Err(Error::new(sign.at, message));
        }
    }
    Ok(())
}

/// By the usual precedence `(1 - 4x)^1/2` is half of its base, but its author means a root. So
/// does the author of `(1 - 4x)^-3/2`.
fn refuse_bare_fraction_as_exponent(tokens: &[Token]) -> Result<()> {
    for (position, pair) in tokens.windows(2).enumerate() {
        if !matches!(pair[0].kind, Kind::Close(_)) || !pair[1].is('^') {
            continue;
        }
        let exponent = &tokens[position + 2..];
        let is_signed = exponent.first().is_some_and(Token::is_sign);
        if let [above, bar, below, ..] = &exponent[usize::from(is_signed)..]
            && (above.is_one() || is_signed && above.is_number())
            && bar.is('/')
            && bar.is_adjacent()
            && below.is_number()
        {
            let message = "this is ambiguous: put a fractional exponent in brackets, as in ^(1/2)";
            return Err(Error::new(above.at, message));
        }
    }
    Ok(())
}

/// `+-3` adds a negative number, but `+-` stands for ± before a root or a space.
fn refuse_plus_or_minus(tokens: &[Token]) -> Result<()> {
    for window in tokens.windows(3) {
        let [first, second, next] = window else {
            continue;
        };
        let is_pair = first.is('+') && second.is('-') || first.is('-') && second.is('+');
        let is_root = matches!(next.kind, Kind::Keyword(_));
        if is_pair && second.is_adjacent() && (is_root || !next.is_adjacent()) {
            return Err(Error::new(first.at, "this is ambiguous: write one sign"));
        }
    }
    Ok(())
}

/// In an asymptotic formula, `2^2n` may mean 2^(2n), and `n^1/2` surely means a root.
pub(crate) fn refuse_cut_exponent(tokens: &[Token]) -> Result<()> {
    for (position, pair) in tokens.windows(2).enumerate() {
        let exponent = match &tokens[position + 2..] {
            _ if !pair[1].is('^') => continue,
            [sign, rest @ ..] if sign.is_sign() => rest,
            rest => rest,
        };
        let is_cut = match exponent {
            [one, bar, below, ..] if bar.is('/') => one.is_one() && below.is_number(),
            [factor, next, ..] => factor.is_number() && next.name().is_some() && next.is_adjacent(),
            _ => false,
        };
        if is_cut {
            let message =
                "this is ambiguous: put the exponent in brackets, as in 2^(2n) or n^(1/2)";
            return Err(Error::new(exponent[0].at, message));
        }
    }
    Ok(())
}
