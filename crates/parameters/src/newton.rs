//! Newton's interpolation in one variable, at the nodes x₀, x₀ + 1, x₀ + 2, …, modulo a prime.
//!
//! Both steps are triangular, which is what lets a [staircase](crate::staircase) apply them one
//! variable at a time. Each takes about n²/2 operations on n values.

use diagwalk_poly::field::{Field, trim};

/// Replaces the values of f at the nodes by its differences Δʲf(x₀).
pub(crate) fn to_differences(field: &Field, values: &mut [u64]) {
    for order in 1..values.len() {
        let mut previous = values[order - 1];
        let mut seen = 0;
        for value in &mut values[order..] {
            let difference = field.sub(*value, previous);
            previous = std::mem::replace(value, difference);
            seen |= difference;
        }
        if seen == 0 {
            return;
        }
    }
}

/// The inverses of 0!, 1!, …, of which there are `count`. The prime is above that.
pub(crate) fn inverse_factorials(field: &Field, count: usize) -> Vec<u64> {
    let mut factorials = vec![1; count];
    for j in 1..count {
        factorials[j] = field.mul(factorials[j - 1], field.word(j));
    }
    field
        .invert_all(&mut factorials)
        .expect("the prime is above every degree");
    factorials
}

/// Replaces the differences of a polynomial at `start` by its coefficients.
pub(crate) fn to_coefficients(field: &Field, start: u64, inverses: &[u64], values: &mut [u64]) {
    let length = trim(values).len();
    for (value, &inverse) in values[..length].iter_mut().zip(inverses) {
        *value = field.mul(*value, inverse);
    }
    // Horner's rule: the polynomial from position j + 1 on is multiplied by x - x_j.
    for j in (0..length.saturating_sub(1)).rev() {
        let node = field.multiplier(field.add(start, field.word(j)));
        for i in j..length - 1 {
            values[i] = field.sub(values[i], field.mul_by(values[i + 1], node));
        }
    }
}

/// The polynomial with these values at 0, 1, 2, …, without trailing zeros.
pub(crate) fn interpolate(field: &Field, mut values: Vec<u64>) -> Vec<u64> {
    to_differences(field, &mut values);
    to_coefficients(
        field,
        0,
        &inverse_factorials(field, values.len()),
        &mut values,
    );
    trim(&values).to_vec()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn coefficients_come_back_from_values() {
        let field = Field::mersenne();
        for poly in [vec![], vec![5], vec![0, 0, 7], vec![3, 1, 4, 1, 5, 9]] {
            let mut values: Vec<u64> = (11..19).map(|x| field.evaluate(&poly, x)).collect();
            to_differences(&field, &mut values);
            to_coefficients(&field, 11, &inverse_factorials(&field, 8), &mut values);
            assert_eq!(trim(&values), poly);
        }
    }
}
