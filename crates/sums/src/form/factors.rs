//! The cases of one factor that has no sum in it.

use diagwalk_poly::limits::MAX_DEGREE;
use diagwalk_poly::multivariate::{MultiPoly, Quotient};
use diagwalk_poly::{Integer, Rational, Result};
use diagwalk_syntax::sums::{Expression, Node};

use super::context::Context;
use super::piece::{Piece, Raised};
use super::polynomial;
use crate::atoms::Atom;
use crate::linear::Affine;

pub(crate) const DIVISION_BY_ZERO: &str = "this is a division by 0";
pub(crate) const NEGATIVE_FACTORIAL: &str = "this is the factorial of a negative number";
pub(crate) const MISPLACED_COEFFICIENT: &str =
    "a coefficient is read only outside sums and divisors";

/// A formula as the sum of some pieces, wherever it has a value.
#[derive(Clone, Default)]
pub(super) struct Cases {
    pub(super) pieces: Vec<Piece>,
    pub(super) faults: Vec<Fault>,
}

/// Points at which a formula has no value.
#[derive(Clone)]
pub(super) struct Fault {
    /// Only its coordinates and its domain matter.
    pub(super) region: Piece,
    pub(super) at: usize,
    pub(super) reason: &'static str,
}

impl From<Piece> for Cases {
    fn from(piece: Piece) -> Self {
        Self {
            pieces: vec![piece],
            faults: Vec::new(),
        }
    }
}

/// One factor in its context.
pub(super) struct Factor<'a> {
    pub(super) atom: Atom<'a>,
    pub(super) context: &'a Context<'a>,
}

