//! The source for a sequence that is given by a recurrence.
//!
//! Its terms come by unrolling, as in Section 6.3 of the paper. Its differential equation comes
//! from the recurrence, with one more order for the initial terms. For order r and degree d, that
//! costs O(d² (r + d)) operations on integers, and one product of operators.

use std::sync::OnceLock;

use diagwalk_poly::cost;
use diagwalk_poly::field::Field;
use diagwalk_poly::{Control, Integer, Poly, Proved, Rational, Result};
use diagwalk_recurrences::{DifferentialOperator, Recurrence};

use crate::source::{
    Annihilator, Arithmetic, Cost, Differential, ResidueSink, Route, Sink, Size, Source, Supplies,
};
use crate::terms;
use crate::work::{self, RecurrenceSize};

/// The growth of the terms is measured over at most this many steps,
const SAMPLE_STEPS: usize = 256;
/// and only until a term has gained this many bits.
const SAMPLE_BITS: f64 = 1e5;
/// So few terms are their own sample, since the whole one would cost far more than they do.
const FEW_TERMS: usize = 32;
/// The earlier part of the sample is this many times shorter than the whole.
const SAMPLE_RATIO: usize = 4;

/// A sequence with its recurrence.
pub(crate) struct Recurrent {
    recurrence: Recurrence,
    /// The differential equation that defined it, if one did.
    ode: Option<DifferentialOperator>,
    /// It is measured when it is first needed.
    growth: OnceLock<Growth>,
}

impl Recurrent {
    pub(crate) fn new(recurrence: Recurrence, ode: Option<DifferentialOperator>) -> Self {
        Self {
            growth: OnceLock::new(),
            recurrence,
            ode,
        }
    }

    fn measured(&self) -> &Growth {
        self.growth
            .get_or_init(|| Growth::measure(&self.recurrence, SAMPLE_STEPS))
    }

    fn size(&self) -> RecurrenceSize {
        RecurrenceSize::of(self.recurrence.operator())
    }
}

/// The bits that a step adds to a term. The coefficients do not tell, since they do not show what
/// cancels: a term may grow like cⁿ or like a power of n!, in its numerator or its denominator.
struct Growth {
    /// The mean over the sample.
    bits: f64,
    /// The index at which the sample ends.
    index: f64,
    /// What each doubling of the index adds to the mean.
    per_doubling: f64,
}

impl Growth {
    fn measure(recurrence: &Recurrence, max_steps: usize) -> Self {
        let size = |term: &Rational| (term.numerator().bits() + term.denominator().bits()) as f64;
        let start = recurrence.initial().len();
        let base = recurrence.initial().iter().map(size).fold(0.0, f64::max);
        // The most that a term has gained, after each number of steps.
        let mut gains = vec![0.0];
        for term in recurrence.terms().skip(start).take(max_steps) {
            let gain = f64::max(size(&term) - base, gains[gains.len() - 1]);
            gains.push(gain);
            if gain > SAMPLE_BITS {
                break;
            }
        }
        let steps = gains.len() - 1;
        let early_steps = steps.div_ceil(SAMPLE_RATIO);
        let mean = |steps: usize| gains[steps] / steps.max(1) as f64;
        let doublings = (SAMPLE_RATIO as f64).log2();
        let index = (start + steps) as f64;
        Self {
            bits: mean(steps).max(base / index).max(1.0),
            index,
            per_doubling: (mean(steps) - mean(early_steps)).max(0.0) / doublings,
        }
    }

    fn up_to(&self, count: usize) -> f64 {
        self.bits + self.per_doubling * (count as f64 / self.index).max(1.0).log2()
    }
}

/// A homogeneous equation for each series that `operator` sends to a multiple of `value`.
pub(crate) fn homogeneous(operator: &DifferentialOperator, value: &Poly) -> DifferentialOperator {
    if value.is_zero() {
        return operator.primitive();
    }
    let annihilator = DifferentialOperator::new(vec![-&value.derivative(), value.clone()]);
    (&annihilator.primitive() * operator).primitive()
}

