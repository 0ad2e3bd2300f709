//! Polynomials that are known, found again from their values up to a scalar.

use std::sync::atomic::{AtomicUsize, Ordering};

use diagwalk_modular::engine::standard_fields;
use diagwalk_parameters::{
    BiPoly, Coefficient, Control, Error, Integer, Parameters, Proof, Proved, Rational, Relation,
    Result, Values, polynomial,
};
use diagwalk_poly::multivariate::{MultiPoly, Term};
use diagwalk_poly::{Poly, RationalFunction};
use diagwalk_tests::random::{AWKWARD_PRIMES, config, integer};
use proptest::collection::vec;
use proptest::prelude::*;

const NAMES: [&str; 4] = ["a", "b", "c", "d"];

fn parameters(count: usize) -> Parameters {
    Parameters::new(&NAMES[..count]).unwrap()
}

fn read(count: usize, texts: &[&str]) -> Vec<MultiPoly> {
    let function = |text: &str| RationalFunction::with_variables(text, &NAMES[..count]).unwrap();
    let numerator = |text: &&str| function(text).value().numerator().clone();
    texts.iter().map(numerator).collect()
}

/// The polynomial in x with these coefficients, at the values and with no common factor.
fn specialize(entries: &[MultiPoly], values: &Values) -> Result<Proved<BiPoly>> {
    let parameters = parameters(entries[0].variables());
    let mut numbers = Vec::new();
    for entry in entries {
        let entry = Coefficient::polynomial(&parameters, entry.clone());
        numbers.push(entry.evaluate(values.numbers())?);
    }
    let (numerators, _) = Rational::common_denominator(&numbers);
    Ok(Proved::certified(Poly::new(numerators).primitive().into()))
}

fn find(entries: &[MultiPoly], control: &Control) -> Result<Proved<Relation>> {
    let parameters = parameters(entries[0].variables());
    polynomial(&parameters, control, |values, _| {
        specialize(entries, values)
    })
}

/// Asserts that the answer is the entries over their gcd, up to its sign.
fn assert_primitive_part(found: &Proved<Relation>, entries: &[MultiPoly]) {
    let zero = MultiPoly::zero(entries[0].variables());
    let common = entries.iter().fold(zero, |all, own| all.gcd(own).unwrap());
    let expected = entries.iter().map(|own| own.div_exact(&common).unwrap());
    let expected: Vec<MultiPoly> = expected.collect();
    let row = &found.value().coefficients()[0];
    assert!(!row.last().unwrap().is_negative());
    let answer: Vec<MultiPoly> = row.iter().map(|own| own.parts()[0].clone()).collect();
    let negated: Vec<MultiPoly> = answer.iter().map(|own| -own).collect();
    assert!(answer == expected || negated == expected, "{row:?}");
    assert_eq!(found.proof(), Proof::Probabilistic);
}

/// Few terms make many homogeneous polynomials. The last entry is not 0.
fn entries() -> impl Strategy<Value = Vec<MultiPoly>> {
    let of_count = |count: usize| {
        let term = (vec(0usize..4, count), integer()).prop_map(|(exponents, coefficient)| Term {
            exponents,
            coefficient,
        });
        let entry = vec(term, 0..5).prop_map(move |terms| MultiPoly::from_terms(count, terms));
        vec(entry, 1..5)
    };
    let ends_well = |list: &Vec<MultiPoly>| !list[list.len() - 1].is_zero();
    (1usize..=4)
        .prop_flat_map(of_count)
        .prop_filter("the last is 0", ends_well)
}

proptest! {
    #![proptest_config(config(150))]

    #[test]
    fn a_polynomial_is_found_from_its_values(entries in entries()) {
        assert_primitive_part(&find(&entries, &Control::new())?, &entries);
    }
}

/// Two points show only one direction in which such an entry is not homogeneous.
#[test]
fn one_entry_can_rule_out_every_homogeneity() {
    let entries = read(4, &["1", "1 + a + b^2 + c d + d^3"]);
    assert_primitive_part(&find(&entries, &Control::new()).unwrap(), &entries);
}

