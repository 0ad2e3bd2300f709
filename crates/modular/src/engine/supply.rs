//! Where one image comes from: the store, or else the algorithm.
//!
//! The fingerprint of a lift covers the description of its problem, and also its *witness*: the
//! first image that is not 0, which every run computes anew. The description tells problems apart
//! even if they are congruent modulo that prime. The witness tells programs apart that scale or
//! arrange the same answer differently, whatever version they claim.

use std::sync::atomic::{AtomicUsize, Ordering};
use std::time::{Duration, Instant};

use diagwalk_poly::field::{Field, trim};
use diagwalk_poly::{Control, Result};

use super::description::{Description, Digest};
use super::file::VERSION;
use super::image::{Image, Scaling};
use super::residue::Residue;
use super::store::{Entry, Location, Store};
use super::task::Task;

/// The images of one lift, one prime at a time.
pub(super) struct Supply<'a> {
    pub(super) control: &'a Control,
    pub(super) task: Task<'a>,
    pub(super) scaling: Scaling,
    image: &'a dyn Image,
    store: Option<Store>,
    /// The number of images computed or read, lucky or not.
    finished: AtomicUsize,
}

impl<'a> Supply<'a> {
    pub(super) fn new(
        control: &'a Control,
        task: Task<'a>,
        image: &'a dyn Image,
        scaling: Scaling,
    ) -> Self {
        Self {
            control,
            task,
            scaling,
            image,
            store: None,
            finished: AtomicUsize::new(0),
        }
    }

    /// Whether images are to be stored, and the store is not yet open.
    pub(super) fn needs_witness(&self) -> bool {
        self.store.is_none() && self.control.work().is_some()
    }

    /// Opens the store that goes with this witness.
    pub(super) fn open(&mut self, witness: &Residue) -> Result<()> {
        let Some(root) = self.control.work() else {
            return Ok(());
        };
        let mut data = Description::new();
        data.word(VERSION).text(self.task.kind);
        data.word((self.scaling == Scaling::UpToScalar).into());
        data.word(witness.field.modulus());
        data.list(&witness.rows, |data, row| data.words(trim(row)));
        (self.task.describe)(&mut data);
        self.store = Some(Store::open(root, self.task.kind, data.finish())?);
        Ok(())
    }

    pub(super) fn store(&self) -> Option<&Store> {
        self.store.as_ref()
    }

    /// The number of images so far.
    pub(super) fn finished(&self) -> usize {
        self.finished.load(Ordering::Relaxed)
    }

    /// The image modulo any prime, reported as one out of `total`. The store plays no part in it,
    /// so this is the way to a check at a random prime.
    pub(super) fn fresh(&self, field: &Field, total: usize) -> Result<Option<Residue>> {
        self.control.poll()?;
        let rows = (self.image)(field)?;
        // A cancelled image can look unlucky, and this keeps it out of the store.
        self.advance(total)?;
        Ok(rows.and_then(|rows| Residue::new(field, rows, self.scaling)))
    }

    /// The image modulo the prime at this position in the sequence of the lift.
    pub(super) fn at(
        &self,
        position: usize,
        field: &Field,
        total: usize,
    ) -> Result<Option<Residue>> {
        let Some(store) = &self.store else {
            return self.fresh(field, total);
        };
        self.control.poll()?;
        let data = self.data_modulo(field)?;
        match store.load(field, data) {
            Entry::Whole(residue) => {
                self.advance(total)?;
                return Ok(residue);
            }
            Entry::Flawed(flaw) => {
                let path = store.path(field.modulus());
                let message = format!("{} {flaw}; its image is computed again", path.display());
                self.control.warn(&message);
            }
            Entry::Absent => {}
        }
        let start = Instant::now();
        let residue = self.fresh(field, total)?;
        if self.control.share().is_none_or(|share| share.has(position)) {
            store.save(field, data, residue.as_ref(), start.elapsed())?;
        }
        Ok(residue)
    }

    /// Stores an image that was computed before the store was open.
    pub(super) fn save(&self, residue: &Residue) -> Result<()> {
        let data = self.data_modulo(&residue.field)?;
        self.open_store()
            .save(&residue.field, data, Some(residue), Duration::ZERO)
    }

    /// Where the image modulo this prime is stored.
    pub(super) fn location(&self, field: &Field) -> Result<Location> {
        let data = self.data_modulo(field)?;
        Ok(self.open_store().location(field.modulus(), data))
    }

    fn open_store(&self) -> &Store {
        self.store.as_ref().expect("a witness has opened the store")
    }

    fn data_modulo(&self, field: &Field) -> Result<Digest> {
        let Some(describe) = self.task.describe_modulo else {
            return Ok(Digest::default());
        };
        let mut data = Description::new();
        describe(field, &mut data)?;
        Ok(data.finish())
    }

    fn advance(&self, total: usize) -> Result<()> {
        let finished = self.finished.fetch_add(1, Ordering::Relaxed) + 1;
        self.control.advance(self.task.stage, finished, total)
    }
}
