//! The images of one lift: computing them, and telling lucky primes from unlucky ones.

use std::time::{Duration, Instant};

use diagwalk_poly::field::Field;
use diagwalk_poly::{Control, Error, Poly, Result};
use rayon::prelude::*;

use super::footprint::{BYTES_PER_WORD, Footprint};
use super::image::{Image, Scaling};
use super::pace::{self, Goal, MAX_UNLUCKY};
use super::part::{self, Witness};
use super::primes::{PRIME_BITS, can_be_checked, checks_needed, fields_after, random_field};
use super::residue::{Luck, Residue};
use super::shelf::{Candidate, Shelf};
use super::supply::Supply;
use super::task::Task;

/// Images of at most this many words in all are computed rather than do without a proof.
const SMALL_WORDS: f64 = 30_000.0;
/// In that count, an image weighs this many words more than it has.
const OVERHEAD_WORDS: f64 = 64.0;

/// The images that a lift has so far, and the means to compute more.
pub(super) struct Images<'a> {
    control: &'a Control,
    /// The name of the lift, in progress reports and errors.
    stage: &'a str,
    supply: Supply<'a>,
    scaling: Scaling,
    /// The primes that are not yet tried, each after its position in the sequence.
    fields: Box<dyn Iterator<Item = (usize, Field)> + Send + Sync + 'a>,
    /// The lucky images so far. Decisions rest on the first `used`, so that they do not depend on
    /// how many more the threads have computed.
    residues: Vec<Residue>,
    used: usize,
    /// The number of coefficients of the first.
    words: usize,
    /// Where their rows are, if those have moved to the disk.
    shelf: Option<Shelf>,
    /// The number of unlucky primes since the last lucky one.
    unlucky: usize,
    /// The likely number of images in all, or 0 if it is not known.
    expected: usize,
}

impl<'a> Images<'a> {
    /// The start of a lift. Nothing is computed yet, unless images are to be stored.
    pub(super) fn new(
        control: &'a Control,
        task: Task<'a>,
        image: &'a impl Image,
        scaling: Scaling,
        goal: Goal,
    ) -> Result<Self> {
        let mut images = Self {
            control,
            stage: task.stage,
            supply: Supply::new(control, task, image, scaling),
            scaling,
            fields: Box::new(fields_after(control.first_primes()).enumerate()),
            residues: Vec::new(),
            used: 0,
            words: 0,
            shelf: None,
            unlucky: 0,
            expected: 0,
        };
        images.open_store(goal)?;
        Ok(images)
    }

    /// The images in use.
    pub(super) fn used(&self) -> &[Residue] {
        &self.residues[..self.used]
    }

    /// The same, at the end of the lift.
    pub(super) fn into_used(mut self) -> Vec<Residue> {
        self.residues.truncate(self.used);
        self.residues
    }

    /// From now on, keeps only the probes of each exact image, and leaves its rows in its file. The
    /// answer has at most `bits` bits. Returns false if there is no store, as every image was 0.
    pub(super) fn move_to_disk(&mut self, bits: f64) -> Result<bool> {
        let (Some(_), Some(witness)) = (self.supply.store(), self.residues.last()) else {
            return Ok(false);
        };
        let mut shelf = Shelf::new(Footprint::of(witness, bits));
        for residue in &mut self.residues {
            // The images up to the witness were computed before the store was open.
            self.supply.save(residue)?;
            shelf.put(self.supply.location(&residue.field)?, residue);
        }
        self.shelf = Some(shelf);
        Ok(true)
    }

    /// The integers of the images in use, once those are on the disk.
    pub(super) fn candidate(&self) -> Result<Candidate> {
        let shelf = self.shelf.as_ref().expect("the images are on the disk");
        shelf.candidate(self.used, self.control)
    }

    /// Tells the progress report how far the lift is likely to go.
    pub(super) fn expect(&mut self, bits: f64) {
        self.expected = (bits / PRIME_BITS).ceil() as usize;
    }

    /// Whether the images that are missing for a modulus of `bits` bits are small.
    pub(super) fn is_near(&self, bits: f64) -> bool {
        self.missing(bits) * (self.words() + OVERHEAD_WORDS) <= SMALL_WORDS
    }

