//! From the text of a step set to its steps and weights.

use diagwalk_poly::limits::check_degree;
use diagwalk_poly::read::Input;
use diagwalk_poly::{Error, Rational, Result, Variables};
use diagwalk_syntax::{Step, Steps};

/// A list may name each of the steps within the limit this many times, on average.
const REPEATS_MAX: f64 = 2.0;

/// The vectors (advance, rise) of steps, with their weights. A step may come more than once.
type Vectors = Vec<((u64, i64), Rational)>;

pub(crate) fn steps(text: &str) -> Result<Vectors> {
    let input = Input::new(text);
    match input.parsed(diagwalk_syntax::steps)? {
        Steps::List(items) => listed(input, &items),
        Steps::Polynomial => laurent(text),
    }
}

fn listed(input: Input, items: &[Step]) -> Result<Vectors> {
    let mut steps = Vec::new();
    for item in items {
        let weight = match &item.weight {
            Some(weight) => input.constant(weight)?,
            None => 1.into(),
        };
        let length = item.values.start().abs_diff(*item.values.end());
        check_degree("half the length of a range", length as f64 / 2.0)?;
        for step in item.values.clone() {
            steps.push(((item.advance, step), weight.clone()));
            if item.both_signs {
                let too_large = || Error::Limit("a step exceeds the limit of 2^63".into());
                let opposite = step.checked_neg().ok_or_else(too_large)?;
                steps.push(((item.advance, opposite), weight.clone()));
            }
        }
        let each_way = steps.len() as f64 / (2.0 * REPEATS_MAX);
        check_degree("the number of steps", each_way)?;
    }
    Ok(steps)
}

/// The exponents and the coefficients of a Laurent polynomial in one variable.
fn laurent(text: &str) -> Result<Vectors> {
    let (function, variables) = Variables::inferred().function(text)?;
    let numerator = function.numerator();
    let denominator = function.denominator();
    let has_first = numerator.degree_x() + denominator.degree_x() > 0;
    let has_second = numerator.degree_y() + denominator.degree_y() > 0;
    if has_first && has_second {
        return Err(Error::Invalid(format!(
            "a Laurent polynomial of steps has one variable, not {}; \
             --parameters declares a symbolic weight",
            variables.names().join(" and ")
        )));
    }
    let first_terms: Vec<_> = denominator.terms().take(2).collect();
    let [(i, j, scale)] = first_terms[..] else {
        return Err(Error::Invalid(
            "the steps must form a Laurent polynomial, whose denominator is one term".into(),
        ));
    };
    // Only one of the two exponents of a term can be other than 0.
    let mut steps = Vec::new();
    for (k, l, coefficient) in numerator.terms() {
        let step = (k + l) as i64 - (i + j) as i64;
        steps.push(((1, step), Rational::new(coefficient, scale)?));
    }
    Ok(steps)
}
