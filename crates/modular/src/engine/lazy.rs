//! A polynomial that need not fit in memory.
//!
//! One on the disk is the primitive part of a [`Candidate`]. A first pass over its blocks compares
//! them with the images at random primes and finds their content, so its degrees and its proof are
//! known before any row is handed out. Each later pass lifts the rows again, and divides them.

use std::borrow::Cow;
use std::fmt;
use std::ops::Range;
use std::sync::Arc;

use diagwalk_poly::field::Field;
use diagwalk_poly::{BiPoly, Control, Poly, Result};
use rayon::prelude::*;

use super::residue::Residue;
use super::shelf::Candidate;

/// A polynomial in x and y with integer coefficients, which is read a few powers of y at a time.
///
/// It is in memory if it fits there. Otherwise its coefficients are lifted from the images in the
/// directory of [`Control::with_work`] each time that they are read, so that must be left alone.
///
/// ```
/// # use diagwalk_modular::engine::LazyBiPoly;
/// # use diagwalk_poly::{BiPoly, Control};
/// let polynomial = LazyBiPoly::from("x y^2 - y + 1".parse::<BiPoly>()?);
/// assert_eq!(polynomial.bidegree(), (1, 2));
/// let mut texts = Vec::new();
/// polynomial.for_each_coefficient(&Control::new(), |coefficient| {
///     texts.push(coefficient.to_string());
///     Ok(())
/// })?;
/// assert_eq!(texts, ["1", "-1", "x"]);
/// # Ok::<(), diagwalk_poly::Error>(())
/// ```
#[derive(Clone)]
pub struct LazyBiPoly(Place);

#[derive(Clone)]
enum Place {
    Memory(BiPoly),
    Disk(Stored),
}

/// The rows of a candidate, divided by a polynomial, with x^`period` in the place of x.
#[derive(Clone)]
struct Stored {
    candidate: Arc<Candidate>,
    /// The number of rows up to the last that is not 0. It is positive.
    count: usize,
    divisor: Poly,
    period: usize,
}

impl LazyBiPoly {
    /// The degrees in x and in y, and (0, 0) for the zero polynomial.
    pub fn bidegree(&self) -> (usize, usize) {
        match &self.0 {
            Place::Memory(poly) => poly.bidegree(),
            Place::Disk(stored) => {
                let length = stored.candidate.lengths.iter().max().unwrap_or(&1);
                let degree = length - 1 - stored.divisor.degree();
                (degree * stored.period, stored.count - 1)
            }
        }
    }

    /// Hands the coefficients of 1, y, y², … to `sink` one by one, and stops at its first error.
    ///
    /// # Errors
    /// If the control is cancelled, or with [`Error::Storage`](diagwalk_poly::Error::Storage) if a
    /// stored image has changed since the polynomial was found.
    pub fn for_each_coefficient(
        &self,
        control: &Control,
        mut sink: impl FnMut(&Poly) -> Result<()>,
    ) -> Result<()> {
        for block in self.blocks() {
            for row in self.rows(block, control)?.iter() {
                control.poll()?;
                sink(row)?;
            }
        }
        Ok(())
    }
}

// Shared among the diagwalk crates.
#[doc(hidden)]
impl LazyBiPoly {
    /// The primitive part of the candidate, or `None` if one of the `checks` is not its image.
    pub(super) fn primitive_part(
        candidate: Candidate,
        checks: &[Residue],
        control: &Control,
    ) -> Result<Option<Self>> {
        let lengths = &candidate.lengths;
        let mut content = Poly::default();
        for block in candidate.blocks(lengths.len(), 1) {
            if checks.is_empty() && content.is_one() {
                break;
            }
            control.advance("Chinese remaindering", block.start, lengths.len())?;
            let first = block.start;
            let mut rows = candidate.rows(block, control)?;
            let matches = |check: &Residue| check.matches_from(first, &rows, 1);
            if !checks.par_iter().all(matches) {
                return Ok(None);
            }
            rows.push(content);
            content = BiPoly::new(rows).content();
        }
        let Some(last) = lengths.iter().rposition(|&length| length > 0) else {
            return Ok(Some(BiPoly::default().into()));
        };
        let is_negative = candidate.rows(last..last + 1, control)?[0]
            .leading()
            .is_negative();
        Ok(Some(Self(Place::Disk(Stored {
            candidate: Arc::new(candidate),
            count: last + 1,
            divisor: if is_negative { -&content } else { content },
            period: 1,
        }))))
    }

