//! How many images a lift takes. The lift follows these rules, and a part predicts it by them.

use super::primes::{PRIME_BITS, checks_needed};

/// This many unlucky primes in a row mean a fault, and not bad luck.
pub(super) const MAX_UNLUCKY: usize = 2000;
/// Bits of modulus that the sign, and the rounding of a bound, need.
pub(super) const GUARD_BITS: f64 = 4.0;
/// A proof is worth one more image for every this many that are in use.
const IMAGES_PER_EXTRA: usize = 5;
/// Each of the first 20 000 standard primes has at least this many bits.
const LEAST_PRIME_BITS: f64 = PRIME_BITS - 0.01;

/// Where a lift ends. Bits are those of the modulus.
#[derive(Clone, Copy)]
pub(super) enum Goal<'a> {
    /// At so many bits.
    Bound(f64),
    /// There, or once exact images are stable.
    StableOrBound(f64),
    /// Once images up to a scalar are stable, or else at so many bits.
    Guess(f64),
    /// Once they are stable, or at the proof, which for so many rows takes this many more bits than
    /// the answer has.
    StableOrProof(&'a dyn Fn(usize) -> f64),
}

impl Goal<'_> {
    /// The most bits that the lift needs.
    pub(super) fn most_bits(self) -> f64 {
        match self {
            Self::Bound(bits) | Self::StableOrBound(bits) | Self::Guess(bits) => bits,
            Self::StableOrProof(_) => f64::INFINITY,
        }
    }

    /// The most lucky images that it takes, or `usize::MAX`.
    pub(super) fn most_images(self) -> usize {
        images_for(self.most_bits())
    }

    /// Whether that is a fair prediction of what it takes.
    pub(super) fn is_bounded(self) -> bool {
        matches!(self, Self::Bound(_) | Self::StableOrBound(_))
    }
}

/// Enough images for a modulus of so many bits.
pub(super) fn images_for(bits: f64) -> usize {
    (bits / LEAST_PRIME_BITS).ceil() as usize
}

/// The images that are added to so many before the next test of stability: an eighth, or a few.
pub(super) fn growth(used: usize) -> usize {
    let even_eighth = used / 16 * 2;
    even_eighth.max(used.clamp(2, 4))
}

/// The most images that are added to so many for a proof at `bits` bits, in place of a check.
pub(super) fn spent_on_proof(used: usize, bits: f64) -> usize {
    checks_needed(bits) + used / IMAGES_PER_EXTRA
}
