//! The type [`Integer`] and its arithmetic.

use std::cmp::Ordering;

use flint3_sys as flint;

use crate::ffi::{assign_operator, binary_operator, inspect, produce};
use crate::{Error, Result, capacity};

/// FLINT stores values of at most this magnitude in the word itself.
pub(super) const INLINE_MAX: i64 = (1 << 62) - 1;

/// An integer of any size. It converts to and from [`BigInt`](num_bigint::BigInt).
///
/// The operators take references.
///
/// ```
/// use diagwalk_poly::Integer;
///
/// let n: Integer = "123456789012345678901234567890".parse()?;
/// assert_eq!((&n * &n).div_exact(&n)?, n);
/// assert!((&n - &n).is_zero());
/// assert!((-&n).is_negative());
/// # Ok::<(), diagwalk_poly::Error>(())
/// ```
// The word is a small value or a tagged pointer to limbs that this value alone owns. FLINT's
// allocator lets any thread free them, so the automatic `Send` and `Sync` are right.
#[derive(Default)]
#[repr(transparent)]
pub struct Integer(pub(crate) flint::fmpz);

impl Integer {
    /// Whether this is 0.
    #[inline]
    pub fn is_zero(&self) -> bool {
        self.0 == 0
    }

    /// Whether this is below 0.
    #[inline]
    pub fn is_negative(&self) -> bool {
        inspect!(flint::fmpz_sgn, &self.0) < 0
    }

    /// The number of bits of the absolute value.
    ///
    /// ```
    /// use diagwalk_poly::Integer;
    ///
    /// assert_eq!(Integer::from(-8).bits(), 4);
    /// assert_eq!(Integer::from(0).bits(), 0);
    /// ```
    #[inline]
    pub fn bits(&self) -> u64 {
        inspect!(flint::fmpz_bits, &self.0)
    }

    /// The value, if it fits.
    ///
    /// ```
    /// use diagwalk_poly::Integer;
    ///
    /// assert_eq!(Integer::from(-5).to_i64(), Some(-5));
    /// assert_eq!(Integer::from(u64::MAX).to_i64(), None);
    /// ```
    pub fn to_i64(&self) -> Option<i64> {
        if inspect!(flint::fmpz_fits_si, &self.0) == 0 {
            return None;
        }
        Some(inspect!(flint::fmpz_get_si, &self.0))
    }

    /// The quotient of an exact division.
    ///
    /// # Errors
    /// If the divisor is 0 or leaves a remainder.
    ///
    /// ```
    /// use diagwalk_poly::{Error, Integer};
    ///
    /// let twelve = Integer::from(12);
    /// assert_eq!(twelve.div_exact(&Integer::from(-4)), Ok(Integer::from(-3)));
    /// assert_eq!(twelve.div_exact(&Integer::from(5)), Err(Error::InexactDivision));
    /// ```
    pub fn div_exact(&self, divisor: &Self) -> Result<Self> {
        let (quotient, remainder) = self.div_rem(divisor)?;
        if !remainder.is_zero() {
            return Err(Error::InexactDivision);
        }
        Ok(quotient)
    }

    /// Whether the word is the value itself, and not a pointer.
    #[inline]
    pub(super) fn is_inline(&self) -> bool {
        self.0 <= INLINE_MAX
    }
}

// Shared among the diagwalk crates.
#[doc(hidden)]
impl Integer {
    /// The most bits that one of the integers has, or 0 if there is none.
    pub fn largest_bits(integers: &[Self]) -> u64 {
        integers.iter().map(Self::bits).max().unwrap_or(0)
    }

    /// The number 1.
    pub const fn one() -> Self {
        Self(1)
    }

    /// Whether this is 1.
    #[inline]
    pub fn is_one(&self) -> bool {
        self.0 == 1
    }

    /// The absolute value.
    #[must_use]
    pub fn abs(&self) -> Self {
        produce!(Self, flint::fmpz_abs, &self.0)
    }

    /// The power, with 0^0 = 1.
    ///
    /// # Panics
    /// If the result is too large to allocate.
    #[must_use]
    pub fn pow(&self, exponent: usize) -> Self {
        let bits = self.bits();
        if bits > 1 {
            capacity::check_integers(1.0, bits as f64 * exponent as f64);
        }
        produce!(Self, flint::fmpz_pow_ui, &self.0, exponent as u64)
    }

    /// The product of the numbers from 1 to `count`.
    ///
    /// # Panics
    /// If the result is too large to allocate.
    pub fn factorial(count: usize) -> Self {
        capacity::check_integers(1.0, count as f64 * (count as f64 + 1.0).log2());
        produce!(Self, flint::fmpz_fac_ui, count as u64)
    }

    /// The greatest common divisor, which is not negative.
    #[must_use]
    pub fn gcd(&self, other: &Self) -> Self {
        produce!(Self, flint::fmpz_gcd, &self.0, &other.0)
    }

