//! Complex balls and polynomials over them, from FLINT's Arb. This module is shared among the
//! diagwalk crates, and can change in any release.
//!
//! Every result contains the true value for every point of its arguments. Where there is none, as
//! in a division by a ball that holds 0, the result is the whole plane.
//!
//! A `precision` is a number of bits, and one below 2 is read as 2.
//!
//! # Panics
//! Every function that takes a precision panics if a number of that many bits cannot be allocated.

use std::ops::RangeInclusive;

use flint3_sys as flint;

use crate::ffi::{self, inspect, produce};
use crate::{Integer, Poly, Rational, capacity};

/// Covers the rounding of a logarithm, and of a few sums of logarithms, in double precision.
const LOG_SLACK: f64 = 1e-6;
/// The same for a large logarithm, as a fraction of it. A float has 53 bits.
const RELATIVE_LOG_SLACK: f64 = 1e-14;
/// An error with this binary logarithm or more makes a ball the whole plane.
const LOG_ERROR_MAX: f64 = 1e15;
/// A magnitude whose exponent does not fit in a word has a binary logarithm beyond ± this.
const LOG_OUT_OF_RANGE: f64 = 1e18;
/// A ball is rounded to an integer only below this many bits.
const INTEGER_BITS_MAX: f64 = 1e9;
/// The bits in the mantissa of one of Arb's magnitudes.
const MAGNITUDE_BITS: i64 = 30;

/// A rectangle in the complex plane.
///
/// ```
/// use diagwalk_poly::ball::Ball;
///
/// let third = Ball::integer(3).inv(100);
/// let one = third.mul(&Ball::integer(3), 100);
/// assert!(one.overlaps(&Ball::integer(1)) && one.accuracy() > 90);
/// assert_eq!(one.nearest_integer(), Some(1.into()));
/// ```
#[derive(Default)]
#[repr(transparent)]
pub struct Ball(pub(crate) flint::acb_struct);

// SAFETY: the value alone owns its limbs, which any thread may free.
unsafe impl Send for Ball {}
// SAFETY: nothing is changed through a shared reference.
unsafe impl Sync for Ball {}

