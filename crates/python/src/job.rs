//! A computation on other threads, which Python waits for in short spells without the GIL.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::mpsc::{Receiver, RecvTimeoutError, SyncSender, sync_channel};
use std::sync::{Arc, Mutex, PoisonError};
use std::time::Duration;

use diagwalk_cli::Failure;
use diagwalk_poly::{Control, Error};
use pyo3::exceptions::PyRuntimeError;
use pyo3::prelude::*;

use crate::failure::exception;
use crate::pieces::Piece;
use crate::pool::Pool;

/// The work waits when it is this many pieces ahead of Python.
const PIECES_AHEAD: usize = 8;
/// Python looks at its signals and at the progress this often.
const SPELL: Duration = Duration::from_millis(50);

enum Event {
    Piece(Piece),
    End(Result<(), Failure>),
}

/// The last report of progress.
#[derive(Clone, Default, IntoPyObject)]
struct Stage {
    stage: String,
    done: u64,
    total: u64,
}

/// Where the work puts its pieces.
pub struct Outlet(SyncSender<Event>);

impl Outlet {
    /// Fails if Python wants no more.
    pub fn send(&self, piece: Piece) -> Result<(), Error> {
        let sent = self.0.send(Event::Piece(piece));
        sent.map_err(|_| Error::Cancelled)
    }
}

struct Running {
    events: Mutex<Receiver<Event>>,
    pool: Pool,
}

/// A computation that has been started.
#[pyclass(module = "_diagwalk.native")]
pub struct Job {
    running: Option<Running>,
    control: Control,
    stage: Arc<Mutex<Stage>>,
    warnings: Arc<Mutex<Vec<String>>>,
}

impl Job {
    /// Starts `work` on so many threads, or for 0 on all cores.
    pub fn start(
        py: Python<'_>,
        threads: usize,
        control: Control,
        work: impl FnOnce(&Control, &Outlet) -> Result<(), Failure> + Send + 'static,
    ) -> PyResult<Self> {
        let stage = Arc::new(Mutex::new(Stage::default()));
        let warnings = Arc::<Mutex<Vec<String>>>::default();
        let control = warning_to(warnings.clone(), reporting_to(stage.clone(), control));
        let (sender, receiver) = sync_channel(PIECES_AHEAD);
        let pool = Pool::acquire(py, threads).map_err(exception)?;
        let shared = control.clone();
        pool.spawn(move || {
            let outlet = Outlet(sender);
            // Rayon would abort the interpreter on a panic.
            let outcome = catch_unwind(AssertUnwindSafe(|| work(&shared, &outlet)));
            let panicked = |_| Err(Error::Internal("a thread panicked".into()).into());
            // The receiver is gone if the job was cancelled.
            let _ = outlet.0.send(Event::End(outcome.unwrap_or_else(panicked)));
        });
        let events = Mutex::new(receiver);
        Ok(Self {
            running: Some(Running { events, pool }),
            control,
            stage,
            warnings,
        })
    }
}

#[pymethods]
impl Job {
    /// Whether more pieces can come.
    fn is_running(&self) -> bool {
        self.running.is_some()
    }

    /// The next piece, or None if there is none within a short time.
    fn take<'py>(&mut self, py: Python<'py>) -> PyResult<Option<Bound<'py, PyAny>>> {
        let Some(Running { events, pool }) = &mut self.running else {
            return Ok(None);
        };
        if !pool.is_ours() {
            let message = "this computation was started before a fork, and stayed in the parent";
            return Err(PyRuntimeError::new_err(message));
        }
        let events = events.get_mut().unwrap_or_else(PoisonError::into_inner);
        let outcome = match py.detach(move || events.recv_timeout(SPELL)) {
            Ok(Event::Piece(piece)) => return piece.export(py).map(Some),
            Ok(Event::End(outcome)) => outcome,
            Err(RecvTimeoutError::Timeout) => return Ok(None),
            Err(RecvTimeoutError::Disconnected) => {
                Err(Error::Internal("a thread stopped".into()).into())
            }
        };
        if let Some(running) = self.running.take() {
            running.pool.release(py);
        }
        outcome.map(|()| None).map_err(exception)
    }

    /// The last report, as a dict of `stage`, `done` and `total`.
    fn progress(&self) -> Stage {
        let stage = self.stage.lock().unwrap_or_else(PoisonError::into_inner);
        stage.clone()
    }

    /// The warnings since the last call.
    fn warnings(&self) -> Vec<String> {
        std::mem::take(&mut self.warnings.lock().unwrap_or_else(PoisonError::into_inner))
    }

    /// Stops the work at its next step, and does not wait for that.
    fn cancel(&mut self) {
        self.control.cancel();
        if let Some(running) = self.running.take().filter(|job| !job.pool.is_ours()) {
            // A thread of the parent may have held the lock of the channel.
            std::mem::forget(running);
        }
    }
}

impl Drop for Job {
    fn drop(&mut self) {
        self.cancel();
    }
}

fn reporting_to(last: Arc<Mutex<Stage>>, control: Control) -> Control {
    control.with_progress(move |stage, done, total| {
        // A report that meets another is dropped.
        if let Ok(mut last) = last.try_lock() {
            stage.clone_into(&mut last.stage);
            last.done = done;
            last.total = total;
        }
    })
}

fn warning_to(list: Arc<Mutex<Vec<String>>>, control: Control) -> Control {
    control.with_warnings(move |message| {
        let mut list = list.lock().unwrap_or_else(PoisonError::into_inner);
        list.push(message.into());
    })
}
