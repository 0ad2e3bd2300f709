//! One run of the program, from its command line to its exit status.

use std::ffi::OsString;
use std::io::Write;
use std::path::Path;

use clap::{CommandFactory, Parser};
use diagwalk_formats::Report;
use diagwalk_poly::{Control, allocator};

use crate::arguments::{Arguments, Command, Options};
use crate::destination::Destination;
use crate::failure::Failure;
use crate::progress::Progress;
use crate::questions::Memory;
use crate::request::{self, Found};
use crate::work;

/// The exit status for a refuted claim.
const REFUTED: u8 = 1;

/// Runs the command with these words, the first of which is its name, and gives the exit status.
///
/// It takes over the process: it starts rayon's global pool, handles signals, and exits by itself
/// on bad usage.
pub fn main(words: Vec<OsString>) -> u8 {
    allocator::keep_freed_memory();
    run(words).unwrap_or_else(|failure| {
        // There is nowhere left to report a failure to write this.
        let _ = writeln!(std::io::stderr(), "error: {failure}");
        failure.status()
    })
}

fn run(words: Vec<OsString>) -> Result<u8, Failure> {
    // Reading a number in the arguments already calls FLINT.
    diagwalk_poly::check_processor().map_err(Failure::Processor)?;
    let Arguments { command, options } = parse_arguments(words)?;
    start_threads(&options)?;
    let progress = Progress::start(options.quiet);
    let control = work::prepare(progress.attach(request::control(&options)?))?;
    if options.part.is_some() {
        work::run_part(&command, &options, &control, &progress)?;
        return Ok(0);
    }
    let mut destination = Destination::open(options.output.as_deref(), &progress)?;
    let plot = match &command {
        Command::Series(series) => series.questions().plot.as_deref(),
        Command::Operation(_) => None,
        Command::Completions { shell } => {
            let mut script = Vec::new();
            clap_complete::generate(*shell, &mut Arguments::command(), "diagwalk", &mut script);
            let written = destination.write_all(&script);
            destination.finish(written)?;
            return Ok(0);
        }
    };
    let picture = open_picture(plot, &destination, &progress)?;
    let memory = Memory::default();
    let Found { report, series } = request::answer(&command, &options, &memory, &control)?;
    if let (Some(mut picture), Some(series)) = (picture, series) {
        let svg = diagwalk_formats::plot(&series, &report, &control)?;
        let written = picture.write_all(svg.as_bytes());
        picture.finish(written)?;
    }
    deliver(report, &options, &control, destination)
}

/// Opens the file of a plot before the work starts, so that a bad path costs nothing.
fn open_picture(
    path: Option<&Path>,
    answers: &Destination,
    progress: &Progress,
) -> Result<Option<Destination>, Failure> {
    if path.is_none() {
        return Ok(None);
    }
    let picture = Destination::open(path, progress)?;
    if picture.collides_with(answers) {
        return Err(Failure::invalid("--plot and --output name the same file"));
    }
    Ok(Some(picture))
}

/// Clap exits by itself on bad usage.
fn parse_arguments(words: Vec<OsString>) -> Result<Arguments, Failure> {
    Arguments::try_parse_from(words)
        .map_err(|error| request::over_a_limit(&error).unwrap_or_else(|| error.exit()))
}

fn start_threads(options: &Options) -> Result<(), Failure> {
    let pool = request::thread_pool(options.threads.map_or(0, usize::from));
    Ok(pool.use_current_thread().build_global()?)
}

/// Writes the report. The status tells the verdict even if nobody reads the output.
fn deliver(
    report: Report,
    options: &Options,
    control: &Control,
    mut destination: Destination,
) -> Result<u8, Failure> {
    let format = options.format.into();
    let written = match diagwalk_formats::write(&report, format, control, &mut destination) {
        Ok(()) => Ok(()),
        Err(diagwalk_formats::Error::Output(error)) => Err(error),
        Err(diagwalk_formats::Error::Library(error)) => return Err(error.into()),
    };
    destination.finish(written)?;
    let status = if report.is_refutation() { REFUTED } else { 0 };
    // The process ends here, which frees a large answer faster than its destructor would.
    std::mem::forget(report);
    Ok(status)
}
