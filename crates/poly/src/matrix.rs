//! Matrices of integers.

use flint3_sys as flint;

use crate::Integer;

/// A dense matrix, by rows.
#[derive(Clone)]
pub struct Matrix {
    columns: usize,
    entries: Vec<Integer>,
}

impl Matrix {
    /// The matrix with these entries. An incomplete last row is dropped.
    pub fn new(columns: usize, mut entries: Vec<Integer>) -> Self {
        let columns = columns.max(1);
        entries.truncate(entries.len() / columns * columns);
        Self { columns, entries }
    }

    pub fn entries(&self) -> &[Integer] {
        &self.entries
    }

    /// A FLINT matrix over the entries, valid while they live.
    fn view(entries: *const Integer, count: usize, columns: usize) -> flint::fmpz_mat_struct {
        let (r, c) = ((count / columns) as i64, columns as i64);
        flint::fmpz_mat_struct { entries: entries.cast_mut().cast(), r, c, stride: c }
    }

    /// The product, if the shapes agree.
    pub fn mul(&self, other: &Self) -> Option<Self> {
        if other.entries.len() != self.columns * other.columns {
            return None;
        }
        let mut entries = vec![Integer::default(); self.entries.len() / self.columns * other.columns];
        let mut out = Self::view(entries.as_mut_ptr(), entries.len(), other.columns);
        let [a, b] = [self, other].map(|m| Self::view(m.entries.as_ptr(), m.entries.len(), m.columns));
        // SAFETY: `Integer` is a transparent fmpz, the shapes agree, and only the product is written.
        unsafe { flint::fmpz_mat_mul(&mut out, &a, &b) };
        Some(Self { columns: other.columns, entries })
    }
}
