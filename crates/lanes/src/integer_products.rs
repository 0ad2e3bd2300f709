//! Products of matrices of large integers, in which each entry is transformed only once.
//!
//! An integer is a polynomial in x = 2^64, and the product is found modulo three primes. Eight
//! consecutive words fill a lane, so the transform is in x⁸, and leaves a product modulo x⁸ - ω at
//! each point ω. The sums of a matrix product are taken there.
//!
//! The paper does not have this. Two r × r matrices with entries of n words take 3r² transforms of
//! O(n log n) operations for each prime, where r³ separate products would take 3r³.

use diagwalk_poly::Integer;
use diagwalk_poly::field::Field;

use crate::convolver::HELPER_PRIMES;
use crate::kernels::TWISTED_TERMS_MAX;
use crate::lane::{Lane, WIDTH};
use crate::lanes::Lanes;
use crate::path::Path;
use crate::transform::{MIN_SIZE, Transform};

/// The shortest transform has this many words.
const WORDS_MIN: usize = MIN_SIZE * WIDTH;
/// A signed sum of this many products of words stays well within the product of the primes, which
/// is about 2^150.
const SUMMED_PRODUCTS_MAX: usize = 1 << 20;

/// The tables for products of a bounded size.
///
/// ```
/// use diagwalk_lanes::{IntegerProducts, Path};
/// use diagwalk_poly::Integer;
///
/// let multiplier = IntegerProducts::on(Path::best(), 100);
/// let row = [1, -2].map(Integer::from);
/// let column = [3, 4].map(Integer::from);
/// assert_eq!(multiplier.product(&row, &column, 2), Some(vec![Integer::from(-5)]));
/// ```
pub struct IntegerProducts {
    /// One for each helper prime. They serve every smaller size too.
    transforms: Vec<Transform>,
    /// The words of the longest transform.
    capacity: usize,
}

/// An entry, as the transforms read it.
struct Operand {
    words: Vec<Lane>,
    is_negative: bool,
}

impl Operand {
    fn new(value: &Integer) -> Self {
        Self {
            words: value.with_words(|words| Lane::pack(words, 0)),
            is_negative: value.is_negative(),
        }
    }

    /// Appends its values at `points` points.
    fn transform(&self, transform: &Transform, points: usize, out: &mut Vec<Lane>) {
        let lanes = &transform.lanes;
        let field = lanes.field();
        let start = out.len();
        out.resize(start + points, Lane::ZERO);
        let values = &mut out[start..];
        lanes.reduce_words(values, &self.words, field.multiplier(1 << 32));
        if self.is_negative {
            lanes.scale(&mut values[..self.words.len()], &Lane::splat(field.neg(1)));
        }
        transform.forward(values);
    }
}

impl IntegerProducts {
    /// For products of entries that have up to `words` words together, as far as the primes allow.
    pub fn on(path: Path, words: usize) -> Self {
        let capacity = words
            .clamp(WORDS_MIN, SUMMED_PRODUCTS_MAX)
            .next_power_of_two();
        let transform = |prime| {
            let lanes = Lanes::on(&Field::new(prime).ok()?, path);
            Transform::new(&lanes, capacity / WIDTH)
        };
        Self {
            transforms: HELPER_PRIMES.into_iter().filter_map(transform).collect(),
            capacity,
        }
    }

    /// The product of two matrices, by rows, where `left` has `inner` columns and `right` as many
    /// rows. `None` if the shapes do not agree, or the entries are too large for the tables.
    pub fn product(
        &self,
        left: &[Integer],
        right: &[Integer],
        inner: usize,
    ) -> Option<Vec<Integer>> {
        let fits = |entries: &[Integer]| !entries.is_empty() && entries.len().is_multiple_of(inner);
        if !fits(left) || !fits(right) || inner > TWISTED_TERMS_MAX {
            return None;
        }
        let length = most_words(left) + most_words(right);
        let summed = inner * most_words(left).min(most_words(right));
        if length > self.capacity || summed > SUMMED_PRODUCTS_MAX {
            return None;
        }
        let points = length.max(WORDS_MIN).next_power_of_two() / WIDTH;
        let left: Vec<Operand> = left.iter().map(Operand::new).collect();
        let right: Vec<Operand> = right.iter().map(Operand::new).collect();
        let image = |transform| image(transform, &left, &right, inner, points);
        let mut images: Vec<Vec<Lane>> = self.transforms.iter().map(image).collect();
        let [low, middle, high] = &mut images[..] else {
            return None;
        };
        let entries = low.chunks_mut(points).zip(middle.chunks_mut(points));
        let used = length.div_ceil(WIDTH);
        let mut product = Vec::new();
        for ((low, middle), high) in entries.zip(high.chunks_mut(points)) {
            let mut digits = [&mut low[..used], &mut middle[..used], &mut high[..used]];
            self.find_digits(&mut digits, points);
            product.push(assemble(&digits));
        }
        Some(product)
    }

