//! The bytes of one stored image. `docs/stored-images.md` has the format, which is a promise.
//!
//! The header and each row have a checksum of their own, so each can be read without the rest.

use std::io::{self, Read, Seek, SeekFrom, Write};
use std::ops::Range;
use std::sync::Arc;

use xxhash_rust::xxh3::{xxh3_64, xxh3_64_with_seed};

use super::description::Digest;
use super::image::Rows;
use super::residue::{PROBES, Residue};

/// The version of the format. It is also part of every fingerprint.
pub(super) const VERSION: u64 = 1;
const MAGIC: &[u8; WORD] = b"diagwalk";
const WORD: usize = 8;

// The places of the fields of a header, in words.
const AT_VERSION: usize = 1;
const AT_FINGERPRINT: usize = 2;
const AT_DATA: usize = 6;
const AT_PRIME: usize = 10;
const AT_LUCKY: usize = 11;
const AT_PROBES: usize = 12;
const AT_ROW_COUNT: usize = AT_PROBES + PROBES;
const AT_LENGTHS: usize = AT_ROW_COUNT + 1;

/// Whose image a file holds.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) struct Label {
    pub(super) fingerprint: Digest,
    /// The digest of the data modulo the prime, or zeros if the fingerprint covers all the data.
    pub(super) data: Digest,
    pub(super) prime: u64,
}

/// What a file says before its rows.
pub(super) struct Header {
    pub(super) label: Label,
    pub(super) is_lucky: bool,
    pub(super) probes: [u64; PROBES],
    /// The number of coefficients of each row.
    pub(super) lengths: Vec<usize>,
    checksum: u64,
}

/// Why a file is not used.
#[derive(Debug, thiserror::Error)]
pub(super) enum Flaw {
    #[error("is not a stored image")]
    NotAnImage,
    #[error("has version {0} of the format, and not {VERSION}")]
    Version(u64),
    #[error("is damaged: it has the wrong length")]
    Length,
    #[error("is damaged: a checksum is wrong")]
    Checksum,
    #[error("is damaged: a residue is not below its prime")]
    Range,
    #[error("belongs to another problem or prime")]
    Foreign,
    #[error("cannot be read: {0}")]
    Unreadable(#[from] io::Error),
}

/// The size of the file of an image with so many rows, and so many coefficients in all.
pub(super) fn size(rows: usize, coefficients: usize) -> u128 {
    WORD as u128 * (AT_LENGTHS as u128 + 1 + 2 * rows as u128 + coefficients as u128)
}

/// Writes an image, or for `None` that the prime is unlucky.
pub(super) fn write(
    out: &mut impl Write,
    label: &Label,
    residue: Option<&Residue>,
) -> io::Result<()> {
    let rows = residue.map_or(&[][..], |residue| &residue.rows);
    let mut bytes = header_bytes(label, residue);
    let checksum = xxh3_64(&bytes);
    append(&mut bytes, &[checksum]);
    out.write_all(&bytes)?;
    for (index, row) in rows.iter().enumerate() {
        bytes.clear();
        append(&mut bytes, row);
        let of_row = row_checksum(&bytes, checksum, index);
        append(&mut bytes, &[of_row]);
        out.write_all(&bytes)?;
    }
    out.flush()
}

/// A header up to its checksum.
fn header_bytes(label: &Label, residue: Option<&Residue>) -> Vec<u8> {
    let rows = residue.map_or(&[][..], |residue| &residue.rows);
    let mut bytes = MAGIC.to_vec();
    append(&mut bytes, &[VERSION]);
    bytes.extend(label.fingerprint);
    bytes.extend(label.data);
    append(&mut bytes, &[label.prime, residue.is_some().into()]);
    append(&mut bytes, &residue.map_or([0; PROBES], |r| r.probes));
    append(&mut bytes, &[rows.len() as u64]);
    for row in rows {
        append(&mut bytes, &[row.len() as u64]);
    }
    bytes
}

impl Header {
    /// Reads the start of a file of `file_size` bytes. No length in it is trusted beyond that size.
    pub(super) fn read(input: &mut impl Read, file_size: u64) -> Result<Self, Flaw> {
        let mut bytes = Vec::new();
        let mut start = input.by_ref().take((WORD * AT_LENGTHS) as u64);
        start.read_to_end(&mut bytes)?;
        if !bytes.starts_with(MAGIC) {
            return Err(Flaw::NotAnImage);
        }
        if bytes.len() < WORD * AT_LENGTHS {
            return Err(Flaw::Length);
        }
        if word(&bytes, AT_VERSION) != VERSION {
            return Err(Flaw::Version(word(&bytes, AT_VERSION)));
        }
        let rows = word(&bytes, AT_ROW_COUNT) as usize;
        if size(rows, 0) > file_size.into() {
            return Err(Flaw::Length);
        }
        let end = AT_LENGTHS + rows;
        bytes.resize(WORD * (end + 1), 0);
        input.read_exact(&mut bytes[WORD * AT_LENGTHS..])?;
        let checksum = word(&bytes, end);
        if checksum != xxh3_64(&bytes[..WORD * end]) {
            return Err(Flaw::Checksum);
        }
        let lengths = (AT_LENGTHS..end).map(|at| word(&bytes, at) as usize);
        if size(rows, lengths.clone().fold(0, usize::saturating_add)) != file_size.into() {
            return Err(Flaw::Length);
        }
        let digest = |at: usize| std::array::from_fn(|i| bytes[WORD * at + i]);
        Ok(Self {
            label: Label {
                fingerprint: digest(AT_FINGERPRINT),
                data: digest(AT_DATA),
                prime: word(&bytes, AT_PRIME),
            },
            is_lucky: word(&bytes, AT_LUCKY) != 0,
            probes: std::array::from_fn(|i| word(&bytes, AT_PROBES + i)),
            lengths: lengths.collect(),
            checksum,
        })
    }

