//! Series in a power of t.
//!
//! If only every kth term of f can be nonzero, then f(t) = g(tᵏ). All the work is done on g, which
//! is k times shorter, and this file turns each answer about g into one about f.

use diagwalk_modular::engine::LazyBiPoly;
use diagwalk_poly::{BiPoly, Control, Poly, Proved, Rational, Result};
use diagwalk_recurrences::{DifferentialOperator, Recurrence};

use crate::source::{Sink, Size};

/// The memory of one coefficient of a recurrence that is 0, with that of an initial term.
const BYTES_PER_SHIFT: f64 = 64.0;

/// The k of f(t) = g(tᵏ). It is positive.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Period(pub(crate) usize);

impl Period {
    /// The number of terms of g among the first `count` of f.
    pub(crate) fn inner_count(self, count: usize) -> usize {
        count.div_ceil(self.0)
    }

    /// The index in g of the term `n` of f, or `None` if that is one of the zeros.
    pub(crate) fn inner_index(self, n: usize) -> Option<usize> {
        n.is_multiple_of(self.0).then_some(n / self.0)
    }

    /// Hands on the first `count` terms of f, given a `stream` of those of g.
    pub(crate) fn spread_terms(
        self,
        count: usize,
        stream: impl FnOnce(Sink) -> Result<()>,
        mut sink: impl FnMut(Rational) -> Result<()>,
    ) -> Result<()> {
        let mut left = count;
        stream(&mut |term| {
            let run = self.0.min(left);
            left -= run;
            sink(term)?;
            for _ in 1..run {
                sink(Rational::default())?;
            }
            Ok(())
        })
    }

    /// The first `count` residues of f, given those of g.
    pub(crate) fn spread_residues(self, count: usize, residues: Vec<u64>) -> Vec<u64> {
        if self.0 == 1 {
            return residues;
        }
        let mut spread = vec![0; count];
        for (slot, residue) in spread.iter_mut().step_by(self.0).zip(residues) {
            *slot = residue;
        }
        spread
    }

    /// Refuses an answer about f that has k times these `bytes`, with all its zeros.
    fn afford(self, bytes: f64, control: &Control) -> Result<()> {
        let what = format!("the answer, whose powers are multiples of {},", self.0);
        let cheaper = format!("--stride {} leaves out the zeros", self.0);
        control.afford_memory(&what, bytes * self.0 as f64, &cheaper)
    }

    pub(crate) fn inflate_polynomial(
        self,
        polynomial: Proved<BiPoly>,
        control: &Control,
    ) -> Result<Proved<BiPoly>> {
        if self.0 == 1 {
            return Ok(polynomial);
        }
        self.afford(words_bytes(polynomial.value().coefficients()), control)?;
        Ok(polynomial.map(|polynomial| polynomial.map_rows(|row| row.inflate(self.0))))
    }

    pub(crate) fn inflate_lazy(
        self,
        polynomial: Proved<LazyBiPoly>,
        control: &Control,
    ) -> Result<Proved<LazyBiPoly>> {
        if self.0 == 1 {
            return Ok(polynomial);
        }
        self.afford(8.0 * polynomial.value().degrees_at_once() as f64, control)?;
        Ok(polynomial.map(|polynomial| polynomial.inflate(self.0)))
    }

    pub(crate) fn inflate_ode(
        self,
        operator: Proved<DifferentialOperator>,
        control: &Control,
    ) -> Result<Proved<DifferentialOperator>> {
        if self.0 == 1 {
            return Ok(operator);
        }
        self.afford(words_bytes(operator.value().coefficients()), control)?;
        Ok(operator.map(|operator| operator.inflate(self.0)))
    }

    pub(crate) fn inflate_recurrence(
        self,
        recurrence: &Recurrence,
        control: &Control,
    ) -> Result<Recurrence> {
        if self.0 == 1 {
            return Ok(recurrence.clone());
        }
        self.afford(BYTES_PER_SHIFT * recurrence.initial().len() as f64, control)?;
        Ok(recurrence.inflate(self.0))
    }

    /// The degree is multiplied. The bytes stay about the same, as the new coefficients are 0.
    pub(crate) fn inflate_size(self, size: Size) -> Size {
        let k = self.0 as f64;
        Size::new(
            size.degree() * k,
            size.order(),
            size.bits() / k,
            size.work(),
        )
    }
}

/// The size of the rows, at one word for each power of t.
fn words_bytes(rows: &[Poly]) -> f64 {
    rows.iter().map(|row| 8.0 * row.degree() as f64).sum()
}
