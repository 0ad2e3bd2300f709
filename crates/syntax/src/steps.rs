//! Step sets as people write them.

use std::ops::RangeInclusive;

use crate::cursor::Cursor;
use crate::error::{Error, Result};
use crate::frame;
use crate::grammar::Grammar;
use crate::lists::{has_commas, items};
use crate::parameters;
use crate::step_names::{self, Named};
use crate::token::Kind;
use crate::tree::Expression;

/// The two ways to give steps.
#[derive(Debug, Clone, PartialEq, Eq)]
pub enum Steps {
    /// A list.
    List(Vec<Step>),
    /// The text has a variable, so it is to be read as a [`function`](crate::function()).
    Polynomial,
}

/// One item of a list of steps.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Step {
    /// The a of a vector (a, b), and otherwise 1. It is positive.
    pub advance: u64,
    /// The rise, or the consecutive rises.
    pub values: RangeInclusive<i64>,
    /// Whether `±` adds their negatives.
    pub both_signs: bool,
    /// The weight of each, if one is written.
    pub weight: Option<Expression>,
}

/// Reads a list such as `-1, 0:1/2, 2..4, ±5, (2, 6)` or `U=(1,1), H=(2,0)`, or finds that the
/// text is a polynomial.
///
/// ```
/// use diagwalk_syntax::{Steps, steps};
///
/// let Steps::List(list) = steps("S = {-3, ..., 1, 2:5}")? else { unreachable!() };
/// assert_eq!(list[1].values, -2..=0);
/// assert_eq!(steps("y + 1/y")?, Steps::Polynomial);
/// # Ok::<(), diagwalk_syntax::Error>(())
/// ```
///
/// # Errors
/// If the text is anything else, or is ambiguous.
pub fn steps(text: &str) -> Result<Steps> {
    let tokens = frame::tokens(text, &[])?;
    let mut cursor = tokens.cursor();
    frame::unquote(&mut cursor);
    frame::skip_delimiters(&mut cursor);
    frame::trim_end(&mut cursor);
    let whole = cursor;
    let header = frame::header(&mut cursor);
    if let Some(named) = named_items(whole, cursor) {
        return list(&step_names::unnamed(&named)?);
    }
    let has_variable = cursor.rest().iter().any(|token| token.name().is_some());
    if has_variable || header.is_some_and(|header| !header.arguments.is_empty()) {
        refuse_some_names(cursor.enclosed().unwrap_or(cursor))?;
        refuse_symbolic_weight(cursor)?;
        return Ok(Steps::Polynomial);
    }
    if let Some(inside) = cursor.enclosed() {
        if cursor.kind() == Some(&Kind::Open('('))
            && let [first, _] = items(inside)?[..]
            && integer(first).is_ok_and(|advance| advance > 0)
        {
            return Err(cursor.error(
                "this is ambiguous: write {a, b} for two steps, or {(a, b)} for one vector",
            ));
        }
        cursor = inside;
    }
    list(&items(cursor)?)
}

/// The items, if all have names. The `body` is the `whole` text without the name of the set.
pub(crate) fn named_items<'a>(whole: Cursor<'a>, body: Cursor<'a>) -> Option<Vec<Named<'a>>> {
    let in_brackets = body.enclosed().and_then(step_names::split);
    let bare = || step_names::split(whole).filter(|all| all.len() > 1 || all[0].stands_alone());
    in_brackets.or_else(bare)
}

/// Refuses a list in which only some steps have names.
pub(crate) fn refuse_some_names(list: Cursor) -> Result<()> {
    let sign = list.outer_tokens().find(|token| token.is('='));
    match sign.filter(|_| has_commas(Some(list))) {
        Some(sign) => Err(Error::new(
            sign.at,
            "give a name to every step, as in U=(1,1), D=(1,-1), or to none",
        )),
        None => Ok(()),
    }
}