impl Factor<'_> {
    /// The factor as a product of factors that have cases.
    pub(super) fn cases(&self) -> Result<Vec<Cases>> {
        let Atom { base, exponent, .. } = self.atom;
        if let Some(value) = self.context.polynomial(base)? {
            return match exponent {
                0.. => Ok(vec![self.rational(value.pow(exponent)?)]),
                _ => self.divisor(&value),
            };
        }
        let cases = match &base.node {
            Node::Factorial(argument) => self.factorial(argument)?,
            Node::Binomial(upper, lower) => self.binomial(upper, lower)?,
            Node::Power(base, exponent) => self.power(base, exponent)?,
            Node::Floor(_) | Node::Ceiling(_) => {
                return Err(self.refusal("what is rounded here is not linear"));
            }
            Node::Coefficient(_) => {
                return Err(self.refusal(MISPLACED_COEFFICIENT));
            }
            _ => return Err(self.refusal("this divisor is not a polynomial or a product")),
        };
        Ok(vec![cases])
    }

    fn refusal(&self, reason: &str) -> diagwalk_poly::Error {
        self.context.refusal(self.atom.base.at, reason)
    }

    fn one(&self) -> Piece {
        Piece::new(self.context.dimension, &[])
    }

    fn rational(&self, coefficient: Quotient) -> Cases {
        Cases::from(Piece {
            coefficient,
            ..self.one()
        })
    }

    fn fault(&self, constraints: &[Affine], reason: &'static str) -> Fault {
        Fault {
            region: Piece::new(self.context.dimension, constraints),
            at: self.atom.base.at,
            reason,
        }
    }

    fn divisor(&self, value: &Quotient) -> Result<Vec<Cases>> {
        if value.numerator().is_zero() {
            let faults = vec![self.fault(&[], DIVISION_BY_ZERO)];
            return Ok(vec![Cases {
                pieces: Vec::new(),
                faults,
            }]);
        }
        let exponent = -self.atom.exponent;
        let scale = Quotient::from(value.denominator().clone()).pow(exponent)?;
        let mut factors = vec![self.rational(scale)];
        for (factor, multiplicity) in value.numerator().factors()? {
            let exponent = exponent * multiplicity as i64;
            let is_in_index = polynomial::dimension(&factor) <= 1;
            let never_vanishes =
                is_in_index && polynomial::univariate(&factor).integer_roots().is_empty();
            // No binomial could absorb a divisor with such numbers.
            let is_large = factor.log2_norm() > (MAX_DEGREE as f64).log2();
            let form = match (never_vanishes || has_common_slope(&factor)) && is_large {
                true => None,
                false => polynomial::to_form(&factor)?,
            };
            factors.push(match form {
                Some(form) => self.linear_divisor(form, exponent)?,
                None if never_vanishes => self.rational(Quotient::from(factor).pow(-exponent)?),
                None if factor.total_degree() == 1 => {
                    return Err(self.refusal("no binomial absorbs this divisor"));
                }
                None => return Err(self.refusal("this divisor is not a product of linear ones")),
            });
        }
        Ok(factors)
    }

    fn linear_divisor(&self, form: Affine, exponent: i64) -> Result<Cases> {
        let mut pieces = Vec::new();
        for sign in [1, -1] {
            let mut piece = self.one();
            piece.push_power(&sign.into(), &Affine::constant(exponent))?;
            piece.push_divisor(Raised {
                form: form.times(sign)?,
                exponent,
                at: Some(self.atom.base.at),
            })?;
            pieces.push(piece);
        }
        let faults = vec![self.fault(&[form, form.negated()], DIVISION_BY_ZERO)];
        Ok(Cases { pieces, faults })
    }

    fn factorial(&self, argument: &Expression) -> Result<Cases> {
        let form = self
            .context
            .form(argument, "this argument of a factorial")?;
        let mut piece = self.one();
        piece.push_factorial(Raised {
            form,
            exponent: self.atom.exponent,
            at: Some(self.atom.base.at),
        })?;
        let mut cases = Cases::from(piece);
        if self.atom.reciprocal_factorial().is_none() {
            cases
                .faults
                .push(self.fault(&[form.complement()], NEGATIVE_FACTORIAL));
        }
        Ok(cases)
    }

    /// For a negative a, binomial(a, b) = (-1)ᵇ binomial(b - a - 1, b).
    fn binomial(&self, upper: &Expression, lower: &Expression) -> Result<Cases> {
        let upper = self.context.form(upper, "this argument of a binomial")?;
        let lower = self.context.form(lower, "this argument of a binomial")?;
        let rest = upper.plus(-1, &lower)?;
        let plain = self.choices(lower, rest)?;
        let mut reflected = self.choices(lower, upper.complement())?;
        reflected.push_power(&(-1).into(), &lower.times(self.atom.exponent % 2)?)?;
        let mut faults = Vec::new();
        if self.atom.exponent < 0 {
            faults.push(self.fault(&[lower.complement()], DIVISION_BY_ZERO));
            faults.push(self.fault(&[upper, rest.complement()], DIVISION_BY_ZERO));
        }
        let pieces = vec![plain, reflected];
        Ok(Cases { pieces, faults })
    }

    /// (a + b)!/(a! b!) to the exponent of the factor, where neither is negative.
    fn choices(&self, a: Affine, b: Affine) -> Result<Piece> {
        let Atom { base, exponent, .. } = self.atom;
        let at = (exponent < 0).then_some(base.at);
        let mut piece = self.one();
        for (form, sign) in [(a.plus(1, &b)?, 1), (a, -1), (b, -1)] {
            let exponent = sign * exponent;
            piece.push_factorial(Raised { form, exponent, at })?;
        }
        Ok(piece)
    }

    fn power(&self, base: &Expression, exponent: &Expression) -> Result<Cases> {
        let value = self.context.polynomial(base)?;
        let Some(value): Option<Rational> = value.and_then(|value| value.to_rational()) else {
            return Err(self.refusal("this power needs a number for its base or its exponent"));
        };
        let form = self.context.form(exponent, "this exponent")?;
        let mut piece = self.one();
        if !value.is_zero() {
            piece.push_power(&value, &form.times(self.atom.exponent)?)?;
            return Ok(piece.into());
        }
        piece.restrict(&[form, form.negated()]);
        let mut cases = Cases::from(piece);
        cases
            .faults
            .push(self.fault(&[form.complement()], DIVISION_BY_ZERO));
        if self.atom.exponent < 0 {
            cases
                .faults
                .push(self.fault(&[form.shifted(-1)], DIVISION_BY_ZERO));
        }
        Ok(cases)
    }
}

/// Whether a primitive polynomial is its constant term modulo a prime, and so is 0 at no integers.
fn has_common_slope(poly: &MultiPoly) -> bool {
    let slopes = poly - &MultiPoly::constant(poly.variables(), poly.constant_term());
    Integer::gcd_of(slopes.coefficients()).bits() > 1
}