#[test]
fn homogeneity_saves_points() {
    let entries = read(4, &["(a b + c d)^12", "a^30 d"]);
    let calls = AtomicUsize::new(0);
    let found = polynomial(&parameters(4), &Control::new(), |values, _| {
        calls.fetch_add(1, Ordering::Relaxed);
        specialize(&entries, values)
    });
    assert_primitive_part(&found.unwrap(), &entries);
    // The monomials that divide those of the first entry alone are over 4000.
    assert!(calls.into_inner() < 600);
}

#[test]
fn unlucky_primes_are_survived() {
    let primes: Vec<u64> = standard_fields().take(3).map(|own| own.modulus()).collect();
    for prime in &primes[..2] {
        for text in ["P a^3 + b + 1", "a^3 + P b + 1", "P (a + b)"] {
            let entry = text.replace('P', &prime.to_string());
            for entries in [read(2, &["a + 2", &entry]), read(2, &[&entry, "b - 1"])] {
                assert_primitive_part(&find(&entries, &Control::new()).unwrap(), &entries);
            }
        }
    }
    let entries = read(2, &["a^9 + 10^40 b", "a - 1"]);
    let control = Control::new().with_first_primes(&AWKWARD_PRIMES);
    assert_primitive_part(&find(&entries, &control).unwrap(), &entries);
}

/// Each way to be unlucky strikes one call, at each place in the work in turn.
#[test]
fn unlucky_values_are_survived() {
    let entries = read(2, &["a^2 + b + 1", "a b - 3", "a + b^2 + 5"]);
    let faults: [fn() -> Result<Proved<BiPoly>>; 3] = [
        || Err(Error::DivisionByZero),
        || Ok(Proved::certified("1 + x".parse()?)),
        || Ok(Proved::certified("1 + x + x^2".parse()?)),
    ];
    for fault in faults {
        for struck in (0..50).step_by(3) {
            let calls = AtomicUsize::new(0);
            let found = polynomial(&parameters(2), &Control::new(), |values, _| {
                match calls.fetch_add(1, Ordering::Relaxed) {
                    call if call == struck => fault(),
                    _ => specialize(&entries, values),
                }
            });
            assert_primitive_part(&found.unwrap(), &entries);
        }
    }
}

#[test]
fn an_answer_that_changes_at_large_values_is_refused() {
    let [small, large] = [read(1, &["a", "1"]), read(1, &["a + 1", "1"])];
    let found = polynomial(&parameters(1), &Control::new(), |values, _| {
        let is_large = values.numbers()[0].numerator().bits() > 64;
        specialize(if is_large { &large } else { &small }, values)
    });
    assert!(matches!(found, Err(Error::Undecided(_))), "{found:?}");
}

#[test]
fn limits_cancellation_and_certification_are_heeded() {
    let entries = read(3, &["1", "(1 + a + b + c)^20"]);
    let refusal = find(&entries, &Control::new().with_memory_limit(500_000));
    assert!(
        matches!(&refusal, Err(Error::Limit(text)) if text.contains("1771 values")),
        "{refusal:?}"
    );
    let refusal = find(&entries, &Control::new().with_certify(true));
    assert!(matches!(refusal, Err(Error::Invalid(text)) if text.contains("--certify")));

    let control = Control::new();
    let handle = control.clone();
    let control = control.with_progress(move |stage, done, _| {
        assert_eq!(stage, "values of the parameters");
        if done > 50 {
            handle.cancel();
        }
    });
    assert_eq!(find(&entries, &control), Err(Error::Cancelled));
}

#[test]
fn bad_names_and_values_are_refused() {
    for names in [&[][..], &["a", "a"], &["x_1", "x1"], &["2a"], &["a+b"]] {
        assert!(matches!(Parameters::new(names), Err(Error::Invalid(_))));
    }
    let [above, below] = &read(1, &["2 - 2a^2", "4 - 4a^3"])[..] else {
        unreachable!()
    };
    let quotient = Coefficient::quotient(&parameters(1), above, below).unwrap();
    assert_eq!(quotient.to_string(), "(a + 1)/(2*a^2 + 2*a + 2)");
    assert!(quotient.evaluate(&[]).is_err());
    let pole = Coefficient::quotient(&parameters(1), below, above).unwrap();
    let value = Rational::from(Integer::from(-1));
    assert_eq!(pole.evaluate(&[value]), Err(Error::DivisionByZero));
}
