//! The words that Python has for formats and for levels of proof.

use diagwalk_formats::Format;
use diagwalk_poly::{Proof, Proved};
use pyo3::prelude::*;
use pyo3::types::PyDict;

/// The formats that every answer has.
pub const FORMATS: [(&str, Format); 7] = [
    ("text", Format::Text),
    ("json", Format::Json),
    ("latex", Format::Latex),
    ("sage", Format::Sage),
    ("maple", Format::Maple),
    ("mathematica", Format::Mathematica),
    ("pari", Format::Pari),
];

pub fn format(word: &str) -> Option<Format> {
    let found = FORMATS.iter().find(|(name, _)| *name == word);
    found.map(|&(_, format)| format)
}

fn proof_word(proof: Proof) -> &'static str {
    match proof {
        Proof::Certified => "certified",
        Proof::Numerical => "numerical",
        _ => "probabilistic",
    }
}

fn proof(word: &str) -> Proof {
    match word {
        "certified" => Proof::Certified,
        "numerical" => Proof::Numerical,
        _ => Proof::Probabilistic,
    }
}

/// Adds the standing of a value to its fields.
pub fn add_standing<T>(dict: &Bound<'_, PyDict>, found: &Proved<T>) -> PyResult<()> {
    dict.set_item("proof", proof_word(found.proof()))?;
    dict.set_item("minimal", found.is_minimal())
}

/// The value with the standing that the fields give it.
pub fn proved<T>(value: T, fields: &Bound<'_, PyAny>) -> PyResult<Proved<T>> {
    let proof = proof(&fields.get_item("proof")?.extract::<String>()?);
    Ok(Proved::new(value, proof).with_minimal(fields.get_item("minimal")?.extract()?))
}
