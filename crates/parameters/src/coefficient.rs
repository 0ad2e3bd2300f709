//! A rational function of the parameters: a term, or a coefficient of an equation.

use std::cmp::Reverse;
use std::fmt;

use diagwalk_poly::field::Field;
use diagwalk_poly::multivariate::{MultiPoly, Term};
use diagwalk_poly::text::Style;
use diagwalk_poly::{Error, Integer, Rational, Result};

use crate::values::Parameters;

/// A rational function of the parameters, in lowest terms.
///
/// It prints with explicit `*` and `^`, from the highest total degree down. The first term of its
/// denominator is positive.
///
/// ```
/// use diagwalk_diagonals::Diagonal;
/// use diagwalk_parameters::{Control, Family, Parameters};
///
/// let family = Family::new(&Parameters::new(&["a"])?, |values, _| {
///     Diagonal::new(&values.bind("(1 + x)/(a - x - y)").parse()?)?.series()
/// });
/// let term = family.nth(1, &Control::new())?.into_value();
/// assert_eq!(term.to_string(), "(a + 2)/a^3");
/// assert_eq!(term.numerator(), [(vec![1], 1.into()), (vec![0], 2.into())]);
/// assert_eq!(term.evaluate(&[2.into()])?.to_string(), "1/2");
/// # Ok::<(), diagwalk_parameters::Error>(())
/// ```
#[derive(Clone, PartialEq, Eq)]
pub struct Coefficient {
    parameters: Parameters,
    numerator: MultiPoly,
    denominator: MultiPoly,
}

impl Coefficient {
    /// The terms of the numerator, as they are printed. Each has an exponent for each parameter.
    pub fn numerator(&self) -> Vec<(Vec<usize>, Integer)> {
        pairs(&self.numerator)
    }

    /// The same for the denominator.
    pub fn denominator(&self) -> Vec<(Vec<usize>, Integer)> {
        pairs(&self.denominator)
    }

    /// Whether it is 0.
    pub fn is_zero(&self) -> bool {
        self.numerator.is_zero()
    }

    /// The value, with a number for each parameter in order.
    ///
    /// # Errors
    /// If there is another count of numbers, or the denominator vanishes.
    pub fn evaluate(&self, values: &[Rational]) -> Result<Rational> {
        if values.len() != self.parameters.count() {
            return Err(Error::Invalid(format!(
                "expected a value for each of {}, but there are {}",
                self.parameters.names().join(", "),
                values.len()
            )));
        }
        evaluate(&self.numerator, values)?.div(&evaluate(&self.denominator, values)?)
    }
}

// Shared among the diagwalk crates.
#[doc(hidden)]
impl Coefficient {
    /// A polynomial in the parameters.
    pub fn polynomial(parameters: &Parameters, numerator: MultiPoly) -> Self {
        Self::unreduced(parameters, numerator, one(parameters))
    }

    /// A quotient that is in lowest terms already, over Q or modulo a prime.
    pub fn unreduced(
        parameters: &Parameters,
        numerator: MultiPoly,
        denominator: MultiPoly,
    ) -> Self {
        Self {
            parameters: parameters.clone(),
            numerator,
            denominator,
        }
    }

    /// Any quotient whose denominator is not 0.
    pub fn quotient(
        parameters: &Parameters,
        numerator: &MultiPoly,
        denominator: &MultiPoly,
    ) -> Result<Self> {
        let mut common = numerator.gcd(denominator)?;
        let mut below = denominator.div_exact(&common)?;
        if is_negative(&below) {
            common = -&common;
            below = -&below;
        }
        let above = numerator.div_exact(&common)?;
        Ok(Self::unreduced(parameters, above, below))
    }

    /// The same with another numerator, which has no factor in common with the denominator.
    #[must_use]
    pub fn with_numerator(&self, numerator: MultiPoly) -> Self {
        Self::unreduced(&self.parameters, numerator, self.denominator.clone())
    }

    /// The opposite.
    #[must_use]
    pub fn negated(&self) -> Self {
        self.with_numerator(-&self.numerator)
    }

