//! The names that are bound at a place in a formula.

use super::tree::Variable;
use crate::error::{Error, Result};
use crate::token::Token;
use crate::tree::Name;

/// The most names that can be bound at one place.
const MAX_NAMES: usize = 64;

/// The names by their levels. The first is the index of the sequence.
#[derive(Clone, Default)]
pub(super) struct Scope {
    names: Vec<String>,
}

impl Scope {
    /// The variable that a name stands for, which is the innermost.
    pub(super) fn find(&self, name: &str) -> Option<Variable> {
        let level = self.names.iter().rposition(|bound| bound == name)?;
        let name = name.into();
        Some(Variable { name, level })
    }

    /// The same, or the refusal of a name that is not bound.
    pub(super) fn variable(&self, name: &Name) -> Result<Variable> {
        self.find(&name.text).ok_or_else(|| {
            let expected = match self.names.first() {
                Some(index) => format!(
                    "neither {index} nor the index of a sum around it; \
                     --parameters declares a symbolic constant"
                ),
                None => "not a number".into(),
            };
            Error::new(name.at, format!("`{}` is {expected}", name.text))
        })
    }

    /// The names among the tokens that are not bound, each where it first appears.
    pub(super) fn unbound<'a>(&self, tokens: impl Iterator<Item = &'a Token>) -> Vec<Name> {
        let mut found: Vec<Name> = Vec::new();
        for token in tokens {
            if let Some(text) = token.name()
                && self.find(text).is_none()
                && found.len() <= MAX_NAMES
                && found.iter().all(|name| name.text != text)
            {
                let text = text.into();
                found.push(Name { text, at: token.at });
            }
        }
        found
    }

    /// The scope inside a sign that binds these names, and their variables. A name may hide the
    /// index of an outer sum, but not that of the sequence.
    pub(super) fn with(&self, names: &[Name]) -> Result<(Self, Vec<Variable>)> {
        let mut inner = self.clone();
        let mut variables = Vec::new();
        for Name { text, at } in names {
            let level = inner.names.len();
            if level == MAX_NAMES {
                let message = format!("this is past the limit of {MAX_NAMES} indices");
                return Err(Error::limit(*at, message));
            }
            match inner.find(text) {
                Some(earlier) if earlier.level >= self.names.len() => {
                    return Err(Error::new(*at, format!("`{text}` has two ranges")));
                }
                Some(earlier) if earlier.level == 0 => {
                    let message = format!("`{text}` is already the index of the sequence");
                    return Err(Error::new(*at, message));
                }
                _ => inner.names.push(text.clone()),
            }
            let name = text.clone();
            variables.push(Variable { name, level });
        }
        Ok((inner, variables))
    }
}
