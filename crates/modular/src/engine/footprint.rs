//! The memory and the disk that a lift takes, and how much of it is done at once.
//!
//! In memory, a lift holds all its images. On the disk, it holds the images of its check at random
//! primes, and beside them either the images that are being computed or one block of rows.

use diagwalk_poly::Control;

use super::file;
use super::pace::{self, GUARD_BITS};
use super::primes::checks_needed;
use super::residue::Residue;

const WORD_BYTES: f64 = 8.0;
/// In memory, a word of an image is kept once as it is, and once in the integers.
pub(super) const BYTES_PER_WORD: f64 = 2.0 * WORD_BYTES;
/// What a row of an image takes beside its words.
const ROW_BYTES: f64 = 64.0;
/// An image that is being computed takes so many times its size.
const IMAGE_COPIES: f64 = 3.0;
/// A batch has at most this many images for each thread, as they are held until it ends.
const IMAGES_PER_THREAD: usize = 4;
/// A row takes so many times the size of its residues: once as those, once as integers, and the
/// rest as two copies of its decimal text, which is 2.4 times as long.
const ROW_COPIES: f64 = 7.0;
/// What each coefficient of a row takes beside that, even one that is 0.
const COEFFICIENT_BYTES: f64 = 64.0;
/// For each thread, a block is to have this many rows, or as many as take this many bytes.
const ROWS_PER_THREAD: f64 = 2.0;
const BLOCK_BYTES_PER_THREAD: f64 = 1e8;

/// Bounds on the answer of an exact lift, from which its needs are predicted.
///
/// ```
/// use diagwalk_modular::engine::Footprint;
/// use diagwalk_poly::Control;
///
/// let size = Footprint { rows: 1e3, length: 1e4, coefficients: 1e7, period: 1.0, bits: 3e4 };
/// assert!(size.memory() > 4e10 && size.disk() > 4e10);
/// assert!(size.memory_with_disk(&Control::new()) < 1e9);
/// ```
#[derive(Debug, Clone, Copy)]
pub struct Footprint {
    /// The number of rows.
    pub rows: f64,
    /// The number of coefficients of the longest.
    pub length: f64,
    /// That of all the rows together.
    pub coefficients: f64,
    /// The rows are to be read as polynomials in x to this power.
    pub period: f64,
    /// The bits of a coefficient.
    pub bits: f64,
}

impl Footprint {
    /// The bytes of memory for a lift that holds all its images.
    pub fn memory(&self) -> f64 {
        BYTES_PER_WORD * self.coefficients * self.primes()
    }

    /// The fewest bytes of memory for [`lift_to_disk`](super::lift_to_disk), and for printing.
    pub fn memory_with_disk(&self, control: &Control) -> f64 {
        let row = row_bytes(self.length, self.period, self.primes());
        self.check_bytes(control) + row.max(IMAGE_COPIES * self.image_bytes())
    }

    /// The bytes of the stored images.
    pub fn disk(&self) -> f64 {
        self.primes() * file::size(self.rows as usize, self.coefficients as usize) as f64
    }

    /// That of an answer with this image, and with coefficients of at most `bits` bits.
    pub(super) fn of(residue: &Residue, bits: f64) -> Self {
        Self {
            rows: residue.rows.len() as f64,
            length: residue.rows.iter().map(Vec::len).max().unwrap_or(0) as f64,
            coefficients: residue.words() as f64,
            period: 1.0,
            bits,
        }
    }

    /// How many images to compute at once.
    pub(super) fn images_at_once(&self, control: &Control) -> usize {
        let fitting = self.spare_bytes(control) / (IMAGE_COPIES * self.image_bytes());
        (fitting as usize).clamp(1, IMAGES_PER_THREAD * rayon::current_num_threads())
    }

    /// The memory for a block, as [`row_bytes`] counts it. More would not be faster.
    pub(super) fn block_bytes(&self, control: &Control) -> f64 {
        let row = row_bytes(self.length, self.period, self.primes());
        let per_thread = BLOCK_BYTES_PER_THREAD.max(ROWS_PER_THREAD * row);
        let wanted = per_thread * rayon::current_num_threads() as f64;
        wanted.min(self.spare_bytes(control))
    }

    fn primes(&self) -> f64 {
        pace::images_for(self.bits + GUARD_BITS) as f64
    }

    fn image_bytes(&self) -> f64 {
        WORD_BYTES * self.coefficients + ROW_BYTES * self.rows
    }

    /// The images at random primes.
    fn check_bytes(&self, control: &Control) -> f64 {
        if control.certify() {
            return 0.0;
        }
        checks_needed(self.bits + GUARD_BITS) as f64 * self.image_bytes()
    }

    fn spare_bytes(&self, control: &Control) -> f64 {
        control.memory_limit() as f64 - self.check_bytes(control)
    }
}

/// The memory to lift a row of this length from so many primes, and to print it.
pub(super) fn row_bytes(length: f64, period: f64, primes: f64) -> f64 {
    length * (ROW_COPIES * WORD_BYTES * primes + COEFFICIENT_BYTES * period)
}
