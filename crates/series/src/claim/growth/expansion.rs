//! The behaviour of a formula as n grows: some terms c Bⁿ n^α log(n)^k with B > 0, and a bound on
//! the rest.
//!
//! Only the first term decides a claim, but a difference such as √(n + 1) - √n has no first term
//! without the later ones of its parts. So this is the arithmetic of truncated series, in which a
//! power or a logarithm of t (1 + u) comes from the Taylor series in u. With K terms kept, a
//! product costs K² operations on constants, and a power K³.

use std::cmp::Ordering;

use diagwalk_asymptotics::Constant;
use diagwalk_poly::Rational;

use super::base::Base;

/// Why an operation has no result.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Fault {
    /// The terms that were kept have cancelled.
    Cancellation,
    /// Two bases are neither known to be equal nor told apart.
    CloseBases,
    DivisionByZero,
    NotPositive,
    IteratedLogarithm,
}

type Result<T> = std::result::Result<T, Fault>;

/// The function `base`ⁿ n^`exponent` log(n)^`log_power`.
#[derive(Clone)]
pub(super) struct Scale {
    pub(super) base: Base,
    pub(super) exponent: Rational,
    pub(super) log_power: Rational,
}

#[derive(Clone)]
pub(super) struct Term {
    pub(super) constant: Constant,
    pub(super) scale: Scale,
}

/// The sum of the terms, plus O(`error`). With neither, it is exactly 0.
#[derive(Clone, Default)]
pub(super) struct Expansion {
    /// By decreasing scale. Each is above the error, and has a constant that is not 0.
    terms: Vec<Term>,
    error: Option<Scale>,
}

/// The function `slope` n + `intercept`.
pub(super) struct Linear {
    pub(super) slope: Constant,
    pub(super) intercept: Constant,
}

fn sign(value: &Rational) -> Ordering {
    value.numerator().cmp(&0.into())
}

impl Scale {
    /// The function `base`ⁿ.
    pub(super) fn exponential(base: Base) -> Self {
        Self {
            base,
            exponent: 0.into(),
            log_power: 0.into(),
        }
    }

    /// The order of growth, if the bases are equal.
    pub(super) fn compare_powers(&self, other: &Self) -> Ordering {
        sign(&(&self.exponent - &other.exponent)).then(sign(&(&self.log_power - &other.log_power)))
    }

    fn compare(&self, other: &Self) -> Result<Ordering> {
        let by_base = self.base.compare(&other.base).ok_or(Fault::CloseBases)?;
        Ok(by_base.then_with(|| self.compare_powers(other)))
    }

    fn mul(&self, other: &Self) -> Self {
        Self {
            base: self.base.mul(&other.base),
            exponent: &self.exponent + &other.exponent,
            log_power: &self.log_power + &other.log_power,
        }
    }

    /// The exponent, if this is a power of n alone.
    fn as_power(&self) -> Option<i64> {
        let is_power =
            self.base.value().to_rational() == Some(1.into()) && self.log_power.is_zero();
        self.exponent.to_i64().filter(|_| is_power)
    }
}

impl Term {
    fn mul(&self, other: &Self) -> Self {
        Self {
            constant: self.constant.mul(&other.constant),
            scale: self.scale.mul(&other.scale),
        }
    }
}

impl Expansion {
    /// One term. If its constant may be 0, it is only a bound.
    pub(super) fn term(constant: Constant, scale: Scale) -> Self {
        let mut expansion = Self::default();
        if !constant.ball().contains_zero() {
            expansion.terms.push(Term { constant, scale });
        } else if !constant.is_zero() {
            expansion.error = Some(scale);
        }
        expansion
    }

    pub(super) fn constant(value: Constant) -> Self {
        let scale = Scale::exponential(Base::one(&value));
        Self::term(value, scale)
    }

    /// The first term, or `None` for 0.
    pub(super) fn leading(&self) -> Result<Option<&Term>> {
        match self.terms.first() {
            None if self.error.is_some() => Err(Fault::Cancellation),
            first => Ok(first),
        }
    }

    /// The scale of the whole, or a bound on it. `None` for 0.
    fn size(&self) -> Option<&Scale> {
        self.terms
            .first()
            .map(|term| &term.scale)
            .or(self.error.as_ref())
    }
}

/// The precision of constants, and the number of terms that are kept.
#[derive(Clone, Copy)]
pub(super) struct Arithmetic {
    pub(super) precision: i64,
    pub(super) length: usize,
}

impl Arithmetic {
    pub(super) fn number(self, value: &Rational) -> Constant {
        Constant::rational(value, self.precision)
    }

    /// The function n^`exponent` log(n)^`log_power`.
    fn scale(self, exponent: i64, log_power: i64) -> Scale {
        Scale {
            base: Base::one(&self.number(&1.into())),
            exponent: exponent.into(),
            log_power: log_power.into(),
        }
    }

    /// The function n.
    pub(super) fn index(self) -> Expansion {
        Expansion::term(self.number(&1.into()), self.scale(1, 0))
    }

    /// The expansion as a polynomial of degree at most 1, if it is known to be one.
    pub(super) fn linear(self, value: &Expansion) -> Option<Linear> {
        let mut linear = Linear {
            slope: self.number(&0.into()),
            intercept: self.number(&0.into()),
        };
        for term in &value.terms {
            match term.scale.as_power()? {
                0 => linear.intercept = term.constant.clone(),
                1 => linear.slope = term.constant.clone(),
                _ => return None,
            }
        }
        value.error.is_none().then_some(linear)
    }

    pub(super) fn add(self, a: &Expansion, b: &Expansion) -> Result<Expansion> {
        let terms = a.terms.iter().chain(&b.terms).cloned();
        let errors = a.error.iter().chain(&b.error).cloned();
        self.collect(terms.collect(), errors.collect())
    }

