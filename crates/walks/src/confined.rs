//! Walks that never go below 0, with steps on both sides: the choice among the methods.
//!
//! Section 6.2 of the paper compares three. The direct method and Algorithm 4 are this source's
//! own, and the algebraic method is the recurrence of its resolvent. For the walks that the paper
//! does not have, Hensel lifting is a fourth.

use std::ops::Range;
use std::sync::Arc;

use diagwalk_modular::engine::Description;
use diagwalk_poly::cost::{self, Work};
use diagwalk_poly::field::Field;
use diagwalk_poly::{Control, Rational, Result};
use diagwalk_series::Series;
use diagwalk_series::source::{
    Algebraic, Annihilator, Arithmetic, Cost, Differential, Envelope, Multiple, ResidueSink, Route,
    Sink, Size, SmallRoots, Source, Supplies,
};

use crate::direct::{Direct, Rule};
use crate::exponential::Exponential;
use crate::hensel::Hensel;
use crate::kernel::{self, Kernel};
use crate::lift::Lift;
use crate::options::{Ending, Method};
use crate::steps::StepSet;
use crate::{platypus, raised};

/// Below this work by the direct method, that of the others is not worth estimating.
const NEGLIGIBLE: Work = cost::SECOND.times(1e-4);
/// With more terms than this many times the prime, a recurrence is slower than Hensel lifting.
const MULTIPLES_OF_PRIME_MAX: f64 = 100.0;

/// The walks of a normalized set with this ending, given a way to its `bridges`.
pub(crate) fn series(
    steps: &StepSet,
    ending: Ending,
    method: Method,
    bridges: impl FnOnce() -> Result<Series>,
) -> Result<Series> {
    let period;
    let direct;
    let exponential;
    if let Ending::At(end) = ending {
        period = steps.period_at(end as i64);
        direct = Direct::new(steps, Rule::Confined { end: end as i64 }, period);
        exponential = Exponential::ending_at(steps, end, method, bridges)?;
    } else {
        period = 1;
        direct = Direct::new(steps, Rule::Meanders, period);
        exponential = Exponential::meanders(steps, method, bridges)?;
    }
    let source = Confined {
        steps: steps.clone(),
        ending,
        method,
        period,
        direct,
        exponential,
        lift: Lift::new(steps, ending, period),
    };
    Ok(Series::from_source(Arc::new(source), period))
}

/// The source of those walks, in t^`period`.
struct Confined {
    steps: StepSet,
    ending: Ending,
    method: Method,
    period: usize,
    direct: Direct,
    exponential: Exponential,
    lift: Lift,
}

/// The source's own ways to its terms.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
enum Way {
    Direct,
    Exponential,
    Hensel,
}

impl Confined {
    /// The way that the method names, or else the cheapest.
    fn way(&self, count: usize, arithmetic: Arithmetic) -> Way {
        match self.method {
            // The algebraic method takes its few initial terms from the direct one.
            Method::Direct | Method::Algebraic => Way::Direct,
            Method::Telescoping => Way::Exponential,
            Method::Auto if kernel::is_in_paper(&self.steps, self.ending) => {
                self.cheapest(&[Way::Exponential], count, arithmetic)
            }
            Method::Auto => self.cheapest(&[Way::Hensel, Way::Exponential], count, arithmetic),
        }
    }

    /// The way modulo this prime. The recurrences of Algorithm 4 carry a digit for each multiple of
    /// it, unlike Hensel lifting.
    fn way_modulo(&self, count: usize, field: &Field, control: &Control) -> Way {
        if self.method == Method::Auto
            && count as f64 > MULTIPLES_OF_PRIME_MAX * field.prime() as f64
            && self.hensel().cost(count).bytes < control.memory_limit() as f64
        {
            return self.cheapest(&[Way::Hensel], count, Arithmetic::Modular);
        }
        self.way(count, Arithmetic::Modular)
    }

    /// The direct method, or one of its `rivals` if that is predicted to take less work.
    fn cheapest(&self, rivals: &[Way], count: usize, arithmetic: Arithmetic) -> Way {
        let mut best = Way::Direct;
        let mut least = self.direct.cost(count, arithmetic).work;
        if least < NEGLIGIBLE {
            return best;
        }
        for &way in rivals {
            // Even predicting the telescopers takes time.
            if way == Way::Exponential && self.exponential.cost(count).work > least {
                continue;
            }
            let work = self.cost_by(way, count, arithmetic).work;
            if work <= least {
                best = way;
                least = work;
            }
        }
        best
    }

