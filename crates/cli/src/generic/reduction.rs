//! Answers with parameters under `--mod`, which are found over Q and then reduced.

use diagwalk_parameters::{Coefficient, Relation};
use diagwalk_poly::field::Field;
use diagwalk_poly::{Proved, Result};

/// The field of `--mod`. With none, each answer stays as it is.
pub struct Reduction(pub Option<Field>);

impl Reduction {
    pub fn relation(&self, found: Proved<Relation>) -> Result<Proved<Relation>> {
        match &self.0 {
            Some(field) => Ok(found.with_value(found.value().modulo(field)?)),
            None => Ok(found),
        }
    }

    pub fn term(&self, term: &Coefficient) -> Result<Coefficient> {
        match &self.0 {
            Some(field) => term.modulo(field),
            None => Ok(term.clone()),
        }
    }

    pub fn terms(&self, terms: &[Coefficient]) -> Result<Vec<Coefficient>> {
        terms.iter().map(|term| self.term(term)).collect()
    }
}
