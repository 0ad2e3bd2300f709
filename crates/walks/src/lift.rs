//! Exact counts of walks from their residues modulo many primes, which are found in parallel.
//!
//! The paper counts operations in a field, and does not need this. N terms take O(N) primes, as
//! many as [`crate::weights`] proves to be enough.

use std::ops::Range;

use diagwalk_lanes::Lanes;
use diagwalk_modular::engine::{self, Description, PRIME_BITS, Task};
use diagwalk_poly::field::Field;
use diagwalk_poly::{Control, Integer, Rational, Result, cost};
use diagwalk_series::source::{Arithmetic, Cost, Sink};

use crate::options::Ending;
use crate::steps::StepSet;
use crate::weights::{Finish, IntegerWeights};

/// Exact terms are lifted in this many blocks, each with the primes that its last term needs.
const BLOCKS: usize = 24;
/// A block has at least this many terms, unless it is the last.
const BLOCK_LENGTH_MIN: usize = 64;
/// The memory that each prime adds to each term, as a residue and then in the integer.
const BYTES_PER_RESIDUE: f64 = 12.0;
/// A logarithm times this is above its true value.
const ROUNDING: f64 = 1.0 + 1e-9;

/// What is proved of the size of the terms.
pub(crate) struct Lift {
    /// The nth term times the nth power of this is an integer,
    denominator: Integer,
    /// of at most n times this many bits.
    bits: f64,
}

impl Lift {
    /// For the walks with this ending, as a series in t^`period`.
    pub(crate) fn new(steps: &StepSet, ending: Ending, period: usize) -> Self {
        let finish = match ending {
            Ending::At(0) => Finish::AtZero,
            Ending::At(_) | Ending::Anywhere => Finish::AtOrAboveZero,
        };
        let weights = IntegerWeights::graded(steps);
        Self {
            denominator: weights.denominator.pow(period),
            bits: weights.bits_per_length(finish) * period as f64,
        }
    }

    /// Whether the modulus is prime to the denominators of the weights.
    pub(crate) fn suits(&self, field: &Field) -> bool {
        field.inv(field.integer(&self.denominator)).is_some()
    }

    /// A bound on the bits of the first `count` terms, over a common denominator.
    pub(crate) fn height(&self, count: usize) -> f64 {
        count as f64 * self.bits.max(self.denominator.log2() * ROUNDING) + 1.0
    }

    /// The number of primes that the first `count` terms need.
    pub(crate) fn primes(&self, count: usize, arithmetic: Arithmetic) -> f64 {
        match arithmetic {
            Arithmetic::Exact => 1.0 + count as f64 * self.bits / PRIME_BITS,
            Arithmetic::Modular => 1.0,
        }
    }

    /// The predicted cost of the first `count` terms, given that of their `image` at one prime.
    pub(crate) fn cost(&self, count: usize, arithmetic: Arithmetic, image: Cost) -> Cost {
        let primes = self.primes(count, arithmetic);
        let residues = count as f64 * primes;
        let per_prime = cost::EXPONENTIAL_PRIME + image.work + cost::REMAINDER_WORD * residues;
        Cost {
            work: per_prime * primes,
            bytes: image.bytes + BYTES_PER_RESIDUE * residues,
        }
    }

    /// Hands on the exact terms with these indices, given the `residues` of all up to the last.
    /// `stage` names the method in progress reports, and `describe` writes which walks these are.
    pub(crate) fn terms(
        &self,
        indices: Range<usize>,
        stage: &str,
        describe: impl Fn(&mut Description) + Sync,
        control: &Control,
        residues: impl Fn(&Field) -> Result<Option<Vec<u64>>> + Sync,
        sink: Sink,
    ) -> Result<()> {
        let Range { start, end: count } = indices;
        let block_length = indices.len().div_ceil(BLOCKS).max(BLOCK_LENGTH_MIN);
        let mut lengths = Vec::new();
        let mut bounds = Vec::new();
        for first in indices.step_by(block_length) {
            let end = count.min(first + block_length);
            lengths.push(end - first);
            bounds.push(end as f64 * self.bits + 1.0);
        }
        let image = |field: &Field| {
            let Some(mut numerators) = residues(field)? else {
                return Ok(None);
            };
            if !self.denominator.is_one() {
                let powers = field.powers(field.integer(&self.denominator), count);
                Lanes::new(field).mul_words(&mut numerators, &powers);
            }
            let blocks = numerators[start..].chunks(block_length);
            Ok(Some(blocks.map(<[u64]>::to_vec).collect()))
        };
        let describe = |data: &mut Description| {
            describe(data);
            data.count(start).count(count).count(block_length);
            data.integer(&self.denominator);
        };
        let task = Task::new("walk-terms", stage, &describe);
        let blocks = engine::lift_bounded(control, task, &bounds, image)?;

        let mut denominator = self.denominator.pow(start);
        for (block, length) in blocks.into_iter().zip(lengths) {
            for index in 0..length {
                sink(Rational::new(block.coefficient(index), &denominator)?)?;
                denominator *= &self.denominator;
            }
        }
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{Kind, Walks};

    #[test]
    fn the_height_covers_the_terms() {
        const COUNT: usize = 40;
        for text in [
            "-1, 1",
            "-3, 1, 3:2",
            "-2:1/7, 1:-5/3, 2:90",
            "-1:1/99, 1:1/98",
        ] {
            let steps: StepSet = text.parse().unwrap();
            let series = Walks::new(&steps).series(Kind::Meanders).unwrap();
            let terms = series.terms(COUNT, &Control::new()).unwrap();
            let height = Lift::new(&steps, Ending::Anywhere, 1).height(COUNT);
            for numerator in Rational::common_denominator(&terms).0 {
                assert!(numerator.bits() as f64 <= height, "{text}");
            }
        }
    }
}
