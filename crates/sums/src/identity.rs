//! Claims that the terms of a series are a binomial sum.

use std::collections::BTreeMap;

use diagwalk_poly::read::Input;
use diagwalk_poly::{Control, Rational, Result};
use diagwalk_series::Claim;
use diagwalk_series::identity::{self, Identity};
use diagwalk_syntax::sums::{self, Expression};

use crate::direct::constant;
use crate::sequence::Formula;

/// Whether a claim has a sum, a binomial, a factorial or a coefficient, so that [`identity()`]
/// is to read it, and not [`Claim`] itself. This is shared with the command, and can change.
///
/// ```
/// assert!(diagwalk_sums::is_identity("a(n) = C(2n, n)"));
/// assert!(!diagwalk_sums::is_identity("a(n) = 2 a(n-1)"));
/// ```
pub fn is_identity(text: &str) -> bool {
    !diagwalk_syntax::is_equivalence(text) && sums::is_claim(text)
}

/// Reads the claim that a(n) is a binomial sum, or a coefficient such as `[x^n] (1 + x + x^2)^n`.
/// [`Series::check`](crate::Series::check) decides it for any series. Stated values and a stated
/// range are part of it.
///
/// # Errors
/// If the text is not such a claim, or a formula in it is no binomial sum.
///
/// ```
/// use diagwalk_sums::{BinomialSum, Control, identity};
///
/// // Dixon's identity.
/// let control = Control::new();
/// let sum = BinomialSum::read("Sum_{k=-n..n} (-1)^k C(2n, n+k)^3", &control)?;
/// let verdict = sum.series().check(&identity("a(n) = (3n)!/n!^3", &control)?, &control)?;
/// assert_eq!(verdict.holds_from(), Some(0));
/// # Ok::<(), diagwalk_sums::Error>(())
/// ```
pub fn identity(text: &str, control: &Control) -> Result<Claim> {
    let input = Input::new(text);
    let statement = input.parsed(sums::statement)?;
    if statement.sequence.is_none() {
        let message = "a claim with a sum or a binomial must start with `a(n) =`";
        return Err(input.error(statement.index.at, message));
    }
    let mut members = Vec::new();
    for formula in &statement.members {
        members.push(member(text, formula, control)?);
    }
    let mut values = Vec::new();
    for value in &statement.values {
        values.push((value.index, constant(input, &value.value, control)?));
    }
    let identity = Identity {
        members,
        shift: statement.shift,
        first: statement.range.as_ref().map(|range| range.first),
        values,
        text: statement.to_string(),
    };
    identity.into_claim()
}

fn member(text: &str, formula: &Expression, control: &Control) -> Result<identity::Formula> {
    let formula = Formula::new(text, formula, control)?.without_integral();
    if let Some(refusal) = formula.refusal() {
        return Err(refusal.clone());
    }
    let mut placeholders = BTreeMap::new();
    for gap in formula.undefined() {
        if gap.recurs {
            return Err(gap.error(Input::new(text)));
        }
        placeholders.insert(gap.index, Rational::default());
    }
    Ok(identity::Formula {
        undefined: placeholders.keys().copied().collect(),
        series: formula.series(placeholders, control)?,
    })
}
