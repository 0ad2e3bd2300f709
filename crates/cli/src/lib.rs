//! The `diagwalk` command: arguments, files and progress. The mathematics is in the other crates,
//! and the formats are in `diagwalk-formats`. This library exists for the program and for the
//! Python package, and its interface can change in any release.
//!
//! [`main`] is the whole program. A [`Request`] gives the answers of a command line as values.
#![forbid(unsafe_code)]

mod arguments;
mod destination;
mod echo;
mod encoding;
mod failure;
mod gathering;
mod generic;
mod input;
mod operations;
mod program;
mod progress;
mod questions;
mod request;
mod signals;
mod sources;
mod values;
mod work;

pub use failure::Failure;
pub use program::main;
pub use questions::{Memory, characters};
pub use request::{Found, Request, thread_pool};
