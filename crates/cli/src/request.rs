//! A command line as a value, for a front that wants the answers and not their text.
//!
//! The Python package spells each call as the command line that asks the same. So there is one
//! reader of options and inputs, and one place that says which questions go together.

use std::error::Error as _;

use clap::Parser;
use diagwalk_algebraic::Series;
use diagwalk_formats::{Format, Report};
use diagwalk_poly::{Control, Error};

use crate::arguments::{Arguments, Command, Options};
use crate::failure::Failure;
use crate::questions::Memory;
use crate::values::BadValue;
use crate::{generic, operations, questions};

/// Room for the deepest formula that the parser accepts, and for FLINT's own recursion.
const STACK_BYTES: usize = 16 << 20;

/// A command with its options. Nothing has been read or computed yet.
///
/// ```
/// use diagwalk_cli::{Memory, Request};
/// use diagwalk_formats::Answer;
///
/// let request = Request::parse(["diagonal", "1/(1-x-y)", "--nth", "4"])?;
/// let found = request.answer(&Memory::default(), &request.control())?;
/// assert!(matches!(&found.report.answers[0], Answer::Nth { value, .. } if *value == 70.into()));
/// # Ok::<(), diagwalk_cli::Failure>(())
/// ```
pub struct Request(Arguments);

/// What a [`Request`] finds.
pub struct Found {
    /// The answers.
    pub report: Report,
    /// The series that they are about, if the command names one with no parameter.
    pub series: Option<Series>,
}

impl Request {
    /// Reads the words that follow the name of the program.
    ///
    /// # Errors
    /// On bad usage, with the first paragraph of the command's message.
    pub fn parse<'a>(words: impl IntoIterator<Item = &'a str>) -> Result<Self, Failure> {
        let error = match Arguments::try_parse_from(["diagwalk"].into_iter().chain(words)) {
            Ok(arguments) => {
                control(&arguments.options)?;
                return Ok(Self(arguments));
            }
            Err(error) => error,
        };
        let text = error.to_string();
        let paragraph = text.split("\n\n").next().unwrap_or_default();
        let message = paragraph.trim_start_matches("error: ");
        Err(over_a_limit(&error).unwrap_or_else(|| Failure::invalid(message)))
    }

    /// The proof level, the memory limit, the directory and the part that it asks for.
    pub fn control(&self) -> Control {
        control(&self.0.options).expect("the options were checked when they were read")
    }

    /// The number of threads that it asks for, or 0 for all cores.
    pub fn threads(&self) -> usize {
        self.0.options.threads.map_or(0, usize::from)
    }

    /// The format that it asks for.
    pub fn format(&self) -> Format {
        self.0.options.format.into()
    }

    /// Computes the answers on the current rayon pool. Exact terms are left to be streamed.
    ///
    /// # Errors
    /// Those of the command.
    pub fn answer(&self, memory: &Memory, control: &Control) -> Result<Found, Failure> {
        let Arguments { command, options } = &self.0;
        answer(command, options, memory, control)
    }
}

/// The answers to any command that has some.
pub(crate) fn answer(
    command: &Command,
    options: &Options,
    memory: &Memory,
    control: &Control,
) -> Result<Found, Failure> {
    let report = match (command, &options.parameters) {
        (Command::Series(command), None) => {
            let (report, series) = questions::answer(command, options, memory, control)?;
            let series = Some(series);
            return Ok(Found { report, series });
        }
        (Command::Series(command), Some(list)) => generic::series(command, list, options, control)?,
        (Command::Operation(operation), None) => operations::answer(operation, options, control)?,
        (Command::Operation(operation), Some(list)) => {
            generic::operation(operation, list, options, control)?
        }
        (Command::Completions { .. }, _) => {
            return Err(Failure::invalid("completions have no answer"));
        }
    };
    let series = None;
    Ok(Found { report, series })
}

/// A pool of so many threads, or for 0 of one for each core, that suits the algorithms.
pub fn thread_pool(threads: usize) -> rayon::ThreadPoolBuilder {
    rayon::ThreadPoolBuilder::new()
        .num_threads(threads)
        .stack_size(STACK_BYTES)
        .exit_handler(|_| diagwalk_poly::release_thread_caches())
}

pub(crate) fn control(options: &Options) -> Result<Control, Error> {
    let mut control = Control::new().with_certify(options.certify);
    if let Some(bytes) = options.max_memory {
        control = control.with_memory_limit(bytes);
    }
    if let Some(directory) = &options.work {
        control = control.with_work(directory);
    }
    match options.part {
        Some(part) => control.with_part(part.index, part.count),
        None => Ok(control),
    }
}

/// A number that is only too large is over a limit, and is not bad usage.
pub(crate) fn over_a_limit(error: &clap::Error) -> Option<Failure> {
    match error.source()?.downcast_ref()? {
        cause @ BadValue::TooLarge(_) => Some(Error::Limit(cause.to_string()).into()),
        _ => None,
    }
}
