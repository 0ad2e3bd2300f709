//! One distant term, by binary splitting.
//!
//! The product of all the step matrices is larger than the term by a factor of about log n, which
//! cancels against the denominator. So the steps go in blocks: each block's product is about as
//! large as the terms, is applied to them, and is divided out at once.

use std::ops::Range;

use diagwalk_poly::matrix::Matrix;
use diagwalk_poly::{Control, Error, Integer, Rational, Result};
use rayon::prelude::*;

use crate::Recurrence;

/// A leaf of the tree has at least this many steps, and twice the order.
const LEAF_STEPS: usize = 16;
/// Products of about so many steps have their common factor removed. For the coefficients of an
/// algebraic series, that is nearly half of their size.
const CANCELLING_STEPS: usize = 32;
/// Shorter ranges are multiplied on one thread.
const PARALLEL_STEPS: usize = 2048;
/// Before cancelling, a block's product has about this multiple of the bits of the terms that it is applied to.
const BLOCK_RATIO: f64 = 2.0;
/// Unrolling is faster while the index is below this times the square of the order.
const SPLITTING_MIN: usize = 600;

/// The map from one window to a later one, oldest term first, and its denominator.
struct Transition(Matrix, Integer);

impl Recurrence {
    /// The term a(`n`).
    ///
    /// Costs O(r³ M(n) log² n) for order r, with M the cost of a product of integers.
    ///
    /// # Errors
    /// If the term would be over the memory limit.
    pub fn nth(&self, n: usize, control: &Control) -> Result<Rational> {
        self.afford_exact(n, control)?;
        let (order, start) = (self.operator().order(), self.initial().len());
        if order == 0 {
            return Ok(self.initial().get(n).cloned().unwrap_or_default());
        }
        if n >= start.max(SPLITTING_MIN * order * order) {
            return self.nth_by_splitting(n, control);
        }
        let mut terms = self.terms();
        for done in (0..n - n % 256).step_by(256) {
            control.advance("unrolling", done, n)?;
            terms.nth(255);
        }
        Ok(terms.nth(n % 256).unwrap_or_default())
    }

    /// The term a(`n`), past the initial ones, of a recurrence of positive order.
    #[doc(hidden)]
    pub fn nth_by_splitting(&self, n: usize, control: &Control) -> Result<Rational> {
        let step_bits = self.values_at(n).iter().map(Integer::bits).max().unwrap_or(0).max(1) as f64;
        let (window, mut denominator) = Rational::common_denominator(self.window());
        let mut window = Matrix::new(1, window);
        let mut next = self.initial().len();
        let mut ready: Vec<Transition> = Vec::new();
        while next <= n || !ready.is_empty() {
            control.advance("binary splitting", next, n)?;
            // The next blocks are multiplied out while the last ones are applied.
            let bits = window.entries().iter().chain([&denominator]).map(Integer::bits).max().unwrap_or(0);
            let length = ((BLOCK_RATIO * bits as f64 / step_bits) as usize).max(16 * LEAF_STEPS);
            let starts = (next..=n).step_by(length).take(2 * rayon::current_num_threads());
            let blocks: Vec<Range<usize>> = starts.map(|start| start..(start + length).min(n + 1)).collect();
            next = blocks.last().map_or(next, |block| block.end);
            let (applied, products) = rayon::join(
                || ready.iter().try_for_each(|block| block.apply(&mut window, &mut denominator)),
                || blocks.into_par_iter().map(|block| self.transition(block, control)).collect::<Result<_>>(),
            );
            ready = applied.and(products)?;
        }
        Rational::new(&window.entries()[self.operator().order() - 1], &denominator)
    }

    fn transition(&self, steps: Range<usize>, control: &Control) -> Result<Transition> {
        if steps.len() <= LEAF_STEPS.max(2 * self.operator().order()) {
            return Ok(self.leaf(steps));
        }
        control.poll()?;
        let middle = steps.start + steps.len() / 2;
        let (early, late) =
            (|| self.transition(steps.start..middle, control), || self.transition(middle..steps.end, control));
        let (early, late) = if steps.len() >= PARALLEL_STEPS { rayon::join(early, late) } else { (early(), late()) };
        let (early, late) = (early?, late?);
        let whole = Transition(product(&late.0, &early.0)?, &late.1 * &early.1);
        let cancels = (CANCELLING_STEPS..2 * CANCELLING_STEPS).contains(&steps.len());
        Ok(if cancels { whole.cancelled(self.operator().order()) } else { whole })
    }

    fn leaf(&self, steps: Range<usize>) -> Transition {
        let order = self.operator().order();
        let mut entries: Vec<Integer> =
            (0..order * order).map(|i| Integer::from(i32::from(i % (order + 1) == 0))).collect();
        let mut denominator = Integer::one();
        for n in steps {
            let values = self.values_at(n);
            for column in 0..order {
                let (oldest, rest) = entries.split_at_mut(column + 1);
                oldest[column] *= &values[order];
                for (entry, c) in rest.iter_mut().skip(order - 1).step_by(order).zip(values[1..order].iter().rev()) {
                    oldest[column].add_product(c, entry);
                    *entry *= &values[0];
                }
            }
            entries.rotate_left(order);
            denominator *= &values[0];
        }
        Transition(Matrix::new(order, entries), denominator)
    }
}

impl Transition {
    /// Without the factor common to the matrix and the denominator.
    fn cancelled(self, order: usize) -> Self {
        let common = Integer::gcd_of([&self.1].into_iter().chain(self.0.entries()));
        Self(
            Matrix::new(order, self.0.entries().iter().map(|entry| entry.cofactor(&common)).collect()),
            self.1.cofactor(&common),
        )
    }
    fn apply(&self, window: &mut Matrix, denominator: &mut Integer) -> Result<()> {
        let sums = product(&self.0, window)?;
        let divisions: Vec<_> = sums.entries().par_iter().map(|sum| sum.div_rem(&self.1)).collect::<Result<_>>()?;
        let common = divisions.iter().fold(self.1.abs(), |common, (_, remainder)| common.gcd(remainder));
        let entries = if divisions.iter().all(|(_, remainder)| remainder.is_zero()) {
            divisions.into_iter().map(|(quotient, _)| quotient).collect()
        } else {
            *denominator *= &self.1.cofactor(&common);
            sums.entries().iter().map(|sum| sum.cofactor(&common)).collect()
        };
        *window = Matrix::new(1, entries);
        Ok(())
    }
}

fn product(a: &Matrix, b: &Matrix) -> Result<Matrix> {
    a.mul(b).ok_or_else(|| Error::Internal("the shapes of two matrices differ".into()))
}