impl Source for Recurrent {
    fn terms(&self, count: usize, control: &Control, sink: Sink) -> Result<()> {
        terms::unroll(&self.recurrence, count, control, sink)
    }

    fn residues(
        &self,
        count: usize,
        field: &Field,
        control: &Control,
        sink: ResidueSink,
    ) -> Result<bool> {
        self.recurrence.stream_mod(count, field, control, sink)?;
        Ok(true)
    }

    fn cost(&self, count: usize, arithmetic: Arithmetic) -> Cost {
        let work = match arithmetic {
            Arithmetic::Exact => work::unrolling(&self.size(), count, self.growth_up_to(count)),
            Arithmetic::Modular => work::unrolling_residues(&self.size(), count),
        };
        Cost { work, bytes: 0.0 }
    }

    fn growth(&self) -> f64 {
        self.measured().bits
    }

    fn growth_up_to(&self, count: usize) -> f64 {
        if count <= FEW_TERMS {
            return Growth::measure(&self.recurrence, count.max(1)).up_to(count);
        }
        self.measured().up_to(count)
    }

    fn route(&self) -> Route {
        Route::Recurrence
    }

    fn supplies(&self) -> Supplies<'_> {
        Supplies::Differential(self)
    }
}

impl Differential for Recurrent {
    fn ode(&self, control: &Control) -> Result<Annihilator> {
        if let Some(ode) = &self.ode {
            return Ok(Annihilator::Known(Proved::certified(ode.clone())));
        }
        control.poll()?;
        let operator = self.recurrence.operator().to_differential();
        // The recurrence fails only among the initial terms, so this leaves a polynomial.
        let count = self.recurrence.initial().len() + operator.order();
        let terms: Vec<Rational> = self.recurrence.terms().take(count).collect();
        let (value, _) = Rational::common_denominator(&operator.apply(&terms));
        let ode = homogeneous(&operator, &Poly::new(value));
        Ok(Annihilator::Known(Proved::certified(ode)))
    }

    fn ode_size(&self) -> Result<Size> {
        if let Some(ode) = &self.ode {
            let degree = ode.degree() as f64;
            let bits = ode.bits() as f64;
            return Ok(Size::new(degree, ode.order() as f64, bits, cost::NONE));
        }
        let size = self.size();
        let initial = self.recurrence.initial().len() as f64;
        let degree = size.order + size.degree + initial;
        let of_conversion = size.degree * (size.degree + size.order + 1.0).log2();
        let bits = size.bits + of_conversion + initial * self.growth();
        let steps = size.degree.powi(2) * (size.order + 1.0);
        let work = cost::UNROLL_COEFFICIENT * steps + cost::UNROLL_LIMB * (steps * bits / 64.0);
        Ok(Size::new(degree, size.degree + 1.0, bits, work))
    }

    /// It holds if each term is a combination of the earlier ones with no negative weight.
    fn has_one_sign(&self) -> bool {
        let initial = self.recurrence.initial();
        let operator = self.recurrence.operator();
        let mut weights = Vec::new();
        for (j, coefficient) in operator.coefficients().iter().enumerate() {
            let shifted = coefficient.translate(initial.len() as i64);
            let signed = if j == 0 { shifted } else { -&shifted };
            weights.extend_from_slice(signed.coefficients());
        }
        let last = initial.iter().rev().take(operator.order());
        let last: Vec<Integer> = last.map(|term| term.numerator().clone()).collect();
        agree_in_sign(&weights) && agree_in_sign(&last)
    }

    fn recurrence(&self) -> Option<&Recurrence> {
        Some(&self.recurrence)
    }
}

fn agree_in_sign(values: &[Integer]) -> bool {
    let mut nonzero = values.iter().filter(|value| !value.is_zero());
    !values.iter().any(Integer::is_negative) || nonzero.all(Integer::is_negative)
}
