//! The proof of a guessed system, which "Several variables" in `docs/proofs.md` derives.
//!
//! The system is right if each target, less its claimed value, is a combination of the R relations
//! of the plan. If it is not, some minor of size R + 1 is a nonzero polynomial in t, whose degree
//! and coefficients have the bounds below. That minor vanishes wherever the combination is seen.

use std::hash::{BuildHasher, RandomState};
use std::sync::atomic::{AtomicUsize, Ordering};

use diagwalk_lanes::{Lane, WIDTH};
use diagwalk_modular::engine::{self, PRIME_BITS, Rows};
use diagwalk_poly::cost::{self, Work};
use diagwalk_poly::field::Field;
use diagwalk_poly::{Control, Proof, Result};
use rayon::prelude::*;

use super::plan::{Plan, Step};
use super::replay::{Replay, Workspace};
use super::rows;
use super::system::{System, has_values};

/// A system is certified without being asked if that takes no more than this.
const CHEAP: Work = cost::SECOND.times(0.005);
/// Bits that cover the rounding of the logarithms in a bound.
const GUARD_BITS: f64 = 2.0;
const STAGE: &str = "proof of the first-order system";

/// Bounds on the minors, each divided by its lowest power of t.
pub(super) struct Minors {
    pub(super) degree: usize,
    /// The bits of a coefficient, by Hadamard's inequality on the unit circle.
    pub(super) bits: f64,
}

impl Minors {
    /// The bounds for the relations and any one target.
    pub(super) fn of(plan: &Plan) -> Self {
        let length = |step: &Step| rows::length_bits(&step.row, &plan.coefficients);
        let mut degree = 0;
        let mut bits = GUARD_BITS;
        for pivot in &plan.pivots {
            degree += rows::degree(&pivot.row);
            bits += length(pivot);
        }
        // The claimed value has the power t⁰, so that counts among those of a target.
        let terms = plan.targets.iter().flat_map(|target| &target.row);
        let powers = terms.map(|term| term.power);
        let lowest = powers.clone().fold(0, i64::min);
        Self {
            degree: degree + (powers.fold(0, i64::max) - lowest) as usize,
            bits: bits + plan.targets.iter().map(length).fold(0.0, f64::max),
        }
    }

    /// The bounds once the target is multiplied by the denominator, and the numerators subtracted.
    fn with(&self, plan: &Plan, system: &System) -> Self {
        Self {
            degree: self.degree + system.degree(),
            bits: self.bits + system.norm_bits() + (plan.targets.len() as f64).log2(),
        }
    }

    /// The groups of values, and the primes, at which a certificate checks the system.
    fn samples(&self) -> (usize, usize) {
        // The standard primes that a proof can reach lose less than one bit each.
        let primes = (self.bits / (PRIME_BITS - 1.0)).ceil() as usize;
        ((self.degree + 1).div_ceil(WIDTH), primes)
    }

    /// The work of a certificate.
    fn certificate_work(&self, plan: &Plan) -> Work {
        let (groups, primes) = self.samples();
        let entries: usize = plan.pivots.iter().map(|p| p.row.len() + p.used.len()).sum();
        let products = (entries * plan.targets.len()) as f64;
        let replay = plan.replay_work() + cost::REPLAY_PRODUCT * products;
        replay * (primes as f64 * (groups * WIDTH) as f64)
    }
}

/// The standing of the system, or `None` if it fails a check.
pub(super) fn prove(
    plan: &Plan,
    system: &System,
    minors: &Minors,
    control: &Control,
) -> Result<Option<Proof>> {
    let minors = minors.with(plan, system);
    let work = minors.certificate_work(plan);
    let checker = Checker {
        plan,
        system,
        control,
    };
    if control.certify() || work <= CHEAP {
        control.afford("certifying the reduction", 0.0, work, "leave out --certify")?;
        return Ok(checker
            .holds_everywhere(&minors)?
            .then_some(Proof::Certified));
    }
    Ok(checker
        .holds_at_random(&minors)?
        .then_some(Proof::Probabilistic))
}

