//! The loops, each written once and compiled for every instruction set.

use super::backend::{Backend, LAZY_TERMS, Portable};
use super::{Lane, Lanes, Path, WIDTH};
#[cfg(target_arch = "x86_64")]
use super::{avx2::Avx2, ifma::Ifma};
use crate::modular::Multiplier;

/// A transform finishes blocks of this many lanes, which fit the first-level cache, one by one.
const CACHE_BLOCK: usize = 256;

/// Makes each function a method of [`Lanes`]; its first parameter is the backend.
macro_rules! kernels {
    ($($(#[$doc:meta])* $vis:vis fn $name:ident($b:ident $(, $arg:ident: $type:ty)*) $(-> $out:ty)? $body:block)*) => {
        impl Lanes {$(
            $(#[$doc])*
            #[inline]
            $vis fn $name(&self $(, $arg: $type)*) $(-> $out)? {
                #[inline(always)]
                fn generic<B: Backend>($b: B $(, $arg: $type)*) $(-> $out)? $body
                #[cfg(target_arch = "x86_64")]
                #[target_feature(enable = "avx512f,avx512ifma")]
                fn ifma(lanes: &Lanes $(, $arg: $type)*) $(-> $out)? {
                    generic(Ifma::new(lanes) $(, $arg)*)
                }
                #[cfg(target_arch = "x86_64")]
                #[target_feature(enable = "avx2,fma")]
                fn avx2(lanes: &Lanes $(, $arg: $type)*) $(-> $out)? {
                    generic(Avx2::new(lanes) $(, $arg)*)
                }
                fn portable(lanes: &Lanes $(, $arg: $type)*) $(-> $out)? {
                    generic(Portable::new(lanes) $(, $arg)*)
                }
                match self.path {
                    // SAFETY: `Lanes` holds only a path that the processor has.
                    #[cfg(target_arch = "x86_64")]
                    Path::Ifma => unsafe { ifma(self $(, $arg)*) },
                    // SAFETY: as above.
                    #[cfg(target_arch = "x86_64")]
                    Path::Avx2 => unsafe { avx2(self $(, $arg)*) },
                    _ => portable(self $(, $arg)*),
                }
            }
        )*}
    };
}

/// The sum of the products of any number of pairs.
#[inline(always)]
fn sum_all<B: Backend>(b: B, count: usize, pair: impl Fn(usize) -> ([u64; WIDTH], [u64; WIDTH]) + Copy) -> Lane {
    let mut sum = b.splat(0);
    for start in (0..count).step_by(LAZY_TERMS) {
        sum = b.add(sum, b.sum_pairs(LAZY_TERMS.min(count - start), move |i| pair(start + i)));
    }
    Lane(b.store(sum))
}

/// One level of a transform on blocks of `2 * half` lanes, one twiddle for each.
#[inline(always)]
fn butterflies<B: Backend, const FORWARD: bool>(b: B, data: &mut [Lane], half: usize, twiddles: &[Multiplier]) {
    for (block, &twiddle) in data.chunks_exact_mut(2 * half).zip(twiddles) {
        let factor = b.factor(twiddle);
        let (low, high) = block.split_at_mut(half);
        for (x, y) in low.iter_mut().zip(high) {
            let (u, v) = (b.load(&x.0), b.load(&y.0));
            let v = if FORWARD { b.mul_by(v, factor) } else { v };
            x.0 = b.store(b.add(u, v));
            y.0 = b.store(if FORWARD { b.sub(u, v) } else { b.mul_by(b.sub(u, v), factor) });
        }
    }
}

kernels! {
    pub fn add(b, x: &Lane, y: &Lane) -> Lane {
        Lane(b.store(b.add(b.load(&x.0), b.load(&y.0))))
    }

    pub fn sub(b, x: &Lane, y: &Lane) -> Lane {
        Lane(b.store(b.sub(b.load(&x.0), b.load(&y.0))))
    }

    pub fn mul(b, x: &Lane, y: &Lane) -> Lane {
        Lane(b.store(b.mul(b.load(&x.0), b.load(&y.0))))
    }

    /// `xs[i] *= factor`.
    pub fn scale(b, xs: &mut [Lane], factor: &Lane) {
        let factor = b.load(&factor.0);
        for x in xs {
            x.0 = b.store(b.mul(b.load(&x.0), factor));
        }
    }

    /// `xs[i] *= scalars[i]`.
    pub fn scale_each(b, xs: &mut [Lane], scalars: &[Multiplier]) {
        for (x, &scalar) in xs.iter_mut().zip(scalars) {
            x.0 = b.store(b.mul_by(b.load(&x.0), b.factor(scalar)));
        }
    }

    /// `xs[i] *= ys[i]`.
    pub fn mul_each(b, xs: &mut [Lane], ys: &[Lane]) {
        for (x, y) in xs.iter_mut().zip(ys) {
            x.0 = b.store(b.mul(b.load(&x.0), b.load(&y.0)));
        }
    }

    /// `xs[i] += ys[i]`.
    pub fn add_each(b, xs: &mut [Lane], ys: &[Lane]) {
        for (x, y) in xs.iter_mut().zip(ys) {
            x.0 = b.store(b.add(b.load(&x.0), b.load(&y.0)));
        }
    }

    /// `xs[i] += factor * ys[i]`.
    pub fn add_scaled(b, xs: &mut [Lane], ys: &[Lane], factor: &Lane) {
        let factor = b.load(&factor.0);
        for (x, y) in xs.iter_mut().zip(ys) {
            x.0 = b.store(b.add(b.load(&x.0), b.mul(b.load(&y.0), factor)));
        }
    }

    /// `xs[i] += xs[i + distance]` by increasing i: one step of a table of finite differences.
    pub fn add_following(b, xs: &mut [Lane], distance: usize) {
        for i in distance..xs.len() {
            xs[i - distance].0 = b.store(b.add(b.load(&xs[i - distance].0), b.load(&xs[i].0)));
        }
    }

    /// The sum of `xs[i] * ys[i]` over the shorter length.
    pub fn dot(b, xs: &[Lane], ys: &[Lane]) -> Lane {
        sum_all(b, xs.len().min(ys.len()), move |i| (xs[i].0, ys[i].0))
    }

    /// The sum of `xs[i] * ys[last - i]` over the shorter length: one term of a product.
    pub fn dot_reversed(b, xs: &[Lane], ys: &[Lane]) -> Lane {
        sum_all(b, xs.len().min(ys.len()), move |i| (xs[i].0, ys[ys.len() - 1 - i].0))
    }

    /// The sum of `xs[i] * scalars[i]` over the shorter length.
    pub fn dot_scalars(b, xs: &[Lane], scalars: &[u64]) -> Lane {
        sum_all(b, xs.len().min(scalars.len()), move |i| (xs[i].0, [scalars[i]; WIDTH]))
    }

    /// `out[i] +=` the product of `xs` and row i of a matrix with as many columns.
    pub fn add_matrix_product(b, out: &mut [Lane], matrix: &[Lane], xs: &[Lane]) {
        for (out, row) in out.iter_mut().zip(matrix.chunks_exact(xs.len().max(1))) {
            let sum = sum_all(b, xs.len(), move |i| (xs[i].0, row[i].0));
            out.0 = b.store(b.add(b.load(&out.0), b.load(&sum.0)));
        }
    }

    /// `out[i]` becomes the sum of `x[i] * y[i]` over the pairs `(x, y)`.
    pub fn sum_products(b, out: &mut [Lane], pairs: &[(&[Lane], &[Lane])]) {
        for (i, out) in out.iter_mut().enumerate() {
            let mut total = b.splat(0);
            for pairs in pairs.chunks(LAZY_TERMS) {
                let mut sum = b.empty();
                for (x, y) in pairs {
                    sum = b.accumulate(sum, b.load(&x[i].0), b.load(&y[i].0));
                }
                total = b.add(total, b.finish(sum));
            }
            out.0 = b.store(total);
        }
    }

    /// `out[i]` becomes the residue of any words `xs[i]`, for a modulus above 2^32.
    pub(super) fn reduce_words(b, out: &mut [Lane], xs: &[Lane], two_32: Multiplier) {
        let factor = b.factor(two_32);
        for (out, x) in out.iter_mut().zip(xs) {
            let (mut low, mut high) = (x.0, x.0);
            for i in 0..WIDTH {
                (low[i], high[i]) = (low[i] & 0xffff_ffff, high[i] >> 32);
            }
            out.0 = b.store(b.add(b.load(&low), b.mul_by(b.load(&high), factor)));
        }
    }

    fn dot_chunks(b, xs: &[[u64; WIDTH]], ys: &[[u64; WIDTH]]) -> Lane {
        sum_all(b, xs.len().min(ys.len()), move |i| (xs[i], ys[i]))
    }

    fn add_multiple_chunks(b, xs: &mut [[u64; WIDTH]], ys: &[[u64; WIDTH]], factor: Multiplier) {
        let factor = b.factor(factor);
        for (x, y) in xs.iter_mut().zip(ys) {
            *x = b.store(b.add(b.load(x), b.mul_by(b.load(y), factor)));
        }
    }

    fn mul_chunks(b, xs: &mut [[u64; WIDTH]], ys: &[[u64; WIDTH]]) {
        for (x, y) in xs.iter_mut().zip(ys) {
            *x = b.store(b.mul(b.load(x), b.load(y)));
        }
    }

    /// Coefficients to values, in bit-reversed order. The length is a power of two.
    pub(super) fn transform(b, data: &mut [Lane], twiddles: &[Multiplier]) {
        let (mut half, block) = (data.len() / 2, data.len().min(CACHE_BLOCK));
        while half >= block {
            butterflies::<B, true>(b, data, half, twiddles);
            half /= 2;
        }
        for (index, data) in data.chunks_exact_mut(block).enumerate() {
            for level in (0..block.ilog2()).rev() {
                butterflies::<B, true>(b, data, 1 << level, &twiddles[(index * block) >> (level + 1)..]);
            }
        }
    }

    /// Values to coefficients, times the length, given the inverse twiddles.
    pub(super) fn transform_back(b, data: &mut [Lane], twiddles: &[Multiplier]) {
        let block = data.len().min(CACHE_BLOCK);
        for (index, data) in data.chunks_exact_mut(block).enumerate() {
            for level in 0..block.ilog2() {
                butterflies::<B, false>(b, data, 1 << level, &twiddles[(index * block) >> (level + 1)..]);
            }
        }
        for level in block.ilog2()..data.len().ilog2() {
            butterflies::<B, false>(b, data, 1 << level, twiddles);
        }
    }
}

impl Lanes {
    /// The sum of `xs[i] * ys[i]` over the shorter length, on plain words.
    #[inline]
    pub fn dot_words(&self, xs: &[u64], ys: &[u64]) -> u64 {
        let length = xs.len().min(ys.len());
        let vectorized = if self.path == Path::Portable || length < 4 * WIDTH { 0 } else { length / WIDTH * WIDTH };
        let (mut carries, mut low) = (0, 0u128);
        if vectorized > 0 {
            low = self.dot_chunks(xs.as_chunks().0, ys.as_chunks().0).0.iter().sum::<u64>().into();
        }
        for (&x, &y) in xs[vectorized..length].iter().zip(&ys[vectorized..length]) {
            let (sum, carry) = low.overflowing_add(u128::from(x) * u128::from(y));
            (carries, low) = (carries + u64::from(carry), sum);
        }
        self.field.reduce_sum(self.field.word(carries as usize), low)
    }

    /// `xs[i] += factor * ys[i]` over the shorter length, on plain words.
    pub fn add_multiple_words(&self, xs: &mut [u64], ys: &[u64], factor: u64) {
        let (length, factor) = (xs.len().min(ys.len()), self.field.multiplier(factor));
        let ((xs, last_xs), (ys, last_ys)) = (xs[..length].as_chunks_mut(), ys[..length].as_chunks());
        self.add_multiple_chunks(xs, ys, factor);
        for (x, &y) in last_xs.iter_mut().zip(last_ys) {
            *x = self.field.add(*x, self.field.mul_by(y, factor));
        }
    }

    /// `xs[i] *= ys[i]` over the shorter length, on plain words.
    pub fn mul_words(&self, xs: &mut [u64], ys: &[u64]) {
        let length = xs.len().min(ys.len());
        let ((xs, last_xs), (ys, last_ys)) = (xs[..length].as_chunks_mut(), ys[..length].as_chunks());
        self.mul_chunks(xs, ys);
        last_xs.iter_mut().zip(last_ys).for_each(|(x, &y)| *x = self.field.mul(*x, y));
    }

    /// Prepares scalars for [`scale_each`](Self::scale_each).
    pub fn multipliers(&self, scalars: impl IntoIterator<Item = u64>) -> Vec<Multiplier> {
        scalars.into_iter().map(|scalar| self.field.multiplier(scalar)).collect()
    }
}
