//! Chooses a method of `diagwalk-asymptotics`, which describes each one and its cost.

use diagwalk_asymptotics::critical::{self, Answer, Function, SmallRoots};
use diagwalk_asymptotics::{
    Branch, Contribution, Equation, Request, Sampling, Sign, are_square_roots, check_count,
    check_digits, expand_square_roots,
};
use diagwalk_poly::cost::{self, Work};
use diagwalk_poly::{BiPoly, Control, Error, Proof, Proved, Result};
use diagwalk_recurrences::DifferentialOperator;

use crate::solver::Solver;
use crate::source::Supplies;
use crate::{equation, lowest, operator, terms};

/// An operator with fewer singular points is preferred if its order is higher by at most this.
const SPARE_ORDER: usize = 2;
/// A leading constant that later ones are computed from has this many more digits.
const SPARE_DIGITS: usize = 5;
/// A resolvent of at most this order is quick to continue.
const SMALL_RESOLVENT_ORDER: usize = 6;
/// The most work for a minimal polynomial that serves only for a closed form.
const CLOSED_FORM_WORK: Work = cost::SECOND;

/// A series as a sample of that of its source.
#[derive(Clone, Copy)]
pub(crate) struct Sampled<'a> {
    /// The solver of the source.
    pub(crate) whole: &'a Solver,
    /// The solver of the terms that the stride keeps.
    pub(crate) section: &'a Solver,
    pub(crate) sampling: Sampling,
}

/// The leading term from each dominant singularity.
pub(crate) fn leading(
    series: Sampled,
    digits: usize,
    control: &Control,
) -> Result<Proved<Vec<Contribution>>> {
    check_digits(digits)?;
    if !series.whole.has_envelope() {
        return by_operator(series, None, 1, digits, control);
    }
    if let Some(terms) = by_small_roots(series, digits, control)? {
        return Ok(Proved::certified(terms));
    }
    if let Some(terms) = by_polynomial(series.whole, series.sampling, digits, control)? {
        return Ok(terms);
    }
    // The equation of a section is exponentially large, so it is the last resort.
    let sampling = Sampling {
        stride: 1,
        ..series.sampling
    };
    let terms = by_polynomial(series.section, sampling, digits, control)?;
    Ok(terms.unwrap_or_else(|| Proved::certified(Vec::new())))
}

/// From the small polynomial of a diagonal or of walks. `None` if there is none, if that method
/// cannot prove its answer, or if the equation of the section may give a closed form as well.
fn by_small_roots(
    series: Sampled,
    digits: usize,
    control: &Control,
) -> Result<Option<Vec<Contribution>>> {
    let Supplies::Algebraic(source) = series.whole.source.supplies() else {
        return Ok(None);
    };
    let Some(problem) = source.small_roots()? else {
        return Ok(None);
    };
    let minimal = || {
        if !has_cheap_equation(series.whole, control) {
            return Ok(None);
        }
        // The answer is certified, and so its closed forms must be.
        let minimal = equation::minimal(series.whole, &control.requiring(Proof::Certified))?;
        Ok(Some(minimal.value().clone()))
    };
    let answer = critical::analyse(&problem, series.sampling, digits, &minimal, control)?;
    let stands =
        |answer: &Answer| !(answer.has_sums && has_cheap_equation(series.section, control));
    Ok(answer.filter(stands).map(|answer| answer.terms))
}

/// Whether the minimal polynomial is worth finding for the sake of a closed form.
fn has_cheap_equation(solver: &Solver, control: &Control) -> bool {
    let size = solver.algebraic().and_then(|source| source.equation_size());
    size.is_ok_and(|size| size.work() <= CLOSED_FORM_WORK)
        && equation::afford(solver, None, control).is_ok()
}

/// From the minimal polynomial. `None` if the terms may cancel at the sampled indices.
fn by_polynomial(
    solver: &Solver,
    sampling: Sampling,
    digits: usize,
    control: &Control,
) -> Result<Option<Proved<Vec<Contribution>>>> {
    let minimal = equation::minimal(solver, control)?;
    if let Some(terms) = of_rational(minimal.value(), sampling, digits, control)? {
        return Ok(Some(Proved::new(terms, minimal.proof())));
    }
    let branch = Branch {
        polynomial: minimal.value(),
        singular: &|| Ok(solver.envelope(control)?.singular),
        terms: &|count| terms::exact(solver, count, &control.requiring(minimal.proof())),
    };
    let terms = diagwalk_asymptotics::analyse(&branch, sampling, digits, control)?;
    Ok(terms.map(|terms| Proved::new(terms, minimal.proof())))
}

/// A rational series a/b is the residue of a/(b y) at 0, so close poles need no path between them.
/// `None` for any other minimal polynomial, and where a stride adds terms.
fn of_rational(
    minimal: &BiPoly,
    sampling: Sampling,
    digits: usize,
    control: &Control,
) -> Result<Option<Vec<Contribution>>> {
    let [constant, linear] = minimal.coefficients() else {
        return Ok(None);
    };
    let denominator = BiPoly::from(linear.clone()).shift_y(1);
    let function = Function::Residues(BiPoly::from(-constant));
    let problem = SmallRoots::new(&denominator, |_| 0, function)?;
    let equation = || Ok(Some(minimal.clone()));
    let answer = critical::analyse(&problem, sampling, digits, &equation, control)?;
    let answer = answer.filter(|answer| !answer.has_sums);
    Ok(answer.map(|answer| answer.terms))
}

