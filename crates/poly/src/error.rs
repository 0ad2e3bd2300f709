//! The one error type of every diagwalk crate.

/// Why a computation gave no answer.
///
/// ```
/// use diagwalk_poly::{Error, Fraction};
///
/// assert_eq!("1/(x - x)".parse::<Fraction>(), Err(Error::DivisionByZero));
/// assert!(matches!("1/(1 - x".parse::<Fraction>(), Err(Error::Syntax(_))));
/// ```
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// Text that cannot be read. The message ends with a caret under the place.
    #[error("{0}")]
    Syntax(String),
    /// A denominator is the zero polynomial.
    #[error("division by zero")]
    DivisionByZero,
    /// A division that had to be exact left a remainder.
    #[error("the division leaves a remainder")]
    InexactDivision,
    /// The reduced denominator vanishes at the origin.
    #[error("the function has a pole at the origin, so it has no Taylor series there")]
    PoleAtOrigin,
    /// The modulus is composite, or at least 2^63.
    #[error("the modulus {0} is not a prime below 2^63")]
    NotPrime(u64),
    /// The answer over Q cannot be reduced modulo this prime.
    #[error("a denominator of the answer is divisible by {0}, so it has no value modulo {0}")]
    DenominatorVanishes(u64),
    /// Initial terms that are too few, inconsistent or ambiguous.
    #[error("{0}")]
    InitialTerms(String),
    /// Any other input that makes no sense.
    #[error("{0}")]
    Invalid(String),
    /// The request is past a limit. The message gives its size and a cheaper way.
    #[error("{0}")]
    Limit(String),
    /// A rigorous method ran out of precision or steps before it could conclude.
    #[error("cannot decide: {0}")]
    Undecided(String),
    /// The computation was cancelled through its [`Control`](crate::Control).
    #[error("cancelled")]
    Cancelled,
    /// The directory of [`Control::with_work`](crate::Control::with_work) cannot be written. The
    /// images that are already there stay usable.
    #[error("{0}")]
    Storage(String),
    /// Under [`Control::with_part`](crate::Control::with_part), the part has stored its share of
    /// the images of the stage that is named. This is how a part succeeds.
    #[error("this part has stored its share of the images ({0}), and gives no answer")]
    PartDone(String),
    /// A self-check failed, which is a fault in diagwalk.
    #[error("internal error, please report it: {0}")]
    Internal(String),
}

// Shared among the diagwalk crates.
#[doc(hidden)]
impl Error {
    /// Whether it ends the run for a reason that another method would not avoid.
    pub fn is_interruption(&self) -> bool {
        matches!(self, Self::Cancelled | Self::Storage(_) | Self::PartDone(_))
    }

    /// The same, but a refusal says that its size is over Z although the answer is wanted modulo
    /// this prime.
    #[must_use]
    pub fn before_reduction(self, prime: u64) -> Self {
        match self {
            Self::Limit(refusal) => Self::Limit(format!(
                "this equation must be found over Z before it is reduced modulo {prime}, \
                 and {refusal}"
            )),
            other => other,
        }
    }
}

/// A result whose error is [`Error`].
pub type Result<T> = std::result::Result<T, Error>;
