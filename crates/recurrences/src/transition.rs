//! The matrices of binary splitting: the leaves of its tree, their products, and the terms that
//! they act on.
//!
//! For order r, a product costs r³ products of integers, or the 3r² transforms of `products`.
//! Applying one costs r² products, and r divisions.

use std::ops::Range;

use diagwalk_poly::matrix::Matrix;
use diagwalk_poly::{BiPoly, Control, Integer, Poly, Rational, Result};
use rayon::prelude::*;

use crate::horner::Horner;
use crate::operator::ShiftOperator;
use crate::products::{Products, filling_leaves};

/// The divisor common to all values of a leaf is sought while its order times its degree is below
/// this.
const FIXED_DIVISOR_MAX: usize = 2000;
/// Fewer leaves are multiplied on one thread.
const PARALLEL_LEAVES: usize = 64;

/// The map from one window to a later one.
pub(crate) struct Transition {
    matrix: Matrix,
    denominator: Integer,
}

impl Transition {
    /// The size of the largest entry of the matrix, and at least 1.
    pub(crate) fn bits(&self) -> u64 {
        Integer::largest_bits(self.matrix.entries()).max(1)
    }

    /// This map, and after it `later`.
    fn followed_by(&self, later: &Self, order: usize, products: &Products) -> Result<Self> {
        Ok(Self {
            matrix: products.of(&later.matrix, &self.matrix, order)?,
            denominator: products.of_integers(&later.denominator, &self.denominator),
        })
    }
}

/// As many consecutive terms as the order, oldest first, over one denominator.
pub(crate) struct Window {
    numerators: Vec<Integer>,
    denominator: Integer,
}

/// One row of a matrix applied to a window, divided by the matrix's denominator.
struct Division {
    quotient: Integer,
    remainder: Integer,
}

impl Division {
    fn new(dividend: &Integer, divisor: &Integer) -> Result<Self> {
        let (quotient, remainder) = dividend.div_rem(divisor)?;
        Ok(Self {
            quotient,
            remainder,
        })
    }
}

impl Window {
    pub(crate) fn new(terms: &[Rational]) -> Self {
        let (numerators, denominator) = Rational::common_denominator(terms);
        Self {
            numerators,
            denominator,
        }
    }

    /// The size of the largest integer in it.
    pub(crate) fn bits(&self) -> u64 {
        Integer::largest_bits(&self.numerators).max(self.denominator.bits())
    }

    pub(crate) fn newest(&self) -> Result<Rational> {
        let last = self.numerators.len() - 1;
        Rational::new(&self.numerators[last], &self.denominator)
    }

    pub(crate) fn apply(&mut self, transition: &Transition, products: &Products) -> Result<()> {
        let divisor = &transition.denominator;
        let order = self.numerators.len();
        let column = Matrix::new(1, std::mem::take(&mut self.numerators));
        let dividends = products.of(&transition.matrix, &column, order)?;
        let divisions: Vec<Division> = dividends
            .entries()
            .par_iter()
            .map(|dividend| Division::new(dividend, divisor))
            .collect::<Result<_>>()?;
        if divisions.iter().all(|row| row.remainder.is_zero()) {
            self.numerators = divisions.into_iter().map(|row| row.quotient).collect();
            return Ok(());
        }
        // The denominator takes on just the part of the divisor that does not cancel.
        let mut common = divisor.abs();
        for row in &divisions {
            common = common.gcd(&row.remainder);
        }
        self.denominator *= &divisor.cofactor(&common);
        let rows = dividends.entries().iter();
        self.numerators = rows.map(|dividend| dividend.cofactor(&common)).collect();
        Ok(())
    }
}

/// The transition over the kth run of steps, as polynomials in k.
///
/// Their common factor is removed once for all k. For the coefficients of an algebraic series, that
/// is nearly half of their size.
pub(crate) struct Leaves {
    order: usize,
    /// The matrix by rows, then the denominator.
    polys: Vec<Horner>,
    /// A divisor of all their values.
    divisor: Integer,
}

