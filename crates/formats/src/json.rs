//! One JSON object. Lists of numbers are written directly, as they can be larger than the memory.

use std::fmt::Display;

use diagwalk_parameters::Relation;
use diagwalk_poly::{Integer, Poly, Proof, Proved};
use diagwalk_series::{AsymptoticTerm, LazyBiPoly, Verdict};
use serde::Serialize;
use serde_json::{Value, json};

use crate::closed_form::{closed_form, recognized_form};
use crate::error::Result;
use crate::generic::Generic;
use crate::layout::Layout;
use crate::notation::Notation;
use crate::pipeline::Writer;
use crate::report::{Answer, Expected, Omitted, Report, Unrolled};
use crate::rows::Rows;

pub(crate) fn write(report: &Report, notation: &Notation, writer: &mut Writer) -> Result<()> {
    writer.put(&format!("{{\n  \"input\": {}", json!(report.input)))?;
    if !report.names.parameters.is_empty() {
        // Terms have no object of their own to hold their proof.
        let names = json!(report.names.parameters);
        writer.put(&format!(",\n  \"parameters\": {{\"names\": {names}"))?;
        close(writer, Proof::Probabilistic)?;
    }
    for answer in &report.answers {
        writer.put(&format!(",\n  \"{}\": ", key(answer)))?;
        write_answer(answer, notation, writer)?;
    }
    writer.put("\n}\n")
}

fn key(answer: &Answer) -> &'static str {
    match answer {
        Answer::Terms(_) | Answer::Generic(Generic::Terms(_)) => "terms",
        Answer::Nth { .. } | Answer::Generic(Generic::Nth { .. }) => "nth",
        Answer::Equation { .. } | Answer::Generic(Generic::Equation(_)) => "equation",
        Answer::Ode(_) | Answer::Generic(Generic::Ode(_)) => "ode",
        Answer::Recurrence(_) | Answer::Generic(Generic::Recurrence(_)) => "recurrence",
        Answer::Generic(Generic::Triangle(_)) => "triangle",
        Answer::Asymptotics(_) => "asymptotics",
        Answer::Check { .. } => "check",
        Answer::Expected(_) => "expected",
        Answer::Polynomial(_) | Answer::Generic(Generic::Polynomial(_)) => "polynomial",
        Answer::Telescoper(_) | Answer::Generic(Generic::Telescoper(_)) => "telescoper",
        Answer::Certificate(_) | Answer::Generic(Generic::Certificate(_)) => "certificate",
    }
}

fn write_answer(answer: &Answer, notation: &Notation, writer: &mut Writer) -> Result<()> {
    match answer {
        Answer::Terms(terms) => {
            writer.put("[")?;
            writer.terms(terms, Layout::Quoted)?;
            writer.put("]")
        }
        Answer::Nth { value, .. } => writer.put(&format!("\"{value}\"")),
        Answer::Equation { polynomial, .. } => {
            open_polynomial(writer, polynomial.value())?;
            close_with_minimality(writer, polynomial)
        }
        Answer::Polynomial(found) => {
            open_polynomial(writer, found.value())?;
            close(writer, found.proof())
        }
        Answer::Ode(found) | Answer::Telescoper(found) => {
            open_operator(writer, found.value().coefficients().into())?;
            close_with_minimality(writer, found)
        }
        Answer::Recurrence(found) => {
            let Unrolled { operator, initial } = found.value();
            open_operator(writer, operator.coefficients().into())?;
            writer.put(&format!(", \"initial\": {}", strings(initial)))?;
            close_with_minimality(writer, found)
        }
        Answer::Certificate(function) => {
            let sides = [function.numerator(), function.denominator()];
            certificate(writer, sides.map(|side| side.coefficients().into()))
        }
        Answer::Generic(answer) => write_generic(answer, writer),
        Answer::Asymptotics(found) => {
            let terms = found.value().iter();
            let terms: Vec<_> = terms.map(|term| Asymptotic::new(term, notation)).collect();
            let terms = serde_json::to_string(&terms).map_err(std::io::Error::from)?;
            writer.put(&format!("{{\"terms\": {terms}"))?;
            close(writer, found.proof())
        }
        Answer::Check { claim, verdict } => writer.put(&check(claim, verdict)),
        Answer::Expected(sizes) => {
            let sizes = Value::Object(sizes.iter().map(expected).collect());
            writer.put(&sizes.to_string())
        }
    }
}

