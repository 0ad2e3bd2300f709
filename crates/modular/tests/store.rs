//! Stored images and parts, on answers that are known in advance.

use std::collections::BTreeSet;
use std::fs;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex};
use std::time::Duration;

use diagwalk_modular::engine::{
    Description, Rows, Task, checks_needed, lift_bounded, lift_integers, lift_projective,
    standard_fields,
};
use diagwalk_poly::field::Field;
use diagwalk_poly::{Control, Error, Integer, Poly, Proof, Proved, Result};
use tempfile::{TempDir, tempdir};

/// So far above the truth that a lift stops early.
const LOOSE_BOUND: f64 = 1e6;
/// A witness that takes this long makes a lift large in the eyes of a part.
const SLOW: Duration = Duration::from_millis(60);

#[derive(Clone, Copy, PartialEq)]
enum Lift {
    Bounded,
    Integers,
    Projective,
}

const LIFTS: [Lift; 3] = [Lift::Bounded, Lift::Integers, Lift::Projective];

/// A problem whose answer is its own data.
struct Known {
    answer: Vec<Poly>,
    /// The images are multiplied by this, which the description does not say.
    scale: u64,
    delay: Duration,
    is_unlucky: fn(u64) -> bool,
    /// The primes whose images were computed.
    computed: Mutex<Vec<u64>>,
}

impl Known {
    fn new(constant: Integer) -> Self {
        let large = Integer::from(3).pow(1500);
        Self {
            answer: vec![Poly::new(vec![constant, large]), Poly::from([5, -1, 7])],
            scale: 1,
            delay: Duration::ZERO,
            is_unlucky: |_| false,
            computed: Mutex::default(),
        }
    }

    fn image(&self, field: &Field) -> Option<Rows> {
        self.computed.lock().unwrap().push(field.modulus());
        if (self.is_unlucky)(field.modulus()) {
            return None;
        }
        if field.modulus() == first_prime() {
            std::thread::sleep(self.delay);
        }
        let scale = Integer::from(self.scale);
        let scaled = self.answer.iter().map(|poly| poly.scale(&scale));
        Some(scaled.map(|poly| poly.reduce(field)).collect())
    }

    fn lift(&self, lift: Lift, control: &Control) -> Result<Proved<Vec<Poly>>> {
        let describe = |data: &mut Description| {
            data.polys(&self.answer);
        };
        let task = Task::new("known", "test", &describe);
        let image = |field: &Field| Ok(self.image(field));
        match lift {
            Lift::Bounded => lift_bounded(control, task, &[2400.0], image).map(Proved::certified),
            Lift::Integers => lift_integers(control, task, LOOSE_BOUND, image),
            Lift::Projective => lift_projective(control, task, |_| LOOSE_BOUND, image),
        }
    }

    /// The primes whose images were computed since the last call.
    fn take_computed(&self) -> Vec<u64> {
        std::mem::take(&mut self.computed.lock().unwrap())
    }

    /// How many of those are primes of the lift, and not random ones.
    fn take_standard(&self) -> usize {
        let standard: BTreeSet<u64> = standard_fields().take(1000).map(|f| f.modulus()).collect();
        let computed = self.take_computed();
        computed.iter().filter(|p| standard.contains(p)).count()
    }
}

/// A directory, with the warnings about it.
struct Work {
    directory: TempDir,
    warnings: Arc<Mutex<Vec<String>>>,
}

impl Work {
    fn new() -> Self {
        Self {
            directory: tempdir().unwrap(),
            warnings: Arc::default(),
        }
    }

    fn control(&self) -> Control {
        let warnings = self.warnings.clone();
        Control::new()
            .with_work(self.directory.path())
            .with_warnings(move |message| warnings.lock().unwrap().push(message.into()))
    }

    fn take_warnings(&self) -> Vec<String> {
        std::mem::take(&mut self.warnings.lock().unwrap())
    }

    /// From the first prime on.
    fn files(&self) -> Vec<PathBuf> {
        let lifts = entries(self.directory.path());
        let mut files: Vec<PathBuf> = lifts.iter().flat_map(|lift| entries(lift)).collect();
        files.sort();
        files.reverse();
        files
    }
}

fn entries(directory: &Path) -> Vec<PathBuf> {
    let entries = fs::read_dir(directory).unwrap();
    entries.map(|entry| entry.unwrap().path()).collect()
}

fn first_prime() -> u64 {
    standard_fields().next().unwrap().modulus()
}

/// With more threads, a lift computes further ahead, and counts would depend on the machine.
fn on_two_threads(test: impl FnOnce() + Send) {
    let pool = rayon::ThreadPoolBuilder::new().num_threads(2);
    pool.build().unwrap().install(test);
}

