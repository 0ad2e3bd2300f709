//! The orders and degrees of the operators that fit the terms modulo one prime.
//!
//! Each round takes more linear conditions than the one before, since an operator of a lower order
//! has a higher degree. A guess of order r from N conditions costs Õ(r² N) word operations.

use diagwalk_modular::engine::{self, Rows};
use diagwalk_poly::field::Field;
use diagwalk_poly::{Poly, Result};
use diagwalk_recurrences::guess::{SPARE_CONDITIONS, fits, guess, is_ruled_out};
use rayon::prelude::*;

use super::divisor;
use super::problem::{CONDITIONS, Problem, Shape, residues};

/// No higher order is guessed.
const MAX_ORDER: usize = 64;
/// The orders that are tried until one works. From there the search goes down one at a time.
const ORDERS: [usize; 13] = [0, 1, 2, 3, 4, 6, 8, 11, 16, 22, 32, 45, MAX_ORDER];
/// An order is tried only with this many conditions for each unit of it.
const CONDITIONS_PER_ORDER: usize = 4;

/// How a search goes on from a guess.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Descent {
    /// To the next lower order.
    Steps,
    /// To the common divisor of its multiples first, if that has a lower order.
    Divisor,
}

/// The guesses found, by decreasing order.
pub(super) fn find(problem: &Problem, descent: Descent) -> Result<Vec<Shape>> {
    let Problem {
        solver, control, ..
    } = *problem;
    let mut shapes: Vec<Shape> = Vec::new();
    let mut order_to_beat = problem.known.map_or(usize::MAX, |rows| rows.len() - 1);
    let known_size = problem.known.map(coefficient_count);
    let mut fields = engine::standard_fields().peekable();
    let mut terms = Vec::new();
    for (index, conditions) in CONDITIONS.into_iter().enumerate() {
        let guessed_size = shapes
            .last()
            .map(|shape| (shape.order + 1) * (shape.degree + 1));
        let max_conditions = problem.effort.max_conditions(known_size, guessed_size);
        if order_to_beat == 0 || conditions > max_conditions {
            break;
        }
        control.advance("search for a lower order", index, CONDITIONS.len())?;

        // Twice as many terms as the guess sees, to test it on.
        let seen = problem.start + conditions + MAX_ORDER;
        while terms.len() < 2 * seen
            && let Some(field) = fields.peek()
        {
            match residues(solver, 2 * seen, field, control)? {
                Some(found) => terms = found,
                None => drop(fields.next()),
            }
        }
        let Some(field) = fields.peek() else { break };
        let round = Round {
            problem,
            field,
            terms: &terms,
            seen,
        };

        let highest = (order_to_beat - 1)
            .min(MAX_ORDER)
            .min(conditions / CONDITIONS_PER_ORDER);
        let mut orders = Vec::new();
        if shapes.is_empty() {
            orders.extend(ORDERS.into_iter().filter(|&order| order < highest));
        }
        orders.push(highest);
        let mut found = round.first_that_fits(orders)?;
        while let Some(mut shape) = found {
            if descent == Descent::Divisor
                && let Some(lower) = divisor::find(problem, &shape, &terms, field)?
            {
                shape = lower;
            }
            order_to_beat = shape.order;
            shapes.push(shape);
            found = match order_to_beat {
                0 => None,
                order => round.attempt(order - 1)?,
            };
        }
    }
    Ok(shapes)
}

fn coefficient_count(rows: &[Poly]) -> usize {
    rows.iter().map(|row| row.degree() + 1).sum()
}

/// The guesses from one number of conditions.
struct Round<'a> {
    problem: &'a Problem<'a>,
    field: &'a Field,
    /// A guess must fit all of these,
    terms: &'a [u64],
    /// but is made from at most this many.
    seen: usize,
}

impl Round<'_> {
    /// The guess for the first of the orders that has one. Several are tried at once.
    fn first_that_fits(&self, orders: Vec<usize>) -> Result<Option<Shape>> {
        orders
            .into_par_iter()
            .by_uniform_blocks(rayon::current_num_threads())
            .find_map_first(|order| self.attempt(order).transpose())
            .transpose()
    }

    /// The guess of at most this order, if there is one.
    fn attempt(&self, max_order: usize) -> Result<Option<Shape>> {
        let Problem {
            ansatz, control, ..
        } = *self.problem;
        // Most attempts fail.
        if is_ruled_out(
            ansatz,
            max_order,
            &self.terms[..self.seen],
            self.field,
            control,
        )? {
            return Ok(None);
        }
        let Some(rows) = self.tested_guess(max_order, self.seen)? else {
            return Ok(None);
        };
        let order = rows.len() - 1;
        let degree = rows.iter().map(Vec::len).max().unwrap_or(1) - 1;
        // The lift repeats the guess for each prime, so it pays to find that fewer terms will do.
        let conditions = (order + 1) * (degree + 2) + SPARE_CONDITIONS;
        let tight = ansatz.terms_needed(order, conditions).min(self.seen);
        let terms = match self.tested_guess(order, tight)? {
            Some(_) => tight,
            None => self.seen,
        };
        Ok(Some(Shape {
            order,
            degree,
            start: self.problem.start,
            terms,
            multiples: None,
        }))
    }

    /// The guess from the first `count` terms, if it fits them all.
    fn tested_guess(&self, order: usize, count: usize) -> Result<Option<Rows>> {
        let Problem {
            ansatz, control, ..
        } = *self.problem;
        let rows = guess(ansatz, order, &self.terms[..count], self.field, control)?;
        Ok(rows.filter(|rows| fits(ansatz, rows, self.terms, self.field)))
    }
}
