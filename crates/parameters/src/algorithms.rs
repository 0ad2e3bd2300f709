//! The answers of the single algorithms, which are computed over Q at each point.

use diagwalk_poly::multivariate::MultiPoly;
use diagwalk_poly::{BiPoly, Control, Fraction, Poly, Proved, Result};
use diagwalk_series::DifferentialOperator;

use crate::lift;
use crate::question::{MAX_POINTS, Question, Sample};
use crate::relation::{Leading, Relation};
use crate::values::{Parameters, Values};

/// The polynomial that is, up to a scalar, the one that `compute` gives at any values.
///
/// # Errors
/// Those of `compute`. Also if the answer is over a limit, if the polynomials are not those of one
/// with rational functions for its coefficients, or if the control asks to certify.
///
/// ```
/// use diagwalk_parameters::{Control, Parameters, Proved, polynomial};
/// use diagwalk_residues::residue_polynomial;
///
/// let found = polynomial(&Parameters::new(&["a"])?, &Control::new(), |values, control| {
///     let function = values.bind("1/(y - a y^2 - x)").parse()?;
///     Ok(Proved::certified(residue_polynomial(&function, control)?))
/// })?;
/// // (4ax - 1) z² + 1
/// assert_eq!(format!("{:?}", found.value().coefficients()), "[[1], [], [-1, 4*a]]");
/// # Ok::<(), diagwalk_parameters::Error>(())
/// ```
pub fn polynomial(
    parameters: &Parameters,
    control: &Control,
    compute: impl Fn(&Values, &Control) -> Result<Proved<BiPoly>> + Sync,
) -> Result<Proved<Relation>> {
    let found = rows(parameters, "the polynomial", control, |values, control| {
        Ok(compute(values, control)?.map(|own| (own.into_coefficients(), 0)))
    })?;
    Ok(found.map(|sample| Relation::new(parameters, sample, Leading::Last)))
}

/// The same for a differential operator.
///
/// # Errors
/// As [`polynomial`].
///
/// ```
/// use diagwalk_parameters::{Control, Parameters, operator};
/// use diagwalk_telescoping::telescoper;
///
/// let found = operator(&Parameters::new(&["a"])?, &Control::new(), |values, control| {
///     telescoper(&values.bind("1/(y - a y^2 - x)").parse()?, control)
/// })?;
/// assert_eq!(format!("{:?}", found.value().coefficients()), "[[2*a], [-1, 4*a]]");
/// # Ok::<(), diagwalk_parameters::Error>(())
/// ```
pub fn operator(
    parameters: &Parameters,
    control: &Control,
    compute: impl Fn(&Values, &Control) -> Result<Proved<DifferentialOperator>> + Sync,
) -> Result<Proved<Relation>> {
    let found = rows(parameters, "the operator", control, |values, control| {
        Ok(compute(values, control)?.map(|own| (own.coefficients().to_vec(), 0)))
    })?;
    Ok(found.map(|sample| Relation::new(parameters, sample, Leading::Last)))
}

/// The numerator and the denominator of the function that `compute` gives at any values. It is
/// shared among the diagwalk crates.
#[doc(hidden)]
pub fn fraction(
    parameters: &Parameters,
    control: &Control,
    compute: impl Fn(&Values, &Control) -> Result<Fraction> + Sync,
) -> Result<[Relation; 2]> {
    let found = rows(parameters, "the certificate", control, |values, control| {
        let function = compute(values, control)?;
        let above = function.numerator().coefficients();
        let both = [above, function.denominator().coefficients()].concat();
        Ok(Proved::certified((both, above.len())))
    })?;
    let sample = found.into_value();
    let split = sample.shape.mark;
    let both = Relation::new(parameters, sample, Leading::Last);
    let (above, below) = both.coefficients().split_at(split);
    Ok([above, below].map(|side| Relation::from_rows(side.to_vec())))
}

/// Interpolates a list of polynomials, which comes with the mark of its shape.
fn rows(
    parameters: &Parameters,
    what: &str,
    control: &Control,
    compute: impl Fn(&Values, &Control) -> Result<Proved<(Vec<Poly>, usize)>> + Sync,
) -> Result<Proved<Sample<MultiPoly>>> {
    let exact = |values: &Values, control: &Control| {
        Ok(compute(values, control)?.map(|(rows, mark)| Sample::of_polynomials(&rows, mark)))
    };
    let question = Question {
        what,
        exact: &exact,
        modular: None,
        max_points: MAX_POINTS,
    };
    lift::interpolate(parameters, question, control)
}
