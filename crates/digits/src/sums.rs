//! Sums of products of small residues. They are held in 16 bits, and summed in 32 with few
//! reductions, so that the compiler puts the loops on vectors.

use diagwalk_poly::field::Field;

/// A residue, from 0 up.
pub(crate) type Small = i16;

/// Whether the modulus is a prime below 2^15, as this crate requires. The table of a larger one
/// would have over 10^9 entries.
///
/// ```
/// use diagwalk_poly::field::Field;
///
/// assert!(diagwalk_digits::suits(&Field::new(199)?));
/// assert!(!diagwalk_digits::suits(&Field::mersenne()));
/// # Ok::<(), diagwalk_poly::Error>(())
/// ```
pub fn suits(field: &Field) -> bool {
    field.modulus() == field.prime() && field.prime() <= Small::MAX as u64
}

/// A prime that [`suits`].
#[derive(Clone, Copy)]
pub(crate) struct Modulus {
    prime: u32,
    /// ⌊2^32 / p⌋.
    reciprocal: u32,
    lazy: usize,
}

impl Modulus {
    pub(crate) fn new(field: &Field) -> Self {
        let prime = field.prime() as u32;
        Self {
            prime,
            reciprocal: ((1 << 32) / field.prime()) as u32,
            lazy: ((i32::MAX as u32 - prime) / (prime - 1).pow(2)) as usize,
        }
    }

    /// So many products can be added to a residue before it must be reduced.
    pub(crate) fn lazy(self) -> usize {
        self.lazy
    }

    /// The residue of a sum, by Barrett's method.
    #[inline]
    pub(crate) fn reduce(self, sum: i32) -> Small {
        self.finish(self.nearly_reduce(sum))
    }

    /// The first half of that, which leaves a number below twice the prime.
    #[inline]
    pub(crate) fn nearly_reduce(self, sum: i32) -> i32 {
        let sum = sum as u32;
        let quotient = ((u64::from(sum) * u64::from(self.reciprocal)) >> 32) as u32;
        (sum - quotient * self.prime) as i32
    }

    /// The second half.
    #[inline]
    pub(crate) fn finish(self, rest: i32) -> Small {
        let rest = rest as u32;
        rest.min(rest.wrapping_sub(self.prime)) as Small
    }

    /// The sum of `a[i] * b[i]` over the shorter length.
    #[inline]
    pub(crate) fn dot(self, a: &[Small], b: &[Small]) -> Small {
        let mut residue = 0;
        for (a, b) in a.chunks(self.lazy).zip(b.chunks(self.lazy)) {
            let products = a.iter().zip(b).map(|(&a, &b)| i32::from(a) * i32::from(b));
            residue = self.reduce(i32::from(residue) + products.sum::<i32>());
        }
        residue
    }
}

/// A vector to which multiples of others are added.
pub(crate) struct Accumulator {
    modulus: Modulus,
    sums: Vec<i32>,
    /// The number of additions since the sums were last reduced.
    pending: usize,
}

impl Accumulator {
    /// With `length` zeros.
    pub(crate) fn new(modulus: Modulus, length: usize) -> Self {
        Self {
            modulus,
            sums: vec![0; length],
            pending: 0,
        }
    }

    /// Adds `factor` times the values, from the place `start` on.
    #[inline]
    pub(crate) fn add(&mut self, start: usize, values: &[Small], factor: Small) {
        if self.pending == self.modulus.lazy {
            for sum in &mut self.sums {
                *sum = self.modulus.reduce(*sum).into();
            }
            self.pending = 0;
        }
        self.pending += 1;
        for (sum, &value) in self.sums[start..].iter_mut().zip(values) {
            *sum += i32::from(value) * i32::from(factor);
        }
    }

    /// Appends the residues in a range that holds all that was added, and returns to 0.
    pub(crate) fn drain(&mut self, places: std::ops::Range<usize>, out: &mut Vec<Small>) {
        let sums = &mut self.sums[places];
        out.extend(sums.iter().map(|&sum| self.modulus.reduce(sum)));
        sums.fill(0);
        self.pending = 0;
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn long_sums_of_the_largest_residues_do_not_overflow() {
        const TERMS: usize = 60_000;
        for prime in [2, 199, 2003, 32749] {
            let modulus = Modulus::new(&Field::new(prime).unwrap());
            let minus_one = (prime - 1) as Small;
            let expected = (TERMS % prime as usize) as Small;
            let largest = vec![minus_one; TERMS];
            assert_eq!(modulus.dot(&largest, &largest), expected);

            let mut sums = Accumulator::new(modulus, 3);
            for _ in 0..TERMS {
                sums.add(1, &[minus_one], minus_one);
            }
            let mut residues = Vec::new();
            sums.drain(0..3, &mut residues);
            assert_eq!(residues, [0, expected, 0]);
        }
    }
}
