//! A series that depends on parameters, and the questions about it.

use std::collections::HashMap;
use std::fmt;
use std::sync::{Mutex, PoisonError};

use diagwalk_poly::multivariate::MultiPoly;
use diagwalk_poly::{BiPoly, Control, Proof, Proved, Rational, Result};
use diagwalk_series::{Claim, DifferentialOperator, Series, Verdict};
use rayon::prelude::*;

use crate::coefficient::Coefficient;
use crate::grid::{Grid, Point};
use crate::lift::{self, at_some_values, on_a_lucky_grid};
use crate::prediction::Request;
use crate::question::{MAX_POINTS, Question, Sample, is_unlucky, unlucky};
use crate::relation::{Leading, Recurrence, Relation};
use crate::values::{Parameters, Values};

/// The series at so many points are kept, with what they have found, from one prime to the next.
const KEPT_SERIES: usize = 4096;

type Specialize<'a> = dyn Fn(&Values, &Control) -> Result<Series> + Send + Sync + 'a;
/// A method of [`Series`].
type Ask<T> = fn(&Series, &Control) -> Result<Proved<T>>;
/// The same modulo a prime.
type AskModulo<T> = fn(&Series, u64, &Control) -> Result<Proved<T>>;

/// A power series over Q(a, b, …). Its methods are those of [`Series`], for generic values.
///
/// # Errors
/// Each method has those of the function that makes the series, and those of its namesake. It also
/// fails if the answer is over a limit or is no rational function of the parameters, or if the
/// control asks to certify.
///
/// ```
/// use diagwalk_parameters::{Control, Family, Parameters};
/// use diagwalk_walks::{Kind, StepSet, Walks};
///
/// let motzkin = Family::new(&Parameters::new(&["a", "b"])?, |values, _| {
///     let steps: StepSet = values.bind("-1:a, 0:b, 1:1").parse()?;
///     Walks::new(&steps).series(Kind::Excursions)
/// });
/// let control = Control::new();
/// assert_eq!(format!("{:?}", motzkin.terms(3, &control)?.value()), "[1, b, b^2 + a]");
/// // a t² f² + (bt - 1) f + 1 = 0
/// let equation = motzkin.equation(&control)?.into_value();
/// assert_eq!(format!("{:?}", equation.coefficients()), "[[1], [-1, b], [0, 0, a]]");
/// # Ok::<(), diagwalk_parameters::Error>(())
/// ```
pub struct Family<'a> {
    parameters: Parameters,
    specialize: Box<Specialize<'a>>,
    max_points: f64,
    /// By the attempt and the point.
    kept: Mutex<HashMap<(usize, Point), Series>>,
}

impl<'a> Family<'a> {
    /// The series that `specialize` gives at any values. It is called from several threads, and
    /// not before a question is asked.
    pub fn new(
        parameters: &Parameters,
        specialize: impl Fn(&Values, &Control) -> Result<Series> + Send + Sync + 'a,
    ) -> Self {
        Self {
            parameters: parameters.clone(),
            specialize: Box::new(specialize),
            max_points: MAX_POINTS,
            kept: Mutex::default(),
        }
    }

    /// a(0), …, a(`count` - 1).
    pub fn terms(&self, count: usize, control: &Control) -> Result<Proved<Vec<Coefficient>>> {
        let what = format!("{count} terms");
        self.afford_terms(&what, count, count, control)?;
        let found = self.about_terms(&what, count, |question| {
            lift::interpolate(&self.parameters, question, control)
        })?;
        self.quotients(&found, control)
    }

    /// a(`n`) alone.
    pub fn nth(&self, n: usize, control: &Control) -> Result<Proved<Coefficient>> {
        let what = format!("the term of index {n}");
        self.afford_terms(&what, n, 1, control)?;
        // One number is small enough to keep at every point.
        let found = self.over_rationals(&what, control, |series, control| {
            let term = vec![series.nth(n, control)?];
            Ok(Proved::certified(Sample::of_numbers(1.into(), term)))
        })?;
        let terms = self.quotients(&found, control)?;
        Ok(terms.map(|mut terms| terms.remove(0)))
    }

    /// The minimal polynomial.
    pub fn equation(&self, control: &Control) -> Result<Proved<Relation>> {
        self.polynomial(Series::equation, Series::equation_mod, control)
    }

    /// The polynomial that the source's own algorithm gives.
    pub fn raw_equation(&self, control: &Control) -> Result<Proved<Relation>> {
        self.polynomial(Series::raw_equation, Series::raw_equation_mod, control)
    }

