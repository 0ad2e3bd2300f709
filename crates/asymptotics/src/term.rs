//! One term of an asymptotic formula, in decimals.

use std::cmp::Ordering;
use std::collections::HashMap;
use std::f64::consts::TAU;

use diagwalk_poly::{Control, Integer, Poly, Rational, Result};

use crate::base::{Base, growth};
use crate::closed_form::ClosedForm;
use crate::contribution::Contribution;
use crate::decimal::Decimal;
use crate::recognition::{RecognizedForm, recognize};

/// A form is sought for at most this many constants of one answer.
const MAX_SEARCHES: usize = 8;

/// The term `constant * base^n * n^exponent * log(n)^log_power`.
///
/// A complex number is its real and imaginary part in decimal. Both are rounded at the last
/// requested digit of the larger, and are off by less than one unit there. Trailing zeros are left
/// out.
///
/// ```
/// # use diagwalk_asymptotics::{Branch, Sampling, analyse, round};
/// # use diagwalk_poly::{Control, Integer, Poly};
/// # let term = |n| (&Integer::from(n + 1) * &Integer::from(2).pow(n)).into();
/// # let branch = Branch {
/// #     polynomial: &"(1 - 2x)^2 y - 1".parse()?,
/// #     singular: &|| Ok(Poly::from([1, -2])),
/// #     terms: &|count| Ok((0..count).map(term).collect()),
/// # };
/// # let sampling = Sampling { stride: 1, period: 1 };
/// # let terms = analyse(&branch, sampling, 10, &Control::new())?.unwrap();
/// # let terms = round(&terms, 10, &Control::new())?;
/// // The asymptotics of 1/(1 - 2x)^2 are the one term 2^n n.
/// let term = &terms[0];
/// assert_eq!(term.constant(), ["1", "0"]);
/// assert_eq!(term.base(), ["2", "0"]);
/// assert_eq!(*term.base_polynomial(), Poly::from([-2, 1]));
/// assert_eq!(term.exponent().to_string(), "1");
/// assert_eq!(term.log_power(), 0);
/// assert!(term.closed_form().is_some());
/// # Ok::<(), diagwalk_poly::Error>(())
/// ```
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct AsymptoticTerm {
    constant: [String; 2],
    base: [String; 2],
    base_polynomial: Poly,
    exponent: Rational,
    log_power: usize,
    closed_form: Option<ClosedForm>,
    recognized_form: Option<RecognizedForm>,
}

/// The terms with `digits` significant digits, from the largest to the smallest, and then by the
/// argument of the base. A base can get more digits, as [`AsymptoticTerm::base`] explains.
pub fn round(
    contributions: &[Contribution],
    digits: usize,
    control: &Control,
) -> Result<Vec<AsymptoticTerm>> {
    let mut terms = Vec::new();
    let mut searches = 0..MAX_SEARCHES;
    let bases = distinct_bases(contributions, digits, control)?;
    for (contribution, base) in contributions.iter().zip(bases) {
        let mut term = AsymptoticTerm::new(contribution, base, digits);
        // The terms of a periodic sequence share their constant.
        let shares = |other: &Contribution| other.constant.overlaps(&contribution.constant);
        let is_proved = |other: &Contribution| other.closed_form.is_some() && shares(other);
        let is_open = term.closed_form.is_none() && term.constant[1] == "0";
        if is_open && !contributions.iter().any(is_proved) {
            let is_same = |(own, _): &(&Contribution, &AsymptoticTerm)| shares(own);
            term.recognized_form = match contributions.iter().zip(&terms).find(is_same) {
                Some((_, earlier)) => earlier.recognized_form.clone(),
                None if searches.next().is_none() => None,
                None => recognize(&contribution.constant, &contribution.exponent),
            };
        }
        terms.push(term);
    }
    terms.sort_by(AsymptoticTerm::display_order);
    Ok(terms)
}

/// The base of each term in decimals. All get more digits until different bases look different.
fn distinct_bases(
    contributions: &[Contribution],
    mut digits: usize,
    control: &Control,
) -> Result<Vec<[String; 2]>> {
    let mut bases = Vec::new();
    let mut shown = HashMap::new();
    while let Some(Contribution { base: number, .. }) = contributions.get(bases.len()) {
        control.poll()?;
        let base = Base {
            number,
            minimal_polynomial: &number.minimal_polynomial(),
            growth: growth(number),
        };
        let text = base.round(digits, control)?.text();
        if *shown.entry(text.clone()).or_insert(number) == number {
            bases.push(text);
        } else {
            digits += 1 + digits / 2;
            bases.clear();
            shown.clear();
        }
    }
    Ok(bases)
}

impl AsymptoticTerm {
    fn new(contribution: &Contribution, base: [String; 2], digits: usize) -> Self {
        Self {
            constant: Decimal::round(&contribution.constant, digits).text(),
            base,
            base_polynomial: contribution.base.minimal_polynomial(),
            exponent: contribution.exponent.clone(),
            log_power: contribution.log_power,
            closed_form: contribution.closed_form.clone(),
            recognized_form: None,
        }
    }

    /// The constant.
    pub fn constant(&self) -> [&str; 2] {
        [&self.constant[0], &self.constant[1]]
    }

    /// The constant in radicals, if it is real and is proved to have a short form.
    pub fn closed_form(&self) -> Option<&ClosedForm> {
        self.closed_form.as_ref()
    }

    /// A form that fits the digits of the constant, if it has no proved one. This is shared among
    /// the diagwalk crates, since the shapes that are recognized can change.
    #[doc(hidden)]
    pub fn recognized_form(&self) -> Option<&RecognizedForm> {
        self.recognized_form.as_ref()
    }

    /// The base: the reciprocal of the singularity.
    ///
    /// It has more digits than were asked for where fewer would mislead, so 0.9996 is never `1`:
    /// - A base whose parts are written as integers, such as `4` or `1e3`, is exactly that.
    /// - Its imaginary part is `0` only if it is real.
    /// - If its modulus is below or above 1, then so is that of the decimal.
    /// - Two bases of one answer have the same decimals only if they are equal.
    pub fn base(&self) -> [&str; 2] {
        [&self.base[0], &self.base[1]]
    }

    /// The minimal polynomial of the base.
    pub fn base_polynomial(&self) -> &Poly {
        &self.base_polynomial
    }

    /// The exponent of n.
    pub fn exponent(&self) -> &Rational {
        &self.exponent
    }

    /// The exponent of log(n). It is 0 for an algebraic series.
    pub fn log_power(&self) -> usize {
        self.log_power
    }

    /// By decreasing exponents of n and of log(n), and then by the argument of the base.
    fn display_order(a: &Self, b: &Self) -> Ordering {
        let difference = &b.exponent - &a.exponent;
        let by_exponent = difference.numerator().cmp(&Integer::default());
        let by_size = by_exponent.then(b.log_power.cmp(&a.log_power));
        by_size.then(a.argument().total_cmp(&b.argument()))
    }

    /// The argument of the base, from 0 to 2π.
    fn argument(&self) -> f64 {
        let real: f64 = self.base[0].parse().unwrap_or(0.0);
        let imaginary: f64 = self.base[1].parse().unwrap_or(0.0);
        imaginary.atan2(real).rem_euclid(TAU)
    }
}
