//! Answers as text, JSON, b-files, LaTeX and the syntax of other systems. This crate exists for the
//! other diagwalk crates, and its interface can change in any release.
//!
//! A front end gathers its answers in a [`Report`], and [`write()`] turns that into one [`Format`].
//! Large answers are turned into decimal on all threads, and written as they go.
//!
//! ```
//! use diagwalk_formats::{Answer, Format, Names, Report, write};
//! use diagwalk_poly::Control;
//!
//! let mut report = Report::new("A series".into(), Names::for_series(None));
//! report.answers.push(Answer::Nth { index: 4, value: 70.into() });
//! let mut text = Vec::new();
//! write(&report, Format::Bfile, &Control::new(), &mut text)?;
//! assert_eq!(text, b"4 70\n");
//! # Ok::<(), diagwalk_formats::Error>(())
//! ```
#![forbid(unsafe_code)]

mod asymptotic;
mod bfile;
mod closed_form;
pub mod describe;
mod dispatch;
mod error;
mod format;
mod generic;
mod json;
mod layout;
mod names;
mod notation;
mod pipeline;
mod plot;
mod report;
mod reserved;
mod rows;
mod script;
mod spelling;
mod text;
mod titles;

pub use dispatch::{summands, write};
pub use error::{Error, Result};
pub use format::Format;
pub use generic::Generic;
pub use names::Names;
pub use plot::plot;
pub use report::{Answer, Expected, Omitted, Report, Terms, Unrolled};