fn write_generic(answer: &Generic, writer: &mut Writer) -> Result<()> {
    match answer {
        Generic::Terms(terms) => {
            writer.put("[")?;
            writer.list(terms, ", ", |term| format!("\"{term}\""))?;
            writer.put("]")
        }
        Generic::Triangle(rows) => string_lists(writer, rows),
        Generic::Nth { value, .. } => writer.put(&format!("\"{value}\"")),
        Generic::Equation(found) => {
            open_generic_polynomial(writer, found.value())?;
            close_with_minimality(writer, found)
        }
        Generic::Polynomial(found) => {
            open_generic_polynomial(writer, found.value())?;
            close(writer, found.proof())
        }
        Generic::Ode(found) | Generic::Telescoper(found) => {
            open_operator(writer, found.value().into())?;
            close_with_minimality(writer, found)
        }
        Generic::Recurrence(found) => {
            open_operator(writer, found.value().operator().into())?;
            writer.put(&format!(
                ", \"initial\": {}",
                strings(found.value().initial())
            ))?;
            close_with_minimality(writer, found)
        }
        Generic::Certificate(sides) => certificate(writer, sides.each_ref().map(Rows::from)),
    }
}

/// A list of strings, none of which has a character to escape.
fn strings(items: &[impl Display]) -> String {
    let quoted: Vec<String> = items.iter().map(|item| format!("\"{item}\"")).collect();
    format!("[{}]", quoted.join(", "))
}

/// A list of such lists.
fn string_lists(writer: &mut Writer, rows: &[Vec<impl Display + Sync>]) -> Result<()> {
    writer.put("[")?;
    writer.list(rows, ", ", |row| strings(row))?;
    writer.put("]")
}

