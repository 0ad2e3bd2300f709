//! Steps in several dimensions.

use crate::cursor::Cursor;
use crate::error::Result;
use crate::frame;
use crate::grammar::Grammar;
use crate::lists::items;
use crate::step_names;
use crate::steps::{integer, named_items, refuse_some_names, refuse_symbolic_weight, split_at};
use crate::token::{Kind, Token};
use crate::tree::Expression;

/// One item of a list of vectors.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Vector {
    /// There are as many as the dimension.
    pub coordinates: Vec<Coordinate>,
    /// Whether a `±` in front adds the opposite vector.
    pub both_signs: bool,
    /// The weight of each, if one is written.
    pub weight: Option<Expression>,
}

/// One entry of a [`Vector`].
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Coordinate {
    /// The integer that is written.
    pub value: i64,
    /// Whether a `±` lets it take either sign, whatever the other entries do.
    pub both_signs: bool,
}

/// Reads a list such as `(1,0):2, ±(0,1), (±1,±1)` or `N=(0,1), E=(1,0)`. It gives `None` if the
/// text has a variable, and so is to be read as a [`function`](crate::function()).
///
/// ```
/// let list = diagwalk_syntax::vectors("[[1, 0, 0], [0, ±2, 1]]", 3)?.unwrap();
/// assert_eq!(list[1].coordinates[1].value, 2);
/// assert_eq!(diagwalk_syntax::vectors("x + y + 1/(x y)", 2)?, None);
/// # Ok::<(), diagwalk_syntax::Error>(())
/// ```
///
/// # Errors
/// If the text is anything else, or a vector has another dimension.
pub fn vectors(text: &str, dimension: usize) -> Result<Option<Vec<Vector>>> {
    let tokens = frame::tokens(text, &[])?;
    let whole = bare(tokens.cursor());
    let mut body = whole;
    let header = frame::header(&mut body);
    let has_variable = body.rest().iter().any(|token| token.name().is_some());
    let list = if let Some(named) = named_items(whole, body) {
        step_names::unnamed(&named)?
    } else if has_variable || header.is_some_and(|header| !header.arguments.is_empty()) {
        refuse_some_names(body.enclosed().unwrap_or(body))?;
        refuse_symbolic_weight(body)?;
        return Ok(None);
    } else {
        // In more than one dimension, brackets around bare numbers are those of a vector.
        let is_set = |inside: &Cursor| dimension == 1 || inside.rest().iter().any(Token::is_open);
        items(body.enclosed().filter(is_set).unwrap_or(body))?
    };
    let read = |item| vector(item, dimension);
    list.into_iter().map(read).collect::<Result<_>>().map(Some)
}

/// Without the quotes and the punctuation around it.
fn bare(mut cursor: Cursor) -> Cursor {
    frame::unquote(&mut cursor);
    frame::skip_delimiters(&mut cursor);
    frame::trim_end(&mut cursor);
    cursor
}

fn vector(item: Cursor, dimension: usize) -> Result<Vector> {
    let (mut values, weight) = split_at(item, &Kind::Symbol(':'));
    if values.is_done() || weight.is_some_and(|weight| weight.is_done()) {
        return Err(item.error("expected `step:weight`"));
    }
    let both_signs = values.eat('±');
    let entries = match values.enclosed() {
        Some(inside) => items(inside)?,
        None => vec![values],
    };
    if entries.len() != dimension {
        return Err(item.error(format!(
            "expected a vector in brackets with {dimension} entries, and this has {}",
            entries.len()
        )));
    }
    let mut coordinates = Vec::new();
    for mut entry in entries {
        coordinates.push(Coordinate {
            both_signs: entry.eat('±'),
            value: integer(entry)?,
        });
    }
    if both_signs && coordinates.iter().any(|entry| entry.both_signs) {
        return Err(item.error("this is ambiguous: write ± before the vector or inside it"));
    }
    Ok(Vector {
        coordinates,
        both_signs,
        weight: match weight {
            Some(weight) => Some(Grammar::new(weight, &[]).whole(weight)?),
            None => None,
        },
    })
}