#[test]
fn a_rerun_computes_only_the_witness() {
    for lift in LIFTS {
        let work = Work::new();
        let known = Known::new(1.into());
        let plain = known.lift(lift, &Control::new()).unwrap();
        assert_eq!(plain.value(), &known.answer);
        assert_eq!(known.lift(lift, &work.control()).unwrap(), plain);
        known.take_computed();
        assert_eq!(known.lift(lift, &work.control()).unwrap(), plain);
        assert_eq!(known.take_standard(), 1);
        assert!(work.take_warnings().is_empty());
    }
}

#[test]
fn the_primes_of_a_check_are_new_in_every_run_and_never_stored() {
    for lift in [Lift::Integers, Lift::Projective] {
        let work = Work::new();
        let known = Known::new(1.into());
        known.lift(lift, &work.control()).unwrap();
        let files = work.files();
        assert_eq!(known.take_standard(), files.len() + 1);
        let mut primes = BTreeSet::new();
        for _ in 0..2 {
            let proof = known.lift(lift, &work.control()).unwrap().proof();
            assert_eq!(proof, Proof::Probabilistic);
            primes.extend(known.take_computed());
        }
        assert_eq!(primes.len(), 1 + 2 * checks_needed(LOOSE_BOUND));
        assert_eq!(work.files(), files);
    }
}

#[test]
fn problems_with_the_same_witness_share_nothing() {
    for lift in LIFTS {
        let work = Work::new();
        for constant in [1, 1 + first_prime()] {
            let known = Known::new(constant.into());
            let lifted = known.lift(lift, &work.control()).unwrap();
            assert_eq!(lifted.value(), &known.answer);
        }
        assert_eq!(entries(work.directory.path()).len(), 2);
    }
}

#[test]
fn programs_that_scale_differently_share_nothing() {
    let work = Work::new();
    let mut known = Known::new(1.into());
    // The last two vanish modulo the first prime, which then cannot be the witness.
    for scale in [1, 2, first_prime(), 2 * first_prime()] {
        known.scale = scale;
        let lifted = known.lift(Lift::Integers, &work.control()).unwrap();
        assert_eq!(lifted.value()[1], known.answer[1].scale(&scale.into()));
    }
    assert_eq!(entries(work.directory.path()).len(), 4);
}

#[test]
fn an_image_is_tied_to_its_data_modulo_the_prime() {
    let work = Work::new();
    for number in [1, 1 + first_prime()].map(Integer::from) {
        let describe = |_: &mut Description| {};
        let modulo = |field: &Field, data: &mut Description| {
            data.word(field.integer(&number));
            Ok(())
        };
        let task = Task::new("known", "test", &describe).with_data_modulo(&modulo);
        let image = |field: &Field| Ok(Some(vec![vec![field.integer(&number)]]));
        let lifted = lift_bounded(&work.control(), task, &[120.0], image).unwrap();
        assert_eq!(lifted, [Poly::constant(number.clone())]);
    }
    assert_eq!(work.take_warnings().len(), 2);
}

#[test]
fn flawed_files_are_reported_and_replaced() {
    let other = Work::new();
    let stranger = Known::new(2.into());
    stranger.lift(Lift::Bounded, &other.control()).unwrap();
    let work = Work::new();
    let known = Known::new(1.into());
    known.lift(Lift::Bounded, &work.control()).unwrap();
    let files = work.files();
    let read = |index: usize| fs::read(&files[index]).unwrap();
    let changed = |index: usize, at: usize| {
        let mut bytes = read(index);
        bytes[at] ^= 2;
        bytes
    };
    let flaws = [
        (Vec::new(), "not a stored image"),
        (read(1)[..200].to_vec(), "wrong length"),
        (changed(2, 170), "checksum"),
        (changed(3, 8), "version 3"),
        (read(0), "another problem or prime"),
        (fs::read(&other.files()[5]).unwrap(), "another problem"),
    ];
    for (index, (bytes, words)) in flaws.into_iter().enumerate() {
        let sound = read(index);
        fs::write(&files[index], bytes).unwrap();
        known.take_computed();
        let lifted = known.lift(Lift::Bounded, &work.control()).unwrap();
        assert_eq!(lifted.value(), &known.answer);
        assert_eq!(known.take_standard(), 2);
        let warnings = work.take_warnings();
        assert!(matches!(&warnings[..], [only] if only.contains(words)));
        assert_eq!(read(index), sound);
    }
}