    /// Whether going on to `bits` bits costs little more than a check at random primes.
    pub(super) fn is_near_once_stable(&self, bits: f64) -> bool {
        let affordable = pace::spent_on_proof(self.used, bits);
        self.is_near(bits) || self.missing(bits) <= affordable as f64
    }

    /// Adds an eighth more images, or a few, unless the modulus already has `bits` bits. Returns
    /// whether it added any.
    pub(super) fn grow_towards(&mut self, bits: f64) -> Result<bool> {
        let count = self.missing(bits).min(pace::growth(self.used) as f64) as usize;
        self.take(count)?;
        Ok(count > 0)
    }

    /// Adds images until the modulus has `bits` bits.
    pub(super) fn reach(&mut self, bits: f64) -> Result<()> {
        self.expect(bits);
        while self.missing(bits) > 0.0 {
            self.take(self.missing(bits) as usize)?;
        }
        Ok(())
    }

    /// Whether the candidate matches the images at enough random primes. If it is wrong, an integer
    /// of at most `bits` bits shows that.
    pub(super) fn confirm(&self, candidate: &[Poly], bits: f64) -> Result<bool> {
        let checks = count_checks(bits)?;
        let total = self.supply.finished() + checks;
        let check = |_| {
            let residue = self.at_random_prime(total)?;
            Ok(residue.is_some_and(|residue| residue.matches(candidate, self.scaling)))
        };
        (0..checks)
            .into_par_iter()
            .with_max_len(1)
            .map(check)
            .try_reduce(|| true, |a, b| Ok(a && b))
    }

    /// The images for such a check, where the candidate cannot be held. `None` fails it.
    pub(super) fn at_random_primes(&self, bits: f64) -> Result<Option<Vec<Residue>>> {
        let checks = count_checks(bits)?;
        let total = self.supply.finished() + checks;
        let mut residues = Vec::new();
        while residues.len() < checks {
            let count = self.images_at_once().min(checks - residues.len());
            let batch = (0..count).into_par_iter().with_max_len(1);
            let batch = batch.map(|_| self.at_random_prime(total));
            residues.extend(batch.collect::<Result<Vec<_>>>()?);
        }
        Ok(residues.into_iter().collect())
    }

    /// Whether the candidate, which matches the images in use, matches all up to `bits` bits.
    pub(super) fn confirm_up_to(&mut self, candidate: &[Poly], bits: f64) -> Result<bool> {
        let known = self.used;
        let luck = self.best_luck();
        self.reach(bits)?;
        if self.best_luck() != luck {
            return Ok(false);
        }
        let new = self.used()[known..].par_iter();
        Ok(new.all(|residue| residue.matches(candidate, self.scaling)))
    }

    /// How many more primes of the usual size make a modulus of `bits` bits.
    fn missing(&self, bits: f64) -> f64 {
        let known: f64 = self.used().iter().map(Residue::bits).sum();
        ((bits - known) / PRIME_BITS).ceil().max(0.0)
    }

    /// The size of one image, or 0 before the first.
    fn words(&self) -> f64 {
        self.words as f64
    }

    /// The most images that are computed before any is put away.
    fn images_at_once(&self) -> usize {
        match &self.shelf {
            Some(shelf) => shelf.footprint.images_at_once(self.control),
            None => usize::MAX,
        }
    }

    /// The luck of every image that is kept. Before the first it is `None`, which is below any.
    fn best_luck(&self) -> Option<Luck> {
        Some(self.residues.first()?.luck(self.scaling))
    }

    /// Whether the image is at least as lucky as those that are kept.
    fn is_lucky(&self, residue: &Residue) -> bool {
        Some(residue.luck(self.scaling)) >= self.best_luck()
    }

