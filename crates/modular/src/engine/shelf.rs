//! Exact images whose rows stay in their files, and Chinese remaindering a block of rows at a time.
//!
//! A block takes one read from each file, and costs what the same rows cost in memory. Each file
//! was written or checked as a whole when it came on the shelf, and each row is checked again.

use std::fs::File;
use std::ops::Range;
use std::path::PathBuf;

use diagwalk_poly::field::{Field, trim};
use diagwalk_poly::{Control, Error, Poly, Result};
use rayon::prelude::*;

use super::crt::Crt;
use super::file::{Flaw, Index};
use super::footprint::{Footprint, row_bytes};
use super::residue::Residue;
use super::store::Location;

/// The file of one image.
#[derive(Clone)]
struct Filed {
    path: PathBuf,
    field: Field,
    index: Index,
}

/// The files of a lift, in the order of its primes.
pub(super) struct Shelf {
    pub(super) footprint: Footprint,
    files: Vec<Filed>,
    /// For each row, the most coefficients that it has in an image, without trailing zeros.
    lengths: Vec<usize>,
}

impl Shelf {
    pub(super) fn new(footprint: Footprint) -> Self {
        Self {
            footprint,
            files: Vec::new(),
            lengths: vec![0; footprint.rows as usize],
        }
    }

    /// Takes the rows out of an image that is stored at this location.
    pub(super) fn put(&mut self, Location { path, label }: Location, residue: &mut Residue) {
        let like = self.files.last().map(|last| &last.index);
        self.files.push(Filed {
            // The answer can be read after a change of the current directory.
            path: std::path::absolute(&path).unwrap_or(path),
            field: residue.field,
            index: Index::new(&label, residue, like),
        });
        let rows = std::mem::take(&mut residue.rows);
        for (length, row) in self.lengths.iter_mut().zip(rows) {
            *length = trim(&row).len().max(*length);
        }
    }

    /// The integers of the first `count` images.
    pub(super) fn candidate(&self, count: usize, control: &Control) -> Result<Candidate> {
        let files = self.files[..count].to_vec();
        let fields: Vec<Field> = files.iter().map(|file| file.field).collect();
        Ok(Candidate {
            files,
            crt: Crt::new(&fields, None)?,
            lengths: self.lengths.clone(),
            block_bytes: self.footprint.block_bytes(control),
        })
    }
}

/// The polynomials with the least coefficients that have some stored images.
pub(super) struct Candidate {
    files: Vec<Filed>,
    crt: Crt,
    /// If the candidate is right, these are the lengths of its rows: a coefficient that is 0 modulo
    /// every prime is lifted to 0, and one that is 0 has no other image.
    pub(super) lengths: Vec<usize>,
    block_bytes: f64,
}

impl Candidate {
    /// Divides the first `count` rows into runs that fit in memory as polynomials in x^`period`.
    pub(super) fn blocks(&self, count: usize, period: usize) -> Vec<Range<usize>> {
        let mut blocks: Vec<Range<usize>> = Vec::new();
        let mut filled = 0.0;
        for (j, &length) in self.lengths[..count].iter().enumerate() {
            let bytes = row_bytes(length as f64, period as f64, self.files.len() as f64);
            filled += bytes;
            match blocks.last_mut() {
                Some(last) if filled <= self.block_bytes => last.end += 1,
                _ => {
                    blocks.push(j..j + 1);
                    filled = bytes;
                }
            }
        }
        blocks
    }

    /// Reads these rows, and lifts them.
    pub(super) fn rows(&self, rows: Range<usize>, control: &Control) -> Result<Vec<Poly>> {
        let read = |file: &Filed| {
            control.poll()?;
            self.residues(file, rows.clone()).map_err(|flaw| {
                Error::Storage(format!(
                    "{} {flaw}; it was sound earlier in this run, \
                     and a rerun computes its image again",
                    file.path.display()
                ))
            })
        };
        let residues: Vec<Vec<u64>> = self.files.par_iter().map(read).collect::<Result<_>>()?;
        let mut integers = self.crt.combine(&residues).into_iter();
        let row = |&length: &usize| Poly::new(integers.by_ref().take(length).collect());
        Ok(self.lengths[rows].iter().map(row).collect())
    }

    /// These rows of one image, each at its length, one after the other.
    fn residues(&self, file: &Filed, rows: Range<usize>) -> std::result::Result<Vec<u64>, Flaw> {
        let mut residues = Vec::with_capacity(self.lengths[rows.clone()].iter().sum());
        let append = |j: usize, mut row: Vec<u64>| {
            row.resize(self.lengths[j], 0);
            residues.extend(row);
        };
        let mut input = File::open(&file.path)?;
        file.index.read_rows(&mut input, rows, append)?;
        Ok(residues)
    }
}
