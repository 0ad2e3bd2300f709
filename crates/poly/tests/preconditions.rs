//! No safe function reaches undefined behaviour or an abort in FLINT. Each gives the right answer
//! or panics. An abort would end this whole program of tests.

use std::panic::{AssertUnwindSafe, catch_unwind};

use diagwalk_poly::ball::{Ball, BallPoly};
use diagwalk_poly::field::Field;
use diagwalk_poly::matrix::Matrix;
use diagwalk_poly::number::AlgebraicNumber;
use diagwalk_poly::remainders::RemainderTree;
use diagwalk_poly::series::Truncated;
use diagwalk_poly::{BiPoly, Integer, Poly, Rational};
use diagwalk_tests::random::config;
use proptest::collection::vec;
use proptest::prelude::*;

/// Counts that no address space holds, on both sides of each overflow of a word.
const HUGE: [usize; 6] = [
    1 << 56,
    1 << 61,
    1 << 62,
    (1 << 63) - 1,
    1 << 63,
    usize::MAX,
];

#[track_caller]
fn assert_panics<T>(expected: &str, call: impl FnOnce() -> T) {
    let Err(payload) = catch_unwind(AssertUnwindSafe(call)) else {
        panic!("the call returned");
    };
    let message = match payload.downcast_ref::<String>() {
        Some(message) => message.as_str(),
        None => payload.downcast_ref::<&str>().unwrap(),
    };
    assert!(message.contains(expected), "{message}");
}

#[track_caller]
fn assert_overflows<T>(call: impl FnOnce() -> T) {
    assert_panics("capacity overflow", call);
}

fn matrix(columns: usize, entries: &[i64]) -> Matrix {
    Matrix::new(columns, entries.iter().map(|&c| c.into()).collect())
}

#[test]
fn huge_counts_with_small_answers_are_answered() {
    let poly = Poly::from([1, 2, 3]);
    let series = Truncated::from(&poly);
    let balls = BallPoly::exact(&poly, 64);
    for count in HUGE {
        assert!(poly.shift_down(count).is_zero());
        assert!(Poly::default().shift_up(count).is_zero());
        assert!(BiPoly::default().shift_y(count).is_zero());
        assert!(Poly::one().inflate(count).is_one());
        assert!(series.term(count).is_zero());
        assert_eq!(series.mul(&series, count).term(4), Rational::from(9));
        assert_eq!(balls.mul_series(&balls, count, 64).coefficients().len(), 5);

        let sign = if count % 2 == 0 { 1 } else { -1 };
        for (base, power) in [(0, 0), (1, 1), (-1, sign)] {
            assert_eq!(Integer::from(base).pow(count), power.into());
            assert_eq!(Poly::from([base]).pow(count), Poly::from([power]));
            let bipoly = BiPoly::from(Poly::from([base]));
            assert_eq!(bipoly.pow(count), Poly::from([power]).into());
        }
    }
}

#[test]
fn results_that_cannot_be_allocated_panic() {
    let poly = Poly::from([1, 2, 3]);
    let series = Truncated::from(&poly);
    let balls = BallPoly::exact(&poly, 64);
    let number = &AlgebraicNumber::roots(&poly)[0];
    let field = Field::mersenne();
    for count in HUGE {
        assert_overflows(|| Integer::from(2).pow(count));
        assert_overflows(|| poly.shift_up(count));
        assert_overflows(|| poly.inflate(count));
        assert_overflows(|| poly.pow(count));
        assert_overflows(|| Poly::from([3]).pow(count));
        assert_overflows(|| Poly::from([0, 0, 1]).pow(count));
        assert_overflows(|| BiPoly::monomial(count, 0));
        assert_overflows(|| BiPoly::monomial(0, count));
        assert_overflows(|| BiPoly::monomial(0, 1).pow(count));
        assert_overflows(|| series.terms(count));
        assert_overflows(|| series.div(&series, count));
        assert_overflows(|| balls.div_series(&balls, count, 64));
        assert_overflows(|| number.pow(count));
        assert_overflows(|| field.mul_series(&[1], &[1], count));
        assert_overflows(|| field.inv_series(&[1], count));
    }
}

#[test]
fn integers_that_gmp_cannot_hold_panic() {
    assert_overflows(|| Integer::from(3).pow(1 << 37));
    assert_overflows(|| Poly::from([1, 1]).pow(1 << 30));
    let point = Integer::from(2).pow(1 << 20);
    assert_overflows(|| Poly::one().shift_up(1 << 20).evaluate(&point));
}

