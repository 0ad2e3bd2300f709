//! The products of matrices of integers in binary splitting, by FLINT or on vector lanes.
//!
//! The lanes transform each entry once for all its products. Their transforms have a power of two
//! of words, so this file also says how many leaves of the tree just fill one.

use diagwalk_lanes::{IntegerProducts, Path};
use diagwalk_poly::matrix::Matrix;
use diagwalk_poly::{Control, Error, Integer, Result};

/// The lanes are used if both factors have an entry of this many bits,
const TRANSFORM_BITS_MIN: u64 = 48 * 64;
/// and up to this many words in all the entries of the product.
const TRANSFORM_WORDS_MAX: usize = 1 << 22;
/// Each thread then holds about this much for each of those words. They may take half the memory.
const BYTES_PER_WORD: usize = 160;
/// The shortest run of leaves that is made to fill a transform has at least this many.
const FILLING_LEAVES_MIN: u64 = 16;

/// What multiplies the matrices of one tree.
pub(crate) struct Products {
    /// `None` on a processor where FLINT's products are faster.
    multiplier: Option<IntegerProducts>,
    /// The words of the largest entry of a product on the lanes, or 0.
    words: usize,
}

impl Products {
    /// For matrices of this order, whose products are expected to stay within `bits` bits.
    pub(crate) fn new(order: usize, bits: f64, control: &Control) -> Self {
        let share = control.memory_limit() as usize / (2 * rayon::current_num_threads());
        let most = TRANSFORM_WORDS_MAX.min(share / BYTES_PER_WORD) / (order * order);
        let wanted = (bits.min(64.0 * most as f64) as usize).div_ceil(64);
        let words = wanted.next_power_of_two().min(1 << most.max(1).ilog2());
        if Path::best() != Path::Ifma || 64 * (words as u64) < 2 * TRANSFORM_BITS_MIN {
            return Self {
                multiplier: None,
                words: 0,
            };
        }
        Self {
            multiplier: Some(IntegerProducts::on(Path::Ifma, words)),
            words,
        }
    }

    /// The bits of the largest entry of a product that the lanes give.
    pub(crate) fn fast_bits(&self) -> f64 {
        64.0 * self.words as f64
    }

    /// The product of two matrices by rows, of which `left` has `inner` columns.
    pub(crate) fn of(&self, left: &Matrix, right: &Matrix, inner: usize) -> Result<Matrix> {
        if let Some(entries) = self.on_lanes(left.entries(), right.entries(), inner) {
            return Ok(Matrix::new(right.entries().len() / inner, entries));
        }
        let mismatch = || Error::Internal("the shapes of two matrices differ".into());
        left.mul(right).ok_or_else(mismatch)
    }

    /// The product of two integers.
    pub(crate) fn of_integers(&self, left: &Integer, right: &Integer) -> Integer {
        let found = self.on_lanes(std::slice::from_ref(left), std::slice::from_ref(right), 1);
        let found = found.and_then(|mut entries| entries.pop());
        found.unwrap_or_else(|| left * right)
    }

    fn on_lanes(&self, left: &[Integer], right: &[Integer], inner: usize) -> Option<Vec<Integer>> {
        if Integer::largest_bits(left).min(Integer::largest_bits(right)) < TRANSFORM_BITS_MIN {
            return None;
        }
        self.multiplier.as_ref()?.product(left, right, inner)
    }
}

/// The most leaves of `leaf_bits` bits, up to `most`, whose product just fills a transform. `None`
/// if so few do not come near to filling one.
pub(crate) fn filling_leaves(leaf_bits: u64, most: usize) -> Option<usize> {
    // Each product can add a few bits, and each factor is rounded up to a word.
    let padded = leaf_bits + 8;
    let least = ((FILLING_LEAVES_MIN * padded).next_power_of_two() / padded) as usize;
    let doublings = (most / least).checked_ilog2()?;
    Some(least << doublings)
}