    pub(super) fn mul(self, a: &Expansion, b: &Expansion) -> Result<Expansion> {
        let mut terms = Vec::new();
        for term in &a.terms {
            terms.extend(b.terms.iter().map(|other| term.mul(other)));
        }
        let mut errors = Vec::new();
        for (inexact, other) in [(a, b), (b, a)] {
            if let (Some(error), Some(size)) = (&inexact.error, other.size()) {
                errors.push(error.mul(size));
            }
        }
        self.collect(terms, errors)
    }

    /// The product with a rational number.
    pub(super) fn scaled(self, value: &Expansion, factor: &Rational) -> Result<Expansion> {
        self.mul(value, &Expansion::constant(self.number(factor)))
    }

    pub(super) fn pow(self, value: &Expansion, exponent: &Rational) -> Result<Expansion> {
        let Some(first) = value.leading()? else {
            return match sign(exponent) {
                Ordering::Greater => Ok(Expansion::default()),
                _ => Err(Fault::DivisionByZero),
            };
        };
        if !exponent.denominator().is_one() && !first.constant.ball().has_positive_real_part() {
            return Err(Fault::NotPositive);
        }
        let mut binomials = vec![Rational::from(1)];
        for k in 0..self.length {
            let factor = &(exponent - &(k as i64).into()) * &reciprocal(k + 1);
            binomials.push(&binomials[k] * &factor);
        }
        let series = self.compose(&binomials, &self.relative_rest(value, first)?)?;
        self.mul(&self.power_of_term(first, exponent), &series)
    }

    pub(super) fn log(self, value: &Expansion) -> Result<Expansion> {
        let is_positive = |first: &&Term| first.constant.ball().has_positive_real_part();
        let first = value
            .leading()?
            .filter(is_positive)
            .ok_or(Fault::NotPositive)?;
        if !first.scale.log_power.is_zero() {
            return Err(Fault::IteratedLogarithm);
        }
        let mut coefficients = vec![Rational::from(0)];
        for k in 1..=self.length {
            coefficients.push(if k % 2 == 1 {
                reciprocal(k)
            } else {
                -&reciprocal(k)
            });
        }
        let mut sum = self.compose(&coefficients, &self.relative_rest(value, first)?)?;
        for (constant, scale) in [
            (first.scale.base.value().log(), self.scale(1, 0)),
            (self.number(&first.scale.exponent), self.scale(0, 1)),
            (first.constant.log(), self.scale(0, 0)),
        ] {
            sum = self.add(&sum, &Expansion::term(constant, scale))?;
        }
        Ok(sum)
    }

    fn power_of_term(self, term: &Term, exponent: &Rational) -> Expansion {
        let power = self.number(exponent);
        let scale = Scale {
            base: term.scale.base.pow(exponent, &power),
            exponent: &term.scale.exponent * exponent,
            log_power: &term.scale.log_power * exponent,
        };
        Expansion::term(term.constant.pow(&power), scale)
    }

    /// The u of `value` = `first` (1 + u), which tends to 0.
    fn relative_rest(self, value: &Expansion, first: &Term) -> Result<Expansion> {
        let rest = Expansion {
            terms: value.terms[1..].to_vec(),
            error: value.error.clone(),
        };
        if rest.size().is_none() {
            return Ok(rest);
        }
        self.mul(&rest, &self.power_of_term(first, &(-1).into()))
    }

    /// A power series at a `small` argument. Its last coefficient stands for all the rest, and is 0
    /// only if they all are.
    fn compose(self, coefficients: &[Rational], small: &Expansion) -> Result<Expansion> {
        let mut sum = Expansion::default();
        for (position, coefficient) in coefficients.iter().rev().enumerate() {
            if position == 0 {
                sum.error = (!coefficient.is_zero()).then(|| self.scale(0, 0));
                continue;
            }
            let constant = Expansion::constant(self.number(coefficient));
            sum = self.add(&self.mul(&sum, small)?, &constant)?;
        }
        Ok(sum)
    }

    /// The sum of any terms, plus O of each of the `errors`.
    fn collect(self, terms: Vec<Term>, mut errors: Vec<Scale>) -> Result<Expansion> {
        let mut kept = Vec::new();
        for term in sorted_and_merged(terms)? {
            if term.constant.is_zero() {
                continue;
            }
            if term.constant.ball().contains_zero() || kept.len() == self.length {
                errors.push(term.scale);
                break;
            }
            kept.push(term);
        }
        let mut error: Option<Scale> = None;
        for scale in errors {
            match &error {
                Some(largest) if largest.compare(&scale)?.is_ge() => {}
                _ => error = Some(scale),
            }
        }
        while let (Some(last), Some(error)) = (kept.last(), &error)
            && last.scale.compare(error)?.is_le()
        {
            kept.pop();
        }
        Ok(Expansion { terms: kept, error })
    }
}

/// The terms by decreasing scale, with those of one scale added up.
fn sorted_and_merged(terms: Vec<Term>) -> Result<Vec<Term>> {
    let mut sorted: Vec<Term> = Vec::new();
    'terms: for term in terms {
        for position in 0..sorted.len() {
            match term.scale.compare(&sorted[position].scale)? {
                Ordering::Less => continue,
                Ordering::Greater => sorted.insert(position, term),
                Ordering::Equal => {
                    sorted[position].constant = sorted[position].constant.add(&term.constant);
                }
            }
            continue 'terms;
        }
        sorted.push(term);
    }
    Ok(sorted)
}

fn reciprocal(k: usize) -> Rational {
    Rational::new(&1.into(), &k.into()).unwrap_or_default()
}
