//! The multi-modular engine, on answers that are known in advance.

use std::sync::Mutex;

use diagwalk_modular::engine::{Rows, Task, lift_integers, lift_projective, standard_fields};
use diagwalk_poly::field::{Field, trim};
use diagwalk_poly::{BiPoly, Control, Error, Integer, Poly, Proof};
use diagwalk_tests::random::{AWKWARD_PRIMES, config, nonzero_bipoly};
use proptest::prelude::*;

/// A bound on the bits that is far above those of any answer here.
const LOOSE_BOUND: f64 = 9000.0;

/// Nothing is stored here, so the problem needs no description.
fn task() -> Task<'static> {
    Task::new("test", "test", &|_| {})
}

/// The image of the answer, without trailing zeros.
fn reduced(answer: &BiPoly, field: &Field) -> Rows {
    let rows = answer.reduce(field);
    rows.iter().map(|row| trim(row).to_vec()).collect()
}

/// An answer that is too long to count as small.
fn long_answer(constant: Integer) -> BiPoly {
    let mut coefficients = vec![constant];
    coefficients.extend((1..2000).map(Integer::from));
    Poly::new(coefficients).into()
}

fn product_of_standard_primes(count: usize) -> Integer {
    let mut product = Integer::one();
    for field in standard_fields().take(count) {
        product *= &field.modulus().into();
    }
    product
}

/// The polynomial with each coefficient raised to a power.
fn coefficients_to_the(power: usize, poly: &Poly) -> Poly {
    Poly::new(poly.coefficients().iter().map(|c| c.pow(power)).collect())
}

#[test]
fn a_loose_bound_gives_a_probabilistic_stop_unless_certified() {
    let answer = long_answer(Integer::from(3).pow(200));
    let image = |field: &Field| Ok(Some(reduced(&answer, field)));
    for (certify, proof) in [(false, Proof::Probabilistic), (true, Proof::Certified)] {
        let control = Control::new().with_certify(certify);
        let lifted = lift_integers(&control, task(), LOOSE_BOUND, image).unwrap();
        assert_eq!(lifted.value(), answer.coefficients());
        assert_eq!(lifted.proof(), proof);
    }
}

#[test]
fn a_value_that_looks_stable_on_the_standard_primes_is_not_believed() {
    let answer = long_answer(product_of_standard_primes(12));
    let image = |field: &Field| Ok(Some(reduced(&answer, field)));
    for control in [Control::new(), Control::new().with_certify(true)] {
        let exact = lift_integers(&control, task(), LOOSE_BOUND, image).unwrap();
        assert_eq!(exact.value(), answer.coefficients());
        let projective = lift_projective(&control, task(), |_| LOOSE_BOUND, image).unwrap();
        assert_eq!(projective.value(), answer.coefficients());
    }
}

#[test]
fn an_unlucky_random_prime_is_not_drawn_again() {
    let answer = long_answer(Integer::from(3).pow(200));
    // Every standard prime has an image, and one random prime in 256.
    let image = |field: &Field| {
        let is_lucky = field.modulus() % (1 << 24) == 1;
        Ok(is_lucky.then(|| reduced(&answer, field)))
    };
    let control = Control::new();
    let exact = lift_integers(&control, task(), LOOSE_BOUND, image).unwrap();
    let projective = lift_projective(&control, task(), |_| LOOSE_BOUND, image).unwrap();
    for lifted in [exact, projective] {
        assert_eq!(lifted.value(), answer.coefficients());
        assert_eq!(lifted.proof(), Proof::Certified);
    }
}

#[test]
fn first_primes_that_divide_the_leading_coefficient_are_dropped() {
    let leading = product_of_standard_primes(3);
    let answer = BiPoly::from(Poly::new(vec![5.into(), 7.into(), leading]));
    let image = |field: &Field| Ok(Some(reduced(&answer, field)));
    let lifted = lift_projective(&Control::new(), task(), |_| 300.0, image).unwrap();
    assert_eq!(lifted.value(), answer.coefficients());
}

#[test]
fn a_first_prime_that_is_repeated_serves_once() {
    let standard = standard_fields().next().unwrap().modulus();
    let first_primes = [101, standard, 103, 101, 100, 103, standard];
    let control = Control::new().with_first_primes(&first_primes);
    let answer = BiPoly::from(Poly::new(vec![Integer::from(3).pow(200), 1.into()]));
    let asked = Mutex::new(Vec::new());
    let image = |field: &Field| {
        asked.lock().unwrap().push(field.modulus());
        Ok(Some(reduced(&answer, field)))
    };

    let exact = lift_integers(&control, task(), 320.0, image).unwrap();
    assert_eq!(exact.value(), answer.coefficients());
    let primes = asked.lock().unwrap().clone();
    for prime in [101, 103, standard] {
        assert_eq!(primes.iter().filter(|&&p| p == prime).count(), 1);
    }

    let projective = lift_projective(&control, task(), |_| 320.0, image).unwrap();
    assert_eq!(projective.value(), answer.coefficients());
}

#[test]
fn endless_bad_luck_is_an_error() {
    let lifted = lift_integers(&Control::new(), task(), 100.0, |_: &Field| Ok(None));
    assert!(matches!(lifted, Err(Error::Internal(_))));
}

#[test]
fn cancellation_is_an_error() {
    let control = Control::new();
    let cancelling = |_: &Field| {
        control.cancel();
        Ok(Some(vec![vec![1]]))
    };
    let lifted = lift_integers(&control, task(), 1e6, cancelling);
    assert_eq!(lifted, Err(Error::Cancelled));
}

#[test]
fn a_bound_that_no_check_can_reach_is_refused() {
    let image = |_: &Field| Ok(Some(vec![vec![1]]));
    let lifted = lift_projective(&Control::new(), task(), |_| 2e10, image);
    let message = lifted.unwrap_err().to_string();
    assert!(message.contains("random primes"), "{message}");
}

proptest! {
    #![proptest_config(config(100))]

    #[test]
    fn lifts_survive_tiny_and_unlucky_primes(base in nonzero_bipoly(6, 3), power in 1usize..6) {
        let answer = base.map_rows(|row| coefficients_to_the(power, row)).primitive();
        let bits = answer.bits() as f64;
        let control = Control::new().with_first_primes(&AWKWARD_PRIMES);
        let image = |field: &Field| {
            let is_lucky = field.modulus() % 7 != 3;
            Ok(is_lucky.then(|| reduced(&answer, field)))
        };

        let exact = lift_integers(&control, task(), bits, image).unwrap();
        prop_assert_eq!(exact.value(), answer.coefficients());
        let projective = lift_projective(&control, task(), |_| bits + 8.0, image).unwrap();
        prop_assert_eq!(projective.value(), answer.coefficients());
    }
}
