//! A source whose operator is far larger than its series needs, with a right factor in its place.
//! This module is shared among the diagwalk crates, and can change in any release.
//!
//! A telescoper in several variables annihilates every period of its integrand, so it can have
//! several times the order and a hundred times the coefficients of the least operator of one of
//! them. The least one divides it on the right. It is guessed from terms modulo primes and proved
//! by that division, as in Bostan, Rivoal and Salvy, "Minimization of differential equations and
//! algebraic values of E-functions". All later work then rests on the small operator.
//!
//! The cost is that of the search for a lower order, with one division of operators as its
//! proof.

use std::sync::Arc;

use diagwalk_poly::cost::{self, Work};
use diagwalk_poly::field::Field;
use diagwalk_poly::{Control, Error, Proved, Rational, Result};
use diagwalk_recurrences::DifferentialOperator;
use diagwalk_recurrences::guess::Ansatz;

use crate::cache::Cache;
use crate::origin::FromOrigin;
use crate::search::{self, Effort, Problem};
use crate::solver::Solver;
use crate::source::{
    Annihilator, Arithmetic, ConstantTermForm, Cost, Differential, ResidueSink, Sink, Size, Source,
    Supplies,
};
use crate::work::{self, RecurrenceSize};

/// A prediction that cannot be cancelled may take this much work.
const ESTIMATE_BUDGET: Work = cost::SECOND;

/// A series that is one of the periods of a rational integrand. [`Series::from_integral`] makes a
/// source of it.
///
/// [`Series::from_integral`]: crate::Series::from_integral
pub trait Integral: Send + Sync {
    /// The series by its definition. It need supply only terms.
    fn expansion(&self) -> &dyn Source;

    /// An operator that annihilates the series, however large.
    fn telescoper(&self, control: &Control) -> Result<Proved<DifferentialOperator>>;

    /// The expected size of that operator, and the work of finding it. `None` if it would take more
    /// than `budget` to tell.
    fn telescoper_size(&self, budget: Work, control: &Control) -> Result<Option<Size>>;

    /// The number of variables that are integrated over.
    fn variables(&self) -> usize;

    /// Whether it is proved that no two terms have opposite signs.
    fn has_one_sign(&self) -> bool {
        false
    }

    /// The integrand, if the series is its constant term. See [`Source::constant_term`].
    fn constant_term(&self) -> Option<ConstantTermForm> {
        None
    }
}

/// The source that an [`Integral`] gives.
pub(crate) struct Factored<I> {
    integral: I,
    telescoper: Cache<DifferentialOperator>,
}

impl<I: Integral> Factored<I> {
    pub(crate) fn new(integral: I) -> Self {
        Self {
            integral,
            telescoper: Cache::default(),
        }
    }

    fn telescoper(&self, control: &Control) -> Result<Arc<Proved<DifferentialOperator>>> {
        self.telescoper
            .get_or(control, || self.integral.telescoper(control))
    }
}

impl<I: Integral> Source for Factored<I> {
    fn terms(&self, count: usize, control: &Control, sink: Sink) -> Result<()> {
        self.integral.expansion().terms(count, control, sink)
    }

    fn cost(&self, count: usize, arithmetic: Arithmetic) -> Cost {
        self.integral.expansion().cost(count, arithmetic)
    }

    fn growth(&self) -> f64 {
        self.integral.expansion().growth()
    }

    fn supplies(&self) -> Supplies<'_> {
        Supplies::Differential(self)
    }

    fn constant_term(&self) -> Option<ConstantTermForm> {
        self.integral.constant_term()
    }
}

impl<I: Integral> Differential for Factored<I> {
    fn ode(&self, control: &Control) -> Result<Annihilator> {
        let telescoper = self.telescoper(control)?;
        let factor = lowest_factor(telescoper.value(), self.integral.expansion(), control)?;
        Ok(Annihilator::Known(Proved::new(factor, telescoper.proof())))
    }

    fn ode_size(&self) -> Result<Size> {
        quick_size(self)
    }

    fn ode_size_within(&self, budget: Work, control: &Control) -> Result<Option<Size>> {
        self.integral.telescoper_size(budget, control)
    }

    fn unreduced_ode(&self, control: &Control) -> Result<Option<Proved<DifferentialOperator>>> {
        Ok(Some(Proved::clone(&*self.telescoper(control)?)))
    }

    fn has_one_sign(&self) -> bool {
        self.integral.has_one_sign()
    }

    fn is_searched(&self) -> bool {
        true
    }

    fn variables(&self) -> Option<usize> {
        Some(self.integral.variables())
    }
}

/// The size of the operator of a source that must work to tell it.
pub(crate) fn quick_size(source: &dyn Differential) -> Result<Size> {
    let size = source.ode_size_within(ESTIMATE_BUDGET, &Control::new())?;
    size.ok_or_else(|| {
        let message = "even the size of this differential equation takes long to predict";
        Error::Limit(message.into())
    })
}

/// The right factor of the lowest order found that annihilates the series, which may be all of
/// the operator.
fn lowest_factor(
    operator: &DifferentialOperator,
    expansion: &dyn Source,
    control: &Control,
) -> Result<DifferentialOperator> {
    let sequence = FromOrigin::new(&operator.to_shift(), expansion, control)?;
    let own_terms = sequence.own_terms().to_vec();
    let solver = Solver::new(Arc::new(Unrolled {
        sequence,
        growth: expansion.growth(),
    }));
    let problem = Problem {
        solver: &solver,
        ansatz: Ansatz::Differential,
        start: own_terms.len(),
        known: Some(operator.coefficients()),
        effort: Effort::RightFactor,
        control,
    };
    let is_proved = |guess: &DifferentialOperator| annihilates(guess, operator, &own_terms);
    let found = search::run_with(&problem, is_proved)?;
    Ok(found.unwrap_or_else(|| operator.clone()))
}

/// Whether `factor` is shown to annihilate the solution f of `whole` that starts with `terms`,
/// which reach past its last singular index.
///
/// If `whole` = Q·`factor`, then Q annihilates `factor`(f). The indicial polynomial of Q at 0
/// divides that of `whole`, once both are written in the index of f. So `factor`(f) is 0, or else
/// its first term is at a singular index.
fn annihilates(
    factor: &DifferentialOperator,
    whole: &DifferentialOperator,
    terms: &[Rational],
) -> Result<bool> {
    if !factor.to_shift().apply(terms).iter().all(Rational::is_zero) {
        return Ok(false);
    }
    let (_, _, remainder) = whole.right_divide(factor)?;
    Ok(remainder.is_zero())
}

/// The series as the large operator gives it, for the search to guess from.
struct Unrolled {
    sequence: FromOrigin,
    growth: f64,
}

impl Source for Unrolled {
    fn terms(&self, count: usize, control: &Control, sink: Sink) -> Result<()> {
        for term in self.sequence.terms().take(count) {
            control.poll()?;
            sink(term)?;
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
        self.sequence.residues(count, field, control, sink)?;
        Ok(true)
    }

    fn cost(&self, count: usize, arithmetic: Arithmetic) -> Cost {
        let size = RecurrenceSize::of(self.sequence.operator());
        let work = match arithmetic {
            Arithmetic::Exact => work::unrolling(&size, count, self.growth),
            Arithmetic::Modular => work::unrolling_residues(&size, count),
        };
        Cost { work, bytes: 0.0 }
    }

    fn growth(&self) -> f64 {
        self.growth
    }

    fn supplies(&self) -> Supplies<'_> {
        Supplies::TermsOnly("these terms are only guessed from")
    }
}