    /// The gcd of all the values. It stops reading them when it reaches 1.
    pub fn gcd_of<'a>(values: impl IntoIterator<Item = &'a Self>) -> Self {
        let mut gcd = Self::default();
        for value in values {
            gcd = gcd.gcd(value);
            if gcd.is_one() {
                break;
            }
        }
        gcd
    }

    /// The least common multiple, which is not negative.
    #[must_use]
    pub fn lcm(&self, other: &Self) -> Self {
        produce!(Self, flint::fmpz_lcm, &self.0, &other.0)
    }

    /// The square root, if this is a perfect square.
    pub fn exact_sqrt(&self) -> Option<Self> {
        if inspect!(flint::fmpz_is_square, &self.0) == 0 {
            return None;
        }
        Some(produce!(Self, flint::fmpz_sqrt, &self.0))
    }

    /// The floor of the quotient, and the remainder.
    ///
    /// # Errors
    /// If the divisor is 0.
    pub fn div_rem(&self, divisor: &Self) -> Result<(Self, Self)> {
        if divisor.is_zero() {
            return Err(Error::DivisionByZero);
        }
        let mut rest = Self::default();
        let quotient = produce!(Self, flint::fmpz_fdiv_qr, &mut rest.0, &self.0, &divisor.0);
        Ok((quotient, rest))
    }

    /// The quotient by a known divisor, which is faster than [`Integer::div_exact`].
    ///
    /// A zero divisor, the gcd of zeros, gives 0. A number that does not divide this one gives a
    /// meaningless integer.
    #[must_use]
    pub fn cofactor(&self, divisor: &Self) -> Self {
        if divisor.is_zero() {
            return Self::default();
        }
        produce!(Self, flint::fmpz_divexact, &self.0, &divisor.0)
    }

    /// The remainder from 0 up. A zero modulus changes nothing.
    #[must_use]
    pub fn modulo(&self, modulus: &Self) -> Self {
        if modulus.is_zero() {
            return self.clone();
        }
        produce!(Self, flint::fmpz_mod, &self.0, &modulus.0)
    }

    /// The remainder of least absolute value. A zero modulus changes nothing.
    #[must_use]
    pub fn centered(&self, modulus: &Self) -> Self {
        if modulus.is_zero() {
            return self.clone();
        }
        produce!(Self, flint::fmpz_smod, &self.0, &modulus.0)
    }

    /// The remainder modulo a word, with a modulus of 0 read as 1.
    #[inline]
    pub fn modulo_word(&self, modulus: u64) -> u64 {
        inspect!(flint::fmpz_fdiv_ui, &self.0, modulus.max(1))
    }

    /// How often `base` divides this, and what is left. Gives 0 times for 0 or a base below 2.
    pub fn remove(&self, base: &Self) -> (usize, Self) {
        if self.is_zero() || *base <= Self::one() {
            return (0, self.clone());
        }
        let mut rest = Self::default();
        // SAFETY: the value is not 0 and the base exceeds 1.
        let times = unsafe { flint::fmpz_remove(&mut rest.0, &self.0, &base.0) };
        (times as usize, rest)
    }

    /// Adds `a * b`.
    #[inline]
    pub fn add_product(&mut self, a: &Self, b: &Self) {
        // SAFETY: the three integers are initialized.
        unsafe { flint::fmpz_addmul(&mut self.0, &a.0, &b.0) }
    }

    /// `(m, e)` with the value close to `m * 2^e` and `m` of magnitude in [1/2, 1].
    pub fn to_scaled_f64(&self) -> (f64, i64) {
        let mut exponent = 0;
        let mantissa = inspect!(flint::fmpz_get_d_2exp, &mut exponent, &self.0);
        (mantissa, exponent)
    }

    /// The binary logarithm of the absolute value, and 0 for 0.
    pub fn log2(&self) -> f64 {
        if self.is_zero() {
            return 0.0;
        }
        let (mantissa, exponent) = self.to_scaled_f64();
        mantissa.abs().log2() + exponent as f64
    }
}

impl Drop for Integer {
    #[inline]
    fn drop(&mut self) {
        if !self.is_inline() {
            // SAFETY: the limbs are owned here and never used again.
            unsafe { flint::fmpz_clear(&mut self.0) }
        }
    }
}

impl Clone for Integer {
    #[inline]
    fn clone(&self) -> Self {
        if self.is_inline() {
            Self(self.0)
        } else {
            produce!(Self, flint::fmpz_set, &self.0)
        }
    }
}

binary_operator!(Integer, Add, add, flint::fmpz_add);
binary_operator!(Integer, Sub, sub, flint::fmpz_sub);
binary_operator!(Integer, Mul, mul, flint::fmpz_mul);
assign_operator!(Integer, AddAssign, add_assign, flint::fmpz_add);
assign_operator!(Integer, SubAssign, sub_assign, flint::fmpz_sub);
assign_operator!(Integer, MulAssign, mul_assign, flint::fmpz_mul);

impl std::ops::Neg for &Integer {
    type Output = Integer;
    fn neg(self) -> Integer {
        produce!(Integer, flint::fmpz_neg, &self.0)
    }
}

impl PartialEq for Integer {
    fn eq(&self, other: &Self) -> bool {
        self.cmp(other).is_eq()
    }
}

impl Eq for Integer {}

impl PartialOrd for Integer {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl Ord for Integer {
    fn cmp(&self, other: &Self) -> Ordering {
        inspect!(flint::fmpz_cmp, &self.0, &other.0).cmp(&0)
    }
}
