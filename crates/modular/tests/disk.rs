//! A lift to the disk, against its twin in memory.

use std::fs;
use std::path::{Path, PathBuf};

use diagwalk_modular::engine::{
    Description, LazyBiPoly, Task, lift_integers, lift_to_disk, standard_fields,
};
use diagwalk_poly::field::Field;
use diagwalk_poly::{BiPoly, Control, Error, Integer, Poly, Proof, Proved, Result};
use diagwalk_tests::random::{AWKWARD_PRIMES, bipoly, config, nonzero_poly};
use proptest::prelude::*;
use tempfile::tempdir;

/// So far above the truth that a lift stops early.
const LOOSE_BOUND: f64 = 1e5;

/// With this limit, each row is a block.
fn tight(work: &Path) -> Control {
    Control::new().with_work(work).with_memory_limit(1)
}

fn to_disk(answer: &BiPoly, bits: f64, control: &Control) -> Result<Proved<LazyBiPoly>> {
    let describe = |data: &mut Description| {
        data.bipoly(answer);
    };
    let image = |field: &Field| Ok(Some(answer.reduce(field)));
    lift_to_disk(control, Task::new("known", "test", &describe), bits, image)
}

fn in_memory(answer: &BiPoly, bits: f64, control: &Control) -> Proved<BiPoly> {
    let image = |field: &Field| Ok(Some(answer.reduce(field)));
    let rows = lift_integers(control, Task::new("known", "test", &|_| {}), bits, image);
    rows.unwrap().map(|rows| BiPoly::new(rows).primitive())
}

fn read(polynomial: &LazyBiPoly) -> Result<BiPoly> {
    let mut rows = Vec::new();
    polynomial.for_each_coefficient(&Control::new(), |row| {
        rows.push(row.clone());
        Ok(())
    })?;
    Ok(BiPoly::new(rows))
}

fn some_file(work: &Path) -> PathBuf {
    let lift = fs::read_dir(work).unwrap().next().unwrap().unwrap();
    let files = fs::read_dir(lift.path()).unwrap();
    files.map(|file| file.unwrap().path()).min().unwrap()
}

fn sample() -> BiPoly {
    "3^200 x + 5 - 7^90 x^2 y + (x - 2^300) y^3"
        .parse()
        .unwrap()
}

#[test]
fn a_candidate_that_only_looks_stable_is_not_taken() {
    // Modulo each of the first primes, the last row is as if this multiple were not there.
    let mut hidden = Integer::one();
    for field in standard_fields().take(20) {
        hidden *= &field.modulus().into();
    }
    let answer = &sample() + &BiPoly::from(Poly::constant(hidden).shift_up(4)).shift_y(3);
    let work = tempdir().unwrap();
    let lifted = to_disk(&answer, LOOSE_BOUND, &tight(work.path())).unwrap();
    assert_eq!(lifted.proof(), Proof::Probabilistic);
    assert_eq!(lifted.value().bidegree(), (4, 3));
    assert_eq!(lifted.value().blocks().len(), 4);
    assert_eq!(read(lifted.value()).unwrap(), answer);
}

#[test]
fn an_answer_that_vanishes_at_the_first_primes_is_found() {
    let mut factor = Integer::one();
    for field in standard_fields().take(5) {
        factor *= &field.modulus().into();
    }
    let answer = sample().scale(&Poly::constant(factor));
    let work = tempdir().unwrap();
    let lifted = to_disk(&answer, LOOSE_BOUND, &tight(work.path())).unwrap();
    assert_eq!(read(lifted.value()).unwrap(), sample());
}

#[test]
fn an_unlucky_random_prime_fails_the_check() {
    // Every standard prime has an image, and one random prime in 256.
    let answer = sample();
    let image =
        |field: &Field| Ok((field.modulus() % (1 << 24) == 1).then(|| answer.reduce(field)));
    let work = tempdir().unwrap();
    let task = Task::new("known", "test", &|_| {});
    let lifted = lift_to_disk(&tight(work.path()), task, 3e4, image).unwrap();
    assert_eq!(lifted.proof(), Proof::Certified);
    assert_eq!(read(lifted.value()).unwrap(), answer);
}

#[test]
fn a_file_that_changes_later_is_an_error_that_a_rerun_mends() {
    let work = tempdir().unwrap();
    let control = tight(work.path());
    let damages: [fn(&Path); 2] = [
        |file| fs::remove_file(file).unwrap(),
        |file| {
            let mut bytes = fs::read(file).unwrap();
            let at = bytes.len() - 12;
            bytes[at] ^= 1;
            fs::write(file, bytes).unwrap();
        },
    ];
    for damage in damages {
        let lifted = to_disk(&sample(), 400.0, &control).unwrap();
        damage(&some_file(work.path()));
        assert!(matches!(read(lifted.value()), Err(Error::Storage(_))));
        let again = to_disk(&sample(), 400.0, &control).unwrap();
        assert_eq!(read(again.value()).unwrap(), sample());
    }
}

#[test]
fn a_part_stops_there() {
    let work = tempdir().unwrap();
    let part = tight(work.path()).with_part(2, 3).unwrap();
    let done = to_disk(&sample(), 400.0, &part).unwrap_err();
    assert_eq!(done, Error::PartDone("test".into()));
    let lifted = to_disk(&sample(), 400.0, &tight(work.path())).unwrap();
    assert_eq!(read(lifted.value()).unwrap(), sample());
}

proptest! {
    #![proptest_config(config(60))]

    #[test]
    fn the_disk_gives_the_answer_and_the_proof_of_memory(
        poly in bipoly(4, 6),
        content in nonzero_poly(2),
        slack in prop::sample::select(vec![0.0, 300.0, 2e4]),
        limit in prop::sample::select(vec![1, 20_000, 1 << 30]),
        period in 1..4usize,
        certify: bool,
        awkward: bool,
    ) {
        let answer = poly.scale(&content.pow(3));
        let bits = answer.bits() as f64 + slack;
        let first = if awkward { &AWKWARD_PRIMES[..] } else { &[] };
        let control = Control::new().with_certify(certify).with_first_primes(first);
        let inflate = |poly: BiPoly| poly.map_rows(|row| row.inflate(period));
        let expected = in_memory(&answer, bits, &control).map(inflate);

        let work = tempdir().unwrap();
        let control = control.with_work(work.path()).with_memory_limit(limit);
        // The second round reads the files of the first.
        for _ in 0..2 {
            let found = to_disk(&answer, bits, &control).unwrap().map(|lazy| lazy.inflate(period));
            prop_assert_eq!(&found.with_value(read(found.value()).unwrap()), &expected);
            prop_assert_eq!(found.value().bidegree(), expected.value().bidegree());
            let twin = LazyBiPoly::from(expected.value().clone());
            prop_assert_eq!(found.value().nonzero_rows(), twin.nonzero_rows());
        }
    }
}
