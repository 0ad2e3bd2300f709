//! What a caller decides about a long computation.

use std::path::Path;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use crate::cost::{self, Work};
use crate::limits::{self, MAX_SECONDS, SECONDS_PER_DAY};
use crate::share::Share;
use crate::{Error, Proof, Result, memory};

/// Receives a stage, the work done in it, and an estimate of all its work.
type Reporter = dyn Fn(&str, u64, u64) + Send + Sync;

/// Receives a sentence about something that was put right.
type Warner = dyn Fn(&str) + Send + Sync;

/// Proof level, memory limit, progress, cancellation and stored work of a computation.
///
/// Clones share the cancellation flag. Work runs on the current rayon pool.
///
/// ```
/// use diagwalk_poly::Control;
///
/// let control = Control::new().with_certify(true).with_memory_limit(1 << 30);
/// assert!(control.certify());
/// assert_eq!(control.memory_limit(), 1 << 30);
/// ```
#[derive(Clone)]
pub struct Control {
    certify: bool,
    memory_limit: u64,
    cancelled: Arc<AtomicBool>,
    reporter: Option<Arc<Reporter>>,
    first_primes: Arc<[u64]>,
    work: Option<Arc<Path>>,
    share: Option<Share>,
    warner: Option<Arc<Warner>>,
}

impl Control {
    /// Allows probabilistic stops, reports nothing, and takes the memory limit from the machine.
    ///
    /// The limit is four fifths of physical memory. On Linux the limits of the process's cgroups
    /// and of its address space count too, where they are lower.
    ///
    /// ```
    /// let control = diagwalk_poly::Control::new();
    /// assert!(!control.certify() && control.memory_limit() > 0);
    /// ```
    pub fn new() -> Self {
        Self::unlimited().with_memory_limit(memory::default_limit())
    }

    /// Forbids or allows probabilistic steps.
    #[must_use]
    pub fn with_certify(mut self, certify: bool) -> Self {
        self.certify = certify;
        self
    }

    /// Refuses work that is predicted to need more than `bytes`.
    #[must_use]
    pub fn with_memory_limit(mut self, bytes: u64) -> Self {
        self.memory_limit = bytes;
        self
    }

    /// Calls `report(stage, done, total)` from any thread as work advances.
    /// `total` is an estimate, and can change.
    ///
    /// ```
    /// use std::sync::mpsc;
    ///
    /// let (sender, reports) = mpsc::channel();
    /// let control = diagwalk_poly::Control::new().with_progress(move |stage, done, total| {
    ///     let _ = sender.send(format!("{stage}: {done} of {total}"));
    /// });
    /// # control.advance("primes", 3, 8).unwrap();
    /// // A computation under this control has done 3 primes of about 8.
    /// assert_eq!(reports.recv().unwrap(), "primes: 3 of 8");
    /// ```
    #[must_use]
    pub fn with_progress(
        mut self,
        report: impl Fn(&str, u64, u64) + Send + Sync + 'static,
    ) -> Self {
        self.reporter = Some(Arc::new(report));
        self
    }

    /// Keeps the images modulo primes in this directory, and goes on from those that are there.
    ///
    /// The directory is created when it is first needed. Any number of problems and of processes
    /// can share it, and the answer is the same as without it.
    ///
    /// ```
    /// let control = diagwalk_poly::Control::new().with_work("images");
    /// # assert_eq!(control.work(), Some("images".as_ref()));
    /// ```
    #[must_use]
    pub fn with_work(mut self, directory: impl AsRef<Path>) -> Self {
        self.work = Some(directory.as_ref().into());
        self
    }

    /// Stores only one of `count` shares of the images. The `index` goes from 1 to `count`.
    ///
    /// A computation then ends with [`Error::PartDone`], or with its answer if little was left to
    /// do. One with the same directory and no part computes whatever is missing.
    ///
    /// # Errors
    /// If the index is out of range, or [`with_work`](Self::with_work) has not named a directory.
    ///
    /// ```
    /// use diagwalk_poly::Control;
    ///
    /// let control = Control::new().with_work("images");
    /// assert!(control.clone().with_part(3, 3).is_ok());
    /// assert!(control.with_part(0, 3).is_err());
    /// assert!(Control::new().with_part(1, 3).is_err());
    /// ```
    pub fn with_part(mut self, index: usize, count: usize) -> Result<Self> {
        if self.work.is_none() {
            return Err(Error::Invalid(
                "a part (--part) needs a directory for its images (--work)".into(),
            ));
        }
        self.share = Some(Share::new(index, count)?);
        Ok(self)
    }

    /// Calls `warn(message)` from any thread for each stored file that is damaged or foreign. Such
    /// a file is never used, and its image is computed again.
    ///
    /// ```
    /// let control = diagwalk_poly::Control::new()
    ///     .with_work("images")
    ///     .with_warnings(|message| eprintln!("warning: {message}"));
    /// ```
    #[must_use]
    pub fn with_warnings(mut self, warn: impl Fn(&str) + Send + Sync + 'static) -> Self {
        self.warner = Some(Arc::new(warn));
        self
    }