/// Refuses a list with a letter after a colon, which would next be taken for a polynomial.
pub(crate) fn refuse_symbolic_weight(list: Cursor) -> Result<()> {
    let mut weights = list.rest().iter().skip_while(|token| !token.is(':'));
    let Some((at, name)) = weights.find_map(|token| Some((token.at, token.name()?))) else {
        return Ok(());
    };
    let is_first_letter = list.rest().iter().all(|t| t.at >= at || t.name().is_none());
    if !is_first_letter {
        return Ok(());
    }
    let message = format!("`{name}` is not a number; --parameters declares a symbolic weight");
    Err(Error::new(at, message))
}

fn list(items: &[Cursor]) -> Result<Steps> {
    let mut list = Vec::new();
    for (position, &item) in items.iter().enumerate() {
        list.push(match item.rest() {
            [only] if only.kind == Kind::Dots => Step {
                advance: 1,
                values: left_out(items, position)?,
                both_signs: false,
                weight: None,
            },
            _ => step(item)?,
        });
    }
    Ok(Steps::List(list))
}

fn step(item: Cursor) -> Result<Step> {
    let (mut values, weight) = split_at(item, &Kind::Symbol(':'));
    if values.is_done() || weight.is_some_and(|weight| weight.is_done()) {
        return Err(item.error("expected `step:weight`"));
    }
    let mut both_signs = values.eat('±');
    let mut advance = 1;
    if let Some(inside) = values.enclosed() {
        (advance, values) = vector(inside)?;
        both_signs |= values.eat('±');
    }
    Ok(Step {
        advance,
        values: range(values)?,
        both_signs,
        weight: match weight {
            Some(weight) => Some(Grammar::new(weight, &[]).whole(weight)?),
            None => None,
        },
    })
}

/// The advance and the tokens of the rise, from the inside of `(a, b)` or of `(b)`.
fn vector(inside: Cursor) -> Result<(u64, Cursor)> {
    match items(inside)?[..] {
        [rise] => Ok((1, rise)),
        [advance, rise] => match integer(advance)? {
            positive @ 1.. => Ok((positive as u64, rise)),
            _ => Err(advance.error(
                "a step (a, b) must advance: the a of this vector has to be at least 1, \
                 unless --dimension D asks for walks on a lattice",
            )),
        },
        _ => Err(inside.error("a step in the plane must be a vector (a, b)")),
    }
}

/// The values of a number or of a range.
fn range(item: Cursor) -> Result<RangeInclusive<i64>> {
    let (first, last) = split_at(item, &Kind::Dots);
    let last = last.unwrap_or(first);
    if first.is_done() || last.is_done() {
        return Err(item.error("expected a step, or a range with both its ends"));
    }
    let range = integer(first)?..=integer(last)?;
    if range.is_empty() {
        return Err(item.error("this range is empty: put the smaller end first"));
    }
    Ok(range)
}

/// The steps that the dots at this position of `a, ..., b` leave out.
fn left_out(items: &[Cursor], position: usize) -> Result<RangeInclusive<i64>> {
    let neighbour = |offset: isize| items.get(position.checked_add_signed(offset)?).copied();
    let value = |offset: isize| integer(neighbour(offset)?).ok();
    if let (Some(first), Some(last)) = (value(-1), value(1))
        && first < last
        && value(-2).is_none_or(|before| before.checked_add(1) == Some(first))
    {
        return Ok(first + 1..=last - 1);
    }
    let message = "these dots are ambiguous: write a range such as 1..5, or list the steps";
    Err(items[position].error(message))
}

/// The tokens before the first `mark` outside brackets, and those after it if there is one.
pub(crate) fn split_at<'a>(item: Cursor<'a>, mark: &Kind) -> (Cursor<'a>, Option<Cursor<'a>>) {
    let mut cursor = item;
    while !cursor.is_done() && cursor.kind() != Some(mark) {
        cursor.skip();
    }
    let before = item.up_to(&cursor);
    (before, cursor.eat_kind(mark).then_some(cursor))
}

/// All the tokens as one integer with its sign.
pub(crate) fn integer(item: Cursor) -> Result<i64> {
    parameters::refuse(item.rest(), "a step")?;
    let mut cursor = item;
    match cursor.integer()? {
        Some(value) if cursor.is_done() => Ok(value),
        _ => Err(Error::new(item.at(), "a step must be an integer")),
    }
}
