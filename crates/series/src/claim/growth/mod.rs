//! Decides a claim `a(n) ~ formula`, which says that a(n) is the formula times something that tends
//! to 1. The paper does not have this. The cost is that of the asymptotics to 50 digits.
//!
//! | File | Job |
//! |---|---|
//! | `base` | Orders the bases of exponentials |
//! | `expansion` | Computes with the behaviour of a formula as n grows |
//! | `formula` | Finds the first term of the formula, on each class of indices |
//! | `dominant` | Finds that of the sequence |
//! | `compare` | Compares the two |

mod base;
mod compare;
mod dominant;
mod expansion;
mod formula;

use std::f64::consts::LOG2_10;

use diagwalk_asymptotics::{Comparison, check_digits};
use diagwalk_poly::read::Input;
use diagwalk_poly::{Control, Error, Proof, Rational, Result};
use diagwalk_syntax::{Equivalence, Node, Number, Rounding};

use super::letters::Letters;
use super::verdict::Verdict;
use crate::subject::Subject;
use compare::{DIGITS, Finding, Truth};
use dominant::Dominant;
use formula::{Class, Decimals, Reading, significant_digits};

/// The formula is evaluated with this many bits beyond the digits that are compared.
const GUARD_BITS: i64 = 256;

/// The claim that the terms are equivalent to a formula.
#[derive(Debug, Clone)]
pub(crate) struct GrowthClaim {
    claim: Equivalence,
    /// The text. Some of its faults show only when the formula is evaluated.
    source: String,
}

impl GrowthClaim {
    /// `known` are the names that the series and its variable already have.
    pub(super) fn read(text: &str, known: Option<&Letters>) -> Result<(Self, Letters)> {
        let input = Input::new(text);
        let claim = input.parsed(diagwalk_syntax::equivalence)?;
        let letters = Letters {
            unknown: claim.sequence.text.clone(),
            variable: claim.index.text.clone(),
        };
        if known == Some(&letters) {
            let message = "this is the series, and an asymptotic claim is about its terms";
            return Err(input.error(claim.sequence.at, message));
        }
        let source = text.into();
        Ok((Self { claim, source }, letters))
    }

    pub(super) fn text(&self) -> String {
        self.claim.to_string()
    }

    pub(super) fn decide(
        &self,
        series: &dyn Subject,
        offset: i64,
        control: &Control,
    ) -> Result<Verdict> {
        let lengths = self.decimals().into_iter().map(significant_digits);
        let digits = lengths.fold(DIGITS, usize::max);
        check_digits(digits)?;
        let precision = (digits as f64 * LOG2_10) as i64 + GUARD_BITS;
        let reading = Reading {
            claim: &self.claim,
            input: Input::new(&self.source),
            precision,
            control,
        };
        // The faults of the formula are found before the costly part.
        let formula = reading.classes(Decimals::Exact)?;
        let terms = series.contributions(digits, control)?;
        let truth = Truth {
            series,
            dominant: Dominant::new(terms.value(), offset, precision),
            index: self.claim.index.text.chars().next().unwrap_or('n'),
            offset,
            control,
        };
        let mut finding = truth.compare(&formula)?;
        let may_be_rounded = |number: &&Number| number.rounding == Rounding::Possible;
        if matches!(finding, Finding::Refuted(_))
            && self.decimals().iter().any(may_be_rounded)
            && !misses_short_base(&truth, &formula)
        {
            finding = with_rounded_decimals(&truth, reading)?.unwrap_or(finding);
        }
        match (finding, terms.proof()) {
            (Finding::Agrees(0), _) => Err(Error::Undecided(
                "the decimals in the claim leave no digit of its formula certain".into(),
            )),
            (Finding::Agrees(digits), _) if control.certify() => Err(Error::Undecided(format!(
                "the claim agrees to {digits} digits, which --certify does not take for a proof"
            ))),
            (Finding::Agrees(digits), _) => Ok(Verdict::agreeing_to(digits)),
            (_, Proof::Probabilistic) if !control.certify() => {
                self.decide(series, offset, &control.requiring(Proof::Certified))
            }
            (Finding::Equal, Proof::Certified) => Ok(Verdict::PROVED),
            (Finding::Equal, _) => Ok(Verdict::agreeing_to(DIGITS)),
            (Finding::Refuted(ratio), proof) => Ok(Verdict::refuted_by(ratio, proof)),
        }
    }

    /// The numbers that are written with a point.
    fn decimals(&self) -> Vec<&Number> {
        let mut found = Vec::new();
        for expression in self.claim.expressions() {
            expression.walk(&mut |part| match &part.node {
                Node::Number(number) if number.rounding != Rounding::Exact => found.push(number),
                _ => {}
            });
        }
        found
    }
}

/// The finding if the decimals are rounded, unless they then leave nothing of the formula certain.
fn with_rounded_decimals(truth: &Truth, reading: Reading) -> Result<Option<Finding>> {
    let formula = match reading.classes(Decimals::Rounded) {
        Err(Error::Syntax(_)) => return Ok(None),
        formula => formula?,
    };
    let finding = truth.compare(&formula)?;
    Ok((!matches!(finding, Finding::Agrees(0))).then_some(finding))
}

/// Whether the formula has a wrong base, although the true one can be written out in decimal.
/// Nobody rounds such a base, so 2.5ⁿ does not stand for 2.52ⁿ.
fn misses_short_base(truth: &Truth, formula: &[Class]) -> bool {
    let Some(Dominant { scale, .. }) = &truth.dominant else {
        return false;
    };
    let base = scale.base.value();
    let terminates = |value: Rational| {
        let (_, odd) = value.denominator().remove(&2.into());
        let (_, rest) = odd.remove(&5.into());
        rest.is_one()
    };
    let is_wrong = |class: &Class| match class {
        Class::Like(term) => term.scale.base.value().compare(base) == Comparison::Different,
        _ => false,
    };
    base.to_rational().is_some_and(terminates) && formula.iter().any(is_wrong)
}
