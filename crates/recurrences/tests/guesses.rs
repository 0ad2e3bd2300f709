//! Guesses by way of multiples, against direct guesses and exact operators.

use diagwalk_modular::engine::{Rows, residues_to_bipoly, standard_fields};
use diagwalk_poly::BiPoly;
use diagwalk_poly::field::Field;
use diagwalk_recurrences::guess::{Ansatz, fits, fits_from, guess, is_ruled_out};
use diagwalk_recurrences::multiples::{Layout, Multiples};
use diagwalk_recurrences::{Control, DifferentialOperator, Poly, Recurrence};
use diagwalk_tests::naive;
use diagwalk_tests::random::config;
use proptest::prelude::*;

/// A prime with transforms, and two without.
fn fields() -> [Field; 3] {
    let standard = standard_fields().next().unwrap();
    [
        standard,
        Field::mersenne(),
        Field::new(1_000_000_007).unwrap(),
    ]
}

fn random_rows(field: &Field, seed: u64, order: usize, degree: usize) -> Rows {
    let mut random = fastrand::Rng::with_seed(seed);
    let mut row = || {
        (0..=degree)
            .map(|_| random.u64(1..field.modulus()))
            .collect()
    };
    (0..=order).map(|_| row()).collect()
}

/// A solution of the recurrence, one term at a time.
fn unrolled(field: &Field, rows: &Rows, count: usize) -> Vec<u64> {
    let mut terms: Vec<u64> = (1..rows.len() as u64).collect();
    for n in terms.len()..count {
        let mut sum = 0;
        for (j, row) in rows.iter().enumerate().skip(1) {
            sum = field.sub(sum, field.mul(field.evaluate(row, n as u64), terms[n - j]));
        }
        let leading = field.evaluate(&rows[0], n as u64);
        terms.push(field.mul(sum, field.inv(leading).unwrap()));
    }
    terms
}

fn are_proportional(a: &Rows, b: &Rows, field: &Field) -> bool {
    let [a, b] = [a, b].map(|rows| residues_to_bipoly(rows.clone()));
    naive::proportional(&a, &b, field.modulus())
}

#[test]
fn a_guess_finds_a_differential_equation() {
    // (1 - x - x³) f' = (1 + 7x) f.
    let rows = vec![Poly::from([1, 7]), Poly::from([-1, 1, 0, 1])];
    let operator = DifferentialOperator::new(rows.clone()).to_shift();
    let initial = ["1", "1", "9/2"].map(|text| text.parse().unwrap());
    let recurrence = Recurrence::new(&operator, initial.into()).unwrap();
    let control = Control::new();
    for field in fields() {
        let terms = recurrence.residues(300, &field, &control).unwrap();
        assert_eq!(
            guess(Ansatz::Differential, 0, &terms, &field, &control),
            Ok(None)
        );
        let found = guess(Ansatz::Differential, 1, &terms, &field, &control);
        let found = residues_to_bipoly(found.unwrap().unwrap());
        assert!(naive::proportional(
            &found,
            &BiPoly::new(rows.clone()),
            field.modulus()
        ));
    }
}

#[test]
fn too_few_or_random_terms_have_no_multiples() {
    let control = Control::new();
    for field in fields() {
        let terms = random_rows(&field, 1, 0, 400).remove(0);
        let shifts = Layout::Shifts { order: 5, start: 0 };
        for layout in [shifts, Layout::Derivatives { order: 5 }] {
            for count in [0, 3, 30, 400] {
                let found = Multiples::guess(layout, &terms[..count], &field, &control);
                assert!(found.unwrap().is_none());
            }
        }
    }
}

proptest! {
    #![proptest_config(config(16))]

    #[test]
    fn a_wrong_term_is_found_where_it_is(
        seed: u64,
        order in 1usize..19,
        degree in prop_oneof![0usize..5, 60usize..70, 510usize..514],
        count in prop_oneof![40usize..50, 520usize..1200],
        place in 0.0..1.0,
    ) {
        for field in &fields()[..2] {
            let rows = random_rows(field, seed, order, degree);
            let mut terms = unrolled(field, &rows, count);
            prop_assert!(fits(Ansatz::Recurrence(0), &rows, &terms, field));
            prop_assert_eq!(fits_from(&rows, &terms, field), order);

            let wrong = (place * count as f64) as usize;
            terms[wrong] = field.add(terms[wrong], 1);
            prop_assert!(!fits(Ansatz::Recurrence(0), &rows, &terms, field));
            prop_assert_eq!(fits_from(&rows, &terms, field), count.min(wrong + order + 1));
        }
    }

    /// A polynomial factor gives a sequence apparent singularities, and no higher order.
    #[test]
    fn the_divisor_of_the_multiples_is_the_direct_guess(
        seed: u64,
        order in 1usize..4,
        degree in 1usize..3,
        apparent in 0usize..25,
        extra in 1usize..9,
    ) {
        let control = Control::new();
        for field in &fields()[..2] {
            let factor = random_rows(field, !seed, 0, apparent).remove(0);
            let mut terms = unrolled(field, &random_rows(field, seed, order, degree), 1200);
            for (n, term) in terms.iter_mut().enumerate() {
                *term = field.mul(*term, field.evaluate(&factor, n as u64));
            }
            let direct = guess(Ansatz::Recurrence(0), order, &terms[..500], field, &control);
            let direct = direct.unwrap().unwrap();

            let shifts = Layout::Shifts { order: order + extra, start: 0 };
            let derivatives = Layout::Derivatives { order: 2 * order + degree + apparent + extra };
            for layout in [shifts, derivatives] {
                let ample = Multiples::guess(layout, &terms, field, &control).unwrap().unwrap();
                prop_assert_eq!(ample.divisor_order(), order);
                let divisor = ample.divisor(0..=200, &control).unwrap().unwrap();
                prop_assert!(are_proportional(&divisor, &direct, field));
                prop_assert_eq!(ample.divisor(0..=0, &control), Ok(None));

                let with = |count| Multiples::guess(layout, &terms[..count], field, &control);
                prop_assert!(with(ample.terms_needed()).unwrap().is_some());
                prop_assert!(with(ample.terms_needed() - 1).unwrap().is_none());
            }
        }
    }
}

proptest! {
    #![proptest_config(config(60))]

    /// Some terms are set to 0, so that relations pass conditions by themselves.
    #[test]
    fn a_guess_is_ruled_out_exactly_when_it_fails(
        seed: u64,
        (order, degree) in (1usize..5, 0usize..12),
        tried in 0usize..6,
        start in 0usize..8,
        count in 0usize..150,
        period in prop_oneof![Just(usize::MAX), 1usize..4],
    ) {
        let control = Control::new();
        for field in fields() {
            let mut terms = unrolled(&field, &random_rows(&field, seed, order, degree), count);
            terms.iter_mut().step_by(period).for_each(|term| *term *= u64::from(period > 3));
            let ansatz = Ansatz::Recurrence(start);
            let fails = guess(ansatz, tried, &terms, &field, &control)?.is_none();
            prop_assert_eq!(is_ruled_out(ansatz, tried, &terms, &field, &control)?, fails);
        }
    }
}