#[derive(Serialize)]
struct Asymptotic<'a> {
    constant: [&'a str; 2],
    base: [&'a str; 2],
    exponent: String,
    log_power: usize,
    base_polynomial: Vec<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    closed_form: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    recognized_form: Option<String>,
}

impl<'a> Asymptotic<'a> {
    fn new(term: &'a AsymptoticTerm, notation: &Notation) -> Self {
        let coefficients = term.base_polynomial().coefficients();
        Self {
            constant: term.constant(),
            base: term.base(),
            exponent: term.exponent().to_string(),
            log_power: term.log_power(),
            base_polynomial: coefficients.iter().map(Integer::to_string).collect(),
            closed_form: term.closed_form().map(|form| closed_form(form, notation)),
            recognized_form: term
                .recognized_form()
                .map(|form| recognized_form(form, notation)),
        }
    }
}

fn check(claim: &str, verdict: &Verdict) -> String {
    let mut details = match (verdict.holds_from(), verdict.fails_at()) {
        (_, Some(index)) => format!(", \"fails_at\": {index}"),
        (Some(index), _) => format!(", \"from\": {index}"),
        _ => String::new(),
    };
    if let Some(digits) = verdict.digits() {
        details += &format!(", \"digits\": {digits}");
    }
    if let Some(ratio) = verdict.ratio() {
        details += &format!(", \"ratio\": {}", json!(ratio.formula()));
        details += &format!(", \"reason\": {}", json!(ratio.to_string()));
    }
    match verdict.proof() {
        Proof::Numerical => details += ", \"proof\": \"numerical\"",
        Proof::Probabilistic => details += ", \"proof\": \"probabilistic\"",
        _ => {}
    }
    let holds = verdict.holds();
    format!(
        "{{\"claim\": {}, \"holds\": {holds}{details}}}",
        json!(claim)
    )
}

fn expected(Expected { what, size }: &Expected) -> (String, Value) {
    let Some(size) = size else {
        return (what.name().into(), Value::Null);
    };
    let degree = size.degree() as u64;
    let order = size.order() as u64;
    let bytes = size.bytes() as u64;
    let value = match what {
        Omitted::Equation => json!({"bidegree": [degree, order], "bytes": bytes}),
        Omitted::Recurrence => json!({"order": degree, "degree": order, "bytes": bytes}),
    };
    (what.name().into(), value)
}

fn certificate(writer: &mut Writer, [numerator, denominator]: [Rows; 2]) -> Result<()> {
    writer.put("{\"numerator\": ")?;
    coefficients(writer, numerator)?;
    writer.put(", \"denominator\": ")?;
    coefficients(writer, denominator)?;
    writer.put("}")
}

/// Starts the object of a polynomial, up to its coefficients.
fn open_polynomial(writer: &mut Writer, polynomial: &LazyBiPoly) -> Result<()> {
    let bidegree = <[usize; 2]>::from(polynomial.bidegree());
    writer.put(&format!(
        "{{\"bidegree\": {bidegree:?}, \"coefficients\": ["
    ))?;
    for block in polynomial.blocks() {
        let rows = polynomial.rows(block.clone(), writer.control)?;
        lists(writer, &rows, block.start, bidegree[1] + 1)?;
    }
    writer.put("]")
}

/// The same with parameters.
fn open_generic_polynomial(writer: &mut Writer, relation: &Relation) -> Result<()> {
    let bidegree = [relation.degree(), relation.order()];
    writer.put(&format!("{{\"bidegree\": {bidegree:?}, \"coefficients\": "))?;
    coefficients(writer, relation.into())
}

/// The same for an operator.
fn open_operator(writer: &mut Writer, rows: Rows) -> Result<()> {
    let order = rows.order();
    writer.put(&format!(
        "{{\"order\": {order}, \"degree\": {}, ",
        rows.degree()
    ))?;
    writer.put("\"coefficients\": ")?;
    coefficients(writer, rows)
}

fn close_with_minimality<T>(writer: &mut Writer, found: &Proved<T>) -> Result<()> {
    writer.put(&format!(", \"minimal\": {}", found.is_minimal()))?;
    close(writer, found.proof())
}

fn close(writer: &mut Writer, proof: Proof) -> Result<()> {
    writer.put(match proof {
        Proof::Certified => ", \"proof\": \"certified\"}",
        Proof::Numerical => ", \"proof\": \"numerical\"}",
        _ => ", \"proof\": \"probabilistic\"}",
    })
}

/// A list of lists of strings.
fn coefficients(writer: &mut Writer, rows: Rows) -> Result<()> {
    let rows = match rows {
        Rows::Numbers(rows) => rows,
        Rows::Symbols(relation) => return string_lists(writer, relation.coefficients()),
    };
    writer.put("[")?;
    lists(writer, rows, 0, rows.len())?;
    writer.put("]")
}

/// The items of such a list from the `first` on, out of `total`.
fn lists(writer: &mut Writer, rows: &[Poly], first: usize, total: usize) -> Result<()> {
    let decimal = writer.decimal;
    writer.pieces(first..first + rows.len(), total, |j| {
        let row = &rows[j - first];
        let values: Vec<&Integer> = row.coefficients().iter().collect();
        let mut text = Vec::with_capacity(values.len() * (row.bits() as usize / 3 + 8) + 4);
        text.extend(if j == 0 { "[" } else { ", [" }.bytes());
        decimal.write(&values, &mut text, |i, text| {
            text.extend(if i == 0 { "\"" } else { "\", \"" }.bytes());
        });
        text.extend(if values.is_empty() { "]" } else { "\"]" }.bytes());
        text
    })
}