impl Leaves {
    /// Runs of `length` steps, of which the first step gives the term of index `start`. The last
    /// run has the index `last`.
    pub(crate) fn new(operator: &ShiftOperator, start: usize, length: usize, last: usize) -> Self {
        let order = operator.order();
        let mut polys = vec![Poly::default(); order * order];
        for i in 0..order {
            polys[i * order + i] = Poly::one();
        }
        let mut denominator = Poly::one();
        for n in start..start + length {
            let in_k = |coefficient| at_progression(coefficient, n, length);
            let coefficients: Vec<Poly> = operator.coefficients().iter().map(in_k).collect();
            // The row of the newest term joins, and that of the oldest leaves.
            let divisor = -&coefficients[0];
            let mut newest = vec![Poly::default(); order];
            for (row, coefficient) in polys.chunks_mut(order).zip(coefficients.iter().rev()) {
                for (sum, entry) in newest.iter_mut().zip(row) {
                    *sum += &(coefficient * entry);
                    *entry *= &divisor;
                }
            }
            polys.drain(..order);
            polys.extend(newest);
            denominator *= &divisor;
        }
        polys.push(denominator);
        let primitive = BiPoly::new(polys).primitive();
        let divisor = if order * primitive.degree_x() < FIXED_DIVISOR_MAX {
            fixed_divisor(&primitive)
        } else {
            Integer::one()
        };
        Self {
            order,
            polys: primitive
                .into_coefficients()
                .into_iter()
                .map(|poly| Horner::new(&poly, last))
                .collect(),
            divisor,
        }
    }

    /// The transition over the run of index `k`.
    pub(crate) fn at(&self, k: usize) -> Transition {
        let value = |poly: &Horner| poly.at(k).cofactor(&self.divisor);
        let mut values: Vec<Integer> = self.polys.iter().map(value).collect();
        let denominator = values.pop().unwrap_or_default();
        Transition {
            matrix: Matrix::new(self.order, values),
            denominator,
        }
    }
}

/// The tree of the products of some leaves.
pub(crate) struct Tree<'a> {
    pub(crate) leaves: &'a Leaves,
    /// The size of the largest leaf.
    pub(crate) leaf_bits: u64,
    pub(crate) products: &'a Products,
    pub(crate) control: &'a Control,
}

impl Tree<'_> {
    /// The transition over one or more consecutive runs.
    pub(crate) fn product(&self, runs: Range<usize>) -> Result<Transition> {
        if runs.len() == 1 {
            return Ok(self.leaves.at(runs.start));
        }
        self.control.poll()?;
        let filling = filling_leaves(self.leaf_bits, runs.len() - 1);
        let middle = runs.start + filling.unwrap_or(runs.len() / 2);
        let early = || self.product(runs.start..middle);
        let late = || self.product(middle..runs.end);
        let (early, late) = if runs.len() < PARALLEL_LEAVES {
            (early(), late())
        } else {
            rayon::join(early, late)
        };
        early?.followed_by(&late?, self.leaves.order, self.products)
    }
}

/// `poly`(`start` + `step`·k), as a polynomial in k.
fn at_progression(poly: &Poly, start: usize, step: usize) -> Poly {
    let translated = poly.translate(start as i64);
    let mut coefficients = Vec::new();
    for (i, coefficient) in translated.coefficients().iter().enumerate() {
        coefficients.push(coefficient * &Integer::from(step).pow(i));
    }
    Poly::new(coefficients)
}

/// The gcd of the values of the rows at all integers.
fn fixed_divisor(polys: &BiPoly) -> Integer {
    // What divides more consecutive values than the degree divides them all.
    let mut values = Vec::new();
    for k in 0..=polys.degree_x() {
        for poly in polys.coefficients() {
            values.push(poly.evaluate(&k.into()));
        }
    }
    Integer::gcd_of(&values).max(Integer::one())
}
