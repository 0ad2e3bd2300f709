//! Names that stand for numbers. Like the rest of this crate, this module can change.
//!
//! A text with symbolic parameters is read many times, each time at other values of them. [`bind`]
//! adds a last line with those values. The lexer takes that line first, and makes each parameter a
//! token that has both its name and its value. So every reader computes with the value, prints the
//! name, and points into the text as it was typed.
//!
//! A parameter may stand only where the answer depends on it rationally: in a coefficient or a
//! weight, and never in an exponent, an index or a step.

use std::collections::HashMap;

use crate::error::{Error, Result};
use crate::letters::is_index;
use crate::token::{Kind, Number, Rounding, Token};

/// Starts the line of the values. No formula has a lone `@`.
const MARK: &str = "\n@values";

/// A parameter with a positive value.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Binding {
    /// The name, as the lexer gives it.
    pub name: String,
    /// The decimal digits of the numerator.
    pub numerator: String,
    /// Those of the denominator.
    pub denominator: String,
}

/// The text with these values for its parameters.
///
/// ```
/// use diagwalk_syntax::parameters::{Binding, bind};
///
/// let u = Binding { name: "u".into(), numerator: "7".into(), denominator: "2".into() };
/// let body = diagwalk_syntax::function(&bind("1/(1 - xu^2)", &[u]), &[])?.body;
/// assert_eq!(body.to_string(), "1/(1 - x*u^2)");
/// assert_eq!(body.names().len(), 1);
/// # Ok::<(), diagwalk_syntax::Error>(())
/// ```
pub fn bind(text: &str, bindings: &[Binding]) -> String {
    let mut bound = format!("{text}{MARK}");
    for binding in bindings {
        let Binding {
            name,
            numerator,
            denominator,
        } = binding;
        bound += &format!(" {name}={numerator}/{denominator}");
    }
    bound
}

/// The text without its line of values, and those values.
pub(crate) fn split(text: &str) -> (&str, Vec<Binding>) {
    let Some((body, line)) = text.rsplit_once(MARK) else {
        return (text, Vec::new());
    };
    match line.split(' ').skip(1).map(binding).collect() {
        Some(bindings) if line.starts_with(' ') => (body, bindings),
        _ => (text, Vec::new()),
    }
}

fn binding(word: &str) -> Option<Binding> {
    let (name, value) = word.split_once('=')?;
    let (numerator, denominator) = value.split_once('/')?;
    let is_positive = |digits: &str| {
        digits.starts_with(|c| c != '0') && digits.bytes().all(|c| c.is_ascii_digit())
    };
    let is_name = name.starts_with(char::is_alphabetic);
    (is_name && is_positive(numerator) && is_positive(denominator)).then(|| Binding {
        name: name.into(),
        numerator: numerator.into(),
        denominator: denominator.into(),
    })
}

/// The tokens, with the value of each parameter in the place of its name.
///
/// # Errors
/// Where a parameter looks like a function.
pub(crate) fn resolve(mut tokens: Vec<Token>, bindings: &[Binding]) -> Result<Vec<Token>> {
    let sequence = namesake(&tokens, bindings).map(String::from);
    for position in 0..tokens.len() {
        let name = tokens[position].name();
        let Some(binding) = bindings.iter().find(|own| Some(&own.name[..]) == name) else {
            continue;
        };
        let after = &tokens[position + 1..];
        let may_be_term = after
            .first()
            .is_some_and(|next| next.is_open() || next.is('_'));
        if may_be_term && name == sequence.as_deref() {
            continue;
        }
        if is_applied(after) {
            let name = &binding.name;
            let message = format!(
                "this is ambiguous, as `{name}` is a parameter: write {name}*(...) for a product, \
                 or give the series another name"
            );
            return Err(Error::new(tokens[position].at, message));
        }
        tokens[position].kind = Kind::Parameter(Number {
            numerator: binding.numerator.clone(),
            denominator: binding.denominator.clone(),
            rounding: Rounding::Exact,
            parameter: Some(binding.name.clone()),
        });
    }
    Ok(tokens)
}

/// The parameter whose name is also that of the sequence, as in `a(n) = a*a(n-1)`. It must be the
/// only name that is written as a term. Before any bracket, it is then the sequence.
fn namesake<'a>(tokens: &'a [Token], bindings: &[Binding]) -> Option<&'a str> {
    let mut found = None;
    for (position, token) in tokens.iter().enumerate() {
        let Some(name) = token.name().filter(|name| !is_index(name)) else {
            continue;
        };
        if is_plain_term(&tokens[position + 1..]) && *found.get_or_insert(name) != name {
            return None;
        }
    }
    found.filter(|name| bindings.iter().any(|binding| binding.name == *name))
}

/// Whether the tokens after a name are like `(n)`, `_n` or `_{n}`.
fn is_plain_term(after: &[Token]) -> bool {
    let is_an_index = |token: &Token| token.name().is_some_and(is_index);
    match after {
        [mark, index, ..] if mark.is('_') && is_an_index(index) => true,
        [mark, rest @ ..] if mark.is('_') => is_plain_term(rest),
        _ => matches!(flat_bracket(after), Some([index]) if is_an_index(index)),
    }
}