    /// A linear differential equation of the lowest order that is found at all the values alike.
    pub fn ode(&self, control: &Control) -> Result<Proved<Relation>> {
        let unsearched = self.at_origin(control, |series, control| {
            let lowest = series.ode(control)?;
            let is_known = lowest.value() == series.known_ode(control)?.value();
            Ok(is_known.then(|| lowest.map(|operator| operator.order())))
        })?;
        let Some(order) = unsearched else {
            return or_raw(self.operator(Series::ode, control), || {
                self.raw_ode(control)
            });
        };
        let found = self.operator(Series::known_ode, control)?;
        let is_minimal = order.is_minimal() && *order.value() == found.value().order();
        Ok(found.with_minimal(is_minimal))
    }

    /// The differential equation that the source's own algorithm gives.
    pub fn raw_ode(&self, control: &Control) -> Result<Proved<Relation>> {
        self.operator(Series::raw_ode, control)
    }

    /// A linear recurrence of the lowest order that is found at all the values alike.
    pub fn recurrence(&self, control: &Control) -> Result<Proved<Recurrence>> {
        let unsearched = self.at_origin(control, |series, control| {
            let lowest = series.recurrence(control)?;
            let is_known = series.has_known_recurrence(control)
                && lowest.value() == series.known_recurrence(control)?.value();
            Ok(is_known.then(|| lowest.map(|recurrence| recurrence.operator().order())))
        })?;
        let Some(order) = unsearched else {
            let lowest = self.shift_operator(Series::recurrence, control);
            return or_raw(lowest, || self.raw_recurrence(control));
        };
        let found = self.shift_operator(Series::known_recurrence, control)?;
        let is_minimal = order.is_minimal() && *order.value() == found.value().operator().order();
        Ok(found.with_minimal(is_minimal))
    }

    /// The recurrence that the source's own algorithm gives.
    pub fn raw_recurrence(&self, control: &Control) -> Result<Proved<Recurrence>> {
        self.shift_operator(Series::raw_recurrence, control)
    }

    /// Decides the claim that `read` gives at any values, by deciding it at some of them.
    ///
    /// ```
    /// use diagwalk_diagonals::Diagonal;
    /// use diagwalk_parameters::{Control, Family, Parameters};
    ///
    /// let family = Family::new(&Parameters::new(&["u"])?, |values, _| {
    ///     Diagonal::new(&values.bind("1/(1 - u x - y)").parse()?)?.series()
    /// });
    /// let claim = "n a(n) = u*(4n - 2) a(n-1)";
    /// assert!(family.check(&Control::new(), |values, _| values.bind(claim).parse())?.holds());
    /// # Ok::<(), diagwalk_parameters::Error>(())
    /// ```
    pub fn check(
        &self,
        control: &Control,
        read: impl Fn(&Values, &Control) -> Result<Claim> + Sync,
    ) -> Result<Verdict> {
        let decide = |values: &Values| {
            let series = (self.specialize)(values, &control.unstored())?;
            series.check(&read(values, &control.unstored())?, &control.unstored())
        };
        on_a_lucky_grid(&self.parameters, control, |grid| {
            let mut verdicts = Vec::new();
            for values in grid.random_values().into_iter().chain(grid.probes()) {
                verdicts.push(decide(&values).map_err(|error| values.explain(error))?);
            }
            if verdicts.iter().any(|verdict| *verdict != verdicts[0]) {
                return Err(unlucky());
            }
            Ok(verdicts[0].given(Proof::Probabilistic))
        })
    }

    /// The same series, but an answer that takes more points is over a limit. It is shared among
    /// the diagwalk crates.
    #[doc(hidden)]
    #[must_use]
    pub fn within(self, max_points: usize) -> Self {
        let max_points = max_points as f64;
        Self { max_points, ..self }
    }

    /// What `ask` gives for the series at the first point.
    ///
    /// Most of the time for a small operator goes to the search for a lower order. Where that finds
    /// nothing at this point, it is left out at the others. An order that is minimal here is so for
    /// generic values, since an operator of a lower one would give one here too.
    fn at_origin<T>(
        &self,
        control: &Control,
        ask: impl Fn(&Series, &Control) -> Result<T>,
    ) -> Result<T> {
        at_some_values(&self.parameters, control, |values, control| {
            ask(&(self.specialize)(values, control)?, control)
        })
    }

    /// The series at a point.
    fn series(&self, grid: &Grid, point: &[usize], control: &Control) -> Result<Series> {
        let kept = || self.kept.lock().unwrap_or_else(PoisonError::into_inner);
        let key = (grid.attempt(), point.to_vec());
        if let Some(series) = kept().get(&key) {
            return Ok(series.clone());
        }
        let series = (self.specialize)(&grid.values(point), control)?;
        let mut kept = kept();
        if kept.len() < KEPT_SERIES {
            kept.insert(key, series.clone());
        }
        Ok(series)
    }