struct Checker<'a> {
    plan: &'a Plan,
    system: &'a System,
    control: &'a Control,
}

/// The plan and the system modulo one prime.
struct Image<'a> {
    replay: Replay<'a>,
    /// The numerators, and then the denominator.
    rows: Rows,
}

impl Checker<'_> {
    fn image(&self, field: &Field) -> Image<'_> {
        let polys = self
            .system
            .numerators
            .iter()
            .chain([&self.system.denominator]);
        Image {
            replay: Replay::new(self.plan, field),
            rows: polys.map(|poly| poly.reduce(field)).collect(),
        }
    }

    /// Checks at random values modulo random primes. None is drawn again, so that a pivot which
    /// vanishes cannot raise the chance that a wrong system passes.
    fn holds_at_random(&self, minors: &Minors) -> Result<bool> {
        let checks = engine::checks_needed(minors.bits + minors.degree as f64);
        let done = AtomicUsize::new(0);
        let check = |_| {
            let field = engine::random_field();
            let mut random = fastrand::Rng::with_seed(RandomState::new().hash_one(0));
            let t = Lane(std::array::from_fn(|_| random.u64(1..field.modulus())));
            let verdict = self.image(&field).holds_at(&t, &mut Workspace::default());
            let finished = done.fetch_add(1, Ordering::Relaxed) + 1;
            self.control.advance(STAGE, finished, checks)?;
            Ok(verdict == Some(true))
        };
        let verdicts = (0..checks).into_par_iter().with_max_len(1).map(check);
        verdicts.try_reduce(|| true, |a, b| Ok(a && b))
    }

    /// Checks at more values than the degree, modulo primes whose product is above the bound.
    fn holds_everywhere(&self, minors: &Minors) -> Result<bool> {
        let (groups, primes) = minors.samples();
        let mut fields = engine::standard_fields();
        let passed = AtomicUsize::new(0);
        let mut tried = 0;
        while passed.load(Ordering::Relaxed) < primes {
            let missing = primes - passed.load(Ordering::Relaxed);
            let batch: Vec<Field> = fields.by_ref().take(missing).collect();
            let is_usable = |field: &Field| (field.modulus() as f64).log2() >= PRIME_BITS - 1.0;
            // A pivot that vanishes at half the primes is no accident.
            tried += missing;
            if tried > 2 * primes + WIDTH || batch.len() < missing || !batch.iter().all(is_usable) {
                return Ok(false);
            }
            let check = |field: &Field| {
                let verdict = self.holds_modulo(field, groups)?;
                if verdict == Some(true) {
                    let finished = passed.fetch_add(1, Ordering::Relaxed) + 1;
                    self.control.advance(STAGE, finished, primes)?;
                }
                Ok(verdict != Some(false))
            };
            let verdicts = batch.par_iter().with_max_len(1).map(check);
            if !verdicts.try_reduce(|| true, |a, b| Ok(a && b))? {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// The verdict at so many groups of consecutive values, or `None` if one of them is unlucky.
    fn holds_modulo(&self, field: &Field, groups: usize) -> Result<Option<bool>> {
        let image = self.image(field);
        let mut space = Workspace::default();
        let first = field.samples()();
        for group in 0..groups {
            self.control.poll()?;
            let value = |i| field.add(first, field.word(group * WIDTH + i));
            let verdict = image.holds_at(&Lane(std::array::from_fn(value)), &mut space);
            if verdict != Some(true) {
                return Ok(verdict);
            }
        }
        Ok(Some(true))
    }
}

impl Image<'_> {
    /// Whether the system is seen to hold at eight values. `None` if one is 0, or makes a pivot 0.
    fn holds_at(&self, t: &Lane, space: &mut Workspace) -> Option<bool> {
        let lanes = self.replay.lanes();
        self.replay.eliminate(t, space)?;
        let Some(coordinates) = self.replay.checked_coordinates(space) else {
            return Some(false);
        };
        Some(has_values(lanes, &self.rows, t, coordinates))
    }
}