    /// Garner's algorithm. It replaces the residues of `points` times each coefficient by the
    /// digits for which that coefficient is d₀ + q₀ d₁ + q₀ q₁ d₂, modulo the product of the
    /// primes.
    fn find_digits(&self, digits: &mut [&mut [Lane]; 3], points: usize) {
        for (index, transform) in self.transforms.iter().enumerate() {
            let lanes = &transform.lanes;
            let field = lanes.field();
            let (known, rest) = digits.split_at_mut(index);
            let radix = |count: usize| {
                let primes = HELPER_PRIMES[..count].iter();
                primes.fold(1, |product, &prime| field.mul(product, prime))
            };
            let divisor = field.mul(radix(index), points as u64);
            let inverse = field.inv(divisor).unwrap_or_default();
            lanes.scale(rest[0], &Lane::splat(inverse));
            let factor = field.neg(field.mul(inverse, points as u64));
            for (place, digit) in known.iter().enumerate() {
                lanes.add_scaled(
                    rest[0],
                    digit,
                    &Lane::splat(field.mul(factor, radix(place))),
                );
            }
        }
    }
}

fn most_words(entries: &[Integer]) -> usize {
    let bits = Integer::largest_bits(entries);
    bits.div_ceil(64) as usize
}

/// The coefficients of each entry of the product modulo one prime, times the number of `points`.
fn image(
    transform: &Transform,
    left: &[Operand],
    right: &[Operand],
    inner: usize,
    points: usize,
) -> Vec<Lane> {
    let columns = right.len() / inner;
    let mut values = Vec::with_capacity(inner * points);
    let mut unwrapped = Vec::with_capacity(right.len() * points);
    for entry in right {
        values.clear();
        entry.transform(transform, points, &mut values);
        transform.unwrap_packed(&mut unwrapped, &values);
    }
    let mut product = Vec::with_capacity(left.len() / inner * columns * points);
    for row in left.chunks(inner) {
        values.clear();
        for entry in row {
            entry.transform(transform, points, &mut values);
        }
        for column in 0..columns {
            let facing = unwrapped.chunks(points).skip(column).step_by(columns);
            let pairs: Vec<_> = values.chunks(points).zip(facing).collect();
            let start = product.len();
            transform.lanes.twisted_sums(&mut product, &pairs, points);
            transform.backward(&mut product[start..]);
        }
    }
    product
}

/// The integer whose coefficients in base 2^64 have these digits, of which the last is signed.
fn assemble(digits: &[&mut [Lane]; 3]) -> Integer {
    let [q0, q1, q2] = HELPER_PRIMES;
    let [low, middle, high] = digits.each_ref().map(|digit| Lane::words(digit));
    let mut words = Vec::with_capacity(low.len() + 2);
    let mut carry = 0i128;
    words.extend(low.iter().zip(middle).zip(high).map(|((&d0, &d1), &d2)| {
        let signed = d2 as i64 - if d2 > q2 / 2 { q2 as i64 } else { 0 };
        let upper = i128::from(signed) * i128::from(q1 as i64) + i128::from(d1);
        let lower = u128::from(upper as u64) * u128::from(q0) + u128::from(d0);
        let sum = lower as i128 + carry;
        carry = (sum >> 64) + i128::from((upper >> 64) as i64) * i128::from(q0 as i64);
        sum as u64
    }));
    words.extend([carry as u64, (carry >> 64) as u64]);
    Integer::from_signed_words(&words)
}