    /// Gives `work` the question whose answer is so many terms.
    fn about_terms<T>(
        &self,
        what: &str,
        count: usize,
        work: impl FnOnce(Question) -> Result<T>,
    ) -> Result<T> {
        work(Question {
            what,
            exact: &|values, control| {
                let terms = (self.specialize)(values, control)?.terms(count, control)?;
                Ok(Proved::certified(Sample::of_numbers(1.into(), terms)))
            },
            modular: Some(&|grid, point, field, control| {
                let series = self.series(grid, point, control)?;
                Ok(Sample::of_numbers(
                    1,
                    series.residues(count, field, control)?,
                ))
            }),
            max_points: self.max_points,
        })
    }

    /// Each entry but the first, over the first.
    fn quotients(
        &self,
        found: &Proved<Sample<MultiPoly>>,
        control: &Control,
    ) -> Result<Proved<Vec<Coefficient>>> {
        let entries = &found.value().entries;
        let reduce = |numerator: &MultiPoly| {
            control.poll()?;
            Coefficient::quotient(&self.parameters, numerator, &entries[0])
        };
        let terms: Result<_> = entries[1..].par_iter().map(reduce).collect();
        Ok(found.with_value(terms?))
    }

    /// Refuses so many terms up to this index, if they are predicted to be over a limit.
    fn afford_terms(
        &self,
        what: &str,
        index: usize,
        count: usize,
        control: &Control,
    ) -> Result<()> {
        let request = Request {
            what,
            index,
            count,
            max_points: self.max_points,
        };
        let parameters = &self.parameters;
        // A stored image of so few terms would be of no use.
        let control = &control.unstored();
        request.afford(
            |few| self.about_terms(what, few, |own| lift::survey(parameters, own, control)),
            |few| self.about_terms(what, few, |own| lift::interpolate(parameters, own, control)),
            control,
        )
    }

    fn polynomial(
        &self,
        exact: Ask<BiPoly>,
        modular: AskModulo<BiPoly>,
        control: &Control,
    ) -> Result<Proved<Relation>> {
        let sample = |polynomial: BiPoly| Sample::of_polynomials(polynomial.coefficients(), 0);
        let question = Question {
            what: "the equation",
            exact: &|values, control| {
                Ok(exact(&(self.specialize)(values, control)?, control)?.map(sample))
            },
            modular: Some(&|grid, point, field, control| {
                let found = modular(
                    &self.series(grid, point, control)?,
                    field.modulus(),
                    control,
                )?;
                sample(found.into_value()).reduce(field)
            }),
            max_points: self.max_points,
        };
        let found = lift::interpolate(&self.parameters, question, control)?;
        Ok(found.map(|sample| Relation::new(&self.parameters, sample, Leading::Last)))
    }

    fn operator(
        &self,
        ask: Ask<DifferentialOperator>,
        control: &Control,
    ) -> Result<Proved<Relation>> {
        let found =
            self.over_rationals("the differential equation", control, |series, control| {
                Ok(ask(series, control)?.map(|own| Sample::of_polynomials(own.coefficients(), 0)))
            })?;
        Ok(found.map(|sample| Relation::new(&self.parameters, sample, Leading::Last)))
    }

    fn shift_operator(
        &self,
        ask: Ask<diagwalk_series::Recurrence>,
        control: &Control,
    ) -> Result<Proved<Recurrence>> {
        let found = self.over_rationals("the recurrence", control, |series, control| {
            Ok(ask(series, control)?.map(|own| {
                Sample::of_polynomials(own.operator().coefficients(), own.initial().len())
            }))
        })?;
        let initial = self.terms(found.value().shape.mark, control)?.into_value();
        Ok(found.map(|sample| {
            let operator = Relation::new(&self.parameters, sample, Leading::First);
            Recurrence::new(operator, initial)
        }))
    }

    /// Interpolates an answer that is found over Q even when it is wanted modulo a prime.
    fn over_rationals(
        &self,
        what: &str,
        control: &Control,
        ask: impl Fn(&Series, &Control) -> Result<Proved<Sample<Rational>>> + Sync,
    ) -> Result<Proved<Sample<MultiPoly>>> {
        let question = Question {
            what,
            exact: &|values, control| ask(&(self.specialize)(values, control)?, control),
            modular: None,
            max_points: self.max_points,
        };
        lift::interpolate(&self.parameters, question, control)
    }
}

/// The search for a low order has a budget, so it can succeed at some values and not at others.
/// The source's own operator is the same at all.
fn or_raw<T>(lowest: Result<T>, raw: impl FnOnce() -> Result<T>) -> Result<T> {
    match lowest {
        Err(error) if is_unlucky(&error) => raw(),
        outcome => outcome,
    }
}

impl fmt::Debug for Family<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut fields = f.debug_struct("Family");
        fields.field("parameters", &self.parameters.names());
        fields.finish_non_exhaustive()
    }
}