    /// Computes images until one is a witness, and opens the store with it. A part then does its
    /// share.
    fn open_store(&mut self, goal: Goal) -> Result<()> {
        let mut bits = 0.0;
        let mut time = Duration::ZERO;
        while self.supply.needs_witness() && bits < goal.most_bits() {
            let (_, field) = self.fields.next().ok_or_else(out_of_primes)?;
            let start = Instant::now();
            let residue = self.supply.fresh(&field, self.residues.len() + 2)?;
            time = start.elapsed();
            self.admit(residue)?;
            bits = self.residues.iter().map(Residue::bits).sum();
            if let Some(witness) = self.residues.last().filter(|last| !last.is_zero()) {
                self.supply.open(witness)?;
            }
        }
        let (Some(store), Some(residue)) = (self.supply.store(), self.residues.last()) else {
            return Ok(());
        };
        if goal.is_bounded() {
            let count = goal.most_images().saturating_sub(self.residues.len());
            store.afford(self.stage, count, residue)?;
        }
        let Some(share) = self.control.share() else {
            return Ok(());
        };
        let witness = Witness {
            residue,
            tried: self.supply.finished(),
            time,
        };
        part::contribute(&self.supply, store, share, goal, &witness)
    }

    /// Puts `count` more lucky images to use, or starts again from a luckier one.
    fn take(&mut self, count: usize) -> Result<()> {
        let wanted = self.used + count;
        // The first batch is the caller's to predict, whether or not a witness has come before it.
        if self.used > 0 && self.shelf.is_none() {
            let bytes = BYTES_PER_WORD * self.words() * wanted as f64;
            self.control.afford_memory(self.stage, bytes, "")?;
        }
        let total = if self.expected > 0 {
            self.expected
        } else {
            2 * wanted
        };
        while self.residues.len() < wanted {
            let fields = self.next_fields(wanted - self.residues.len())?;
            let computed: Vec<Option<Residue>> = fields
                .par_iter()
                .with_max_len(1)
                .map(|(position, field)| self.supply.at(*position, field, total))
                .collect::<Result<_>>()?;
            for residue in computed {
                self.admit(residue)?;
            }
        }
        self.used = wanted;
        Ok(())
    }

    /// The primes to try next, when `lacking` more images are wanted.
    fn next_fields(&mut self, lacking: usize) -> Result<Vec<(usize, Field)>> {
        // Spare threads compute ahead, unless the end is known.
        let batch = match self.scaling {
            Scaling::Exact => lacking,
            Scaling::UpToScalar => lacking.next_multiple_of(rayon::current_num_threads()),
        };
        let batch = batch.min(self.images_at_once());
        let fields: Vec<_> = self.fields.by_ref().take(batch).collect();
        if fields.is_empty() {
            return Err(out_of_primes());
        }
        Ok(fields)
    }

    /// Keeps a lucky image, and drops all the others if it is luckier than they are.
    fn admit(&mut self, residue: Option<Residue>) -> Result<()> {
        let Some(mut residue) = residue.filter(|residue| self.is_lucky(residue)) else {
            self.unlucky += 1;
            if self.unlucky > MAX_UNLUCKY {
                let message = format!("every prime is unlucky for {}", self.stage);
                return Err(Error::Internal(message));
            }
            return Ok(());
        };
        if Some(residue.luck(self.scaling)) > self.best_luck() {
            self.residues.clear();
            self.used = 0;
        }
        if self.residues.is_empty() {
            self.words = residue.words();
        }
        if let Some(shelf) = &mut self.shelf {
            shelf.put(self.supply.location(&residue.field)?, &mut residue);
        }
        self.residues.push(residue);
        self.unlucky = 0;
        Ok(())
    }

    /// The image at a random prime, or `None` if that is unlucky, which fails the check. It is not
    /// drawn again, since that would favour the primes that a wrong candidate passes.
    fn at_random_prime(&self, total: usize) -> Result<Option<Residue>> {
        let residue = self.supply.fresh(&random_field(), total)?;
        Ok(residue.filter(|residue| self.is_lucky(residue)))
    }
}

/// The number of random primes that expose a wrong candidate, if an integer of `bits` bits does.
fn count_checks(bits: f64) -> Result<usize> {
    if !can_be_checked(bits) {
        return Err(Error::Limit(format!(
            "the proof of this answer has a bound of {bits:.1e} bits, \
             which is past what random primes can check"
        )));
    }
    Ok(checks_needed(bits))
}

fn out_of_primes() -> Error {
    Error::Limit("the numbers exceed the limit of 10^8 bits".into())
}
