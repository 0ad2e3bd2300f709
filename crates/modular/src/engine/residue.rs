//! One image as a lift keeps it: normalized, and with the probes that stand for it.

use diagwalk_poly::field::Field;
use diagwalk_poly::{Integer, Poly};
use rayon::prelude::*;

use super::image::{Rows, Scaling};

/// The number of random sums of coefficients that stand for an image in tests of stability.
pub(super) const PROBES: usize = 5;
/// The constants of the generator of their weights.
const WEIGHT_STEP: u64 = 0x2d35_8dcc_aa6c_78a5;
const WEIGHT_MASK: u64 = 0x8bb8_4b93_962e_acc9;

/// An image with its prime.
pub(super) struct Residue {
    pub(super) field: Field,
    /// If the image is known up to a scalar, its last coefficient is 1.
    pub(super) rows: Rows,
    /// Sums of all the coefficients with fixed small weights. Over the integers they are about as
    /// large as the largest coefficient. An exact image needs only the first, and has 0 for the
    /// rest.
    pub(super) probes: [u64; PROBES],
}

/// The size of an image, compared by rows first. One that is smaller than another is wrong.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Luck {
    rows: usize,
    coefficients: usize,
}

impl Luck {
    /// Exact images are all right, and so are equally lucky.
    pub(super) fn new(rows: usize, coefficients: usize, scaling: Scaling) -> Self {
        match scaling {
            Scaling::Exact => Self::default(),
            Scaling::UpToScalar => Self { rows, coefficients },
        }
    }

    /// The number of rows of an image up to a scalar.
    pub(super) fn rows(self) -> usize {
        self.rows
    }
}

impl Residue {
    /// An image without its rows, which serves only in tests of stability.
    pub(super) fn of_probes(field: &Field, probes: [u64; PROBES]) -> Self {
        Self {
            field: *field,
            rows: Rows::new(),
            probes,
        }
    }

    /// `None` if the image has to be normalized and does not end in a unit.
    pub(super) fn new(field: &Field, mut rows: Rows, scaling: Scaling) -> Option<Self> {
        if scaling == Scaling::UpToScalar {
            let last = *rows.last()?.last()?;
            let scale = field.multiplier(field.inv(last)?);
            for row in &mut rows {
                for coefficient in row {
                    *coefficient = field.mul_by(*coefficient, scale);
                }
            }
        }
        let probes = match scaling {
            Scaling::Exact => probes::<1>(field, &rows),
            Scaling::UpToScalar => probes::<PROBES>(field, &rows),
        };
        Some(Self {
            field: *field,
            probes,
            rows,
        })
    }

    /// The binary logarithm of the prime.
    pub(super) fn bits(&self) -> f64 {
        (self.field.modulus() as f64).log2()
    }

    /// The number of coefficients.
    pub(super) fn words(&self) -> usize {
        self.rows.iter().map(Vec::len).sum()
    }

    /// Whether every coefficient is 0.
    pub(super) fn is_zero(&self) -> bool {
        self.rows.iter().flatten().all(|&residue| residue == 0)
    }

    pub(super) fn luck(&self, scaling: Scaling) -> Luck {
        Luck::new(self.rows.len(), self.words(), scaling)
    }

    /// Whether this is an image of `candidate`.
    pub(super) fn matches(&self, candidate: &[Poly], scaling: Scaling) -> bool {
        let scale = match (scaling, candidate.last()) {
            (Scaling::Exact, _) => 1,
            (Scaling::UpToScalar, Some(last)) => self.field.integer(last.leading()),
            (Scaling::UpToScalar, None) => return false,
        };
        if scale == 0 || candidate.len() != self.rows.len() {
            return false;
        }
        self.matches_from(0, candidate, scale)
    }

    /// Whether `scale` times the rows from the `first` on are images of these.
    pub(super) fn matches_from(&self, first: usize, exact: &[Poly], scale: u64) -> bool {
        let Some(rows) = self.rows.get(first..first + exact.len()) else {
            return false;
        };
        let pairs = exact.par_iter().zip(rows);
        pairs.all(|(exact, row)| row_matches(&self.field, exact, row, scale))
    }
}

/// The product of the primes.
pub(super) fn modulus(residues: &[Residue]) -> Integer {
    let mut product = Integer::one();
    for residue in residues {
        product *= &residue.field.modulus().into();
    }
    product
}

/// Whether the reduction of `exact` is `scale` times `row`.
fn row_matches(field: &Field, exact: &Poly, row: &[u64], scale: u64) -> bool {
    for i in 0..row.len().max(exact.coefficients().len()) {
        let expected = field.mul(row.get(i).copied().unwrap_or(0), scale);
        if field.integer(exact.coefficient(i)) != expected {
            return false;
        }
    }
    true
}

/// One step of the generator wyrand. Probes are stored, so their weights cannot follow the releases
/// of a library.
fn next_weights(state: &mut u64) -> u64 {
    *state = state.wrapping_add(WEIGHT_STEP);
    let product = u128::from(*state) * u128::from(*state ^ WEIGHT_MASK);
    product as u64 ^ (product >> 64) as u64
}

/// The first `COUNT` probes. The weights are from 1 to 256, and depend only on the place of a
/// coefficient.
fn probes<const COUNT: usize>(field: &Field, rows: &Rows) -> [u64; PROBES] {
    let mut sums = [0u128; PROBES];
    for (j, row) in rows.iter().enumerate() {
        let mut state = j as u64;
        for &coefficient in row {
            let weights = next_weights(&mut state).to_le_bytes();
            for (sum, weight) in sums[..COUNT].iter_mut().zip(weights) {
                *sum += u128::from(coefficient) * (u128::from(weight) + 1);
            }
        }
    }
    sums.map(|sum| (sum % u128::from(field.modulus())) as u64)
}