    /// Whether probabilistic steps are forbidden.
    pub fn certify(&self) -> bool {
        self.certify
    }

    /// The memory limit in bytes.
    pub fn memory_limit(&self) -> u64 {
        self.memory_limit
    }

    /// Makes every computation under this control or a clone return [`Error::Cancelled`].
    ///
    /// ```
    /// use diagwalk_poly::{Control, Error};
    ///
    /// let control = Control::new();
    /// let handle = control.clone();
    /// std::thread::spawn(move || handle.cancel()).join().unwrap();
    /// # let computation = |control: &Control| control.poll();
    /// assert_eq!(computation(&control), Err(Error::Cancelled));
    /// ```
    pub fn cancel(&self) {
        self.cancelled.store(true, Ordering::Relaxed);
    }
}

// Shared among the diagwalk crates and their tests.
#[doc(hidden)]
impl Control {
    /// With no memory limit, for predictions.
    pub fn unlimited() -> Self {
        Self {
            certify: false,
            memory_limit: u64::MAX,
            cancelled: Arc::default(),
            reporter: None,
            first_primes: Arc::new([]),
            work: None,
            share: None,
            warner: None,
        }
    }

    /// Makes the engine try these primes before its own.
    #[must_use]
    pub fn with_first_primes(mut self, primes: &[u64]) -> Self {
        self.first_primes = primes.into();
        self
    }

    /// The primes that the engine tries before its own.
    pub fn first_primes(&self) -> &[u64] {
        &self.first_primes
    }

    /// The directory of stored images.
    pub fn work(&self) -> Option<&Path> {
        self.work.as_deref()
    }

    /// The share of the images, if this run is a part.
    pub fn share(&self) -> Option<Share> {
        self.share
    }

    /// Reports something that was put right.
    pub fn warn(&self, message: &str) {
        if let Some(warn) = &self.warner {
            warn(message);
        }
    }

    /// The same control without progress reports, for work inside a reported stage.
    #[must_use]
    pub fn silent(&self) -> Self {
        Self {
            reporter: None,
            ..self.clone()
        }
    }

    /// The same control with no stored images, for work inside one image of a lift.
    #[must_use]
    pub fn unstored(&self) -> Self {
        Self {
            work: None,
            share: None,
            ..self.clone()
        }
    }

    /// The control for a step of a result that is to have this proof.
    #[must_use]
    pub fn requiring(&self, proof: Proof) -> Self {
        Self {
            certify: self.certify || proof == Proof::Certified,
            ..self.clone()
        }
    }

    /// Fails once the computation is cancelled.
    pub fn poll(&self) -> Result<()> {
        if self.cancelled.load(Ordering::Relaxed) {
            return Err(Error::Cancelled);
        }
        Ok(())
    }

    /// Reports progress, then polls.
    pub fn advance(&self, stage: &str, done: usize, total: usize) -> Result<()> {
        if let Some(report) = &self.reporter {
            report(stage, done as u64, total.max(done) as u64);
        }
        self.poll()
    }

    /// Refuses `what` if its predicted memory is over the limit. `cheaper` is advice, or empty.
    pub fn afford_memory(&self, what: &str, bytes: f64, cheaper: &str) -> Result<()> {
        self.afford(what, bytes, cost::NONE, cheaper)
    }

    /// Refuses `what` if its predicted memory or processor time is over the limit.
    pub fn afford(&self, what: &str, bytes: f64, work: Work, cheaper: &str) -> Result<()> {
        let Some(excess) = self.excess(bytes, work) else {
            return Ok(());
        };
        let mut message = format!("{what} would take {excess}");
        if !cheaper.is_empty() {
            message.push_str("; ");
            message.push_str(cheaper);
        }
        Err(Error::Limit(message))
    }

    /// The need and the limit in words, if the memory or else the time is over its limit.
    fn excess(&self, bytes: f64, work: Work) -> Option<String> {
        if bytes.is_nan() || bytes > self.memory_limit as f64 {
            let need = limits::bytes_text(bytes);
            let limit = limits::bytes_text(self.memory_limit as f64);
            return Some(format!(
                "about {need} of memory, over the limit of {limit} (--max-memory)"
            ));
        }
        if work.seconds() > MAX_SECONDS {
            let need = limits::count_text(work.seconds() / SECONDS_PER_DAY);
            let limit = MAX_SECONDS / SECONDS_PER_DAY;
            return Some(format!(
                "about {need} processor days, over the limit of {limit:.0}"
            ));
        }
        None
    }
}

impl Default for Control {
    fn default() -> Self {
        Self::new()
    }
}

impl std::fmt::Debug for Control {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Control")
            .field("certify", &self.certify)
            .field("memory_limit", &self.memory_limit)
            .field("work", &self.work)
            .field("share", &self.share)
            .finish_non_exhaustive()
    }
}