/// Whether the tokens after a name are like `'`, `_n`, `(x)`, `(0)` or `(2n - 1)`.
fn is_applied(after: &[Token]) -> bool {
    if after.first().is_some_and(|t| t.is('\'') || t.is('_')) {
        return true;
    }
    let Some(inside) = flat_bracket(after).filter(|_| after[0].is_adjacent()) else {
        return false;
    };
    let mut names = inside.iter().filter_map(Token::name).peekable();
    inside.len() == 1 || names.peek().is_some() && names.all(is_index)
}

/// The inside of the bracket that starts the tokens, if it holds no other bracket.
fn flat_bracket(tokens: &[Token]) -> Option<&[Token]> {
    let (open, rest) = tokens.split_first()?;
    if !open.is_open() {
        return None;
    }
    let is_bracket = |token: &Token| matches!(token.kind, Kind::Open(_) | Kind::Close(_));
    let length = rest.iter().position(is_bracket)?;
    (!rest[length].is_open()).then_some(&rest[..length])
}

/// The tokens with `A(x)` for `A(x, u)`, where u is a parameter.
///
/// # Errors
/// Unless every argument list of that name has the same parameters in the same places. Otherwise
/// the text is about several specializations of one series.
pub(crate) fn drop_arguments(tokens: Vec<Token>) -> Result<Vec<Token>> {
    if tokens.iter().all(|token| token.parameter().is_none()) {
        return Ok(tokens);
    }
    let calls = calls(&tokens);
    let mut dropped = vec![false; tokens.len()];
    let mut models = HashMap::new();
    for call in calls.iter().filter(|call| call.has_parameter_to_drop()) {
        models.entry(call.name).or_insert(&call.parameters);
    }
    for call in &calls {
        let Some(&model) = models.get(call.name) else {
            continue;
        };
        if *model != call.parameters {
            let message = format!(
                "`{}` must have the same parameters in the same places wherever it has arguments",
                call.name
            );
            return Err(Error::new(call.at, message));
        }
        let first_kept = call.parameters.iter().position(Option::is_none);
        for (index, &start) in call.starts.iter().enumerate() {
            if call.parameters[index].is_some() {
                let is_leading = Some(index) < first_kept;
                dropped[start] = true;
                dropped[if is_leading { start + 1 } else { start - 1 }] = true;
            }
        }
    }
    let kept = tokens.into_iter().zip(dropped);
    Ok(kept.filter(|pair| !pair.1).map(|pair| pair.0).collect())
}

/// Where the parameters stand among the arguments of a series or a sequence.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Signature {
    /// The series or the sequence.
    pub name: String,
    /// For each argument, the parameter that it is.
    pub places: Vec<Option<String>>,
}

/// The signature of each call that lists a parameter, in the order in which their brackets close.
pub(crate) fn signatures(tokens: &[Token]) -> Vec<Signature> {
    let listing = calls(tokens)
        .into_iter()
        .filter(Call::has_parameter_to_drop);
    let signature = |call: Call| Signature {
        name: call.name.into(),
        places: call
            .parameters
            .iter()
            .map(|own| own.map(String::from))
            .collect(),
    };
    listing.map(signature).collect()
}

/// A name, and the bracket that touches it.
struct Call<'a> {
    name: &'a str,
    at: usize,
    /// The position of the first token of each argument.
    starts: Vec<usize>,
    /// For each argument, the parameter that it is.
    parameters: Vec<Option<&'a str>>,
}

impl Call<'_> {
    fn has_parameter_to_drop(&self) -> bool {
        self.parameters.iter().any(Option::is_some) && self.parameters.contains(&None)
    }
}

/// Every call among the tokens, whose brackets need not match.
fn calls(tokens: &[Token]) -> Vec<Call<'_>> {
    let mut found = Vec::new();
    // For each open bracket, the positions at which its arguments start.
    let mut open: Vec<Vec<usize>> = Vec::new();
    for (position, token) in tokens.iter().enumerate() {
        if token.is_open() {
            open.push(vec![position + 1]);
        } else if token.is(',') {
            if let Some(starts) = open.last_mut() {
                starts.push(position + 1);
            }
        } else if matches!(token.kind, Kind::Close(_))
            && let Some(starts) = open.pop()
        {
            found.extend(call(&tokens[..position], starts));
        }
    }
    found
}

/// The call whose arguments start at these positions and go on to the end of the tokens.
fn call(tokens: &[Token], starts: Vec<usize>) -> Option<Call<'_>> {
    let mut before = tokens[..starts[0]].iter().rev();
    before.next().filter(|bracket| bracket.is_adjacent())?;
    let function = before.find(|token| !token.is('\''))?;
    let ends = starts[1..].iter().map(|next| next - 1);
    let mut parameters = Vec::new();
    for (&start, end) in starts.iter().zip(ends.chain([tokens.len()])) {
        parameters.push(match &tokens[start..end] {
            [only] => only.parameter(),
            _ => None,
        });
    }
    Some(Call {
        name: function.name()?,
        at: function.at,
        starts,
        parameters,
    })
}

/// Refuses a parameter among the tokens, which make up `place`.
pub(crate) fn refuse(tokens: &[Token], place: &str) -> Result<()> {
    for token in tokens {
        if let Some(name) = token.parameter() {
            return Err(misplaced(token.at, name, place));
        }
    }
    Ok(())
}

/// The refusal of a parameter in `place`, such as "an exponent".
pub(crate) fn misplaced(at: usize, name: &str, place: &str) -> Error {
    let message = format!(
        "the parameter `{name}` cannot stand in {place}: it can only be in a coefficient or a \
         weight"
    );
    Error::new(at, message)
}
