//! What the other diagwalk crates and the claims ask of a series, beyond the questions of a user.

use std::sync::Arc;

use diagwalk_asymptotics::Contribution;
use diagwalk_poly::cost::Work;
use diagwalk_poly::field::Field;
use diagwalk_poly::limits::check_degree;
use diagwalk_poly::{Control, Poly, Proof, Proved, Rational, Result};
use diagwalk_recurrences::{DifferentialOperator, Recurrence};

use crate::bezout::Bezout;
use crate::bounds::Bounds;
use crate::derived::{Derivation, Derived};
use crate::period::Period;
use crate::plan::{self, Plan, Want};
use crate::right_factor::{Factored, Integral};
use crate::search::Effort;
use crate::series::Series;
use crate::solver::Solver;
use crate::source::{Size, Source};
use crate::subject::Subject;
use crate::{asymptotics, digits, operator, own, terms};

#[doc(hidden)]
impl Series {
    /// The series of `source`, in t to the positive power `period`.
    pub fn from_source(source: Arc<dyn Source>, period: usize) -> Self {
        let solver = Solver::new(source);
        Self {
            solver: solver.clone(),
            period: Period(period),
            unsectioned: solver,
            stride: 1,
            whole: true,
        }
    }

    /// The series f(tᵏ), for a positive `k`. It shares its work with f.
    pub fn inflated(self, k: usize) -> Result<Self> {
        if k == 1 {
            return Ok(self);
        }
        check_degree("the period of the series", self.period.0 as f64 * k as f64)?;
        Ok(Self {
            period: Period(self.period.0 * k),
            whole: false,
            ..self
        })
    }

    /// The series of `integral`, in t to the positive power `period`.
    pub fn from_integral(integral: impl Integral + 'static, period: usize) -> Self {
        Self::from_source(Arc::new(Factored::new(integral)), period)
    }

    /// Refuses if the first `count` terms would not fit in memory all at once.
    pub fn afford_terms(&self, count: usize, control: &Control) -> Result<()> {
        let nonzero = own::exact_bytes(&*self.solver.source, count / self.period.0);
        let bytes = nonzero + 16.0 * count as f64;
        control.afford_memory(&format!("{count} terms"), bytes, "stream them")
    }

    /// The series of `derivation`.
    pub fn from_derivation(derivation: impl Derivation + 'static) -> Self {
        Self::from_source(Arc::new(Derived::new(derivation)), 1)
    }

    /// As [`ode_size`](Self::ode_size), but `None` if it would take more than `budget` to tell.
    pub fn ode_size_within(&self, budget: Work, control: &Control) -> Result<Option<Size>> {
        let size = self
            .solver
            .differential()?
            .ode_size_within(budget, control)?;
        Ok(size.map(|size| self.period.inflate_size(size)))
    }

    /// Whether [`equation_size`](Self::equation_size) and [`ode_size`](Self::ode_size) can be
    /// relied on. They cannot for a system whose equation is large and has not been found yet.
    pub fn predicts_sizes(&self) -> bool {
        let source = self.solver.differential();
        source.is_ok_and(|source| source.predicts_sizes())
    }

    /// Terms modulo a prime or a power of one.
    pub fn residues(&self, count: usize, field: &Field, control: &Control) -> Result<Vec<u64>> {
        control.afford_memory(&format!("{count} terms"), 8.0 * count as f64, "")?;
        let inner = self.period.inner_count(count);
        let whole = &self.unsectioned;
        let residues =
            match digits::residues_if_cheapest(whole, inner, self.stride, field, control)? {
                Some(residues) => residues,
                None => terms::residues(&self.solver, inner, field, control)?,
            };
        Ok(self.period.spread_residues(count, residues))
    }

    /// The way to the first `count` terms, if they are asked for `repeats` times with no limits.
    pub fn plan(&self, count: usize, want: Want, repeats: f64) -> Plan {
        let inner = self.period.inner_count(count);
        plan::choose_repeated(&self.solver, inner, want, repeats, &Control::unlimited())
    }

    /// The leading term from each dominant singularity, conjugates included, in no set order.
    pub fn contributions(
        &self,
        digits: usize,
        control: &Control,
    ) -> Result<Proved<Vec<Contribution>>> {
        asymptotics::leading(self.sampled(), digits, control)
    }

    /// A polynomial that vanishes at each singularity other than 0, and seldom elsewhere.
    pub fn singular_polynomial(&self, control: &Control) -> Result<Poly> {
        if self.solver.has_envelope() {
            return Ok(self
                .solver
                .envelope(control)?
                .singular
                .inflate(self.period.0));
        }
        // A differential equation and a recurrence each allow spurious points, but not the same.
        let ode = self.ode(control)?.into_value();
        let leading = ode.coefficients().last().cloned().unwrap_or_default();
        let recurrence = self.quick_recurrence(control)?.into_value();
        let rows = recurrence.operator().coefficients();
        let degree = rows.iter().map(Poly::degree).max().unwrap_or(0);
        let characteristic = rows.iter().map(|row| row.coefficient(degree).clone());
        Ok(leading.gcd(&Poly::new(characteristic.collect())))
    }

    /// Finds the recurrence that terms come from, ahead of many requests for them.
    pub fn prepare(&self, control: &Control) -> Result<()> {
        operator::recurrence(&self.solver, control).map(drop)
    }

    /// As [`ode`](Self::ode), before the search for a lower order.
    pub fn known_ode(&self, control: &Control) -> Result<Proved<DifferentialOperator>> {
        let known = operator::ode(&self.solver, control)?;
        self.period.inflate_ode(Proved::clone(&known), control)
    }

    /// The same for [`recurrence`](Self::recurrence).
    pub fn known_recurrence(&self, control: &Control) -> Result<Proved<Recurrence>> {
        let known = operator::recurrence(&self.solver, control)?;
        Ok(known.with_value(self.period.inflate_recurrence(known.value(), control)?))
    }

    /// Whether that recurrence has been found already. A search can do without it.
    pub fn has_known_recurrence(&self, control: &Control) -> bool {
        self.solver.recurrence.get(control).is_some()
    }

    /// As [`recurrence`](Self::recurrence), with a search that takes well under a second.
    pub fn quick_recurrence(&self, control: &Control) -> Result<Proved<Recurrence>> {
        self.lowest_recurrence(Effort::Quick, control)
    }
}

impl Subject for Series {
    fn terms(&self, count: usize, control: &Control) -> Result<Vec<Rational>> {
        Series::terms(self, count, control)
    }

    fn nth(&self, n: usize, control: &Control) -> Result<Rational> {
        Series::nth(self, n, control)
    }

    fn bounds(&self, control: &Control) -> Result<Bounds> {
        if self.solver.has_envelope() {
            let envelope = self.solver.envelope(control)?;
            return Ok(Bounds::Envelope(envelope.inflate(self.period.0)));
        }
        let known = operator::recurrence(&self.solver, control)?;
        let known = self.period.inflate_recurrence(known.value(), control)?;
        Ok(Bounds::Recurrence(Bezout::new(&known)))
    }

    fn ode(&self, control: &Control) -> Result<DifferentialOperator> {
        Series::ode(self, control).map(Proved::into_value)
    }

    fn recurrence(&self, control: &Control) -> Result<Recurrence> {
        Series::recurrence(self, &control.requiring(Proof::Certified)).map(Proved::into_value)
    }

    fn contributions(&self, digits: usize, control: &Control) -> Result<Proved<Vec<Contribution>>> {
        Series::contributions(self, digits, control)
    }
}