    /// Runs of rows that can each be held, from row 0 to the last that is not 0.
    pub fn blocks(&self) -> Vec<Range<usize>> {
        match &self.0 {
            Place::Memory(poly) => std::iter::once(0..poly.coefficients().len()).collect(),
            Place::Disk(stored) => stored.candidate.blocks(stored.count, stored.period),
        }
    }

    /// The coefficients of these powers of y, which are at most its degree.
    pub fn rows(&self, rows: Range<usize>, control: &Control) -> Result<Cow<'_, [Poly]>> {
        match &self.0 {
            Place::Memory(poly) => Ok(poly.coefficients()[rows].into()),
            Place::Disk(stored) => Ok(stored.rows(rows, control)?.into()),
        }
    }

    /// How many rows are not 0.
    pub fn nonzero_rows(&self) -> usize {
        match &self.0 {
            Place::Memory(poly) => poly.coefficients().iter().filter(|r| !r.is_zero()).count(),
            Place::Disk(stored) => stored.candidate.lengths.iter().filter(|&&n| n > 0).count(),
        }
    }

    /// The whole polynomial, whatever memory that takes.
    pub fn load(&self, control: &Control) -> Result<Cow<'_, BiPoly>> {
        Ok(match &self.0 {
            Place::Memory(poly) => Cow::Borrowed(poly),
            Place::Disk(stored) => Cow::Owned(BiPoly::new(stored.rows(0..stored.count, control)?)),
        })
    }

    /// The polynomial if it is in memory, and otherwise `self`.
    pub fn into_memory(self) -> std::result::Result<BiPoly, Self> {
        match self.0 {
            Place::Memory(poly) => Ok(poly),
            Place::Disk(_) => Err(self),
        }
    }

    /// The sum of the degrees of the rows that have to be in memory together.
    pub fn degrees_at_once(&self) -> usize {
        match &self.0 {
            Place::Memory(poly) => poly.coefficients().iter().map(Poly::degree).sum(),
            Place::Disk(_) => self.bidegree().0,
        }
    }

    /// The polynomial with x^`period` in the place of x.
    #[must_use]
    pub fn inflate(self, period: usize) -> Self {
        match self.0 {
            _ if period == 1 => self,
            Place::Memory(poly) => poly.map_rows(|row| row.inflate(period)).into(),
            Place::Disk(stored) => Self(Place::Disk(Stored {
                period: stored.period * period,
                ..stored
            })),
        }
    }

    /// The polynomial with each coefficient replaced by its residue, from 0 up.
    pub fn modulo(&self, field: &Field, control: &Control) -> Result<BiPoly> {
        let mut rows = Vec::new();
        self.for_each_coefficient(control, |row| {
            rows.push(Poly::from_residues(&row.reduce(field)));
            Ok(())
        })?;
        Ok(BiPoly::new(rows))
    }
}

impl Stored {
    fn rows(&self, rows: Range<usize>, control: &Control) -> Result<Vec<Poly>> {
        let finish = |row: Poly| {
            let quotient = match self.divisor.coefficients() {
                _ if self.divisor.is_one() => row,
                [constant] => row.unscale(constant),
                _ => row.div_exact(&self.divisor)?,
            };
            Ok(match self.period {
                1 => quotient,
                period => quotient.inflate(period),
            })
        };
        let lifted = self.candidate.rows(rows, control)?;
        lifted.into_par_iter().map(finish).collect()
    }
}

impl From<BiPoly> for LazyBiPoly {
    fn from(poly: BiPoly) -> Self {
        Self(Place::Memory(poly))
    }
}

impl fmt::Debug for LazyBiPoly {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("LazyBiPoly")
            .field("bidegree", &self.bidegree())
            .finish_non_exhaustive()
    }
}
