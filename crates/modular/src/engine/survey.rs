//! How far a lift will go, as far as the images that are known show it.
//!
//! Stability shows in the probes of any images, so those in the headers of all the parts serve, and
//! no part reads the rows of another. A wrong forecast costs time, and never changes an answer.

use std::collections::BTreeSet;

use diagwalk_poly::field::Field;

use super::file::Header;
use super::image::Scaling;
use super::integers::first_probe;
use super::pace::{self, Goal, MAX_UNLUCKY};
use super::reconstruct::{Lattice, SPARE_BITS};
use super::residue::{Luck, Residue, modulus};

/// The size of an answer that has become stable.
#[derive(Clone, Copy)]
struct Stable {
    /// The number of images that show it.
    images: usize,
    /// About the bits of its largest coefficient.
    height: u64,
}

/// What is known of the images of one lift.
pub(super) struct Survey {
    scaling: Scaling,
    /// The primes that are accounted for, lucky or not.
    seen: BTreeSet<u64>,
    /// The lucky images, without their rows.
    lucky: Vec<Residue>,
    luck: Luck,
    lattice: Lattice,
    /// The lattice has taken in so many of them.
    tested: usize,
    stable: Option<Stable>,
}

impl Survey {
    pub(super) fn new(scaling: Scaling) -> Self {
        Self {
            scaling,
            seen: BTreeSet::new(),
            lucky: Vec::new(),
            luck: Luck::default(),
            lattice: Lattice::new(),
            tested: 0,
            stable: None,
        }
    }

    pub(super) fn has_seen(&self, prime: u64) -> bool {
        self.seen.contains(&prime)
    }

    /// Accounts for an image, or for an unlucky prime.
    pub(super) fn add(&mut self, field: &Field, residue: Option<&Residue>) {
        if self.seen.insert(field.modulus())
            && let Some(residue) = residue
        {
            let luck = residue.luck(self.scaling);
            self.admit(Residue::of_probes(field, residue.probes), luck);
        }
    }

    /// The same for a stored one.
    pub(super) fn add_header(&mut self, field: &Field, header: &Header) {
        if self.seen.insert(field.modulus()) && header.is_lucky {
            let words = header.lengths.iter().sum();
            let luck = Luck::new(header.lengths.len(), words, self.scaling);
            self.admit(Residue::of_probes(field, header.probes), luck);
        }
    }

    /// The number of primes that the lift will try, or `usize::MAX` if no end is in sight.
    pub(super) fn horizon(&mut self, goal: Goal, certify: bool) -> usize {
        let lucky = self.lucky.len().max(1);
        if self.seen.len() > MAX_UNLUCKY * lucky {
            return 0;
        }
        // Unlucky primes are taken to go on at their rate so far.
        let rate = self.seen.len() as f64 / lucky as f64;
        (self.images_needed(goal, certify) as f64 * rate).ceil() as usize
    }

    fn images_needed(&mut self, goal: Goal, certify: bool) -> usize {
        let most = goal.most_images();
        if matches!(goal, Goal::Bound(_)) {
            return most;
        }
        let Some(stable) = self.stable() else {
            return most;
        };
        // With its own primes, the lift may need one more.
        let mut used = 0;
        while used <= stable.images {
            used += pace::growth(used);
        }
        let proof_bits = match goal {
            Goal::Bound(_) | Goal::Guess(_) => return used.min(most),
            Goal::StableOrBound(bits) => bits,
            Goal::StableOrProof(excess) => stable.height as f64 + excess(self.luck.rows()),
        };
        let proof = pace::images_for(proof_bits);
        if certify || proof <= used + pace::spent_on_proof(used, proof_bits) {
            return used.max(proof).min(most);
        }
        used
    }

    fn stable(&mut self) -> Option<Stable> {
        if self.stable.is_none() {
            self.stable = match self.scaling {
                Scaling::Exact => self.stable_integer(),
                Scaling::UpToScalar => self.stable_vector(),
            };
        }
        self.stable
    }

    fn stable_integer(&self) -> Option<Stable> {
        let height = first_probe(&self.lucky).bits();
        let bits = height + SPARE_BITS;
        let images = pace::images_for(bits as f64);
        (bits < modulus(&self.lucky).bits()).then_some(Stable { images, height })
    }

    fn stable_vector(&mut self) -> Option<Stable> {
        while self.tested < self.lucky.len() {
            self.tested += 1;
            let images = self.tested;
            if let Some(height) = self.lattice.stable_bits(&self.lucky[..images]) {
                return Some(Stable { images, height });
            }
        }
        None
    }

    /// Keeps a lucky image, and drops all the others if it is luckier than they are.
    fn admit(&mut self, residue: Residue, luck: Luck) {
        if luck > self.luck {
            *self = Self {
                seen: std::mem::take(&mut self.seen),
                luck,
                ..Self::new(self.scaling)
            };
        }
        if luck == self.luck {
            self.lucky.push(residue);
        }
    }
}