    /// Whether the first term that is printed has a minus sign.
    pub fn is_negative(&self) -> bool {
        is_negative(&self.numerator)
    }

    /// The numerator and the denominator.
    pub fn parts(&self) -> [&MultiPoly; 2] {
        [&self.numerator, &self.denominator]
    }

    /// The reduction, with numbers from 0 up and a denominator whose first term has the number 1.
    pub fn modulo(&self, field: &Field) -> Result<Self> {
        let mut residues = graded(&self.denominator).into_iter();
        let first = residues.find_map(|term| field.inv(field.integer(&term.coefficient)));
        let scale = first.ok_or(Error::DenominatorVanishes(field.prime()))?;
        let [numerator, mut denominator] = self.parts().map(|poly| {
            let reduced = poly.terms().map(|term| Term {
                coefficient: field.mul(field.integer(&term.coefficient), scale).into(),
                ..term
            });
            MultiPoly::from_terms(poly.variables(), reduced)
        });
        if numerator.is_zero() {
            denominator = one(&self.parameters);
        }
        Ok(Self::unreduced(&self.parameters, numerator, denominator))
    }

    /// The text in a style, with these names for the parameters.
    pub fn text(&self, style: Style, names: &[String]) -> String {
        let [above, below] = self.parts().map(|poly| {
            let terms = graded(poly);
            style.sum(
                terms
                    .iter()
                    .map(|term| monomial(style, term, names))
                    .collect(),
            )
        });
        style.quotient(&above, &below)
    }

    /// About how long it is in print.
    pub fn characters(&self) -> u64 {
        let per_term = 3 + 3 * self.parameters.count() as u64;
        let numbers = self.parts().into_iter().flat_map(MultiPoly::coefficients);
        numbers.map(|c| per_term + c.bits() * 3 / 10).sum::<u64>() - per_term
    }
}

impl fmt::Display for Coefficient {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.text(Style::PLAIN, self.parameters.names()))
    }
}

impl fmt::Debug for Coefficient {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

/// Whether the first term that is printed has a minus sign.
pub(crate) fn is_negative(poly: &MultiPoly) -> bool {
    let first = poly.terms().min_by_key(|term| Reverse(degree(term)));
    first.is_some_and(|term| term.coefficient.is_negative())
}

fn one(parameters: &Parameters) -> MultiPoly {
    MultiPoly::constant(parameters.count(), Integer::one())
}

fn degree(term: &Term) -> usize {
    term.exponents.iter().sum()
}

/// The terms by decreasing total degree, and then in decreasing lexicographic order.
fn graded(poly: &MultiPoly) -> Vec<Term> {
    let mut terms: Vec<Term> = poly.terms().collect();
    terms.sort_by_key(|term| Reverse(degree(term)));
    terms
}

fn pairs(poly: &MultiPoly) -> Vec<(Vec<usize>, Integer)> {
    let terms = graded(poly).into_iter();
    terms
        .map(|term| (term.exponents, term.coefficient))
        .collect()
}

fn monomial(style: Style, term: &Term, names: &[String]) -> String {
    let power = |(name, &exponent): (&String, &usize)| style.power(name, exponent);
    let powers: Vec<String> = names.iter().zip(&term.exponents).map(power).collect();
    let powers: Vec<&str> = powers.iter().map(String::as_str).collect();
    style.product(&term.coefficient, &powers)
}

/// The sum is taken over one common denominator, so that it needs a single gcd.
fn evaluate(poly: &MultiPoly, values: &[Rational]) -> Result<Rational> {
    let degrees = poly.degrees();
    let mut sum = Integer::default();
    for term in poly.terms() {
        let mut product = term.coefficient;
        for (i, value) in values.iter().enumerate() {
            product *= &value.numerator().pow(term.exponents[i]);
            product *= &value.denominator().pow(degrees[i] - term.exponents[i]);
        }
        sum += &product;
    }
    let mut denominator = Integer::one();
    for (value, &degree) in values.iter().zip(&degrees) {
        denominator *= &value.denominator().pow(degree);
    }
    Rational::new(&sum, &denominator)
}
