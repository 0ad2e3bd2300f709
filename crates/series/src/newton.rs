//! The source for one power series root of an irreducible polynomial.
//!
//! Its terms come from Newton's iteration, which doubles their number at each step. For a degree D
//! in y, N terms cost Õ(D N) operations on numbers. Its operator is the differential resolvent
//! (Section 6.4 of the paper), which for a root of a rational function has order 1.

use diagwalk_expressions::Expression;
use diagwalk_modular::elimination::discriminant_zeros;
use diagwalk_poly::field::Field;
use diagwalk_poly::series::{Truncated, precisions};
use diagwalk_poly::{BiPoly, Control, Proved, Rational, Result, cost};
use diagwalk_recurrences::DifferentialOperator;

use crate::source::{
    Algebraic, Annihilator, Arithmetic, Cost, Differential, Envelope, Multiple, ResidueSink, Sink,
    Size, Source, Supplies,
};

/// The memory that the iteration holds for each word of the series.
const BYTES_PER_WORD: f64 = 100.0;

/// The series `prefix` + tᵏ w, where k is the length of the prefix and w is the root of `regular`
/// with w(0) = `start`, a simple root at t = 0.
pub(crate) struct Root {
    /// The minimal polynomial of the whole series.
    pub(crate) minimal: BiPoly,
    pub(crate) prefix: Vec<Rational>,
    pub(crate) regular: BiPoly,
    pub(crate) start: Rational,
    /// How the series was written, if that was not as this root.
    pub(crate) expression: Option<Expression>,
}

impl Root {
    /// Whether the first terms have residues, and the root is still simple modulo the prime.
    pub(crate) fn is_simple_modulo(&self, field: &Field) -> bool {
        let Ok(start) = field.rational(&self.start) else {
            return false;
        };
        let derivative = self.regular.clone().primitive().derivative_y();
        let slope = field.substitute(&derivative.reduce(field), &[start], 1);
        field.rationals(&self.prefix).is_ok() && field.inv(slope[0]).is_some()
    }
}

impl Source for Root {
    fn terms(&self, count: usize, control: &Control, sink: Sink) -> Result<()> {
        let rest = count.saturating_sub(self.prefix.len());
        let derivative = self.regular.derivative_y();
        let mut w = Truncated::new(std::slice::from_ref(&self.start));
        for n in precisions(rest) {
            control.advance("Newton iteration", n, rest)?;
            let value = w.substituted_in(&self.regular, n);
            let slope = w.substituted_in(&derivative, n);
            w = &w - &value.div(&slope, n)?;
        }
        for term in self.prefix.iter().take(count) {
            sink(term.clone())?;
        }
        for n in 0..rest {
            sink(w.term(n))?;
        }
        Ok(())
    }

    fn residues(
        &self,
        count: usize,
        field: &Field,
        control: &Control,
        sink: ResidueSink,
    ) -> Result<bool> {
        let Ok(prefix) = field.rationals(&self.prefix) else {
            return Ok(false);
        };
        let Ok(start) = field.rational(&self.start) else {
            return Ok(false);
        };
        let regular = self.regular.clone().primitive();
        let rows = regular.reduce(field);
        let derivative = regular.derivative_y().reduce(field);
        let mut w = vec![start];
        for n in precisions(count.saturating_sub(prefix.len())) {
            control.poll()?;
            let slope = field.substitute(&derivative, &w, n);
            let Some(inverse) = field.inv_series(&slope, n) else {
                // The root is not simple modulo this prime.
                return Ok(false);
            };
            let correction = field.mul_series(&field.substitute(&rows, &w, n), &inverse, n);
            w.extend(correction[w.len()..].iter().map(|&c| field.neg(c)));
        }
        sink(&[prefix, w].concat()[..count])?;
        Ok(true)
    }

    fn cost(&self, count: usize, arithmetic: Arithmetic) -> Cost {
        let words_per_term = match arithmetic {
            Arithmetic::Exact => 1.0 + count as f64 * self.growth() / 32.0,
            Arithmetic::Modular => 1.0,
        };
        let words = count as f64 * words_per_term;
        Cost {
            work: cost::NEWTON_WORD * words * (self.minimal.degree_y() + 2) as f64,
            bytes: BYTES_PER_WORD * words,
        }
    }

    fn residue_cost(&self, count: usize, field: &Field, _: &Control) -> Cost {
        self.cost(count, Arithmetic::modular_if(self.is_simple_modulo(field)))
    }

    fn growth(&self) -> f64 {
        self.regular.log2_norm() + 1.0
    }

    fn supplies(&self) -> Supplies<'_> {
        Supplies::Algebraic(self)
    }
}

impl Differential for Root {
    fn ode(&self, _: &Control) -> Result<Annihilator> {
        if !self.minimal.is_radical() {
            return Ok(Annihilator::Resolvent);
        }
        // From a yⁿ + b = 0 comes n y'/y = b'/b - a'/a.
        let a = self.minimal.leading();
        let b = self.minimal.row(0);
        let operator = DifferentialOperator::new(vec![
            &(&a.derivative() * b) - &(a * &b.derivative()),
            (a * b).scale(&self.minimal.degree_y().into()),
        ]);
        let operator = Proved::certified(operator.primitive());
        Ok(Annihilator::Known(operator.with_minimal(true)))
    }

    fn ode_size(&self) -> Result<Size> {
        let (degree, roots) = self.minimal.bidegree();
        if self.minimal.is_radical() {
            let degree = self.minimal.leading().degree() + self.minimal.row(0).degree();
            let bits = 2.0 * self.minimal.log2_norm();
            return Ok(Size::new(degree as f64, 1.0, bits, cost::NONE));
        }
        let equation = self.equation_size()?;
        if self.expression.is_some() {
            return Ok(equation.resolvent((degree * roots) as f64));
        }
        Ok(equation.generic_resolvent(discriminant_zeros(&self.minimal) as f64))
    }
}

impl Algebraic for Root {
    fn equation(&self, _: &Control) -> Result<Multiple> {
        let minimal = Proved::certified(self.minimal.clone()).with_minimal(true);
        Ok(Multiple::Known(minimal))
    }

    fn equation_size(&self) -> Result<Size> {
        let (degree, roots) = self.minimal.bidegree();
        let bits = self.minimal.log2_norm();
        Ok(Size::new(degree as f64, roots as f64, bits, cost::NONE))
    }

    fn is_integral_at(&self, field: &Field) -> bool {
        self.is_simple_modulo(field)
    }

    fn expression(&self) -> Option<&Expression> {
        self.expression.as_ref()
    }

    fn envelope(&self, control: &Control) -> Result<Envelope> {
        Envelope::of_roots(&self.minimal, control)
    }
}
