//! The operands of roots, reversions and `RootOf`.
//!
//! ```text
//! call = root "(" sum ")" | "surd(" sum "," integer ")" | "\sqrt" [ "[" integer "]" ] "{" sum "}"
//!      | reversion "(" sum [ "," name ] ")" | "reversion of" sum | "RootOf(" sum [ "," name ] ")"
//! ```

use crate::cursor::Cursor;
use crate::error::{Error, Result};
use crate::keywords::Keyword;
use crate::token::{Kind, Token};
use crate::tree::{Call, Expression, Name, Operation};

/// The highest index of a root.
const MAX_INDEX: i64 = 1000;

/// Reads the longest formula at a cursor.
type Operand<'a> = &'a mut dyn FnMut(&mut Cursor) -> Result<Expression>;

/// Takes the keyword at the cursor, with its operands.
pub(crate) fn call(keyword: Keyword, cursor: &mut Cursor, operand: Operand) -> Result<Call> {
    if keyword == Keyword::ReversionOf {
        return reversion_in_words(cursor, operand);
    }
    if keyword == Keyword::Series {
        return Err(cursor.error("the word `series` is not understood in this place"));
    }
    cursor.advance();
    let mut operation = match keyword {
        Keyword::Root(index) => Operation::Root(index),
        Keyword::Radical if cursor.kind() == Some(&Kind::Open('[')) => {
            let mut inside = cursor.take_bracket()?;
            let operation = root(&mut inside)?;
            inside.finish()?;
            operation
        }
        Keyword::Radical | Keyword::Surd => Operation::Root(2),
        Keyword::RootOf => Operation::RootOf,
        _ => Operation::Reversion,
    };
    let mut inside = cursor.take_bracket()?;
    let mut variables = Vec::new();
    let is_wrapped = inside.kind() == Some(&Kind::Keyword(Keyword::Series));
    let argument = if operation == Operation::Reversion && is_wrapped {
        expansion(&mut inside, operand, &mut variables)?
    } else {
        operand(&mut inside)?
    };
    if keyword == Keyword::Surd {
        if !inside.eat(',') {
            return Err(inside.error("expected a comma, and the index of the root"));
        }
        operation = root(&mut inside)?;
    } else if !matches!(operation, Operation::Root(_)) && inside.eat(',') {
        variables.push(last_variable(&mut inside)?);
    }
    inside.finish()?;
    Ok(Call {
        operation,
        argument,
        variables,
    })
}

/// The words take all that follows. After other terms or factors, that must be a single term.
fn reversion_in_words(cursor: &mut Cursor, operand: Operand) -> Result<Call> {
    let is_operand = |token: &Token| {
        "+-*/^".chars().any(|sign| token.is(sign))
            || token.is_number()
            || matches!(
                token.kind,
                Kind::Name(_) | Kind::Parameter(_) | Kind::Close(_)
            )
    };
    let follows_operand = cursor.previous().is_some_and(is_operand);
    cursor.advance();
    let start = *cursor;
    let argument = operand(cursor)?;
    let mut tokens = start.up_to(cursor).outer_tokens().skip(1);
    if follows_operand && let Some(sign) = tokens.find(|token| token.is_sign()) {
        let message = "this is ambiguous: write reversion(...), to show where its operand ends";
        return Err(Error::new(sign.at, message));
    }
    Ok(Call {
        operation: Operation::Reversion,
        argument,
        variables: Vec::new(),
    })
}

/// `Series[f, {x, 0, 20}]` stands for f: the order only says how many terms to show.
fn expansion(cursor: &mut Cursor, operand: Operand, names: &mut Vec<Name>) -> Result<Expression> {
    cursor.advance();
    let mut inside = cursor.take_bracket()?;
    let argument = operand(&mut inside)?;
    let refusal = inside.error("expected an expansion at 0, as in Series[f, {x, 0, 20}]");
    if !inside.eat(',') {
        return Err(refusal);
    }
    let mut point = inside.take_bracket()?;
    names.push(point.take_name().ok_or(refusal.clone())?);
    let is_at_origin = point.eat(',') && point.integer()? == Some(0) && point.eat(',');
    if !is_at_origin || point.integer()?.is_none_or(|order| order < 1) {
        return Err(refusal);
    }
    point.finish()?;
    inside.finish()?;
    Ok(argument)
}

fn last_variable(cursor: &mut Cursor) -> Result<Name> {
    let refusal = cursor.error("only a variable is read here: select a branch with --initial");
    let name = cursor.take_name().filter(|_| cursor.is_done());
    name.ok_or(refusal)
}

fn root(cursor: &mut Cursor) -> Result<Operation> {
    let at = cursor.at();
    match cursor.integer()? {
        Some(index @ 2..=MAX_INDEX) => Ok(Operation::Root(index as u32)),
        _ => {
            let message = format!("expected the index of the root, from 2 to {MAX_INDEX}");
            Err(Error::new(at, message))
        }
    }
}
