//! The directory with the images of one lift.
//!
//! A file appears under its name only when it is whole, and every run that writes it writes the
//! same image. So any number of processes can share the directory, with no lock.

use std::collections::BTreeSet;
use std::fs::{self, File};
use std::hash::{BuildHasher, RandomState};
use std::io::{self, BufReader, BufWriter, ErrorKind};
use std::path::{Path, PathBuf};
use std::time::Duration;

use diagwalk_poly::field::Field;
use diagwalk_poly::limits::bytes_text;
use diagwalk_poly::{Error, Result, disk};

use super::description::Digest;
use super::file::{self, Flaw, Header, Label};
use super::residue::Residue;

/// The name of a directory has this many bytes of the fingerprint. Its files have them all.
const NAME_BYTES: usize = 16;
const IMAGE_SUFFIX: &str = ".image";
const UNFINISHED_SUFFIX: &str = ".unfinished";
/// Short rows are gathered into writes of this many bytes.
const BUFFER_BYTES: usize = 1 << 18;
/// An image that took this long is flushed to the disk. A quicker one is left to the system, since
/// a checksum shows if a power cut has torn it.
const WORTH_FLUSHING: Duration = Duration::from_secs(1);

/// What a store has for one prime.
pub(super) enum Entry {
    Absent,
    Flawed(Flaw),
    /// The image, or `None` for an unlucky prime.
    Whole(Option<Residue>),
}

/// A file, and whose image it is to hold.
pub(super) struct Location {
    pub(super) path: PathBuf,
    pub(super) label: Label,
}

/// The images with one fingerprint. Their directory appears with the first of them.
pub(super) struct Store {
    root: PathBuf,
    directory: PathBuf,
    fingerprint: Digest,
}

impl Store {
    pub(super) fn open(root: &Path, kind: &str, fingerprint: Digest) -> Result<Self> {
        fs::create_dir_all(root).map_err(|cause| {
            let root = root.display();
            Error::Storage(format!("cannot keep images in {root}: {cause}"))
        })?;
        let mut name = format!("{kind}-");
        for byte in &fingerprint[..NAME_BYTES] {
            name += &format!("{byte:02x}");
        }
        Ok(Self {
            root: root.into(),
            directory: root.join(name),
            fingerprint,
        })
    }

    /// The file of the image modulo this prime.
    pub(super) fn path(&self, prime: u64) -> PathBuf {
        self.directory.join(format!("{prime}{IMAGE_SUFFIX}"))
    }

    /// The same, with the label for this digest of its `data`.
    pub(super) fn location(&self, prime: u64, data: Digest) -> Location {
        Location {
            path: self.path(prime),
            label: Label {
                fingerprint: self.fingerprint,
                data,
                prime,
            },
        }
    }

    /// The primes that have a file, whether it is sound or not.
    pub(super) fn primes(&self) -> BTreeSet<u64> {
        let prime = |name: String| name.strip_suffix(IMAGE_SUFFIX)?.parse().ok();
        self.names().filter_map(prime).collect()
    }

    /// The header for this prime, if it is sound and has the right fingerprint.
    pub(super) fn header(&self, prime: u64) -> Option<Header> {
        Some(self.start_reading(prime).ok()?.0)
    }

    /// The image modulo this prime, which has to have this digest of its `data`.
    pub(super) fn load(&self, field: &Field, data: Digest) -> Entry {
        match self.read(field, data) {
            Ok(residue) => Entry::Whole(residue),
            Err(Flaw::Unreadable(cause)) if cause.kind() == ErrorKind::NotFound => Entry::Absent,
            Err(flaw) => Entry::Flawed(flaw),
        }
    }

    /// Stores an image that took this `time` to compute, or that its prime is unlucky.
    pub(super) fn save(
        &self,
        field: &Field,
        data: Digest,
        residue: Option<&Residue>,
        time: Duration,
    ) -> Result<()> {
        let prime = field.modulus();
        let Location { path, label } = self.location(prime, data);
        let unique = RandomState::new().hash_one(std::process::id());
        let name = format!("{prime}.{unique:016x}{UNFINISHED_SUFFIX}");
        let unfinished = self.directory.join(name);
        let write = || -> io::Result<()> {
            fs::create_dir_all(&self.directory)?;
            let mut out = BufWriter::with_capacity(BUFFER_BYTES, File::create_new(&unfinished)?);
            file::write(&mut out, &label, residue)?;
            if time >= WORTH_FLUSHING {
                out.get_ref().sync_data()?;
            }
            drop(out);
            fs::rename(&unfinished, &path)
        };
        let Err(cause) = write() else {
            return Ok(());
        };
        let _ = fs::remove_file(&unfinished);
        // Another process has stored the same image, and has swept this file away.
        let is_swept = matches!(
            cause.kind(),
            ErrorKind::NotFound | ErrorKind::StaleNetworkFileHandle
        );
        if is_swept && path.is_file() {
            return Ok(());
        }
        Err(Error::Storage(format!(
            "cannot write {}: {cause}; the images so far are kept, and a rerun goes on from them",
            path.display()
        )))
    }

    /// Refuses a lift whose images will not fit, if it has `count` of them like this one.
    pub(super) fn afford(&self, stage: &str, count: usize, like: &Residue) -> Result<()> {
        let missing = count.saturating_sub(self.primes().len());
        let bytes = missing as f64 * file::size(like.rows.len(), like.words()) as f64;
        match disk::free_bytes(&self.root) {
            Some(free) if bytes > free => Err(Error::Limit(format!(
                "the images of the stage \"{stage}\" would take up to {} more in {} (--work), \
                 where {} is free",
                bytes_text(bytes),
                self.root.display(),
                bytes_text(free)
            ))),
            _ => Ok(()),
        }
    }

    fn read(&self, field: &Field, data: Digest) -> std::result::Result<Option<Residue>, Flaw> {
        let (header, mut input) = self.start_reading(field.modulus())?;
        if header.label.data != data {
            return Err(Flaw::Foreign);
        }
        let residue = Residue {
            field: *field,
            rows: header.read_rows(&mut input)?,
            probes: header.probes,
        };
        Ok(header.is_lucky.then_some(residue))
    }

    /// The header, and the rest of the file.
    fn start_reading(&self, prime: u64) -> std::result::Result<(Header, BufReader<File>), Flaw> {
        let path = self.path(prime);
        // To open a pipe would be to wait for its writer.
        if !fs::metadata(&path)?.is_file() {
            return Err(Flaw::NotAnImage);
        }
        let file = File::open(path)?;
        let size = file.metadata()?.len();
        let mut input = BufReader::new(file);
        let header = Header::read(&mut input, size)?;
        if header.label.fingerprint != self.fingerprint || header.label.prime != prime {
            return Err(Flaw::Foreign);
        }
        Ok((header, input))
    }

    fn names(&self) -> impl Iterator<Item = String> {
        let entries = fs::read_dir(&self.directory).into_iter().flatten();
        entries.filter_map(|entry| entry.ok()?.file_name().into_string().ok())
    }
}

/// Removes what killed runs have left. A live process may be writing such a file, so it goes only
/// once its image is there.
impl Drop for Store {
    fn drop(&mut self) {
        for name in self.names() {
            if let Some((prime, _)) = name.split_once('.')
                && name.ends_with(UNFINISHED_SUFFIX)
                && prime.parse().is_ok_and(|prime| self.path(prime).is_file())
            {
                let _ = fs::remove_file(self.directory.join(name));
            }
        }
    }
}