/// The first `count` terms from each dominant singularity.
pub(crate) fn expansion(
    series: Sampled,
    count: usize,
    digits: usize,
    control: &Control,
) -> Result<Proved<Vec<Contribution>>> {
    check_digits(digits)?;
    check_count(count)?;
    if count == 1 {
        return leading(series, digits, control);
    }
    if !series.whole.has_envelope() {
        return by_operator(series, None, count, digits, control);
    }
    // The leading terms of an algebraic series are proved, which spares most doubts about a ball.
    operator::afford(series.whole, control)?;
    let unsampled = Sampled {
        section: series.whole,
        sampling: Sampling {
            stride: 1,
            period: 1,
        },
        ..series
    };
    let first = leading(unsampled, digits + SPARE_DIGITS, control)?;
    let request = Request {
        sampling: series.sampling,
        count,
        digits,
    };
    if let Some(terms) = of_square_roots(series.whole, first.value(), request, control)? {
        return Ok(terms.given(first.proof()));
    }
    let terms = by_operator(series, Some(first.value()), count, digits, control)?;
    Ok(terms.given(first.proof()))
}

/// The later terms from the minimal polynomial, where many of its roots meet at the singularities
/// of these `leading` terms. `None` for any other series, and if that method has no answer.
fn of_square_roots(
    solver: &Solver,
    leading: &[Contribution],
    request: Request,
    control: &Control,
) -> Result<Option<Proved<Vec<Contribution>>>> {
    let source = solver.algebraic()?;
    // A sum of residues has a small telescoper, in which all the pairs that meet are one.
    let problem = source.small_roots()?;
    let Some(roots) = problem.and_then(|problem| problem.product_degree()) else {
        return Ok(None);
    };
    // With a single small root or a single large one, only one pair meets.
    let degree = source.equation_size()?.order();
    if degree <= SMALL_RESOLVENT_ORDER.max(roots) as f64
        || !are_square_roots(leading, request)
        || equation::afford(solver, None, control).is_err()
    {
        return Ok(None);
    }
    let minimal = equation::minimal(solver, control)?;
    let branch = Branch {
        polynomial: minimal.value(),
        singular: &|| Ok(solver.envelope(control)?.singular),
        terms: &|count| terms::exact(solver, count, &control.requiring(minimal.proof())),
    };
    let terms = expand_square_roots(&branch, leading, request, control)?;
    Ok(terms.map(|terms| Proved::new(terms, minimal.proof())))
}

/// From the differential equation. `algebraic` has the leading terms of the whole series, if that
/// is algebraic.
fn by_operator(
    series: Sampled,
    algebraic: Option<&[Contribution]>,
    count: usize,
    digits: usize,
    control: &Control,
) -> Result<Proved<Vec<Contribution>>> {
    let mut request = Request {
        sampling: series.sampling,
        count,
        digits,
    };
    let mut found = by_best_operator(series.whole, algebraic, request, control)?;
    if found.is_none() {
        // The operator of the section knows exactly what cancels.
        request.sampling.stride = 1;
        found = by_best_operator(series.section, None, request, control)?;
    }
    let terms =
        found.ok_or_else(|| Error::Internal("singularities merge with no stride".into()))?;
    if terms.proof() == Proof::Numerical && control.certify() {
        return Err(Error::Undecided(
            "these asymptotics are numerical, since a number that is 0 to over 100 digits is not \
             proved to be 0, and --certify allows no such step"
                .into(),
        ));
    }
    Ok(terms)
}

/// From the known operator, or from one of lower order if that leaves a doubt or is refused.
fn by_best_operator(
    solver: &Solver,
    algebraic: Option<&[Contribution]>,
    request: Request,
    control: &Control,
) -> Result<Option<Proved<Vec<Contribution>>>> {
    let sign = if solver.differential()?.has_one_sign() {
        Sign::Constant
    } else {
        Sign::Unknown
    };
    let expand = |operator: &Proved<DifferentialOperator>| {
        let equation = Equation {
            operator: operator.value(),
            terms: &|count| terms::exact(solver, count, &control.requiring(operator.proof())),
            sign,
            algebraic,
        };
        let found = diagwalk_asymptotics::expand(&equation, request, control)?;
        Ok(found.map(|terms| terms.given(operator.proof())))
    };
    let known = least_singular(solver, control)?;
    let first = expand(&known);
    match &first {
        Ok(Some(terms)) if terms.proof() == Proof::Numerical => {}
        Err(Error::Invalid(_)) => {}
        _ => return first,
    }
    let lowest = lowest::ode(solver, control)?;
    if lowest.value().order() < known.value().order() {
        return expand(&lowest);
    }
    first
}

/// The known operator, or another of the source's recurrence. The initial terms give the first some
/// apparent singularities, which can be very close to the true ones. They raise the order of the
/// second instead.
fn least_singular(solver: &Solver, control: &Control) -> Result<Proved<DifferentialOperator>> {
    let known = Proved::clone(&*operator::ode(solver, control)?);
    let Some(recurrence) = solver.differential()?.recurrence() else {
        return Ok(known);
    };
    let highest = known.value().order() + SPARE_ORDER;
    if recurrence.operator().degree() + recurrence.initial().len() > highest {
        return Ok(known);
    }
    let points = |operator: &DifferentialOperator| {
        let leading = operator.coefficients()[operator.order()].reverse();
        leading.radical().degree()
    };
    let other = recurrence.to_differential();
    if points(&other) < points(known.value()) {
        return Ok(Proved::certified(other));
    }
    Ok(known)
}