/// Defines methods `f(&self, other.., precision) -> Self` by Arb routines.
macro_rules! arithmetic {
    ($($(#[$doc:meta])* $name:ident($($other:ident: $type:ty),*) = $routine:path;)*) => {$(
        $(#[$doc])*
        #[must_use]
        pub fn $name(&self, $($other: &$type,)* precision: i64) -> Self {
            let precision = capacity::precision(precision);
            produce!(Self, $routine, &self.0, $(&$other.0,)* precision)
        }
    )*};
}

impl Ball {
    /// An integer, exactly.
    pub fn integer(value: i64) -> Self {
        produce!(Self, flint::acb_set_si, value)
    }

    /// A ball around a rational number.
    pub fn rational(value: &Rational, precision: i64) -> Self {
        let precision = capacity::precision(precision);
        produce!(Self, flint::acb_set_fmpq, &value.0, precision)
    }

    /// The point `re` + i `im`, exactly.
    pub fn exact(re: f64, im: f64) -> Self {
        produce!(Self, flint::acb_set_d_d, re, im)
    }

    /// A ball around π.
    pub fn pi(precision: i64) -> Self {
        produce!(Self, flint::acb_const_pi, capacity::precision(precision))
    }

    arithmetic! {
        /// The sum.
        add(other: Self) = flint::acb_add;
        /// The difference.
        sub(other: Self) = flint::acb_sub;
        /// The product.
        mul(other: Self) = flint::acb_mul;
        /// The quotient.
        div(other: Self) = flint::acb_div;
        /// The power, on the principal branch.
        pow(exponent: Self) = flint::acb_pow;
        /// 1/z.
        inv() = flint::acb_inv;
        /// The exponential.
        exp() = flint::acb_exp;
        /// exp(π i z).
        exp_pi_i() = flint::acb_exp_pi_i;
        /// 1/Γ(z), which is 0 at the poles of Γ.
        reciprocal_gamma() = flint::acb_rgamma;
    }

    /// The power with an integer exponent.
    #[must_use]
    pub fn powi(&self, exponent: i64, precision: i64) -> Self {
        let precision = capacity::precision(precision);
        produce!(Self, flint::acb_pow_si, &self.0, exponent, precision)
    }

    /// The product with 2^`exponent`, exactly.
    #[must_use]
    pub fn scaled(&self, exponent: i64) -> Self {
        produce!(Self, flint::acb_mul_2exp_si, &self.0, exponent)
    }

    /// The negative, exactly.
    #[must_use]
    pub fn neg(&self) -> Self {
        produce!(Self, flint::acb_neg, &self.0)
    }

    /// The complex conjugate, exactly.
    #[must_use]
    pub fn conj(&self) -> Self {
        produce!(Self, flint::acb_conj, &self.0)
    }

    /// The centre, as a ball of radius 0.
    #[must_use]
    pub fn midpoint(&self) -> Self {
        produce!(Self, flint::acb_get_mid, &self.0)
    }

    /// The real and the imaginary part, each as a real ball.
    pub fn parts(&self) -> [Self; 2] {
        let real = produce!(Self, flint::acb_set_arb, &self.0.real);
        let imaginary = produce!(Self, flint::acb_set_arb, &self.0.imag);
        [real, imaginary]
    }

    /// The ball widened by 2^`log2_error` in each direction.
    ///
    /// ```
    /// use diagwalk_poly::ball::Ball;
    ///
    /// assert!(!Ball::integer(3).widened(1.0).contains_zero());
    /// assert!(Ball::integer(3).widened(2.0).contains_zero());
    /// ```
    #[must_use]
    pub fn widened(&self, log2_error: f64) -> Self {
        if log2_error.is_nan() || log2_error >= LOG_ERROR_MAX {
            return produce!(Self, flint::acb_indeterminate);
        }
        let exponent = log2_error.max(-LOG_ERROR_MAX).ceil() as i64;
        let mut ball = self.clone();
        // SAFETY: both parts are initialized.
        unsafe {
            flint::arb_add_error_2exp_si(&mut ball.0.real, exponent);
            flint::arb_add_error_2exp_si(&mut ball.0.imag, exponent);
        }
        ball
    }

    /// An upper bound on the binary logarithm of the absolute value.
    ///
    /// ```
    /// let ball = diagwalk_poly::ball::Ball::exact(0.0, -8.0);
    /// assert!((3.0..3.001).contains(&ball.log2_upper()));
    /// assert!((2.999..=3.0).contains(&ball.log2_lower()));
    /// ```
    pub fn log2_upper(&self) -> f64 {
        let mut bound = flint::mag_struct::default();
        inspect!(flint::acb_get_mag, &mut bound, &self.0);
        *into_log2(bound).end()
    }

    /// A lower bound on the binary logarithm of the absolute value.
    pub fn log2_lower(&self) -> f64 {
        let mut bound = flint::mag_struct::default();
        inspect!(flint::acb_get_mag_lower, &mut bound, &self.0);
        *into_log2(bound).start()
    }

    /// Whether 0 is in the ball.
    pub fn contains_zero(&self) -> bool {
        inspect!(flint::acb_contains_zero, &self.0) != 0
    }

    /// Whether the two balls have a point in common.
    pub fn overlaps(&self, other: &Self) -> bool {
        inspect!(flint::acb_overlaps, &self.0, &other.0) != 0
    }

    /// Whether every real part in the ball is positive.
    pub fn has_positive_real_part(&self) -> bool {
        inspect!(flint::arb_is_positive, &self.0.real) != 0
    }

    /// The real and the imaginary part of the centre, as the nearest floats.
    ///
    /// ```
    /// assert_eq!(diagwalk_poly::ball::Ball::exact(0.5, -3.0).approximate(), [0.5, -3.0]);
    /// ```
    pub fn approximate(&self) -> [f64; 2] {
        let rounding = flint::arf_rnd_t_ARF_RND_NEAR;
        [&self.0.real, &self.0.imag].map(|part| inspect!(flint::arf_get_d, &part.mid, rounding))
    }

    /// The relative accuracy, in bits.
    pub fn accuracy(&self) -> i64 {
        inspect!(flint::acb_rel_accuracy_bits, &self.0)
    }

    /// The integer nearest to the real part of the midpoint, if the ball is below 2^(10^9).
    pub fn nearest_integer(&self) -> Option<Integer> {
        if self.log2_upper() >= INTEGER_BITS_MAX {
            return None;
        }
        let real = &self.0.real.mid;
        let rounding = flint::arf_rnd_t_ARF_RND_NEAR;
        Some(produce!(Integer, flint::arf_get_fmpz, real, rounding))
    }
}

/// Bounds on the binary logarithm of a magnitude, which is `man * 2^(exp - MAGNITUDE_BITS)`.
fn into_log2(magnitude: flint::mag_struct) -> RangeInclusive<f64> {
    // The integer takes over the exponent, and frees it.
    let exponent = Integer(magnitude.exp);
    if magnitude.man == 0 {
        // Arb marks both 0 and infinity by this mantissa.
        return if exponent.is_zero() {
            f64::NEG_INFINITY..=f64::NEG_INFINITY
        } else {
            f64::INFINITY..=f64::INFINITY
        };
    }
    match exponent.to_i64() {
        Some(small) => {
            let log = (magnitude.man as f64).log2() + small.saturating_sub(MAGNITUDE_BITS) as f64;
            let slack = LOG_SLACK.max(RELATIVE_LOG_SLACK * log.abs());
            log - slack..=log + slack
        }
        None if exponent.is_negative() => f64::NEG_INFINITY..=-LOG_OUT_OF_RANGE,
        None => LOG_OUT_OF_RANGE..=f64::INFINITY,
    }
}

impl Drop for Ball {
    fn drop(&mut self) {
        // SAFETY: the limbs are owned here and never used again. All zeros is the number 0.
        unsafe { flint::acb_clear(&mut self.0) }
    }
}

impl Clone for Ball {
    fn clone(&self) -> Self {
        produce!(Self, flint::acb_set, &self.0)
    }
}

/// A polynomial, or the first terms of a series, with ball coefficients.
///
/// ```
/// use diagwalk_poly::Poly;
/// use diagwalk_poly::ball::{Ball, BallPoly};
///
/// let one = BallPoly::new([Ball::integer(1)]);
/// let geometric = one.div_series(&BallPoly::exact(&Poly::from([1, -2]), 64), 4, 64);
/// assert_eq!(geometric.coefficients()[3].nearest_integer(), Some(8.into()));
/// assert!(geometric.evaluate(&Ball::integer(1), 64).overlaps(&Ball::integer(15)));
/// ```
#[derive(Default)]
pub struct BallPoly(pub(crate) flint::acb_poly_struct);

// SAFETY: the value alone owns its balls, which any thread may free.
unsafe impl Send for BallPoly {}
// SAFETY: nothing is changed through a shared reference.
unsafe impl Sync for BallPoly {}

impl BallPoly {
    /// The polynomial with these coefficients, from the constant term up.
    pub fn new(coefficients: impl IntoIterator<Item = Ball>) -> Self {
        let mut poly = Self::default();
        for (index, c) in coefficients.into_iter().enumerate() {
            // SAFETY: both are initialized, and FLINT extends the polynomial as needed.
            unsafe { flint::acb_poly_set_coeff_acb(&mut poly.0, index as i64, &c.0) }
        }
        poly
    }

    /// Balls around the coefficients of a polynomial over Z.
    pub fn exact(poly: &Poly, precision: i64) -> Self {
        let precision = capacity::precision(precision);
        produce!(Self, flint::acb_poly_set_fmpz_poly, &poly.0, precision)
    }

    /// The coefficients from the constant term up, without trailing exact zeros.
    pub fn coefficients(&self) -> &[Ball] {
        // SAFETY: `Ball` is a transparent acb, and the borrow keeps the array alive.
        unsafe { ffi::slice(self.0.coeffs.cast(), self.0.length) }
    }

    arithmetic! {
        /// The sum.
        add(other: Self) = flint::acb_poly_add;
        /// The difference.
        sub(other: Self) = flint::acb_poly_sub;
        /// p(x + `offset`).
        translate(offset: Ball) = flint::acb_poly_taylor_shift;
        /// The derivative.
        derivative() = flint::acb_poly_derivative;
    }

    /// The value at `point`.
    pub fn evaluate(&self, point: &Ball, precision: i64) -> Ball {
        let precision = capacity::precision(precision);
        produce!(Ball, flint::acb_poly_evaluate, &self.0, &point.0, precision)
    }

    /// The first `count` terms of the product.
    #[must_use]
    pub fn mul_series(&self, other: &Self, count: usize, precision: i64) -> Self {
        let count = capacity::saturated(count);
        let bits = capacity::precision(precision);
        produce!(Self, flint::acb_poly_mullow, &self.0, &other.0, count, bits)
    }

    /// The first `count` terms of the quotient. They are the whole plane if the divisor's first
    /// term may be 0.
    ///
    /// # Panics
    /// If `count` balls cannot be allocated.
    #[must_use]
    pub fn div_series(&self, divisor: &Self, count: usize, precision: i64) -> Self {
        capacity::check_bytes(count as f64 * size_of::<Ball>() as f64);
        let count = capacity::saturated(count);
        let bits = capacity::precision(precision);
        produce!(
            Self,
            flint::acb_poly_div_series,
            &self.0,
            &divisor.0,
            count,
            bits
        )
    }
}

impl Drop for BallPoly {
    fn drop(&mut self) {
        // SAFETY: the array is owned here and never used again. All zeros is the empty polynomial.
        unsafe { flint::acb_poly_clear(&mut self.0) }
    }
}
