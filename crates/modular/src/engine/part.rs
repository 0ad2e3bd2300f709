//! The work of one part on one lift.
//!
//! A part takes every Nth prime, until the images of all the parts show that the lift needs no
//! more. It waits for nobody. If the number of primes is not known and the part is alone, it goes
//! on until its own images show that number. That is as much work as the whole lift, and the later
//! parts are spared it.
//!
//! A request can have several lifts in a row. A part finishes by itself those that have little left
//! to do, so as to reach the large one.

use std::time::Duration;

use diagwalk_poly::field::Field;
use diagwalk_poly::share::Share;
use diagwalk_poly::{Error, Result};
use rayon::prelude::*;

use super::footprint::Footprint;
use super::pace::{self, Goal};
use super::primes::fields_after;
use super::residue::Residue;
use super::store::Store;
use super::supply::Supply;
use super::survey::Survey;

/// A part goes past a lift whose missing images take less than this,
const PATIENCE: Duration = Duration::from_millis(500);
/// or past a preliminary lift whose missing images take less than this.
const PRELIMINARY_PATIENCE: Duration = Duration::from_secs(60);

/// The image that has opened the store.
pub(super) struct Witness<'a> {
    pub(super) residue: &'a Residue,
    /// The number of primes up to and with its own. Every run computes their images.
    pub(super) tried: usize,
    /// How long it took.
    pub(super) time: Duration,
}

/// Stores the share of the images, and says whether the part goes on with the lift.
///
/// # Errors
/// [`Error::PartDone`] if it does not.
pub(super) fn contribute(
    supply: &Supply,
    store: &Store,
    share: Share,
    goal: Goal,
    witness: &Witness,
) -> Result<()> {
    let control = supply.control;
    let sequence = || fields_after(control.first_primes()).enumerate();
    let mut survey = Survey::new(supply.scaling);
    survey.add(&witness.residue.field, Some(witness.residue));
    let at_start = store.primes();
    let mut own = sequence()
        .skip(witness.tried)
        .filter(|&(position, _)| share.has(position))
        .peekable();
    let at_once = Footprint::of(witness.residue, 0.0).images_at_once(control);
    let mut done = 0;
    let horizon = loop {
        look_at_store(store, &mut survey);
        let horizon = survey.horizon(goal, control.certify());
        let size = pace::growth(done)
            .max(rayon::current_num_threads())
            .min(at_once);
        // With very many parts, even the search for the next own prime could take long.
        let mut ahead = share.positions().skip_while(|&at| at < witness.tried);
        if ahead.nth(done).is_none_or(|next| next >= horizon) {
            break horizon;
        }
        let next = || own.next_if(|&(position, _)| position < horizon);
        let batch: Vec<(usize, Field)> = std::iter::from_fn(next).take(size).collect();
        if batch.is_empty() {
            break horizon;
        }
        done += batch.len();
        let total = match horizon {
            usize::MAX => 2 * done,
            _ => horizon.div_ceil(share.count()),
        };
        let residues: Vec<Option<Residue>> = batch
            .par_iter()
            .with_max_len(1)
            .map(|(position, field)| supply.at(*position, field, total))
            .collect::<Result<_>>()?;
        for ((_, field), residue) in batch.iter().zip(&residues) {
            survey.add(field, residue.as_ref());
        }
    };

    let patience = if supply.task.is_preliminary {
        PRELIMINARY_PATIENCE
    } else {
        PATIENCE
    };
    // What was missing at the start counts, or else the last part to end would do the final run.
    let affordable = patience.div_duration_f64(witness.time) as usize;
    let mut missing = (sequence().take(horizon).skip(witness.tried))
        .filter(|(_, field)| !at_start.contains(&field.modulus()));
    if missing.nth(affordable).is_some() {
        return Err(Error::PartDone(supply.task.stage.into()));
    }
    Ok(())
}

/// Takes in the sound headers that are new. A flawed file is reported by the run that needs it.
fn look_at_store(store: &Store, survey: &mut Survey) {
    for prime in store.primes() {
        if !survey.has_seen(prime)
            && let Some(header) = store.header(prime)
            && let Ok(field) = Field::new(prime)
        {
            survey.add_header(&field, &header);
        }
    }
}
