//! The outcome of a check.

use diagwalk_poly::Proof;

use super::ratio::Ratio;

/// The first attempt at a refutation uses this many terms beyond those that the claim spans.
pub(super) const FIRST_TERMS: usize = 48;
/// Each further attempt uses this many times more.
pub(super) const GROWTH: usize = 4;

/// Growing numbers of terms that end at `needed`, so that most false claims cost little.
pub(super) fn attempts(first: usize, needed: usize) -> impl Iterator<Item = usize> {
    std::iter::successors(Some(first.min(needed)), move |&count| {
        (count < needed).then(|| count.saturating_mul(GROWTH).min(needed))
    })
}

/// The outcome of a check. It is proved either way, except where [`proof`](Self::proof) says
/// otherwise. Indices are the claim's own.
///
/// ```
/// use diagwalk_series::{Control, Series};
///
/// let control = Control::new();
/// // 1, 2, 4, 9, 16, 32, …
/// let series = Series::root_of(&"(1 - 2x)(y - x^3) - 1".parse()?, &[], &control)?;
/// let verdict = series.check(&"a(n) = 2^n".parse()?, &control)?;
/// assert!(verdict.holds());
/// assert_eq!(verdict.holds_from(), Some(4));
/// let verdict = series.check(&"a(n) = 2^n for n >= 0".parse()?, &control)?;
/// assert_eq!(verdict.fails_at(), Some(3));
/// # Ok::<(), diagwalk_series::Error>(())
/// ```
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Verdict {
    from: Option<i64>,
    fails_at: Option<i64>,
    ratio: Option<Ratio>,
    digits: Option<usize>,
    proof: Proof,
}

impl Verdict {
    /// An equation for the series, or an asymptotic formula, holds.
    pub(super) const PROVED: Self = Self {
        from: None,
        fails_at: None,
        ratio: None,
        digits: None,
        proof: Proof::Certified,
    };

    pub(super) fn proved_from(index: i64) -> Self {
        Self {
            from: Some(index),
            ..Self::PROVED
        }
    }

    pub(super) fn refuted_at(index: i64) -> Self {
        Self {
            fails_at: Some(index),
            ..Self::PROVED
        }
    }

    pub(super) fn agreeing_to(digits: usize) -> Self {
        Self {
            digits: Some(digits),
            proof: Proof::Numerical,
            ..Self::PROVED
        }
    }

    pub(super) fn refuted_by(ratio: Ratio, proof: Proof) -> Self {
        Self {
            ratio: Some(ratio),
            proof,
            ..Self::PROVED
        }
    }

    /// Whether an equation holds, or a recurrence holds with its stated values: for all n in its
    /// stated range, or without one for all n from some index on. An asymptotic formula holds if
    /// it is proved, or agrees to some [`digits`](Self::digits).
    pub fn holds(&self) -> bool {
        self.fails_at.is_none() && self.ratio.is_none()
    }

    /// For an asymptotic formula that holds but is not proved, the number of significant digits to
    /// which its numbers agree with the true ones.
    ///
    /// ```
    /// use diagwalk_series::{Control, Proof, Series};
    ///
    /// let control = Control::new();
    /// let catalan = Series::root_of(&"x y^2 - y + 1".parse()?, &[], &control)?;
    /// let exact = catalan.check(&"a(n) ~ 4^n/sqrt(Pi*n^3)".parse()?, &control)?;
    /// assert!(exact.holds() && exact.digits().is_none() && exact.proof() == Proof::Certified);
    /// let rounded = catalan.check(&"a(n) ~ 0.5642*4^n/n^1.5".parse()?, &control)?;
    /// assert!(rounded.holds() && rounded.proof() == Proof::Numerical);
    /// assert_eq!(rounded.digits(), Some(4));
    /// # Ok::<(), diagwalk_series::Error>(())
    /// ```
    pub fn digits(&self) -> Option<usize> {
        self.digits
    }

    /// For a refuted asymptotic formula, what a(n) over it does. [`Ratio`] has an example.
    pub fn ratio(&self) -> Option<Ratio> {
        self.ratio
    }

    /// [`Proof::Numerical`] if an asymptotic formula only agrees to some digits, or is refuted by
    /// asymptotics that are numerical. [`Proof::Probabilistic`] for a claim with symbolic
    /// parameters. Otherwise [`Proof::Certified`].
    pub fn proof(&self) -> Proof {
        self.proof
    }

    /// The same outcome, if it rests on a premise too. It is shared among the diagwalk crates.
    #[doc(hidden)]
    #[must_use]
    pub fn given(self, premise: Proof) -> Self {
        let proof = self.proof.and(premise);
        Self { proof, ..self }
    }

    /// For a recurrence that holds, the least index from which it is defined and true.
    pub fn holds_from(&self) -> Option<i64> {
        self.from
    }

    /// For a refuted claim, the first index n, or the lowest power of t, at which it fails. Within
    /// a stated range, it also fails where it divides by 0. An asymptotic formula has no such
    /// index, but a [`ratio`](Self::ratio).
    pub fn fails_at(&self) -> Option<i64> {
        self.fails_at
    }
}
