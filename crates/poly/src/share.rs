//! The share of the images that one run computes. This module is shared among the diagwalk crates,
//! and can change in any release.

use crate::{Error, Result};

/// One of several shares, which take the primes of a lift in turn.
///
/// ```
/// let second = diagwalk_poly::share::Share::new(2, 3)?;
/// assert_eq!(second.positions().take(3).collect::<Vec<_>>(), [1, 4, 7]);
/// assert!(second.has(4) && !second.has(5));
/// # Ok::<(), diagwalk_poly::Error>(())
/// ```
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Share {
    index: usize,
    count: usize,
}

impl Share {
    /// The share with this index, from 1 to `count`.
    ///
    /// # Errors
    /// If the index is outside that range.
    pub fn new(index: usize, count: usize) -> Result<Self> {
        if index == 0 || index > count {
            return Err(Error::Invalid(format!(
                "there is no part {index}/{count}: in I/N, the index I goes from 1 to N"
            )));
        }
        Ok(Self { index, count })
    }

    /// The number of shares.
    pub fn count(self) -> usize {
        self.count
    }

    /// The places of its primes in the sequence of a lift, which are counted from 0.
    pub fn positions(self) -> impl Iterator<Item = usize> {
        (self.index - 1..usize::MAX).step_by(self.count)
    }

    /// Whether it has the prime at this place.
    pub fn has(self, position: usize) -> bool {
        position % self.count == self.index - 1
    }
}
