//! An expression is integral if it is built from integral parts by steps that keep them so.
//!
//! The polynomial of a sum or a product has nodes where its parts have none, so the parts are far
//! easier. A part may have a pole at 0, fractional powers or irrational terms. One that these rules
//! do not settle is evaluated, and its polynomial is tried. The cost is at most one evaluation and
//! one such attempt for each part.

use std::collections::HashMap;

use diagwalk_expressions::{Expression, Node, evaluate};
use diagwalk_poly::cost::Work;
use diagwalk_poly::field::Field;
use diagwalk_poly::{Control, Integer, Rational, Result};

use super::by_equation;
use crate::newton::Root;
use crate::{branch, own};

/// Whether the parts of an expression show it to be integral. The polynomial of each may take
/// `budget`.
pub(crate) fn is_shown(
    expression: &Expression,
    field: &Field,
    budget: Work,
    control: &Control,
) -> Result<bool> {
    let mut prover = Prover {
        field,
        budget,
        control: &control.silent(),
        known: HashMap::new(),
    };
    prover.by_parts(expression)
}

struct Prover<'a> {
    field: &'a Field,
    budget: Work,
    control: &'a Control,
    /// The outcome for each part that was seen, by its address.
    known: HashMap<*const Node, bool>,
}

impl Prover<'_> {
    fn is_shown(&mut self, expression: &Expression) -> Result<bool> {
        let address = std::ptr::from_ref(expression.node());
        if let Some(&known) = self.known.get(&address) {
            return Ok(known);
        }
        let mut is_shown = self.by_parts(expression)?;
        if !is_shown && let Some(root) = self.root(expression)? {
            is_shown = by_equation::is_shown(root, self.field, self.budget, self.control)?;
        }
        self.known.insert(address, is_shown);
        Ok(is_shown)
    }

    fn by_parts(&mut self, expression: &Expression) -> Result<bool> {
        Ok(match expression.node() {
            Node::Fraction(fraction) => {
                let lowest = fraction.denominator().row(0).terms().next();
                lowest.is_some_and(|(_, c)| self.is_unit(c))
            }
            Node::Sum(parts) | Node::Product(parts) => {
                for part in parts {
                    if !self.is_shown(part)? {
                        return Ok(false);
                    }
                }
                true
            }
            Node::Negation(part) | Node::Derivative(part) => self.is_shown(part)?,
            Node::Inverse(part) => self.unit_start(part)?.is_some() && self.is_shown(part)?,
            Node::Reversion(part) => self.unit_start(part)? == Some(1) && self.is_shown(part)?,
            Node::Power { base, exponent } => {
                let is_natural =
                    exponent.denominator().is_one() && !exponent.numerator().is_negative();
                // The binomial series divides only by the denominator of the exponent.
                let is_kept = is_natural
                    || (self.is_unit(exponent.denominator()) && self.unit_start(base)?.is_some());
                is_kept && self.is_shown(base)?
            }
            Node::Composition { outer, inner } => {
                let first = self.first_terms(inner)?;
                first.is_some_and(|terms| terms[0].is_zero())
                    && self.root(outer)?.is_some()
                    && self.is_shown(outer)?
                    && self.is_shown(inner)?
            }
            Node::Root { .. } | Node::FixedPoint { .. } => false,
        })
    }

    fn is_unit(&self, value: &Integer) -> bool {
        self.field.integer(value) != 0
    }

    /// The index of the first nonzero term of a power series over Q, if that term is a unit.
    fn unit_start(&self, expression: &Expression) -> Result<Option<usize>> {
        let terms = self.first_terms(expression)?.unwrap_or_default();
        let start = terms.iter().position(|term| !term.is_zero());
        Ok(start.filter(|&n| {
            self.field
                .rational(&terms[n])
                .is_ok_and(|residue| residue != 0)
        }))
    }

    /// The terms of a power series over Q, up to its first nonzero one if it has any.
    fn first_terms(&self, expression: &Expression) -> Result<Option<Vec<Rational>>> {
        let Some(root) = self.root(expression)? else {
            return Ok(None);
        };
        // The series divides the constant coefficient of its polynomial.
        let count = root.minimal.row(0).valuation().unwrap_or(0) + 1;
        own::terms(&root, count, self.control).map(Some)
    }

    /// The value, if it is a power series over Q.
    fn root(&self, expression: &Expression) -> Result<Option<Root>> {
        match evaluate(expression, self.control) {
            Ok(value) => branch::select(&value.polynomial, &value.initial, self.control).map(Some),
            Err(failure) if failure.error.is_interruption() => Err(failure.error),
            Err(_) => Ok(None),
        }
    }
}
