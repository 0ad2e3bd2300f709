//! One JSON object. Lists of numbers are written directly, as they can be larger than the memory.

use diagwalk_poly::{Fraction, Integer, Poly, Proof, Proved};
use diagwalk_series::{AsymptoticTerm, LazyBiPoly, Verdict};
use serde::Serialize;
use serde_json::{Value, json};

use crate::closed_form::{closed_form, recognized_form};
use crate::error::Result;
use crate::layout::Layout;
use crate::notation::Notation;
use crate::pipeline::Writer;
use crate::report::{Answer, Expected, Omitted, Report, Unrolled};

pub(crate) fn write(report: &Report, notation: &Notation, writer: &mut Writer) -> Result<()> {
    writer.put(&format!("{{\n  \"input\": {}", json!(report.input)))?;
    for answer in &report.answers {
        writer.put(&format!(",\n  \"{}\": ", key(answer)))?;
        write_answer(answer, notation, writer)?;
    }
    writer.put("\n}\n")
}

fn key(answer: &Answer) -> &'static str {
    match answer {
        Answer::Terms(_) => "terms",
        Answer::Nth { .. } => "nth",
        Answer::Equation { .. } => "equation",
        Answer::Ode(_) => "ode",
        Answer::Recurrence(_) => "recurrence",
        Answer::Asymptotics(_) => "asymptotics",
        Answer::Check { .. } => "check",
        Answer::Expected(_) => "expected",
        Answer::Polynomial(_) => "polynomial",
        Answer::Telescoper(_) => "telescoper",
        Answer::Certificate(_) => "certificate",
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
            open_operator(writer, found.value().coefficients())?;
            close_with_minimality(writer, found)
        }
        Answer::Recurrence(found) => {
            let Unrolled { operator, initial } = found.value();
            open_operator(writer, operator.coefficients())?;
            let initial: Vec<String> = initial.iter().map(|term| format!("\"{term}\"")).collect();
            writer.put(&format!(", \"initial\": [{}]", initial.join(", ")))?;
            close_with_minimality(writer, found)
        }
        Answer::Certificate(function) => certificate(writer, function),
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
    if verdict.proof() == Proof::Numerical {
        details += ", \"proof\": \"numerical\"";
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

fn certificate(writer: &mut Writer, function: &Fraction) -> Result<()> {
    writer.put("{\"numerator\": ")?;
    coefficients(writer, function.numerator().coefficients())?;
    writer.put(", \"denominator\": ")?;
    coefficients(writer, function.denominator().coefficients())?;
    writer.put("}")
}

fn degree(rows: &[Poly]) -> usize {
    rows.iter().map(Poly::degree).max().unwrap_or(0)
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

/// The same for an operator.
fn open_operator(writer: &mut Writer, rows: &[Poly]) -> Result<()> {
    let order = rows.len().saturating_sub(1);
    writer.put(&format!(
        "{{\"order\": {order}, \"degree\": {}, ",
        degree(rows)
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
fn coefficients(writer: &mut Writer, rows: &[Poly]) -> Result<()> {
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
