//! From a guess modulo one prime to a guess over Z.
//!
//! The guess is repeated modulo more primes until its rational reconstruction is stable. For
//! coefficients of B bits that takes O(B) guesses, each with its own terms.

use std::collections::HashMap;
use std::sync::{Mutex, PoisonError};

use diagwalk_modular::engine::{self, Description, PRIME_BITS, Rows, Task};
use diagwalk_poly::cost::Work;
use diagwalk_poly::field::Field;
use diagwalk_poly::{Error, Poly, Result};
use diagwalk_recurrences::guess::{Ansatz, guess};
use diagwalk_recurrences::multiples::Multiples;

use super::problem::{Problem, Shape, residues};
use crate::plan::{self, Want};
use crate::terms;

/// An operator of the lowest order has coefficients of a few bits for each unit of its order and
/// degree. One with more bits than this for each, and than the known operator, is of no use.
const BITS_PER_UNIT: f64 = 60.0;
/// It is expected to have this many for each unit of its degree.
const USUAL_BITS_PER_DEGREE: f64 = 10.0;
/// Even the smallest operator is allowed the bits of this many more units.
const SPARE_UNITS: usize = 10;
/// The bits of the known operator count this many times.
const KNOWN_BITS_FACTOR: f64 = 4.0;
/// Whatever the budget, a lift may use this many primes,
const MIN_PRIMES: f64 = 4.0;
/// and no more than this many.
const MAX_PRIMES: f64 = 1e4;

/// The coefficients of the guess over Z, or `None` if they are too large or there are none.
pub(super) fn lift(problem: &Problem, shape: &Shape, budget: Work) -> Result<Option<Vec<Poly>>> {
    let primes = 1.0 + shape.degree as f64 * USUAL_BITS_PER_DEGREE / PRIME_BITS;
    terms::prepare_residues(problem.solver, shape.terms, primes, problem.control)?;
    let silent = problem.control.silent();
    // A series has no finite description here, so a stored guess is tied to the terms that it came
    // from. Those wait here for the image, in case it is not stored.
    let waiting = Mutex::new(HashMap::new());
    let waiting = || waiting.lock().unwrap_or_else(PoisonError::into_inner);
    let describe_terms = |field: &Field, data: &mut Description| -> Result<()> {
        let terms = residues(problem.solver, shape.terms, field, &silent)?;
        data.words(terms.as_deref().unwrap_or_default());
        waiting().insert(field.modulus(), terms);
        Ok(())
    };
    let image = |field: &Field| -> Result<Option<Rows>> {
        let known = waiting().remove(&field.modulus());
        let compute = || residues(problem.solver, shape.terms, field, &silent);
        let Some(terms) = known.map_or_else(compute, Ok)? else {
            return Ok(None);
        };
        let Some(layout) = shape.multiples else {
            return guess(problem.ansatz, shape.order, &terms, field, &silent);
        };
        let Some(multiples) = Multiples::guess(layout, &terms, field, &silent)? else {
            return Ok(None);
        };
        let divisor = multiples.divisor(shape.degree..=shape.degree, &silent)?;
        // The engine would take a longer one for the luckier.
        Ok(divisor.filter(|rows| rows.len() == shape.order + 1))
    };
    let max_bits = useful_bits(problem, shape).min(affordable_bits(problem, shape, budget));
    let describe = |data: &mut Description| {
        match problem.ansatz {
            Ansatz::Recurrence(start) => data.text("recurrence").count(start),
            Ansatz::Differential => data.text("differential"),
        };
        data.count(shape.order)
            .count(shape.degree)
            .count(shape.terms);
        data.word(shape.multiples.is_some().into());
    };
    let task = Task::new("guess", "lifting the guess", &describe).with_data_modulo(&describe_terms);
    match engine::lift_guess(problem.control, task, max_bits, image) {
        // The guess was an accident of the first prime.
        Err(Error::Internal(_)) => Ok(None),
        other => other,
    }
}

/// With larger coefficients than this, the known operator is the better answer.
fn useful_bits(problem: &Problem, shape: &Shape) -> f64 {
    let Some(known) = problem.known else {
        return f64::INFINITY;
    };
    let known_bits = known.iter().map(Poly::bits).max().unwrap_or(0) as f64;
    let stretch = 1.0 + shape.degree as f64 / known.len() as f64;
    let units = shape.order + shape.degree + SPARE_UNITS;
    KNOWN_BITS_FACTOR * known_bits * stretch + BITS_PER_UNIT * units as f64
}

/// The bits of the primes that twice the budget pays for.
fn affordable_bits(problem: &Problem, shape: &Shape, budget: Work) -> f64 {
    let terms = plan::choose(problem.solver, shape.terms, Want::Residues, problem.control);
    let per_prime = shape.work() + terms.work;
    PRIME_BITS * (budget * 2.0 / per_prime).clamp(MIN_PRIMES, MAX_PRIMES)
}
