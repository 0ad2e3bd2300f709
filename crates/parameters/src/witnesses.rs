//! The check of an answer at random values.
//!
//! A wrong answer agrees with the true one only on a hypersurface. If that has degree d, each of
//! the two witnesses lies on it with probability at most d/2¹²⁸ (Schwartz and Zippel). The answer
//! at a witness is computed over Q, and compared modulo enough random primes.
//!
//! The probes of the grid are checked alike. They add nothing to that bound, but they show an
//! answer that is one rational function for large values and another for small ones.

use diagwalk_modular::engine::{checks_needed, random_field};
use diagwalk_poly::field::Field;
use diagwalk_poly::{Error, Integer, Proved, Rational, Result};
use rayon::prelude::*;

use crate::grid::Point;
use crate::question::{Sample, Shape, unlucky};
use crate::sampler::Oracle;
use crate::values::Values;

/// The monomials of each entry. A list of coefficients follows the same order, entry after entry.
pub(crate) type Support = Vec<Vec<Point>>;

/// The answer over Q at random values.
struct Witness {
    values: Values,
    answer: Proved<Sample<Rational>>,
}

/// The two witnesses of one attempt, and its probes.
pub(crate) struct Witnesses<'a> {
    all: Vec<Witness>,
    /// The highest degree in each parameter.
    degrees: &'a [usize],
}

impl<'a> Witnesses<'a> {
    /// Their answers must have this shape.
    pub(crate) fn draw(oracle: &Oracle, shape: &Shape, degrees: &'a [usize]) -> Result<Self> {
        let witness = |values: Values| {
            let answer = (oracle.question.exact)(&values, &oracle.inner);
            let answer = answer.map_err(|error| values.explain(error))?;
            if answer.value().shape != *shape {
                return Err(unlucky());
            }
            Ok(Witness { values, answer })
        };
        let mut all = Vec::from(oracle.grid.random_values());
        all.extend(oracle.grid.probes());
        Ok(Self {
            all: all.into_par_iter().map(witness).collect::<Result<_>>()?,
            degrees,
        })
    }

    /// Whether an answer that agrees with them is minimal. One of a lower order or degree would
    /// give a lower one at a witness too.
    pub(crate) fn show_minimality(&self) -> bool {
        self.all.iter().any(|witness| witness.answer.is_minimal())
    }

    /// Refuses polynomials modulo a prime, unless their values are multiples of the answers.
    pub(crate) fn confirm_modulo(
        &self,
        field: &Field,
        support: &Support,
        coefficients: &[u64],
    ) -> Result<()> {
        for Witness { values, answer } in &self.all {
            let expected = answer.value().reduce(field)?.entries;
            let values = field.rationals(values.numbers())?;
            let found = self.evaluate(field, support, coefficients, &values);
            // The same entry is the reference for every prime, so the cross products are fixed.
            let mut entries = answer.value().entries.iter();
            let pivot = entries.position(|c| !c.is_zero()).ok_or_else(unlucky)?;
            let agrees = |(&own, &other): (&u64, &u64)| {
                field.mul(own, expected[pivot]) == field.mul(other, found[pivot])
            };
            if !found.iter().zip(&expected).all(agrees) {
                return Err(unlucky());
            }
        }
        Ok(())
    }

    /// The same over Z.
    pub(crate) fn confirm(&self, support: &Support, coefficients: &[Integer]) -> Result<()> {
        let check = |_| loop {
            let field = random_field();
            let residues: Vec<u64> = coefficients.iter().map(|c| field.integer(c)).collect();
            match self.confirm_modulo(&field, support, &residues) {
                Err(Error::DenominatorVanishes(_)) => {}
                outcome => return outcome,
            }
        };
        let checks = checks_needed(self.bits(coefficients));
        (0..checks).into_par_iter().try_for_each(check)
    }

    /// A bound on the bits of the numerator of a cross product, times its denominators.
    fn bits(&self, coefficients: &[Integer]) -> f64 {
        let height = Integer::largest_bits(coefficients);
        let mut bits = height as f64 + (coefficients.len() as f64).log2() + 1.0;
        for Witness { values, answer } in &self.all {
            bits += 2.0 * answer.value().bits() as f64;
            for (value, &degree) in values.numbers().iter().zip(self.degrees) {
                let size = value.numerator().bits() + value.denominator().bits();
                bits += size as f64 * degree as f64;
            }
        }
        bits
    }

    fn evaluate(
        &self,
        field: &Field,
        support: &Support,
        coefficients: &[u64],
        values: &[u64],
    ) -> Vec<u64> {
        let table = |(&value, &degree): (&u64, &usize)| field.powers(value, degree + 1);
        let powers: Vec<Vec<u64>> = values.iter().zip(self.degrees).map(table).collect();
        let mut coefficients = coefficients.iter();
        let mut sums = Vec::new();
        for monomials in support {
            let mut sum = 0;
            for (exponents, &coefficient) in monomials.iter().zip(&mut coefficients) {
                let mut term = coefficient;
                for (&exponent, powers) in exponents.iter().zip(&powers) {
                    term = field.mul(term, powers[exponent]);
                }
                sum = field.add(sum, term);
            }
            sums.push(sum);
        }
        sums
    }
}
