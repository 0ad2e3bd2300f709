//! Claims about a series, as people write them, and their proof or refutation.

mod decide;
mod read;

use diagwalk_poly::limits::check_degree;
use diagwalk_poly::{Error, Poly, Rational, Result};

/// A recurrence, a differential equation or an algebraic equation, to be decided by
/// [`Series::check`](crate::Series::check).
///
/// `parse` reads the forms of the OEIS: terms on either side of `=`, forward or backward shifts,
/// rational coefficients, and an inhomogeneous part made of polynomials and powers such as `2^n`.
///
/// ```
/// use diagwalk_algebraic::Claim;
///
/// for text in ["a(n+1) = (4n+2)/(n+1) * a(n)", "(1-4x) y' = 2y", "A(x) = 1 + x*A(x)^2"] {
///     assert!(text.parse::<Claim>().is_ok());
/// }
/// ```
#[derive(Debug, Clone)]
pub struct Claim {
    /// The claim is that these add up to 0.
    terms: Vec<Term>,
    /// What the claim was multiplied by to clear its denominators, in the variable.
    cleared: Poly,
    /// The same in the unknown, which must not vanish.
    divisor: Vec<Term>,
    recurrence: bool,
    offset: i64,
}

/// `coefficient(n) * base^n * a(n + k)`, or `coefficient(t)` times derivatives of the series.
#[derive(Debug, Clone)]
struct Term<C = Poly> {
    coefficient: C,
    base: Rational,
    /// The shifts k, or the orders of the derivatives, in increasing order.
    unknowns: Vec<i64>,
}

impl Claim {
    /// Says that the claim calls the first term a(`offset`), so that its series starts at t^`offset`.
    ///
    /// # Errors
    /// If the offset is past ±100 000, or is negative and the claim is not a recurrence.
    pub fn with_offset(self, offset: i64) -> Result<Self> {
        check_degree("the offset", offset.unsigned_abs() as f64)?;
        if offset < 0 && !self.recurrence {
            return Err(Error::Invalid("a negative offset does not give a power series".into()));
        }
        Ok(Self { offset, ..self })
    }
}

impl std::str::FromStr for Claim {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        read::claim(text)
    }
}

/// The outcome of a check, which is proved either way. Indices are the claim's own.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Verdict {
    from: Option<i64>,
    fails_at: Option<i64>,
}

impl Verdict {
    /// Whether an equation holds, or a recurrence holds for all n from some index on.
    pub fn holds(&self) -> bool {
        self.fails_at.is_none()
    }

    /// For a recurrence that holds, the least index from which all its terms are defined and it does.
    pub fn holds_from(&self) -> Option<i64> {
        self.from
    }

    /// For a refuted claim, the first index n, or the lowest power of t, at which it fails.
    pub fn fails_at(&self) -> Option<i64> {
        self.fails_at
    }
}