    fn cost_by(&self, way: Way, count: usize, arithmetic: Arithmetic) -> Cost {
        match way {
            Way::Direct => self.direct.cost(count, arithmetic),
            Way::Hensel => self.lift.cost(count, arithmetic, self.hensel().cost(count)),
            Way::Exponential => {
                let primes = self.lift.primes(count, arithmetic);
                let mut cost = self
                    .lift
                    .cost(count, arithmetic, self.exponential.cost(count));
                cost.work = cost.work + self.exponential.telescoping_work(count, primes);
                cost
            }
        }
    }

    fn hensel(&self) -> Hensel<'_> {
        Hensel {
            steps: &self.steps,
            ending: self.ending,
            period: self.period,
        }
    }

    /// The kernel in the variable of the source.
    fn kernel(&self) -> Kernel<'_> {
        Kernel::new(&self.steps, self.period)
    }

    /// The first `count` residues by Hensel lifting if that is the way, and else by Algorithm 4.
    fn image(
        &self,
        way: Way,
        count: usize,
        field: &Field,
        control: &Control,
    ) -> Result<Option<Vec<u64>>> {
        if !self.lift.suits(field) {
            return Ok(None);
        }
        if way == Way::Hensel {
            return self.hensel().residues(count, field, control);
        }
        self.exponential.residues(count, field, control)
    }

    /// Hands on the exact terms with these indices, from their images.
    fn lifted(&self, way: Way, indices: Range<usize>, control: &Control, sink: Sink) -> Result<()> {
        let count = indices.end;
        let mut stage = "Hensel lifting";
        if way == Way::Exponential {
            stage = "series exponential";
            let primes = self.lift.primes(count, Arithmetic::Exact);
            self.exponential.prepare(count, primes, control)?;
        }
        let silent = control.silent();
        let image = |field: &Field| self.image(way, count, field, &silent);
        let describe = |data: &mut Description| {
            self.steps.describe(data);
            data.word((self.ending == Ending::Anywhere).into());
            data.count(self.ending.height()).count(self.period);
        };
        self.lift
            .terms(indices, stage, describe, control, image, sink)
    }

    /// The last of `count` terms from their images, without lifting the others to Z.
    fn last_term(&self, way: Way, count: usize, control: &Control) -> Result<Rational> {
        let index = count - 1;
        let bytes = self.cost_by(way, count, Arithmetic::Modular).bytes;
        let work = self.cost_by(way, count, Arithmetic::Exact).work;
        control.afford(&format!("term number {index}"), bytes, work, "use --mod")?;
        let mut last = Rational::default();
        self.lifted(way, index..count, control, &mut |term| {
            last = term;
            Ok(())
        })?;
        Ok(last)
    }
}

impl Source for Confined {
    fn terms(&self, count: usize, control: &Control, sink: Sink) -> Result<()> {
        match self.way(count, Arithmetic::Exact) {
            Way::Direct => self.direct.terms(count, control, sink),
            way => self.lifted(way, 0..count, control, sink),
        }
    }

    fn residues(
        &self,
        count: usize,
        field: &Field,
        control: &Control,
        sink: ResidueSink,
    ) -> Result<bool> {
        let way = self.way_modulo(count, field, control);
        if way == Way::Direct {
            return self.direct.residues(count, field, control, sink);
        }
        let Some(terms) = self.image(way, count, field, control)? else {
            return Ok(false);
        };
        sink(&terms)?;
        Ok(true)
    }

    fn prepare_residues(&self, count: usize, primes: f64, control: &Control) -> Result<()> {
        if self.method != Method::Auto {
            return Ok(());
        }
        let unprepared = self.cost(count, Arithmetic::Modular).work * primes;
        let exponentials = self.exponential.cost(count).work * primes;
        if exponentials < unprepared
            && exponentials + self.exponential.telescoping_work(count, primes) < unprepared
        {
            self.exponential.prepare(count, primes, control)?;
        }
        Ok(())
    }

    fn term(&self, index: usize, control: &Control) -> Option<Result<Rational>> {
        let count = index.checked_add(1)?;
        match self.way(count, Arithmetic::Exact) {
            Way::Direct => None,
            way => Some(self.last_term(way, count, control)),
        }
    }

