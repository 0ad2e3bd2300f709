//! A report as data of Python, which can be pickled.
//!
//! It is a dict of `heading` and `answers`. Each answer is a dict with its `kind`. An equation or
//! an operator can be huge, so it has only its numbers, from which `import` rebuilds it when its
//! text is wanted. Asymptotics and verdicts are short, and come with their text in every format.

use std::io;

use diagwalk_algebraic::radicals::Radicals;
use diagwalk_cli::Failure;
use diagwalk_formats::{Answer, Format, Names, Report, summands};
use diagwalk_poly::{BiPoly, Control, Poly, Proved};
use diagwalk_series::{AsymptoticTerm, LazyBiPoly};
use pyo3::prelude::*;
use pyo3::types::{IntoPyDict, PyDict, PyList};

use crate::generic;
use crate::numbers::{export_poly, export_rational, export_rationals};
use crate::rows::Rows;
use crate::stored::StoredRows;
use crate::vocabulary::{FORMATS, add_standing};

/// A report, with the part of its export that needs no GIL.
pub struct Answers {
    report: Report,
    /// The name of each format, and the report in it.
    texts: Vec<(&'static str, String)>,
}

/// The report in one format.
pub fn written(report: &Report, format: Format, control: &Control) -> Result<String, Failure> {
    let mut bytes = Vec::new();
    write_to(report, format, control, &mut bytes)?;
    String::from_utf8(bytes).map_err(|error| cannot_write(io::Error::other(error)))
}

/// The same, as it goes.
pub fn write_to(
    report: &Report,
    format: Format,
    control: &Control,
    destination: &mut dyn io::Write,
) -> Result<(), Failure> {
    diagwalk_formats::write(report, format, control, destination).map_err(|error| match error {
        diagwalk_formats::Error::Library(error) => error.into(),
        diagwalk_formats::Error::Output(error) => cannot_write(error),
    })
}

fn cannot_write(cause: io::Error) -> Failure {
    let attempt = "cannot write the answer".into();
    Failure::System { attempt, cause }
}

impl Answers {
    pub fn prepare(report: Report, control: &Control) -> Result<Self, Failure> {
        let is_short = |answer: &_| matches!(answer, Answer::Asymptotics(_) | Answer::Check { .. });
        let mut texts = Vec::new();
        if report.answers.iter().all(is_short) {
            for (name, format) in FORMATS {
                texts.push((name, written(&report, format, control)?));
            }
        }
        Ok(Self { report, texts })
    }

    pub fn export(mut self, py: Python<'_>) -> PyResult<Bound<'_, PyDict>> {
        let answers = PyList::empty(py);
        for answer in std::mem::take(&mut self.report.answers) {
            answers.append(fields(py, answer, &self.report)?)?;
        }
        let dict = PyDict::new(py);
        dict.set_item("heading", heading(py, &self.report)?)?;
        dict.set_item("answers", answers)?;
        dict.set_item("texts", self.texts.into_py_dict(py)?)?;
        Ok(dict)
    }
}

fn heading<'py>(py: Python<'py>, report: &Report) -> PyResult<Bound<'py, PyDict>> {
    let Names {
        input,
        variable,
        unknown,
        function,
        sequence,
        index,
        parameters,
    } = &report.names;
    let dict = PyDict::new(py);
    dict.set_item("input", &report.input)?;
    dict.set_item("legend", &report.legend)?;
    dict.set_item("modulus", report.modulus)?;
    dict.set_item("variables", input)?;
    dict.set_item("variable", variable)?;
    dict.set_item("unknown", unknown)?;
    dict.set_item("function", function)?;
    dict.set_item("sequence", sequence)?;
    dict.set_item("index", index)?;
    dict.set_item("parameters", parameters)?;
    Ok(dict)
}

fn fields<'py>(py: Python<'py>, answer: Answer, report: &Report) -> PyResult<Bound<'py, PyDict>> {
    let dict = PyDict::new(py);
    let kind = match answer {
        Answer::Nth { value, .. } => {
            dict.set_item("value", export_rational(py, &value)?)?;
            "nth"
        }
        Answer::Equation {
            polynomial,
            radicals,
        } => {
            add_polynomial(&dict, polynomial)?;
            dict.set_item("radicals", radicals.map(parts))?;
            "equation"
        }
        Answer::Polynomial(found) => {
            add_polynomial(&dict, found)?;
            "polynomial"
        }
        Answer::Ode(found) => {
            add_rows(&dict, found.map(|own| own.coefficients().to_vec()))?;
            "ode"
        }
        Answer::Telescoper(found) => {
            add_rows(&dict, found.map(|own| own.coefficients().to_vec()))?;
            "telescoper"
        }
        Answer::Recurrence(found) => {
            dict.set_item("initial", export_rationals(py, &found.value().initial)?)?;
            add_rows(&dict, found.map(|own| own.operator.coefficients().to_vec()))?;
            "recurrence"
        }
        Answer::Certificate(function) => {
            let rows = |side: &BiPoly| Rows(side.coefficients().to_vec());
            dict.set_item("numerator", rows(function.numerator()))?;
            dict.set_item("denominator", rows(function.denominator()))?;
            "certificate"
        }
        Answer::Asymptotics(found) => {
            dict.set_item("terms", asymptotic_terms(py, found.value(), report)?)?;
            "asymptotics"
        }
        Answer::Generic(answer) => generic::export(&dict, &answer)?,
        // Python reads the rest from their text.
        _ => "other",
    };
    dict.set_item("kind", kind)?;
    Ok(dict)
}

fn add_polynomial(dict: &Bound<'_, PyDict>, found: Proved<LazyBiPoly>) -> PyResult<()> {
    add_standing(dict, &found)?;
    match found.into_value().into_memory() {
        Ok(poly) => dict.set_item("coefficients", Rows(poly.into_coefficients())),
        Err(stored) => dict.set_item("coefficients", StoredRows(stored)),
    }
}

fn add_rows(dict: &Bound<'_, PyDict>, found: Proved<Vec<Poly>>) -> PyResult<()> {
    add_standing(dict, &found)?;
    dict.set_item("coefficients", Rows(found.into_value()))
}

fn parts(own: Radicals) -> Rows {
    Rows(vec![
        own.rational,
        own.factor,
        own.radicand,
        own.denominator,
    ])
}

/// The exact numbers of each term, and its text. The JSON has its decimals and its closed forms.
fn asymptotic_terms<'py>(
    py: Python<'py>,
    terms: &[AsymptoticTerm],
    report: &Report,
) -> PyResult<Bound<'py, PyList>> {
    let texts = summands(terms, report, Format::Text);
    let displays = summands(terms, report, Format::Latex);
    let list = PyList::empty(py);
    for (index, term) in terms.iter().enumerate() {
        let dict = PyDict::new(py);
        dict.set_item("exponent", export_rational(py, term.exponent())?)?;
        dict.set_item("base_polynomial", export_poly(py, term.base_polynomial())?)?;
        dict.set_item("text", &texts[index])?;
        dict.set_item("latex", &displays[index])?;
        list.append(dict)?;
    }
    Ok(list)
}
