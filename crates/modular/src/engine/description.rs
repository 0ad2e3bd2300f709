//! The data of a problem as a digest, which tells its stored images from those of any other.
//!
//! All is written as little-endian words of 64 bits into SHA-256. A list starts with its length, so
//! different data of the same form never give the same words. `docs/stored-images.md` has the
//! encoding, which is a promise.

use diagwalk_poly::{BiPoly, Integer, Poly, Rational};
use sha2::{Digest as _, Sha256};

/// A value of SHA-256.
pub(super) type Digest = [u8; 32];

/// Takes in everything that the answer of a lift depends on. See [`Task`](super::Task).
pub struct Description(Sha256);

impl Description {
    pub(super) fn new() -> Self {
        Self(Sha256::new())
    }

    pub(super) fn finish(self) -> Digest {
        self.0.finalize().into()
    }

    /// Adds a word.
    pub fn word(&mut self, word: u64) -> &mut Self {
        self.0.update(word.to_le_bytes());
        self
    }

    /// Adds a count or an index.
    pub fn count(&mut self, count: usize) -> &mut Self {
        self.word(count as u64)
    }

    /// Adds a word with a sign, in two's complement.
    pub fn signed(&mut self, word: i64) -> &mut Self {
        self.word(word as u64)
    }

    /// Adds a list, of which `add` describes one item.
    pub fn list<T>(
        &mut self,
        items: &[T],
        add: impl for<'a> Fn(&'a mut Self, &T) -> &'a mut Self,
    ) -> &mut Self {
        self.count(items.len());
        for item in items {
            add(self, item);
        }
        self
    }

    /// Adds a list of words.
    pub fn words(&mut self, words: &[u64]) -> &mut Self {
        self.list(words, |data, &word| data.word(word))
    }

    /// Adds a name.
    pub fn text(&mut self, text: &str) -> &mut Self {
        self.count(text.len()).0.update(text);
        self
    }

    /// Adds an integer.
    pub fn integer(&mut self, integer: &Integer) -> &mut Self {
        self.word(integer.is_negative().into());
        integer.with_words(|words| {
            self.words(words);
        });
        self
    }

    /// Adds a fraction.
    pub fn rational(&mut self, rational: &Rational) -> &mut Self {
        self.integer(rational.numerator())
            .integer(rational.denominator())
    }

    /// Adds a polynomial.
    pub fn poly(&mut self, poly: &Poly) -> &mut Self {
        self.list(poly.coefficients(), Self::integer)
    }

    /// Adds a list of polynomials.
    pub fn polys(&mut self, polys: &[Poly]) -> &mut Self {
        self.list(polys, Self::poly)
    }

    /// Adds a polynomial in two variables.
    pub fn bipoly(&mut self, poly: &BiPoly) -> &mut Self {
        self.polys(poly.coefficients())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn polynomials_with_the_same_numbers_in_other_places_differ() {
        let texts = [
            "0", "1", "-1", "x", "y", "1 + x", "1 + y", "x + y", "2^64", "1 + 2^64", "-2^64",
        ];
        let mut digests = std::collections::BTreeSet::new();
        for text in texts {
            let mut data = Description::new();
            data.bipoly(&text.parse().unwrap());
            assert!(digests.insert(data.finish()), "{text}");
        }
    }
}
