//! Rational reconstruction of a vector whose entries share a denominator.

use super::SPARE_BITS;
use super::images::{Images, PROBES};
use crate::{Integer, Poly, Result};

/// The denominator of a fraction that is `residue` modulo `modulus` with bits to spare: the
/// first quotient in Euclid's algorithm that is too large for chance shows it.
fn denominator(residue: &Integer, modulus: &Integer) -> Option<Integer> {
    let (mut a, mut b) = (modulus.clone(), residue.modulo(modulus));
    let (mut u, mut v) = (Integer::default(), Integer::one());
    while a.bits() > SPARE_BITS {
        if a.bits() > b.bits() + SPARE_BITS {
            return Some(v).filter(|v| v.gcd(modulus).is_one());
        }
        let (quotient, remainder) = a.div_rem(&b).ok()?;
        u.add_product(&quotient, &v);
        (a, b, u, v) = (b, remainder, v, u);
    }
    None
}

/// The primitive vector that is proportional to the images, which end in 1, if it is stable.
pub(super) fn primitive_vector(images: &Images) -> Result<Option<Vec<Poly>>> {
    let modulus = images.modulus();
    let mut common = Integer::one();
    let absorb = |common: &mut Integer, residue: &Integer| {
        *common *= &denominator(&(residue * common), &modulus)?;
        (common.bits() + SPARE_BITS < modulus.bits()).then_some(())
    };
    // Coefficients next to the last are about as small as it is, and give most of the
    // denominator from fewer primes than a large one would.
    let last = |rows: &[Vec<u64>], back: usize| rows.iter().flatten().rev().nth(back).copied().unwrap_or(0);
    let neighbours = (1..=2).map(|back| images.lift_one(|residue| last(&residue.rows, back)));
    let mut samples = neighbours.chain((0..PROBES).map(|index| images.probe(index)));
    if samples.any(|sample| absorb(&mut common, &sample).is_none()) {
        return Ok(None);
    }
    loop {
        let rows = images.combine(Some(&common))?;
        let mut entries = rows.iter().flat_map(Poly::coefficients);
        let Some(large) = entries.find(|c| c.bits() + SPARE_BITS / 2 >= modulus.bits()) else {
            let content = rows
                .iter()
                .rev()
                .flat_map(Poly::coefficients)
                .fold(Integer::default(), |g, c| if g.is_one() { g } else { g.gcd(c) });
            return Ok(Some(if content.is_one() {
                rows
            } else {
                rows.iter().map(|row| row.unscale(&content)).collect()
            }));
        };
        // The samples missed a factor of the denominator.
        match denominator(large, &modulus) {
            Some(factor) if !factor.is_one() && common.bits() + factor.bits() < modulus.bits() => common *= &factor,
            _ => return Ok(None),
        }
    }
}