#[test]
fn what_a_killed_run_left_is_swept_once_its_image_is_there() {
    let work = Work::new();
    let known = Known::new(1.into());
    known.lift(Lift::Bounded, &work.control()).unwrap();
    let files = work.files();
    let stale = files[0].with_extension("00ff.unfinished");
    let live = files[0].with_file_name("101.00ff.unfinished");
    fs::rename(&files[0], &stale).unwrap();
    fs::write(&live, "").unwrap();
    known.lift(Lift::Bounded, &work.control()).unwrap();
    assert!(files[0].exists() && live.exists() && !stale.exists());
}

#[test]
fn an_image_that_was_cancelled_is_not_stored_as_unlucky() {
    let work = Work::new();
    let control = work.control();
    let describe = |_: &mut Description| {};
    let image = |field: &Field| {
        if field.modulus() == first_prime() {
            return Ok(Some(vec![vec![1]]));
        }
        control.cancel();
        Ok(None)
    };
    let task = Task::new("known", "test", &describe);
    let lifted = lift_bounded(&control, task, &[500.0], image);
    assert_eq!(lifted, Err(Error::Cancelled));
    assert!(work.files().is_empty());
}

#[test]
fn images_that_would_not_fit_on_the_disk_are_refused_after_the_first() {
    let work = Work::new();
    let describe = |_: &mut Description| {};
    let task = Task::new("known", "test", &describe);
    let image = |_: &Field| Ok(Some(vec![vec![1; 1000]]));
    let refusal = lift_bounded(&work.control(), task, &[1e17], image).unwrap_err();
    assert!(matches!(refusal, Error::Limit(message) if message.contains("is free")));
    assert!(work.files().is_empty());
}

#[test]
fn parts_in_a_row_leave_almost_nothing_to_do() {
    // An unlucky random prime would fail its check, and the lift would go on.
    let some_unlucky: fn(u64) -> bool =
        |prime| prime != first_prime() && prime % 7 == 3 && prime > (1 << 50) - (1 << 40);
    on_two_threads(|| {
        for (lift, is_unlucky) in [
            (Lift::Bounded, None),
            (Lift::Integers, None),
            (Lift::Projective, None),
            (Lift::Projective, Some(some_unlucky)),
        ] {
            let work = Work::new();
            let mut known = Known::new(1.into());
            known.is_unlucky = is_unlucky.unwrap_or(known.is_unlucky);
            let plain = known.lift(lift, &Control::new()).unwrap();
            let whole = known.take_standard();
            known.delay = SLOW;
            for index in [2, 3, 1] {
                let control = work.control().with_part(index, 3).unwrap();
                let done = known.lift(lift, &control);
                assert_eq!(done, Err(Error::PartDone("test".into())));
                // Only the first has to find out where the lift ends.
                let is_scout = index == 2 && lift != Lift::Bounded;
                let most = if is_scout { 3 * whole / 2 } else { whole / 2 };
                assert!(known.take_standard() <= most);
            }
            assert_eq!(known.lift(lift, &work.control()).unwrap(), plain);
            assert!(known.take_standard() <= 1 + whole / 8);
        }
    });
}

#[test]
fn the_answer_does_not_depend_on_which_parts_ran() {
    for lift in LIFTS {
        let work = Work::new();
        let known = Known::new(1.into());
        let plain = known.lift(lift, &Control::new()).unwrap();
        std::thread::scope(|scope| {
            for (index, count) in [(1, 3), (1, 3), (2, 2), (7, 7)] {
                let control = work.control().with_part(index, count).unwrap();
                let run = |control| match known.lift(lift, &control) {
                    Err(Error::PartDone(_)) => {}
                    other => assert_eq!(other.as_ref(), Ok(&plain)),
                };
                scope.spawn(move || run(control));
            }
        });
        assert_eq!(known.lift(lift, &work.control()).unwrap(), plain);
        assert!(work.take_warnings().is_empty());
    }
}

#[test]
fn a_part_stores_only_its_share_and_goes_past_a_lift_that_is_complete() {
    let work = Work::new();
    let mut known = Known::new(1.into());
    known.delay = SLOW;
    let part = work.control().with_part(2, 4).unwrap();
    assert!(known.lift(Lift::Bounded, &part).is_err());
    let share = standard_fields().take(49).skip(1).step_by(4);
    let names: Vec<String> = share.map(|f| format!("{}.image", f.modulus())).collect();
    let files = work.files();
    assert_eq!(files.len(), names.len());
    assert!(files.iter().zip(names).all(|(f, name)| f.ends_with(name)));
    known.lift(Lift::Bounded, &work.control()).unwrap();
    let lifted = known.lift(Lift::Bounded, &part).unwrap();
    assert_eq!(lifted.value(), &known.answer);
}
