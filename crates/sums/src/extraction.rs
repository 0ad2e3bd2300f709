//! A coefficient such as \[xⁿ\] H Gⁿ, for rational functions G and H of any number of variables.
//!
//! The coefficient of x^(pn + c) in H Gⁿ is that of tⁿ⁺ˢ x^(p(n + s)) in tˢ x^(ps - c) H/(1 - tG).
//! With s large enough that is a power series, so the sequence is a diagonal with s terms left out.

use diagwalk_diagonals::MultivariateDiagonal;
use diagwalk_poly::limits::check_degree;
use diagwalk_poly::multivariate::{MultiPoly, Quotient};
use diagwalk_poly::read::{self, Input};
use diagwalk_poly::{Integer, RationalFunction, Result};
use diagwalk_series::Series;
use diagwalk_syntax::sums::{Coefficient, Expression, Node};

use crate::atoms::{Atom, atoms};
use crate::linear::ceiling_div;

/// The sequence whose term n is the term n + `shift` of a diagonal.
pub(crate) struct Extraction {
    pub(crate) diagonal: Series,
    pub(crate) shift: usize,
}

/// H Gⁿ. The first variable of both is t, which they do not have, and a level is its own variable.
struct Powers {
    base: Quotient,
    times: Quotient,
}

impl Extraction {
    /// For a coefficient that no sum is around, with the product of these factors as its function.
    pub(crate) fn new(input: Input, coefficient: &Coefficient, factors: &[Atom]) -> Result<Self> {
        let variables = coefficient.variables.len() + 1;
        let reader = Reader { input, variables };
        let monomial = reader.powers(&atoms(&coefficient.monomial))?;
        let is_monomial = |function: &Quotient| {
            let sides = [function.numerator(), function.denominator()];
            sides
                .iter()
                .all(|side| side.coefficients() == [Integer::one()])
        };
        if !is_monomial(&monomial.base) || !is_monomial(&monomial.times) {
            let message = "expected a monomial, such as x^n or x^n*y^(2*n)";
            return Err(input.error(coefficient.monomial.at, message));
        }
        // The constant term of this is wanted.
        let function = reader.powers(factors)?;
        let base = function.base.times(&monomial.base.inverse()?)?;
        let mut times = function.times.times(&monomial.times.inverse()?)?;
        let at = coefficient.function.at;
        let mut slope = reader.poles(&base, at)?;
        let mut shift = 0;
        for (slope, pole) in slope.iter_mut().zip(reader.poles(&times, at)?) {
            if pole > 0 {
                *slope = (*slope).max(1);
                shift = shift.max(ceiling_div(pole as i64, *slope as i64) as usize);
            }
        }
        check_degree("the constant in this exponent", shift as f64)?;
        slope[0] = 1;
        let mut step = reader.constant(1);
        for (place, &exponent) in slope.iter().enumerate() {
            step = step.times(&reader.variable(place).pow(exponent as i64)?)?;
        }
        times = times.times(&step.pow(shift as i64)?)?;
        let kernel = reader.constant(1).plus(&step.times(&base)?.negated())?;
        let names = (0..variables).map(|place| format!("x{place}")).collect();
        let function = RationalFunction::new(names, times.times(&kernel.inverse()?)?);
        let diagonal = MultivariateDiagonal::new(&function)?
            .with_slope(&slope)?
            .series()?;
        Ok(Self { diagonal, shift })
    }
}

struct Reader<'a> {
    input: Input<'a>,
    variables: usize,
}

impl Reader<'_> {
    fn constant(&self, value: i64) -> Quotient {
        Quotient::constant(self.variables, &value.into())
    }

    fn variable(&self, place: usize) -> Quotient {
        MultiPoly::variable(self.variables, place).into()
    }

    /// The power of each variable in the denominator, if the rest of that is not 0 at the origin.
    fn poles(&self, function: &Quotient, at: usize) -> Result<Vec<usize>> {
        let below = function.denominator();
        let least = |place: usize| below.terms().map(|term| term.exponents[place]).min();
        let corner: Vec<usize> = (0..self.variables).filter_map(least).collect();
        if below.terms().all(|term| term.exponents != corner) {
            let message = "this has a pole at the origin that is no monomial, \
                           so it has several expansions";
            return Err(self.input.error(at, message));
        }
        Ok(corner)
    }

    fn powers(&self, factors: &[Atom]) -> Result<Powers> {
        let mut base = self.constant(1);
        let mut times = self.constant(1);
        for atom in factors {
            let (inner, [constant, slope]) = match &atom.base.node {
                Node::Power(inner, exponent) => (&**inner, self.exponent(exponent)?),
                _ => (atom.base, [1, 0]),
            };
            if let Some(index) =
                inner.find(&|node| matches!(node, Node::Variable(v) if v.level == 0))
            {
                let message =
                    "in a coefficient, the index is read only in the exponent of a factor";
                return Err(self.input.error(index.at, message));
            }
            let value = self.rational(inner)?;
            base = base.times(&value.pow(slope)?.pow(atom.exponent)?)?;
            times = times.times(&value.pow(constant)?.pow(atom.exponent)?)?;
        }
        Ok(Powers { base, times })
    }

    /// The constant and the slope of an exponent.
    fn exponent(&self, exponent: &Expression) -> Result<[i64; 2]> {
        let refusal = || {
            let message = "this exponent is not linear in the index with integer coefficients";
            self.input.error(exponent.at, message)
        };
        let value = self.rational(exponent)?;
        let is_linear = value.numerator().total_degree() <= 1
            && !exponent.mentions(|level| level > 0)
            && *value.denominator() == MultiPoly::constant(self.variables, Integer::one());
        let mut parts = [0; 2];
        for term in value.numerator().terms().filter(|_| is_linear) {
            parts[term.exponents[0]] = term.coefficient.to_i64().ok_or_else(refusal)?;
        }
        is_linear.then_some(parts).ok_or_else(refusal)
    }

    /// The formula as a rational function of its levels.
    fn rational(&self, expression: &Expression) -> Result<Quotient> {
        Ok(match &expression.node {
            Node::Number(number) => Quotient::constant(self.variables, &read::rational(number)?),
            Node::Variable(variable) => self.variable(variable.level),
            Node::Terms(terms) => {
                let mut sum = self.constant(0);
                for term in terms {
                    let value = self.rational(&term.value)?;
                    sum = sum.plus(&if term.subtracted {
                        value.negated()
                    } else {
                        value
                    })?;
                }
                sum
            }
            Node::Product(factors) => {
                let mut product = self.constant(1);
                for factor in factors {
                    let exponent = if factor.divides { -1 } else { 1 };
                    product = product.times(&self.rational(&factor.value)?.pow(exponent)?)?;
                }
                product
            }
            Node::Power(base, exponent) => match self.exponent(exponent)? {
                [constant, 0] => self.rational(base)?.pow(constant)?,
                _ => {
                    return Err(self
                        .input
                        .error(exponent.at, "this exponent must be a number"));
                }
            },
            _ => {
                let message = "a coefficient is read only of powers of rational functions";
                return Err(self.input.error(expression.at, message));
            }
        })
    }
}
