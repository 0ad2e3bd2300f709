//! Rational reconstruction of a vector whose entries share a denominator.
//!
//! One fraction needs a modulus of twice its size. For k fractions r with one denominator q, the
//! vector (q, qr) stands out in the lattice of all (x, xr mod M) once M has 1 + 1/k times its size.
//! The fractions here are the probes of the images, and a reduced basis of their lattice is kept up
//! as primes arrive.
//!
//! The paper does not have it. The lattice has a fixed dimension, so n primes cost O(n) reductions
//! of a nearly reduced basis with entries of O(n) words, whatever the length of the vector.

use diagwalk_poly::field::Field;
use diagwalk_poly::matrix::Matrix;
use diagwalk_poly::{Control, Integer, Poly, Result};

use super::integers::combine;
use super::residue::{PROBES, Residue, modulus};

/// A value counts as stable when the modulus has this many bits to spare.
pub(super) const SPARE_BITS: u64 = 40;
/// Each single coefficient needs this many.
const COEFFICIENT_SPARE_BITS: u64 = SPARE_BITS / 2;
/// The basis is reduced after this many new primes.
const PRIMES_PER_REDUCTION: usize = 4;
/// One coordinate for the denominator, and one for each probe.
const DIMENSION: usize = PROBES + 1;

/// The vectors that are multiples of (1, r) modulo each prime so far, where r has the probes.
pub(super) struct Lattice {
    /// A square matrix, by rows.
    basis: Vec<Integer>,
    /// The primes taken in so far.
    primes: Vec<u64>,
}

impl Lattice {
    /// The lattice of all integer vectors.
    pub(super) fn new() -> Self {
        let mut basis = vec![Integer::default(); DIMENSION * DIMENSION];
        for i in 0..DIMENSION {
            basis[i * DIMENSION + i] = Integer::one();
        }
        Self {
            basis,
            primes: Vec::new(),
        }
    }

    /// The primitive vector that is proportional to the images, which end in 1, if it is stable.
    ///
    /// The images extend those of the last call, or else begin with another prime.
    pub(super) fn primitive_vector(
        &mut self,
        residues: &[Residue],
        control: &Control,
    ) -> Result<Option<Vec<Poly>>> {
        let Some(mut denominator) = self.denominator(residues) else {
            return Ok(None);
        };
        let modulus = modulus(residues);
        let is_large = |c: &&Integer| c.bits() + COEFFICIENT_SPARE_BITS >= modulus.bits();
        while denominator.gcd(&modulus).is_one() && denominator.bits() < modulus.bits() {
            let rows = combine(residues, Some(&denominator), control)?;
            let Some(large) = rows.iter().flat_map(Poly::coefficients).find(is_large) else {
                return Ok(Some(without_content(rows)));
            };
            // The probes all missed a small factor of the denominator.
            let Some(factor) = small_denominator(large, &modulus) else {
                break;
            };
            denominator *= &factor;
        }
        Ok(None)
    }

    /// About the bits of the largest entry of that vector, from the probes alone.
    pub(super) fn stable_bits(&mut self, residues: &[Residue]) -> Option<u64> {
        self.denominator(residues)?;
        Some(Integer::largest_bits(&self.basis[..DIMENSION]))
    }

    /// The first entry of the shortest vector, if that is too far ahead of the next for chance.
    fn denominator(&mut self, residues: &[Residue]) -> Option<Integer> {
        let first_prime = residues.first().map(|first| first.field.modulus());
        if self.primes.first().copied() != first_prime {
            *self = Self::new();
        }
        for group in residues[self.primes.len()..].chunks(PRIMES_PER_REDUCTION) {
            for residue in group {
                self.restrict(residue)?;
            }
            self.basis = Matrix::new(DIMENSION, std::mem::take(&mut self.basis)).reduced();
        }
        let mut sizes = self.basis.chunks(DIMENSION).map(Integer::largest_bits);
        let shortest = sizes.next()?;
        let runner_up = sizes.min()?;
        (shortest + SPARE_BITS < runner_up).then(|| self.basis[0].abs())
    }

