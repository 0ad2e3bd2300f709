//! Compares a formula with the largest terms of the sequence, one class of indices at a time.

use std::cmp::Ordering;

use diagwalk_asymptotics::{Comparison, Constant};
use diagwalk_poly::limits::gcd;
use diagwalk_poly::{Control, Error, Result};

use super::base;
use super::dominant::{Behaviour, Dominant};
use super::expansion::Term;
use super::formula::Class;
use crate::claim::ratio::{Course, Exponent, Figure, Quotient, Ratio};
use crate::subject::Subject;

/// Numbers that cannot be compared exactly are compared to this many digits, unless they come from
/// a decimal.
pub(super) const DIGITS: usize = 50;

/// The outcome on all the indices.
#[derive(Clone, Copy)]
pub(super) enum Finding {
    Equal,
    /// To so many digits.
    Agrees(usize),
    Refuted(Ratio),
}

/// The outcome on one class of them.
#[derive(Clone, Copy, PartialEq)]
enum OnClass {
    Equal,
    Agrees(usize),
    Refuted(Course),
    /// It depends on terms smaller than the largest.
    Open,
}

/// A sequence with its largest terms.
pub(super) struct Truth<'a> {
    pub(super) series: &'a dyn Subject,
    /// `None` if its terms are 0 from some index on.
    pub(super) dominant: Option<Dominant>,
    /// The claim's letter for the index, and its index of the first term.
    pub(super) index: char,
    pub(super) offset: i64,
    pub(super) control: &'a Control,
}

impl Truth<'_> {
    /// Compares with a formula, which is given for each residue modulo its period.
    pub(super) fn compare(&self, formula: &[Class]) -> Result<Finding> {
        let period = match &self.dominant {
            Some(dominant) => dominant.common_period(formula.len()),
            None => formula.len(),
        };
        let mut outcomes = Vec::new();
        for residue in 0..period {
            self.control.poll()?;
            outcomes.push(self.on_class(&formula[residue % formula.len()], residue, period)?);
        }
        for (residue, outcome) in outcomes.iter().enumerate() {
            let &OnClass::Refuted(course) = outcome else {
                continue;
            };
            let is_uniform = outcomes.iter().all(|other| other == outcome);
            return Ok(Finding::Refuted(Ratio {
                course,
                index: self.index,
                residue,
                period: if is_uniform { 1 } else { period },
            }));
        }
        if let Some(residue) = outcomes.iter().position(|found| *found == OnClass::Open) {
            return Err(Error::Undecided(format!(
                "the largest terms cancel at the indices that are {residue} modulo {period}, \
                 and the claim is about what is left there"
            )));
        }
        let digits = outcomes.iter().filter_map(|outcome| match outcome {
            OnClass::Agrees(digits) => Some(*digits),
            _ => None,
        });
        Ok(digits.min().map_or(Finding::Equal, Finding::Agrees))
    }

    fn on_class(&self, formula: &Class, residue: usize, period: usize) -> Result<OnClass> {
        let (claimed, dominant) = match (formula, &self.dominant) {
            (Class::Unclaimed, _) | (Class::Zero, None) => return Ok(OnClass::Equal),
            (Class::Like(_), None) => return Ok(OnClass::Refuted(Course::TendsToZero)),
            (Class::Zero, Some(dominant)) => return self.on_zero(dominant, residue, period),
            (Class::Like(claimed), Some(dominant)) => (claimed, dominant),
        };
        let by_powers = dominant.scale.compare_powers(&claimed.scale);
        let by_bases = base::order(dominant.scale.base.value(), claimed.scale.base.value());
        let size = by_bases.map(|order| order.then(by_powers));
        let course = match (dominant.on_class(residue, period), size) {
            (Behaviour::Like(term), _) => return compare_terms(&term, claimed),
            (_, Some(Ordering::Less)) => Course::TendsToZero,
            (Behaviour::Cancelling(rest), Some(Ordering::Equal))
                if rest.compare(&claimed.constant) == Comparison::Different =>
            {
                Course::TendsToZero
            }
            // This refutes a formula of any size, so bases that may be equal are taken to be.
            (Behaviour::Oscillating, _) => match size.unwrap_or(by_powers) {
                Ordering::Less => Course::TendsToZero,
                Ordering::Equal => Course::Oscillates,
                Ordering::Greater => Course::Unbounded,
            },
            _ if self.vanishes(residue, period)? => Course::TendsToZero,
            _ => return Ok(OnClass::Open),
        };
        Ok(OnClass::Refuted(course))
    }

    /// Where the formula is 0, the terms must be 0 from some index on.
    fn on_zero(&self, dominant: &Dominant, residue: usize, period: usize) -> Result<OnClass> {
        Ok(match dominant.on_class(residue, period) {
            Behaviour::Like(_) | Behaviour::Oscillating => OnClass::Refuted(Course::Undefined),
            _ if self.vanishes(residue, period)? => OnClass::Equal,
            _ => OnClass::Open,
        })
    }

    /// Whether the recurrence shows the terms of a class to be 0 from some index on. It does if it
    /// keeps that class apart, and starts it from zeros.
    fn vanishes(&self, residue: usize, period: usize) -> Result<bool> {
        let recurrence = self.series.recurrence(self.control)?;
        let rows = recurrence.operator().coefficients();
        let shifts = (0..rows.len()).filter(|&shift| !rows[shift].is_zero());
        let step = shifts.fold(period, gcd) as i64;
        let mut window = recurrence
            .initial()
            .iter()
            .enumerate()
            .rev()
            .take(rows.len() - 1);
        let is_in_class = |n: usize| (n as i64 + self.offset - residue as i64) % step == 0;
        Ok(window.all(|(n, term)| term.is_zero() || !is_in_class(n)))
    }
}

fn compare_terms(truth: &Term, claimed: &Term) -> Result<OnClass> {
    let mut holds = truth.scale.compare_powers(&claimed.scale).is_eq();
    let mut digits = Vec::new();
    for (own, other) in [
        (truth.scale.base.value(), claimed.scale.base.value()),
        (&truth.constant, &claimed.constant),
    ] {
        match own.compare(other) {
            Comparison::Equal => {}
            Comparison::Close => digits.push(shared_digits(own, other)),
            Comparison::Different => holds = false,
        }
    }
    if !holds {
        return Ok(OnClass::Refuted(Course::Like(quotient(truth, claimed)?)));
    }
    Ok(digits
        .into_iter()
        .min()
        .map_or(OnClass::Equal, OnClass::Agrees))
}

/// The quotient of two terms. Bases that may be equal are taken to be.
fn quotient(top: &Term, bottom: &Term) -> Result<Quotient> {
    let above = &top.scale;
    let below = &bottom.scale;
    let differs = above.base.value().compare(below.base.value()) == Comparison::Different;
    Ok(Quotient {
        constant: Figure::of(&top.constant, &bottom.constant),
        base: differs.then(|| Figure::of(above.base.value(), below.base.value())),
        exponent: Exponent::of(&(&above.exponent - &below.exponent))?,
        log_power: Exponent::of(&(&above.log_power - &below.log_power))?,
    })
}

/// The digits to which two numbers with overlapping balls are known to agree.
fn shared_digits(truth: &Constant, claimed: &Constant) -> usize {
    let wanted = claimed.decimals().unwrap_or(DIGITS);
    wanted.min(truth.digits()).min(claimed.digits())
}
