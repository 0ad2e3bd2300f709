//! The start of a process: the check of the processor, and the command.

use std::ffi::OsString;

use pyo3::exceptions::PyImportError;
use pyo3::prelude::*;

/// The exit status of a Rust program that panics. Python's own, 1, would say "refuted".
const PANICKED: u8 = 101;

/// Raises ImportError if this processor cannot run the FLINT in the module.
#[pyfunction]
pub fn check_processor() -> PyResult<()> {
    diagwalk_poly::check_processor().map_err(|error| PyImportError::new_err(error.to_string()))
}

/// Runs the `diagwalk` command, and gives its exit status.
#[pyfunction]
pub fn command(py: Python<'_>, words: Vec<OsString>) -> u8 {
    py.detach(|| std::panic::catch_unwind(|| diagwalk_cli::main(words)).unwrap_or(PANICKED))
}