#[test]
fn a_low_precision_is_raised_and_a_huge_one_panics() {
    let third = Rational::new(&1.into(), &3.into()).unwrap();
    let accurate = Ball::rational(&third, 100);
    let number = &AlgebraicNumber::roots(&Poly::from([-2, 0, 1]))[0];
    let poly = BallPoly::exact(&Poly::from([1, 3]), 64);
    let operations: [&dyn Fn(i64) -> Ball; 10] = [
        &|bits| Ball::rational(&third, bits),
        &|bits| accurate.add(&accurate, bits),
        &|bits| accurate.inv(bits),
        &|bits| accurate.powi(-3, bits),
        &|bits| accurate.reciprocal_gamma(bits),
        &|bits| number.ball(bits),
        &|bits| poly.evaluate(&accurate, bits),
        &|bits| BallPoly::exact(&Poly::from([77]), bits).coefficients()[0].clone(),
        &|bits| poly.mul_series(&poly, 2, bits).coefficients()[1].clone(),
        &|bits| poly.div_series(&poly, 2, bits).coefficients()[0].clone(),
    ];
    for operation in operations {
        for bits in [i64::MIN, -1, 0, 1, 2] {
            assert!(operation(bits).overlaps(&operation(100)));
        }
        assert_overflows(|| operation(1 << 40));
        assert_overflows(|| operation(i64::MAX));
    }
}

/// Zero, infinite, undefined, huge, tiny and wide balls.
fn extreme_balls() -> Vec<Ball> {
    let huge = Ball::integer(3).scaled(i64::MAX);
    vec![
        Ball::integer(0),
        Ball::integer(i64::MIN),
        Ball::exact(f64::NAN, 1.0),
        Ball::exact(f64::INFINITY, f64::NEG_INFINITY),
        Ball::exact(-1e300, 1e-300),
        Ball::integer(1).scaled(1 << 40),
        Ball::integer(1).scaled(i64::MIN),
        Ball::integer(1).widened(1e14),
        Ball::integer(1).widened(f64::NAN),
        huge.scaled(i64::MAX),
        huge,
    ]
}

#[test]
fn extreme_balls_give_balls() {
    let balls = extreme_balls();
    for a in &balls {
        let mut results = vec![
            a.inv(64),
            a.exp_pi_i(64),
            a.reciprocal_gamma(64),
            a.powi(i64::MIN, 64),
            a.midpoint(),
        ];
        for b in &balls {
            results.extend([a.add(b, 64), a.mul(b, 64), a.div(b, 64), a.pow(b, 64)]);
            let poly = BallPoly::new([a.clone(), b.clone(), a.clone()]);
            results.push(poly.evaluate(b, 64));
            results.extend_from_slice(poly.translate(b, 64).coefficients());
            results.extend_from_slice(poly.mul_series(&poly, 4, 64).coefficients());
            results.extend_from_slice(poly.div_series(&poly, 4, 64).coefficients());
        }
        for result in results {
            assert!(result.overlaps(&result.widened(0.0)));
            if let Some(nearest) = result.nearest_integer() {
                assert!(nearest.bits() as f64 <= result.log2_upper().max(0.0) + 2.0);
            }
        }
    }
    assert!(Ball::integer(1).scaled(i64::MIN).log2_lower() < 0.0);
}

#[test]
fn logarithms_are_bounds_at_any_magnitude() {
    for bits in 30..63 {
        for exponent in [(1i64 << bits) + 1, -(1i64 << bits) - 1] {
            // The logarithm is within 10^-5 of the exponent, which a float may not even hold.
            let above = Ball::exact(1.000004, 0.0).scaled(exponent);
            assert!(above.log2_upper().ceil() as i64 > exponent, "{exponent}");
            let below = Ball::exact(0.999996, 0.0).scaled(exponent);
            assert!((below.log2_lower().floor() as i64) < exponent, "{exponent}");
        }
    }
    let huge = Ball::integer(1).scaled(i64::MAX).scaled(i64::MAX);
    assert!(huge.log2_upper() > 2.0 * i64::MAX as f64);
    assert!(huge.inv(64).log2_lower() < -2.0 * i64::MAX as f64);
}

#[test]
fn series_of_no_terms_are_empty() {
    let series = Truncated::from(&Poly::from([1, 2]));
    assert_eq!(series.mul(&series, 0).valuation(9), None);
    assert_eq!(series.div(&series, 0).unwrap().valuation(0), None);
    let balls = BallPoly::exact(&Poly::from([1, 2]), 64);
    assert!(balls.mul_series(&balls, 0, 64).coefficients().is_empty());
    assert!(balls.div_series(&balls, 0, 64).coefficients().is_empty());
    let undefined = balls.div_series(&BallPoly::default(), 1, 64);
    assert_eq!(undefined.coefficients()[0].log2_upper(), f64::INFINITY);
}

