//! The values that the parameters take.
//!
//! At the point (j₁, …, j_k) of a grid, parameter i is mᵢ + jᵢ + rᵢ/q. The values are small, since
//! operators are computed over Q at each point, and the same for every prime, so that they are
//! computed once. Their fractional parts keep them and their small combinations from being
//! integers. Each attempt has a grid of its own, which depends on nothing else.

use std::hash::{BuildHasher, RandomState};
use std::ops::Range;

use diagwalk_poly::{Integer, Rational};

use crate::values::{Parameters, Values};

/// The prime q of each attempt.
const DENOMINATORS: [u64; 4] = [4093, 4099, 8191, 16381];
/// The number of attempts.
pub(crate) const ATTEMPTS: usize = DENOMINATORS.len();
/// Where the mᵢ are.
const OFFSETS: Range<u64> = 1000..2000;
/// Where the coordinates of a point in general position are.
const SCATTER: Range<usize> = 1..1000;
/// A random value is one of at least 2 to this power.
const RANDOM_BITS: usize = 128;
/// From one parameter to the next, the sizes of random values differ by this many bits.
const STAGGER_BITS: usize = 8;
/// The number of probes,
const PROBES: usize = 10;
/// whose values are those at the origin over at most 2 to this power.
const MAX_SHRINKING_BITS: usize = 20;

/// The coordinates of a point of a grid, or the exponents of a monomial.
pub(crate) type Point = Vec<usize>;

/// The points of one attempt.
pub(crate) struct Grid {
    parameters: Parameters,
    attempt: usize,
    offsets: Vec<u64>,
    remainders: Vec<u64>,
}

impl Grid {
    pub(crate) fn new(parameters: &Parameters, attempt: usize) -> Self {
        let denominator = DENOMINATORS[attempt];
        let mut random = fastrand::Rng::with_seed(denominator);
        let count = parameters.count();
        let mut remainders = Vec::new();
        while remainders.len() < count {
            let remainder = random.u64(denominator / 16..denominator);
            if !remainders.contains(&remainder) {
                remainders.push(remainder);
            }
        }
        Self {
            parameters: parameters.clone(),
            attempt,
            offsets: (0..count).map(|_| random.u64(OFFSETS)).collect(),
            remainders,
        }
    }

    pub(crate) fn attempt(&self) -> usize {
        self.attempt
    }

    /// The point (0, …, 0).
    pub(crate) fn origin(&self) -> Point {
        vec![0; self.parameters.count()]
    }

    /// One of a sequence of points in general position.
    pub(crate) fn scattered(&self, number: usize) -> Point {
        let mut random = fastrand::Rng::with_seed((ATTEMPTS * number + self.attempt) as u64);
        self.offsets.iter().map(|_| random.usize(SCATTER)).collect()
    }

    pub(crate) fn values(&self, point: &[usize]) -> Values {
        let wholes = self.offsets.iter().zip(point);
        self.with_integer_parts(wholes.map(|(&offset, &j)| Integer::from(offset + j as u64)))
    }

    /// Two choices of large values, seeded by the operating system. The first parameter is by far
    /// the largest in one and the smallest in the other. So the two disagree about a square root
    /// whose sign depends on which parameter is larger.
    pub(crate) fn random_values(&self) -> [Values; 2] {
        let count = self.parameters.count();
        let draw = |rank: usize| {
            let high = Integer::from(2).pow(RANDOM_BITS + STAGGER_BITS * rank);
            let words = [(); RANDOM_BITS / 64].map(|()| RandomState::new().hash_one(0));
            &high + &Integer::from_words(&words)
        };
        [
            self.with_integer_parts((0..count).rev().map(draw)),
            self.with_integer_parts((0..count).map(draw)),
        ]
    }

    /// Values of many sizes, from those that are all tiny on. A square root is taken to be
    /// positive, so one whose sign depends on the values shows at some of these.
    pub(crate) fn probes(&self) -> Vec<Values> {
        let mut random = fastrand::Rng::with_seed(PROBES as u64);
        let origin = self.values(&self.origin());
        let mut probes = Vec::new();
        for number in 0..PROBES {
            let mut shrink = |value: &Rational| {
                let bits = match number {
                    0 => MAX_SHRINKING_BITS,
                    _ => random.usize(..MAX_SHRINKING_BITS),
                };
                let denominator = value.denominator() * &Integer::from(2).pow(bits);
                Rational::new(value.numerator(), &denominator)
                    .expect("a product of primes is not 0")
            };
            let numbers = origin.numbers().iter().map(&mut shrink).collect();
            probes.push(Values::new(&self.parameters, numbers));
        }
        probes
    }

    fn with_integer_parts(&self, wholes: impl Iterator<Item = Integer>) -> Values {
        let denominator = Integer::from(DENOMINATORS[self.attempt]);
        let mut numbers = Vec::new();
        for (whole, &remainder) in wholes.zip(&self.remainders) {
            let numerator = &(&whole * &denominator) + &Integer::from(remainder);
            numbers.push(Rational::new(&numerator, &denominator).expect("a prime is not 0"));
        }
        Values::new(&self.parameters, numbers)
    }
}
