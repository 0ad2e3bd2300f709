//! A failure as an exception. Python turns it into the public class for its kind.

use diagwalk_poly::Error;
use pyo3::PyErr;
use pyo3::exceptions::PyException;

pyo3::create_exception!(
    _diagwalk.native,
    Failure,
    PyException,
    "Its arguments are the kind of the failure and its message."
);

pub fn exception(failure: impl Into<diagwalk_cli::Failure>) -> PyErr {
    let failure = failure.into();
    let kind = match &failure {
        diagwalk_cli::Failure::Library(Error::Limit(_)) => "limit",
        diagwalk_cli::Failure::Library(Error::Undecided(_)) => "undecided",
        diagwalk_cli::Failure::Library(Error::Storage(_)) => "storage",
        diagwalk_cli::Failure::Library(Error::PartDone(_)) => "part",
        _ if failure.is_bad_input() => "input",
        _ => "other",
    };
    Failure::new_err((kind, failure.to_string()))
}
