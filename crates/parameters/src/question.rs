//! What is interpolated: an answer at given values, as a vector up to a scalar.

use diagwalk_poly::field::Field;
use diagwalk_poly::{Control, Error, Poly, Proved, Rational, Result};

use crate::grid::Grid;
use crate::values::Values;

/// What every lucky value gives alike.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub(crate) struct Shape {
    /// The number of coefficients of each polynomial.
    pub(crate) lengths: Vec<usize>,
    /// Another number that belongs to the answer, such as the count of its initial terms.
    pub(crate) mark: usize,
}

/// An answer at some values. Its entries are the coefficients of all its polynomials, and not all
/// of them are 0.
#[derive(Debug, Clone)]
pub(crate) struct Sample<T> {
    pub(crate) shape: Shape,
    pub(crate) entries: Vec<T>,
}

impl Sample<Rational> {
    pub(crate) fn of_polynomials(rows: &[Poly], mark: usize) -> Self {
        let lengths = rows.iter().map(|row| row.coefficients().len()).collect();
        let coefficients = rows.iter().flat_map(Poly::coefficients);
        Self {
            shape: Shape { lengths, mark },
            entries: coefficients.map(|c| c.clone().into()).collect(),
        }
    }

    pub(crate) fn reduce(&self, field: &Field) -> Result<Sample<u64>> {
        Ok(Sample {
            shape: self.shape.clone(),
            entries: field.rationals(&self.entries)?,
        })
    }

    /// The most bits in the numerator and the denominator of an entry together.
    pub(crate) fn bits(&self) -> u64 {
        self.entries.iter().map(bits).max().unwrap_or(0)
    }

    /// About the memory that it takes.
    pub(crate) fn bytes(&self) -> f64 {
        let bytes = |entry| size_of::<Rational>() as u64 + bits(entry) / 8;
        self.entries.iter().map(bytes).sum::<u64>() as f64
    }
}

fn bits(entry: &Rational) -> u64 {
    entry.numerator().bits() + entry.denominator().bits()
}

impl<T> Sample<T> {
    /// Numbers that are wanted exactly. A 1 in front of them fixes the scalar.
    pub(crate) fn of_numbers(one: T, mut numbers: Vec<T>) -> Self {
        numbers.insert(0, one);
        Self {
            shape: Shape::default(),
            entries: numbers,
        }
    }
}

/// The answer over Q at any values.
pub(crate) type Exact<'a> =
    &'a (dyn Fn(&Values, &Control) -> Result<Proved<Sample<Rational>>> + Sync);
/// The answer modulo a prime, at a point of a grid.
pub(crate) type Modular<'a> =
    &'a (dyn Fn(&Grid, &[usize], &Field, &Control) -> Result<Sample<u64>> + Sync);

/// How to find an answer at values of the parameters.
#[derive(Clone, Copy)]
pub(crate) struct Question<'a> {
    /// The answer in words, such as "the equation".
    pub(crate) what: &'a str,
    pub(crate) exact: Exact<'a>,
    /// A cheaper way modulo a prime. Without one, the exact answers are kept for all the primes.
    pub(crate) modular: Option<Modular<'a>>,
    /// The most points that it may be interpolated from.
    pub(crate) max_points: f64,
}

/// The usual limit on the number of points.
pub(crate) const MAX_POINTS: f64 = 1e7;

const UNLUCKY: &str = "the answer is not one rational function of the parameters; if the sign of a \
                       square root depends on their values, give the equation of the series \
                       instead, and choose its root with --initial";

/// The answers at some values do not fit those at the others. Another grid may do better.
pub(crate) fn unlucky() -> Error {
    Error::Undecided(UNLUCKY.into())
}

pub(crate) fn is_unlucky(error: &Error) -> bool {
    matches!(error, Error::Undecided(message) if message == UNLUCKY)
}