    /// Reads the rows that follow this header.
    pub(super) fn read_rows(&self, input: &mut impl Read) -> Result<Rows, Flaw> {
        let mut rows = Vec::with_capacity(self.lengths.len());
        let mut bytes = Vec::new();
        for (index, &length) in self.lengths.iter().enumerate() {
            bytes.resize(WORD * (length + 1), 0);
            input.read_exact(&mut bytes)?;
            rows.push(decode_row(&bytes, self.checksum, index, self.label.prime)?);
        }
        Ok(rows)
    }
}

/// What it takes to read some rows of a file without its header. Each row is still checked against
/// that header, so a file that has changed is noticed.
#[derive(Clone)]
pub(super) struct Index {
    prime: u64,
    checksum: u64,
    /// The byte at which each row starts, and the size of the file.
    starts: Arc<[usize]>,
}

impl Index {
    /// That of the file of this image. It shares its memory with one that it is `like`, if it can.
    pub(super) fn new(label: &Label, residue: &Residue, like: Option<&Self>) -> Self {
        let header = header_bytes(label, Some(residue));
        let mut start = header.len() + WORD;
        let mut starts = vec![start];
        for row in &residue.rows {
            start += WORD * (row.len() + 1);
            starts.push(start);
        }
        Self {
            prime: label.prime,
            checksum: xxh3_64(&header),
            starts: match like {
                Some(other) if *other.starts == *starts => other.starts.clone(),
                _ => starts.into(),
            },
        }
    }

    /// Hands each of these rows to `take`, after its number.
    pub(super) fn read_rows(
        &self,
        input: &mut (impl Read + Seek),
        rows: Range<usize>,
        mut take: impl FnMut(usize, Vec<u64>),
    ) -> Result<(), Flaw> {
        let starts = self.starts.get(rows.start..=rows.end).ok_or(Flaw::Length)?;
        input.seek(SeekFrom::Start(starts[0] as u64))?;
        let mut bytes = vec![0; starts[rows.len()] - starts[0]];
        input.read_exact(&mut bytes)?;
        for (index, ends) in rows.zip(starts.windows(2)) {
            let own = &bytes[ends[0] - starts[0]..ends[1] - starts[0]];
            take(index, decode_row(own, self.checksum, index, self.prime)?);
        }
        Ok(())
    }
}

/// The row with this index, from its bytes and those of its checksum.
fn decode_row(bytes: &[u8], of_header: u64, index: usize, prime: u64) -> Result<Vec<u64>, Flaw> {
    let (body, checksum) = bytes.split_at(bytes.len() - WORD);
    if word(checksum, 0) != row_checksum(body, of_header, index) {
        return Err(Flaw::Checksum);
    }
    let words = body.as_chunks::<WORD>().0.iter();
    let row: Vec<u64> = words.map(|word| u64::from_le_bytes(*word)).collect();
    if row.iter().any(|&residue| residue >= prime) {
        return Err(Flaw::Range);
    }
    Ok(row)
}

/// The seed ties a row to its place, and to the header of its own file.
fn row_checksum(bytes: &[u8], of_header: u64, index: usize) -> u64 {
    xxh3_64_with_seed(bytes, of_header.wrapping_add(index as u64))
}

fn append(bytes: &mut Vec<u8>, words: &[u64]) {
    bytes.extend(words.iter().flat_map(|word| word.to_le_bytes()));
}

fn word(bytes: &[u8], index: usize) -> u64 {
    u64::from_le_bytes(bytes.as_chunks::<WORD>().0[index])
}

#[cfg(test)]
mod tests {
    use diagwalk_poly::field::Field;

    use super::super::image::Scaling;
    use super::*;

    const LABEL: Label = Label {
        fingerprint: [7; 32],
        data: [9; 32],
        prime: 101,
    };

    fn written(rows: Rows) -> Vec<u8> {
        let residue = Residue::new(&Field::new(LABEL.prime).unwrap(), rows, Scaling::Exact);
        let mut bytes = Vec::new();
        write(&mut bytes, &LABEL, residue.as_ref()).unwrap();
        bytes
    }

    fn read(mut bytes: &[u8]) -> Result<Rows, Flaw> {
        let size = bytes.len() as u64;
        let header = Header::read(&mut bytes, size)?;
        assert_eq!(header.label, LABEL);
        header.read_rows(&mut bytes)
    }

    #[test]
    fn every_changed_bit_and_every_other_length_is_noticed() {
        let rows = vec![vec![1, 100], vec![], vec![0, 5, 0]];
        let bytes = written(rows.clone());
        assert_eq!(read(&bytes).unwrap(), rows);
        for bit in 0..8 * bytes.len() {
            let mut changed = bytes.clone();
            changed[bit / 8] ^= 1 << (bit % 8);
            assert!(read(&changed).is_err(), "bit {bit}");
        }
        for length in 0..bytes.len() + 2 * WORD {
            let mut changed = bytes.clone();
            changed.resize(length, 0);
            assert_eq!(read(&changed).is_ok(), length == bytes.len());
        }
    }

    #[test]
    fn exchanged_rows_are_noticed() {
        let mut bytes = written(vec![vec![1], vec![2]]);
        let start = bytes.len() - 4 * WORD;
        bytes[start..].rotate_left(2 * WORD);
        assert!(matches!(read(&bytes), Err(Flaw::Checksum)));
    }

    #[test]
    fn an_unreduced_residue_is_noticed() {
        assert!(matches!(read(&written(vec![vec![101]])), Err(Flaw::Range)));
    }
}
