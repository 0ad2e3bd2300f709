//! The base B of an exponential Bⁿ in a formula, and the order of two bases.
//!
//! The least difference between two bases decides which term is the larger, so they are taken for
//! equal only with a proof. A ball gives none. A base therefore remembers how it was written, which
//! shows that the two terms of dⁿ + dⁿ/n have the same one, however little is known of d.

use std::cmp::Ordering;
use std::collections::BTreeMap;

use diagwalk_asymptotics::{Comparison, Constant};
use diagwalk_poly::Rational;

/// A positive number, as a product of rational powers of the absolute values of some texts.
#[derive(Clone)]
pub(super) struct Base {
    value: Constant,
    /// The exponent of each text. None is 0.
    factors: BTreeMap<String, Rational>,
}

impl Base {
    /// The absolute value of `text`. All the bases that are compared must give a text one value.
    pub(super) fn new(value: Constant, text: String) -> Self {
        let mut factors = BTreeMap::new();
        if value.to_rational() != Some(1.into()) {
            factors.insert(text, 1.into());
        }
        Self { value, factors }
    }

    /// The base 1, at the precision of a constant.
    pub(super) fn one(like: &Constant) -> Self {
        Self {
            value: like.integer(1),
            factors: BTreeMap::new(),
        }
    }

    pub(super) fn value(&self) -> &Constant {
        &self.value
    }

    pub(super) fn mul(&self, other: &Self) -> Self {
        let mut factors = self.factors.clone();
        for (text, exponent) in &other.factors {
            *factors.entry(text.clone()).or_default() += exponent;
        }
        Self::of_factors(self.value.mul(&other.value), factors)
    }

    /// The power with an `exponent`, which is also given as a `constant`.
    pub(super) fn pow(&self, exponent: &Rational, constant: &Constant) -> Self {
        let mut factors = self.factors.clone();
        for own in factors.values_mut() {
            *own = &*own * exponent;
        }
        Self::of_factors(self.value.pow(constant), factors)
    }

    fn of_factors(value: Constant, mut factors: BTreeMap<String, Rational>) -> Self {
        factors.retain(|_, exponent| !exponent.is_zero());
        if factors.is_empty() {
            return Self::one(&value);
        }
        Self { value, factors }
    }

    /// The order of the two, if it is proved.
    pub(super) fn compare(&self, other: &Self) -> Option<Ordering> {
        if self.factors == other.factors {
            return Some(Ordering::Equal);
        }
        order(&self.value, &other.value)
    }
}

/// The order of two real numbers, if it is proved.
pub(super) fn order(a: &Constant, b: &Constant) -> Option<Ordering> {
    match a.compare(b) {
        Comparison::Equal => Some(Ordering::Equal),
        Comparison::Close => None,
        Comparison::Different => {
            let difference = a.sub(b);
            if difference.ball().has_positive_real_part() {
                return Some(Ordering::Greater);
            }
            let is_negative = difference.ball().neg().has_positive_real_part();
            is_negative.then_some(Ordering::Less)
        }
    }
}
