//! Terms in one parameter, as the triangle of their coefficients.

use diagwalk_poly::{Error, Rational, Result};

use crate::coefficient::Coefficient;

/// The coefficients of each term, from its constant term up to its degree. The row of 0 is one 0.
///
/// # Errors
/// Unless every term is a polynomial in one parameter.
///
/// ```
/// use diagwalk_diagonals::Diagonal;
/// use diagwalk_parameters::{Control, Family, Parameters, triangle};
///
/// let family = Family::new(&Parameters::new(&["u"])?, |values, _| {
///     Diagonal::new(&values.bind("1/(1 - x - y + (1 - u) x y)").parse()?)?.series()
/// });
/// let rows = triangle(family.terms(4, &Control::new())?.value())?;
/// assert_eq!(format!("{rows:?}"), "[[1], [1, 1], [1, 4, 1], [1, 9, 9, 1]]");
/// # Ok::<(), diagwalk_parameters::Error>(())
/// ```
pub fn triangle(terms: &[Coefficient]) -> Result<Vec<Vec<Rational>>> {
    let mut rows = Vec::new();
    for (index, term) in terms.iter().enumerate() {
        let [numerator, denominator] = term.parts();
        if numerator.variables() > 1 {
            return Err(Error::Invalid("a triangle takes one parameter".into()));
        }
        if denominator.total_degree() > 0 {
            return Err(Error::Invalid(format!(
                "a triangle holds the coefficients of polynomials, and term number {index} has \
                 the parameter in its denominator"
            )));
        }
        let divisor = denominator.constant_term();
        let mut row = vec![Rational::default(); numerator.total_degree() + 1];
        for monomial in numerator.terms() {
            row[monomial.exponents[0]] = Rational::new(&monomial.coefficient, &divisor)?;
        }
        rows.push(row);
    }
    Ok(rows)
}
