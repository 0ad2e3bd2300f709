//! The minimal polynomial of a series, from a polynomial that vanishes on it.
//!
//! The paper stops at such a multiple (Algorithm 3, and the Platypus polynomial in Section 6.2).
//! Here a multiple that is not known to be irreducible is factored over Z, and terms modulo a prime
//! rule out every factor but one. The cost is that of the multiple and of FLINT's factorization,
//! and then Õ(D N) word operations, for a degree D in the series and the N terms that it takes.

use std::sync::Arc;

use diagwalk_modular::engine::{LazyBiPoly, standard_fields};
use diagwalk_poly::field::Field;
use diagwalk_poly::limits::count_text;
use diagwalk_poly::{BiPoly, Control, Error, Proved, Result};
use diagwalk_recurrences::stream::collect_residues;

use crate::solver::Solver;
use crate::source::{Multiple, Size, Source};

/// The estimate of an equation can be this many times too large. The plan then has the last word.
const EQUATION_SLACK: f64 = 1e4;
/// The advice that comes with a refusal.
const CHEAPER: &str = "a differential equation (--ode) or terms (--terms) take far less";
/// The first attempt to tell factors apart uses this many terms.
const FIRST_PRECISION: usize = 32;

/// Refuses an equation that is certain to exceed the limits, over Z or modulo a prime.
pub(crate) fn afford(solver: &Solver, field: Option<&Field>, control: &Control) -> Result<()> {
    let source = solver.algebraic()?;
    let size = source.equation_size()?;
    if field.is_some() && source.plans_equation() {
        return size
            .of_image()
            .afford(EQUATION_SLACK, describe, CHEAPER, control);
    }
    over_integers(
        size.afford(EQUATION_SLACK, describe, CHEAPER, control),
        field,
    )
}

/// The same for an equation over Z that may stay on the disk.
pub(crate) fn afford_lazy(solver: &Solver, control: &Control) -> Result<()> {
    let source = solver.algebraic()?;
    if !source.plans_equation() {
        return afford(solver, None, control);
    }
    let size = source.equation_size()?;
    if control.work().is_some() {
        let image = size.of_image();
        return image.afford(EQUATION_SLACK, describe, CHEAPER, control);
    }
    let advice = format!("{CHEAPER}; a directory for its images (--work) trades memory for disk");
    size.afford(EQUATION_SLACK, describe, &advice, control)
}

/// Says in a refusal under a modulus why it gives a size over Z.
fn over_integers<T>(result: Result<T>, field: Option<&Field>) -> Result<T> {
    match field {
        Some(field) => result.map_err(|error| error.before_reduction(field.prime())),
        None => result,
    }
}

fn describe(size: &Size) -> String {
    let degree = count_text(size.degree());
    let order = count_text(size.order());
    format!("an equation of bidegree about ({degree}, {order})")
}

/// The source's polynomial, which is wanted over Z or modulo a prime.
pub(crate) fn multiple(
    solver: &Solver,
    field: Option<&Field>,
    control: &Control,
) -> Result<Multiple> {
    afford(solver, field, control)?;
    let source = solver.algebraic()?;
    over_integers(
        source.equation(control),
        field.filter(|_| !source.plans_equation()),
    )
}

/// The minimal polynomial over Z, which is remembered.
pub(crate) fn minimal(solver: &Solver, control: &Control) -> Result<Arc<Proved<BiPoly>>> {
    solver
        .minimal
        .get_or(control, || minimize(solver, None, control))
}

/// The minimal polynomial over Z or reduced. It is not remembered, as it can fill the memory.
pub(crate) fn minimal_once(
    solver: &Solver,
    field: Option<&Field>,
    control: &Control,
) -> Result<Proved<BiPoly>> {
    match solver.minimal.get(control) {
        Some(known) => Multiple::Known(Proved::clone(&known)).compute(field, control),
        None => minimize(solver, field, control),
    }
}

fn minimize(solver: &Solver, field: Option<&Field>, control: &Control) -> Result<Proved<BiPoly>> {
    let multiple = multiple(solver, field, control)?;
    if multiple.is_irreducible() {
        return Ok(multiple.compute(field, control)?.with_minimal(true));
    }
    factor(solver, multiple, field, control)
}

/// The minimal polynomial over Z, which stays on the disk if it has to and needs no factoring.
pub(crate) fn lazy_minimal(solver: &Solver, control: &Control) -> Result<Proved<LazyBiPoly>> {
    if let Some(known) = solver.minimal.get(control) {
        return Ok(Proved::clone(&known).map(LazyBiPoly::from));
    }
    afford_lazy(solver, control)?;
    let multiple = solver.algebraic()?.equation(control)?;
    if multiple.is_irreducible() {
        return Ok(multiple.lazy(control)?.with_minimal(true));
    }
    let could_stay = control.work().is_some() && matches!(multiple, Multiple::Planned(_));
    match factor(solver, multiple, None, control) {
        Err(Error::Limit(refusal)) if could_stay => Err(Error::Limit(format!(
            "{refusal}; this polynomial has to be factored in memory, \
             which that of --raw does not"
        ))),
        outcome => Ok(outcome?.map(LazyBiPoly::from)),
    }
}

/// The factor of the multiple that vanishes on the series, over Z or reduced.
fn factor(
    solver: &Solver,
    multiple: Multiple,
    field: Option<&Field>,
    control: &Control,
) -> Result<Proved<BiPoly>> {
    let whole = over_integers(multiple.compute(None, control), field)?;
    control.advance("factoring", 0, 1)?;
    let factors = whole.value().factors()?;
    let factors = factors.into_iter().map(|(factor, _)| factor).collect();
    let factor = vanishing_factor(&*solver.source, factors, &control.requiring(whole.proof()))?;
    let minimal = whole.with_value(factor).with_minimal(true);
    Multiple::Known(minimal).compute(field, control)
}

/// The factor that is left when terms have ruled out the others. One vanishes, so that is it.
fn vanishing_factor(
    source: &dyn Source,
    mut factors: Vec<BiPoly>,
    control: &Control,
) -> Result<BiPoly> {
    let mut count = FIRST_PRECISION;
    for field in standard_fields() {
        let Some(terms) = own_residues(source, count, &field, control)? else {
            continue;
        };
        factors.retain(|factor| {
            let value = field.substitute(&factor.reduce(&field), &terms, count);
            value.iter().all(|&coefficient| coefficient == 0)
        });
        if factors.len() <= 1 {
            break;
        }
        count *= 2;
    }
    factors
        .pop()
        .ok_or_else(|| Error::Internal("no factor of the equation vanishes on the series".into()))
}

/// Terms modulo a prime, or `None` if the prime does not suit the source. They must not come from
/// the recurrence, which may be waiting for the minimal polynomial.
fn own_residues(
    source: &dyn Source,
    count: usize,
    field: &Field,
    control: &Control,
) -> Result<Option<Vec<u64>>> {
    let mut supported = false;
    let collected = collect_residues(count, control, |sink| {
        supported = source.residues(count, field, control, sink)?;
        Ok(())
    });
    match collected {
        Ok(terms) if supported => Ok(Some(terms)),
        Ok(_) | Err(Error::DenominatorVanishes(_)) => Ok(None),
        Err(error) => Err(error),
    }
}
