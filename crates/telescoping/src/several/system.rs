//! The first-order system over the integers, guessed from replays.
//!
//! Its entries are fractions with one denominator. For degree D, each prime takes replays at about
//! 2D values of t. The system is far smaller than the operator, so a few primes are enough.

use std::cell::RefCell;

use diagwalk_lanes::{Grid, Lane, Lanes};
use diagwalk_modular::dependence::{GridSize, Outcome, Values, clear_denominators};
use diagwalk_modular::engine::{self, Description, Rows, Task};
use diagwalk_poly::field::Field;
use diagwalk_poly::{Control, Poly, Result};
use rayon::prelude::*;

use super::plan::Plan;
use super::replay::{Replay, Workspace};

/// The memory of the search at one value, in words for each entry of the system.
const WORDS_PER_ENTRY: usize = 4;

/// With b the column of the basis and q the denominator, the integrand is v b / q, and t d/dt takes
/// b to M b / q.
pub(super) struct System {
    /// The row v, and then the rows of M.
    pub(super) numerators: Vec<Poly>,
    pub(super) denominator: Poly,
}

impl System {
    /// The first stable lift, or `None` if there is none with a modulus of `max_bits` bits.
    pub(super) fn guess(plan: &Plan, max_bits: f64, control: &Control) -> Result<Option<Self>> {
        let size = GridSize::new(0);
        let words = WORDS_PER_ENTRY * plan.size() * plan.targets.len();
        let image = |field: &Field| {
            let replay = Replay::new(plan, field);
            let known = RefCell::new(Vec::new());
            size.find(field, words, control, |grid| {
                fractions(&replay, grid, &mut known.borrow_mut(), control)
            })
        };
        let describe = |data: &mut Description| plan.describe(data);
        let task = Task::new("system", "first-order system", &describe).preliminary();
        let lifted = engine::lift_guess(control, task, max_bits, image)?;
        Ok(lifted.and_then(|mut numerators| {
            let denominator = numerators.pop()?;
            Some(Self {
                numerators,
                denominator,
            })
        }))
    }

    /// The largest degree of a numerator or of the denominator.
    pub(super) fn degree(&self) -> usize {
        let degrees = self.numerators.iter().map(Poly::degree);
        degrees.fold(self.denominator.degree(), usize::max)
    }

    /// The binary logarithm of the largest sum of absolute coefficients, among the same.
    pub(super) fn norm_bits(&self) -> f64 {
        let norms = self.numerators.iter().map(Poly::log2_norm);
        norms.fold(self.denominator.log2_norm(), f64::max)
    }
}

/// Eight values of t, with the entries of the system there.
struct Sample {
    t: Lane,
    entries: Vec<Lane>,
}

/// The numerators and then the denominator, from their values on a grid.
///
/// The first sample is off the grid, and tests the result: on the grid itself, a high power of t
/// looks like a low one. A grid begins with that of half its size, so no replay is done twice.
fn fractions(replay: &Replay, grid: &Grid, known: &mut Vec<Sample>, control: &Control) -> Outcome {
    let field = grid.lanes().field();
    let offset = grid.points()[0].0[0];
    let elsewhere = Lane(std::array::from_fn(|i| {
        field.add(offset, field.word(i + 1))
    }));
    let wanted = [&[elsewhere], grid.points()].concat();
    let pairs = known.iter().zip(&wanted);
    known.truncate(pairs.take_while(|(old, new)| old.t == **new).count());
    let sample = |space: &mut Workspace, &t: &Lane| {
        control.poll().ok()?;
        replay.eliminate(&t, space)?;
        let entries = replay.coordinates(space);
        Some(Sample { t, entries })
    };
    let new = wanted[known.len()..]
        .par_iter()
        .map_init(Workspace::default, sample);
    let Some(new) = new.collect::<Option<Vec<Sample>>>() else {
        return Outcome::Unlucky;
    };
    known.extend(new);

    let test = &known[0];
    let entry = |index: usize| known[1..].iter().map(|at| at.entries[index]).collect();
    let values: Values = (0..test.entries.len()).map(entry).collect();
    let rows = clear_denominators(grid, values);
    if !has_values(grid.lanes(), &rows, &test.t, test.entries.clone()) {
        return Outcome::TooSmall;
    }
    Outcome::Relation(rows)
}

/// Whether each of the rows but the last is that one times its entry, at eight values of t.
pub(super) fn has_values(lanes: &Lanes, rows: &Rows, t: &Lane, mut entries: Vec<Lane>) -> bool {
    let powers = lanes.powers(t, rows.iter().map(Vec::len).fold(1, usize::max));
    let mut values: Vec<Lane> = rows
        .iter()
        .map(|row| lanes.dot_scalars(&powers, row))
        .collect();
    lanes.scale(&mut entries, &values.pop().unwrap_or_default());
    values == entries
}
