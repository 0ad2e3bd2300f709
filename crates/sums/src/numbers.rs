//! Powers, factorials and binomials of exact numbers, within a limit on their size.

use diagwalk_poly::limits::count_text;
use diagwalk_poly::{Error, Integer, Rational, Result};

/// The most bits in one factor of a summand.
const MAX_BITS: f64 = 1e9;

fn check_bits(bits: f64) -> Result<()> {
    if bits > MAX_BITS {
        return Err(Error::Limit(format!(
            "a factor in this sum would have about {} bits, over the limit of {MAX_BITS:.0e}",
            count_text(bits)
        )));
    }
    Ok(())
}

/// The bits that each further power of a number adds.
pub(crate) fn height(value: &Rational) -> f64 {
    value.numerator().log2().max(0.0) + value.denominator().log2()
}

pub(crate) fn is_negative(value: &Rational) -> bool {
    value.numerator().is_negative()
}

pub(crate) fn floor(value: &Rational) -> Integer {
    let below = value.numerator() - &value.numerator().modulo(value.denominator());
    below.cofactor(value.denominator())
}

/// With 0⁰ = 1. A negative power of 0 is a division by zero.
pub(crate) fn power(base: &Rational, exponent: i64) -> Result<Rational> {
    let size = exponent.unsigned_abs() as usize;
    check_bits(height(base) * size as f64)?;
    let top = Rational::from(base.numerator().pow(size));
    let bottom = Rational::from(base.denominator().pow(size));
    match exponent {
        0.. => top.div(&bottom),
        _ => bottom.div(&top),
    }
}

/// For a number that is not negative.
pub(crate) fn factorial(count: i64) -> Result<Integer> {
    check_bits(count as f64 * (count as f64 + 1.0).log2())?;
    Ok(Integer::factorial(count as usize))
}

/// The coefficient of x^`lower` in (1 + x)^`upper`.
pub(crate) fn binomial(upper: &Rational, mut lower: i64) -> Result<Rational> {
    if let Some(natural @ 0..) = upper.to_i64() {
        lower = lower.min(natural.saturating_sub(lower));
    }
    if lower < 0 {
        return Ok(Rational::default());
    }
    check_bits(lower as f64 * (height(upper) + 1.0))?;
    let below = &factorial(lower)? * &upper.denominator().pow(lower as usize);
    Rational::new(&falling(upper, 0..lower), &below)
}

/// The product of the numerators of `top` - i over a range, by halves.
fn falling(top: &Rational, range: std::ops::Range<i64>) -> Integer {
    match range.end - range.start {
        0 => Integer::one(),
        1 => top.numerator() - &(top.denominator() * &range.start.into()),
        length => {
            let middle = range.start + length / 2;
            &falling(top, range.start..middle) * &falling(top, middle..range.end)
        }
    }
}

/// A power of a factorial, for an exponent that is positive.
pub(crate) fn factorial_power(count: i64, exponent: i64) -> Result<Integer> {
    let value = factorial(count)?;
    check_bits(value.log2() * exponent as f64)?;
    Ok(value.pow(exponent as usize))
}
