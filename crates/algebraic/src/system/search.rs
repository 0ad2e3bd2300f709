//! The search for the minimal polynomial of the first unknown.
//!
//! The number of terms doubles until a guess at a random prime shows the shape of a certificate.
//! The engine lifts that guess to Z, and it is then proved. Chance affects only the time.
//!
//! The paper does not have this. For n unknowns and a certificate of bidegree (d, D), it takes
//! N = O(d D) terms, and O(n D N²) operations modulo each prime.

use diagwalk_modular::engine::{Description, PRIME_BITS, Task, lift_guess, random_field};
use diagwalk_poly::cost::{self, Work};
use diagwalk_poly::field::Field;
use diagwalk_poly::{BiPoly, Control, Error, Result};
use diagwalk_series::source::Arithmetic;
use diagwalk_series::work;

use super::certificate::Certificate;
use super::guess::{Sample, Shape};
use super::newton::Solution;

/// The first guess uses this many terms.
const FIRST_TERMS: usize = 32;
/// A glance at the equation uses at most this many,
pub(super) const GLANCE_TERMS: usize = 512;
/// and only as many as this pays for.
const GLANCE_BUDGET: Work = cost::SECOND.times(0.03);
/// The full search uses at most this many,
const MAX_TERMS: usize = 16_384;
/// and only as many as this pays for.
const TERMS_BUDGET: Work = cost::SECOND.times(20.0);
/// A guess from N terms tries degrees up to this many times the square root of N,
const DEGREE_FACTOR: f64 = 2.0;
/// as long as the degree times N² is at most this.
const MAX_GUESS_PRODUCTS: f64 = 9e9;
/// The images of one lift may take this long,
const LIFT_BUDGET: Work = cost::SECOND.times(600.0);
/// and they are at most this many.
const MAX_PRIMES: f64 = 2e4;

/// The shape of the equation, if it is small enough to show in a moment.
pub(super) fn glance(solution: &Solution) -> Option<Shape> {
    let control = Control::new();
    for terms in term_counts(solution, GLANCE_TERMS, GLANCE_BUDGET) {
        if let Some(shape) = guess_shape(solution, terms, &control).ok()? {
            return Some(shape);
        }
    }
    None
}

/// The minimal polynomial of the first unknown, proved. `seen` is the result of a glance.
pub(super) fn minimal_polynomial(
    solution: &Solution,
    seen: Option<&Shape>,
    control: &Control,
) -> Result<BiPoly> {
    if let Some(shape) = seen
        && let Some(equation) = lift_and_prove(solution, shape, control)?
    {
        return Ok(equation);
    }
    let counts = term_counts(solution, MAX_TERMS, TERMS_BUDGET);
    let limit = counts.last().copied().unwrap_or(0);
    for terms in counts {
        control.advance("searching for the equation", terms / 2, limit)?;
        let bytes = solution.cost(terms, Arithmetic::Modular).bytes;
        control.afford_memory("the search for the equation", bytes, "")?;
        if let Some(shape) = guess_shape(solution, terms, &control.silent())?
            && let Some(equation) = lift_and_prove(solution, &shape, control)?
        {
            return Ok(equation);
        }
    }
    Err(Error::Limit(format!(
        "the equation of this system is too large: the search for it and its proof stopped at \
         the limit of {limit} terms; terms (--terms) need no equation"
    )))
}

/// The numbers of terms to guess from, in order.
fn term_counts(solution: &Solution, most: usize, budget: Work) -> Vec<usize> {
    let mut counts = Vec::new();
    let mut terms = FIRST_TERMS;
    while terms <= most && solution.cost(terms, Arithmetic::Modular).work <= budget {
        counts.push(terms);
        terms *= 2;
    }
    counts
}

fn guess_shape(solution: &Solution, terms: usize, control: &Control) -> Result<Option<Shape>> {
    let count = terms as f64;
    let affordable = (DEGREE_FACTOR * count.sqrt()).min(MAX_GUESS_PRODUCTS / (count * count));
    let max_degree = affordable.min(solution.measures.bezout) as usize;
    match sample(solution, terms, &random_field(), control)? {
        Some(sample) => sample.shape(solution, max_degree),
        None => Ok(None),
    }
}

fn sample<'a>(
    solution: &Solution,
    terms: usize,
    field: &'a Field,
    control: &'a Control,
) -> Result<Option<Sample<'a>>> {
    let unknowns = solution.residues(terms, field, control)?;
    Ok(unknowns.map(|unknowns| Sample {
        unknowns,
        field,
        control,
    }))
}

/// The work of a guess of this degree from so many terms, modulo one prime.
pub(super) fn image_work(solution: &Solution, degree: usize, terms: usize) -> Work {
    let guesses = (solution.start.len() + 1) as f64;
    solution.cost(terms, Arithmetic::Modular).work + work::guessing(degree, terms) * guesses
}

/// The equation, if a guess of this shape can be proved and is irreducible.
fn lift_and_prove(solution: &Solution, shape: &Shape, control: &Control) -> Result<Option<BiPoly>> {
    let silent = control.silent();
    let image = |field: &Field| match sample(solution, shape.terms, field, &silent)? {
        Some(sample) => sample.image(shape),
        None => Ok(None),
    };
    let per_prime = image_work(solution, shape.generator_degree, shape.terms);
    let max_bits = (PRIME_BITS * (LIFT_BUDGET / per_prime).min(MAX_PRIMES)).floor();
    let describe = |data: &mut Description| {
        solution.program.describe(data);
        data.list(&solution.start, Description::rational);
        data.count(shape.terms).words(&shape.weights);
        data.count(shape.degree).count(shape.variable_degree);
        data.count(shape.generator_degree);
    };
    let task = Task::new("elimination", "lifting the equation", &describe);
    let Some(rows) = lift_guess(control, task, max_bits, image)? else {
        return Err(Error::Limit(format!(
            "the equation of this system is too large: its proof has numbers over the limit of \
             {max_bits} bits; terms (--terms) need no equation"
        )));
    };
    let Some(certificate) = Certificate::from_rows(&rows, shape)? else {
        return Ok(None);
    };
    if !certificate.proves(solution, shape, control)? {
        return Ok(None);
    }
    control.advance("factoring", 0, 1)?;
    let is_irreducible = matches!(certificate.equation.factors()?[..], [(_, 1)]);
    Ok(is_irreducible.then_some(certificate.equation))
}
