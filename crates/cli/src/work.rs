//! The directory of stored images, and the run of one part.

use std::io::{self, Write};

use diagwalk_poly::{Control, Error, allocator};

use crate::arguments::{Command, Options};
use crate::failure::Failure;
use crate::progress::Progress;
use crate::questions::Memory;
use crate::{gathering, request};

/// Creates the directory before the work starts, so that a bad path costs nothing, and has flawed
/// files reported. A run on the disk goes up to its memory limit, so freed memory is kept to half.
pub fn prepare(control: Control) -> Result<Control, Failure> {
    if let Some(directory) = control.work() {
        let attempt = format!("cannot keep images in {}", directory.display());
        std::fs::create_dir_all(directory).map_err(|cause| Failure::system(attempt, cause))?;
        let threads = rayon::current_num_threads() as u64;
        allocator::keep_freed_memory_up_to(control.memory_limit() / 2 / threads);
    }
    Ok(control.with_warnings(|message| say(&format!("warning: {message}"))))
}

/// Stores a share of the images. The files of the answer and of the plot are left alone, so a part
/// can have the same options as the final run.
pub fn run_part(
    command: &Command,
    options: &Options,
    control: &Control,
    progress: &Progress,
) -> Result<(), Failure> {
    let message = match compute(command, options, control) {
        Ok(()) => "this part has stored its share of every stage, and gives no answer".into(),
        Err(Failure::Library(done @ Error::PartDone(_))) => done.to_string(),
        Err(failure) => return Err(failure),
    };
    progress.stop();
    if !options.quiet {
        say(&message);
    }
    Ok(())
}

/// Makes every lift that the answer would.
fn compute(command: &Command, options: &Options, control: &Control) -> Result<(), Failure> {
    let report = request::answer(command, options, &Memory::default(), control)?.report;
    Ok(gathering::compute_terms(&report.answers, control)?)
}

/// One write for the whole line keeps it apart from those of other parts.
fn say(message: &str) {
    // There is nowhere to report a failure to write this.
    let _ = io::stderr().write_all(format!("{message}\n").as_bytes());
}