#[test]
fn what_needs_a_field_panics_modulo_a_prime_power() {
    let ring = Field::new(3).unwrap().prime_power(2).unwrap();
    let a = [1, 0, 3];
    let b = [1, 0, 0, 1];
    assert_panics("not prime", || ring.gcd(&a, &b));
    assert_panics("not prime", || ring.inv_modulo(&a, &b));
    assert_panics("not prime", || ring.resultant(&b, &a));
    assert_panics("not prime", || ring.roots(&a));
    assert_panics("not prime", || ring.factor_degrees(&a));
    assert_eq!(ring.div_rem(&b, &a), None);
    assert_eq!(ring.inv_series(&[3, 1], 4), None);
    assert_eq!(ring.inv_series(&a, 4), Some(vec![1, 0, 6, 0]));
}

#[test]
fn only_a_basis_is_reduced() {
    assert!(matrix(3, &[]).reduced().is_empty());
    assert!(matrix(usize::MAX, &[1]).reduced().is_empty());
    assert_eq!(matrix(2, &[3, 4]).reduced(), matrix(2, &[3, 4]).entries());
    assert_panics("not a basis", || matrix(2, &[0, 0]).reduced());
    assert_panics("not a basis", || matrix(2, &[1, 2, 2, 4]).reduced());
    assert_panics("not a basis", || matrix(1, &[2, 3]).reduced());
    // These rows are dependent only modulo the prime of the first test.
    let prime = (1 << 61) - 1;
    let reduced = matrix(2, &[1, 0, 1, prime]).reduced();
    assert_eq!(reduced, matrix(2, &[1, 0, 0, prime]).entries());
}

#[test]
fn shapes_are_compared_without_overflow() {
    assert!(matrix(2, &[1, 2]).mul(&matrix(1 << 63, &[])).is_none());
    let product = matrix(2, &[]).mul(&matrix(1, &[1, 2])).unwrap();
    assert!(product.entries().is_empty());
}

#[test]
fn remainders_need_not_be_reduced() {
    let fields = [Field::new(5).unwrap(), Field::new(7).unwrap()];
    let combine = |fields| RemainderTree::new(fields).map(|tree| tree.combine(|_| 35 * 99 + 2));
    assert_eq!(combine(&fields), Ok(2.into()));
    assert_eq!(combine(&fields[..1]), Ok(2.into()));
    assert!(combine(&[]).is_err());
    assert!(RemainderTree::new(&[fields[0], fields[0]]).is_err());
}

#[test]
fn a_cofactor_by_a_non_divisor_is_some_integer() {
    let sizes = [0, 30, 100, 60_000, 200_000];
    for top in sizes {
        for bottom in sizes {
            let divisor = &Integer::from(5).pow(bottom) * &Integer::from(2);
            let quotient = Integer::from(3).pow(top).cofactor(&divisor);
            assert_eq!(quotient.to_string().parse(), Ok(quotient));
        }
    }
}

/// Words of which many are multiples of a small prime, or far from reduced.
fn words() -> impl Strategy<Value = Vec<u64>> {
    vec(prop_oneof![0..15_u64, Just(u64::MAX), any::<u64>()], 0..40)
}

proptest! {
    #![proptest_config(config(200))]

    #[test]
    fn words_stand_for_their_residues(
        prime in prop::sample::select(vec![2, 7, 65_537, (1 << 61) - 1]),
        a in words(),
        b in words(),
    ) {
        let field = Field::new(prime).unwrap();
        let u: Vec<u64> = a.iter().map(|word| word % prime).collect();
        let v: Vec<u64> = b.iter().map(|word| word % prime).collect();
        prop_assert_eq!(field.mul_series(&a, &b, 50), field.mul_series(&u, &v, 50));
        prop_assert_eq!(field.inv_series(&a, 50), field.inv_series(&u, 50));
        prop_assert_eq!(field.gcd(&a, &b), field.gcd(&u, &v));
        prop_assert_eq!(field.div_rem(&a, &b), field.div_rem(&u, &v));
        prop_assert_eq!(field.inv_modulo(&a, &b), field.inv_modulo(&u, &v));
        prop_assert_eq!(field.resultant(&a, &b), field.resultant(&u, &v));
        prop_assert_eq!(field.roots(&a), field.roots(&u));
        prop_assert_eq!(field.factor_degrees(&a), field.factor_degrees(&u));
        if !b.is_empty() && b.len() < a.len() {
            let product = field.mul_series(&u, &v, a.len());
            prop_assert_eq!(field.mul_middle(&a, &b, b.len()), &product[b.len()..]);
        }
    }
}