    fn cost(&self, count: usize, arithmetic: Arithmetic) -> Cost {
        self.cost_by(self.way(count, arithmetic), count, arithmetic)
    }

    fn growth(&self) -> f64 {
        self.direct.growth()
    }

    fn height(&self, count: usize) -> Option<f64> {
        Some(self.lift.height(count))
    }

    fn route(&self) -> Route {
        match self.method {
            Method::Auto => Route::Cheaper,
            Method::Direct | Method::Telescoping => Route::Own,
            Method::Algebraic => Route::Recurrence,
        }
    }

    fn residue_cost(&self, count: usize, field: &Field, control: &Control) -> Cost {
        if !self.lift.suits(field) {
            return self.cost(count, Arithmetic::Exact);
        }
        let way = self.way_modulo(count, field, control);
        self.cost_by(way, count, Arithmetic::Modular)
    }

    fn supplies(&self) -> Supplies<'_> {
        Supplies::Algebraic(self)
    }
}

impl Differential for Confined {
    fn ode(&self, _: &Control) -> Result<Annihilator> {
        Ok(Annihilator::Resolvent)
    }

    fn ode_size(&self) -> Result<Size> {
        if !kernel::is_in_paper(&self.steps, self.ending) {
            let kernel = self.kernel();
            let pairs = if self.steps.is_symmetric() { 2.0 } else { 1.0 };
            // Higher poles bring apparent singularities, unless the kernel is quadratic.
            let ending = match self.ending {
                Ending::At(_) if kernel.polynomial.degree_y() == 2 => Ending::At(0),
                other => other,
            };
            let singularities = kernel.branch_points() / pairs + kernel.poles(ending).mass();
            return Ok(self.equation_size()?.resolvent(singularities));
        }
        // Each critical point of Γ gives a singularity. Those at y and 1/y may give the same one.
        let mut critical_values = self.steps.down() + self.steps.up();
        if self.steps.is_symmetric() {
            critical_values /= 2;
        }
        let singularities = critical_values.div_ceil(self.period);
        Ok(self.equation_size()?.resolvent(singularities as f64))
    }
}

impl Algebraic for Confined {
    fn equation(&self, control: &Control) -> Result<Multiple> {
        let end = self.ending.height();
        if !self.steps.is_symmetric() {
            if end == 0 {
                return platypus::polynomial(&self.kernel(), self.ending, control);
            }
            return raised::equation(&self.kernel(), end, control).map(Multiple::Known);
        }
        // The branches pair up only as long as y is not scaled.
        let kernel = Kernel::new(&self.steps, 1);
        if end == 0 {
            return platypus::symmetric(&kernel, self.ending, self.period, control);
        }
        let in_t = raised::equation(&kernel, end, control)?;
        let sectioned = in_t.map(|poly| poly.map_rows(|row| row.section(0, self.period)));
        Ok(Multiple::Known(sectioned))
    }

    fn raw_equation(&self, control: &Control) -> Result<Option<Multiple>> {
        if !self.steps.is_symmetric() || self.ending.height() > 0 {
            return Ok(None);
        }
        platypus::polynomial(&Kernel::new(&self.steps, 1), self.ending, control).map(Some)
    }

    fn equation_size(&self) -> Result<Size> {
        if let Ending::At(end @ 1..) = self.ending {
            let size = raised::equation_size(&self.kernel(), end);
            return Ok(kernel::with_long_rows(size, &self.steps, self.period));
        }
        let roots = kernel::conjugates(&self.steps);
        if !self.steps.is_ordinary() {
            let kernel = self.kernel();
            let degree = roots * kernel.poles(self.ending).mass();
            let bits = roots * kernel.polynomial.log2_length();
            let size = Size::polynomial(degree, roots, bits);
            return Ok(kernel::with_long_rows(size, &self.steps, self.period));
        }
        let period = self.period as f64;
        let bits = roots * (1.0 + self.direct.growth() / period);
        Ok(Size::polynomial(roots / period, roots, bits))
    }

    fn is_integral_at(&self, field: &Field) -> bool {
        self.lift.suits(field)
    }

    fn plans_equation(&self) -> bool {
        !self.steps.is_symmetric() && self.ending.height() == 0
    }

    fn small_roots(&self) -> Result<Option<SmallRoots>> {
        self.kernel().small_roots(self.ending).map(Some)
    }

    fn envelope(&self, control: &Control) -> Result<Envelope> {
        self.kernel().envelope(self.ending, control)
    }
}