    /// Keeps the vectors that are also multiples of (1, r) modulo one more prime.
    ///
    /// One vector of the basis gives way to such a multiple, and the others are multiplied by the
    /// prime.
    fn restrict(&mut self, residue: &Residue) -> Option<()> {
        let field = &residue.field;
        let coordinates = self.coordinates(residue)?;
        let replaced = coordinates.iter().rposition(|&c| c != 0)?;
        let inverse = field.inv(coordinates[replaced])?;
        let prime = Integer::from(field.modulus());
        let mut multiple = vec![Integer::default(); DIMENSION];
        for (row, coordinate) in self.basis.chunks_mut(DIMENSION).zip(coordinates) {
            let weight = Integer::from(field.mul(coordinate, inverse));
            for (sum, entry) in multiple.iter_mut().zip(row) {
                sum.add_product(entry, &weight);
                *entry *= &prime;
            }
        }
        self.basis[replaced * DIMENSION..][..DIMENSION].clone_from_slice(&multiple);
        self.primes.push(field.modulus());
        Some(())
    }

    /// The coordinates of (1, r) in the basis, modulo the residue's prime.
    fn coordinates(&self, residue: &Residue) -> Option<[u64; DIMENSION]> {
        let field = &residue.field;
        let mut system = [[0; DIMENSION + 1]; DIMENSION];
        for (column, equation) in system.iter_mut().enumerate() {
            for (row, vector) in self.basis.chunks(DIMENSION).enumerate() {
                equation[row] = field.integer(&vector[column]);
            }
            equation[DIMENSION] = match column {
                0 => 1,
                _ => residue.probes[column - 1],
            };
        }
        solve(field, system)
    }
}

/// The solution of a square system, if it is unique, by Gauss–Jordan elimination. Each equation
/// ends in its right-hand side.
fn solve(field: &Field, mut system: [[u64; DIMENSION + 1]; DIMENSION]) -> Option<[u64; DIMENSION]> {
    for k in 0..DIMENSION {
        let pivot = (k..DIMENSION).find(|&i| system[i][k] != 0)?;
        let inverse = field.inv(system[pivot][k])?;
        let scaled = system[pivot].map(|entry| field.mul(entry, inverse));
        system.swap(k, pivot);
        for equation in &mut system {
            let factor = equation[k];
            for (entry, &subtracted) in equation.iter_mut().zip(&scaled) {
                *entry = field.sub(*entry, field.mul(factor, subtracted));
            }
        }
        system[k] = scaled;
    }
    Some(system.map(|equation| equation[DIMENSION]))
}

/// The polynomials, divided by the gcd of all their coefficients.
fn without_content(rows: Vec<Poly>) -> Vec<Poly> {
    let content = Integer::gcd_of(rows.iter().rev().flat_map(Poly::coefficients));
    if content.is_one() {
        return rows;
    }
    rows.iter().map(|row| row.unscale(&content)).collect()
}

/// The denominator, above 1, of a fraction that is `residue` modulo `modulus` with bits to spare:
/// the first quotient in Euclid's algorithm that is too large for chance shows it.
fn small_denominator(residue: &Integer, modulus: &Integer) -> Option<Integer> {
    // Up to sign, each remainder is the residue times the denominator that goes with it.
    let mut previous = modulus.clone();
    let mut previous_denominator = Integer::default();
    let mut remainder = residue.modulo(modulus);
    let mut denominator = Integer::one();
    while previous.bits() <= remainder.bits() + COEFFICIENT_SPARE_BITS || denominator.is_one() {
        let (quotient, next) = previous.div_rem(&remainder).ok()?;
        previous = std::mem::replace(&mut remainder, next);
        previous_denominator.add_product(&quotient, &denominator);
        std::mem::swap(&mut previous_denominator, &mut denominator);
    }
    if remainder.is_zero() {
        return None;
    }
    Some(denominator)
}
