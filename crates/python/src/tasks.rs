//! The kinds of job. All but [`write`] take the words of a command line.

use std::io;
use std::sync::Arc;
use std::time::{Duration, Instant};

use diagwalk_cli::{Failure, Found, Request};
use diagwalk_formats::{Answer, Terms};
use diagwalk_poly::{Control, Error};
use diagwalk_series::Series;
use pyo3::prelude::*;

use crate::export::{Answers, write_to, written};
use crate::failure::exception;
use crate::job::{Job, Outlet};
use crate::pieces::Piece;
use crate::{import, vocabulary};

/// Terms go to Python once they have this many bits, with each counted as a word more.
const BATCH_BITS: u64 = 1 << 20;
const BATCH_RESIDUES: usize = BATCH_BITS as usize / 64;
/// Terms that come slowly go after this time.
const BATCH_TIME: Duration = Duration::from_millis(50);
/// What a word takes as an `int` in a list, with the word itself.
const RESIDUE_BYTES: f64 = 48.0;

/// Keeps a series, with all that has been found about it, from one job to the next.
#[pyclass(frozen, module = "_diagwalk.native")]
#[derive(Default)]
pub struct Memory(Arc<diagwalk_cli::Memory>);

#[pymethods]
impl Memory {
    #[new]
    fn new() -> Self {
        Self::default()
    }
}

fn parse(words: &[String]) -> PyResult<Request> {
    Request::parse(words.iter().map(String::as_str)).map_err(exception)
}

/// Starts a job that answers the request, and hands what it finds to `deliver`.
fn start(
    py: Python<'_>,
    request: Request,
    memory: &Memory,
    deliver: impl FnOnce(Found, &Control, &Outlet) -> Result<(), Failure> + Send + 'static,
) -> PyResult<Job> {
    let memory = memory.0.clone();
    let threads = request.threads();
    Job::start(py, threads, request.control(), move |control, outlet| {
        deliver(request.answer(&memory, control)?, control, outlet)
    })
}

/// A job whose one piece is a dict of the answers.
#[pyfunction]
pub fn answers(py: Python<'_>, words: Vec<String>, memory: &Memory) -> PyResult<Job> {
    start(py, parse(&words)?, memory, |found, control, outlet| {
        let answers = Answers::prepare(found.report, control)?;
        Ok(outlet.send(Piece::Answers(Box::new(answers)))?)
    })
}

/// A job whose one piece is what the command prints.
#[pyfunction]
pub fn output(py: Python<'_>, words: Vec<String>, memory: &Memory) -> PyResult<Job> {
    let request = parse(&words)?;
    let format = request.format();
    start(py, request, memory, move |found, control, outlet| {
        Ok(outlet.send(Piece::Text(written(&found.report, format, control)?))?)
    })
}

/// A job whose one piece is the SVG picture of the asymptotics.
#[pyfunction]
pub fn plot(py: Python<'_>, words: Vec<String>, memory: &Memory) -> PyResult<Job> {
    start(py, parse(&words)?, memory, |found, control, outlet| {
        let series = found.series.ok_or_else(|| unexpected("a series"))?;
        let svg = diagwalk_formats::plot(&series, &found.report, control)?;
        Ok(outlet.send(Piece::Text(svg))?)
    })
}

/// A job whose pieces are lists of the terms of `--terms`, from the index `first` on. If Python is
/// to keep them all, they must fit in memory.
#[pyfunction]
#[pyo3(signature = (words, memory, *, first, keep))]
pub fn terms(
    py: Python<'_>,
    words: Vec<String>,
    memory: &Memory,
    first: usize,
    keep: bool,
) -> PyResult<Job> {
    start(py, parse(&words)?, memory, move |found, control, outlet| {
        match &found.report.answers[..] {
            [Answer::Terms(Terms::Streamed { series, count })] => {
                if keep {
                    series.afford_terms(*count, control)?;
                }
                stream(series, first..*count, control, outlet)?;
            }
            [Answer::Terms(Terms::Residues(residues))] => {
                if keep {
                    let what = format!("a list of {} terms", residues.len());
                    let bytes = RESIDUE_BYTES * residues.len() as f64;
                    control.afford_memory(&what, bytes, "stream them")?;
                }
                let wanted = residues.get(first..).unwrap_or_default();
                for batch in wanted.chunks(BATCH_RESIDUES) {
                    outlet.send(Piece::Residues(batch.to_vec()))?;
                }
            }
            _ => return Err(unexpected("terms").into()),
        }
        Ok(())
    })
}

/// A job whose pieces make up the text of answers that Python holds, as `answers` gave them.
#[pyfunction]
pub fn write(report: &Bound<'_, PyAny>, format: &str) -> PyResult<Job> {
    let format = vocabulary::format(format).ok_or_else(|| exception(unexpected("a format")))?;
    let py = report.py();
    let report = import::report(report)?;
    Job::start(py, 0, Control::new(), move |control, outlet| {
        write_to(&report, format, control, &mut TextOutlet(outlet))
    })
}

/// Sends each write as one piece. A format never ends one inside a character.
struct TextOutlet<'a>(&'a Outlet);

impl io::Write for TextOutlet<'_> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let text = str::from_utf8(bytes).map_err(io::Error::other)?;
        let sent = self.0.send(Piece::Text(text.into()));
        sent.map(|()| bytes.len()).map_err(io::Error::other)
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

fn stream(
    series: &Series,
    indices: std::ops::Range<usize>,
    control: &Control,
    outlet: &Outlet,
) -> Result<(), Error> {
    let mut batch = Vec::new();
    let mut bits = 0;
    let mut seen = 0;
    let mut began = Instant::now();
    series.for_each_term(indices.end, control, |term| {
        seen += 1;
        if seen <= indices.start {
            return Ok(());
        }
        bits += 64 + term.numerator().bits() + term.denominator().bits();
        batch.push(term);
        if bits >= BATCH_BITS || seen == indices.end || began.elapsed() >= BATCH_TIME {
            outlet.send(Piece::Terms(std::mem::take(&mut batch)))?;
            bits = 0;
            began = Instant::now();
        }
        Ok(())
    })
}

fn unexpected(wanted: &str) -> Error {
    Error::Internal(format!("the package did not ask for {wanted}"))
}
