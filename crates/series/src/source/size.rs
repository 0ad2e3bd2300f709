//! The expected size of an equation, and the work of finding it.

use diagwalk_poly::cost::{self, Work};
use diagwalk_poly::{Control, Result};
use diagwalk_telescoping::Periods;

/// The bits of each coefficient that one more prime gives.
const BITS_PER_PRIME: f64 = 50.0;
/// A coefficient of so many bits is counted as one word, with its sign.
const IMAGE_BITS: f64 = 56.0;

/// The expected size of an equation, predicted from the input alone. It is an estimate, close for
/// generic inputs and too large for special ones.
///
/// ```
/// use diagwalk_series::{Control, Series};
///
/// let catalan = Series::root_of(&"x y^2 - y + 1".parse()?, &[], &Control::new())?;
/// let size = catalan.equation_size()?;
/// assert_eq!((size.degree(), size.order()), (1.0, 2.0));
/// assert!(size.bytes() < 100.0);
/// # Ok::<(), diagwalk_series::Error>(())
/// ```
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Size {
    degree: f64,
    order: f64,
    bits: f64,
    work: Work,
}

impl Size {
    /// The degree in the variable of the series.
    pub fn degree(&self) -> f64 {
        self.degree
    }

    /// The order of a differential equation, or the degree of a polynomial in the series.
    pub fn order(&self) -> f64 {
        self.order
    }

    /// The size of all the coefficients, in binary.
    pub fn bytes(&self) -> f64 {
        (self.degree + 1.0) * (self.order + 1.0) * (1.0 + self.bits / 8.0)
    }
}

// For the diagwalk crates.
#[doc(hidden)]
impl Size {
    /// An equation whose coefficients have `bits` bits, and that takes `work` to find.
    pub fn new(degree: f64, order: f64, bits: f64, work: Work) -> Self {
        Self {
            degree: degree.ceil(),
            order,
            bits,
            work,
        }
    }

    /// A polynomial that is found by evaluation and interpolation.
    pub fn polynomial(degree: f64, order: f64, bits: f64) -> Self {
        let coefficients = (degree + 1.0) * (order + 1.0);
        let primes = 1.0 + bits / BITS_PER_PRIME;
        let work = cost::COMPOSED_SETUP + cost::COMPOSED_COEFFICIENT * (coefficients * primes);
        Self::new(degree, order, bits, work)
    }

    /// The resolvent of a polynomial of this size, whose roots have this many singularities.
    #[must_use]
    pub fn resolvent(&self, singularities: f64) -> Self {
        let roots = self.order;
        let degree = roots * (roots * singularities / 8.0 + singularities);
        let bits = roots * (self.bits + roots);
        let work = Periods::work(roots, singularities + 1.0, self.bits_per_order());
        Self::new(degree, roots, bits, self.work + work)
    }

    /// The same for a polynomial that is not known to be composed from smaller ones. Each root then
    /// has integers as large as those of the whole, and each singularity is a branch point.
    #[must_use]
    pub(crate) fn generic_resolvent(&self, singularities: f64) -> Self {
        let roots = self.order;
        let degree = roots * (singularities + 1.0);
        let bits = roots * roots * (self.bits + roots.max(1.0).log2());
        let work = Periods::work(roots, singularities + 1.0, self.bits);
        Self::new(degree, roots, bits, self.work + work)
    }

    /// The same size, with more work to do first.
    #[must_use]
    pub fn after(self, work: Work) -> Self {
        Self {
            work: self.work + work,
            ..self
        }
    }

    /// The bits of a coefficient.
    pub fn bits(&self) -> f64 {
        self.bits
    }

    /// The predicted work of finding the equation.
    pub fn work(&self) -> Work {
        self.work
    }

    /// The same, as processor time.
    pub fn seconds(&self) -> f64 {
        self.work.seconds()
    }

    /// The size of one image of a polynomial, which has a word for each coefficient.
    pub(crate) fn of_image(&self) -> Self {
        let primes = 1.0 + self.bits / BITS_PER_PRIME;
        Self::new(
            self.degree,
            self.order,
            IMAGE_BITS,
            self.work * primes.recip(),
        )
    }

    /// The bits that each unit of the order adds to a coefficient.
    pub(crate) fn bits_per_order(&self) -> f64 {
        self.bits / self.order.max(1.0)
    }

    /// Refuses an answer that is over the limits even if the estimate is `slack` times too large.
    /// The refusal names it with `describe`, and advises what is `cheaper`.
    pub(crate) fn afford(
        &self,
        slack: f64,
        describe: fn(&Self) -> String,
        cheaper: &str,
        control: &Control,
    ) -> Result<()> {
        let least_bytes = self.bytes() / slack;
        let least_work = self.work * slack.recip();
        if control.afford("", least_bytes, least_work, "").is_ok() {
            return Ok(());
        }
        control.afford(&describe(self), self.bytes(), self.work, cheaper)
    }
}
