//! An input with parameters, as the heading shows it.
//!
//! The usual heading shows an input after it is expanded, where the values of the parameters would
//! stand. So one with parameters is shown as its tree, in which they have their names.

use diagwalk_formats::Names;
use diagwalk_poly::Result;
use diagwalk_poly::read::Input;
use diagwalk_syntax::{Expression, Relation, Step, Steps, Vector};

/// A rational function, or a polynomial. `declared` names may be longer than a letter.
pub fn function(text: &str, declared: &[String]) -> Result<String> {
    let function = Input::new(text).parsed(|text| diagwalk_syntax::function(text, declared))?;
    Ok(function.body.to_string())
}

/// A polynomial, or an equation that stands for one.
pub fn polynomial(text: &str, declared: &[String]) -> Result<String> {
    let formulas = statements(text, declared)?.formulas;
    let texts: Vec<String> = formulas.iter().map(ToString::to_string).collect();
    Ok(texts.join(", "))
}

/// Steps on the line.
pub fn steps(text: &str) -> Result<String> {
    match Input::new(text).parsed(diagwalk_syntax::steps)? {
        Steps::List(list) => {
            let is_ordinary = list.iter().all(|step| step.advance == 1);
            let listed = list.iter().filter(|step| !step.values.is_empty());
            Ok(set(listed.map(|own| step(own, is_ordinary))))
        }
        Steps::Polynomial => function(text, &[]),
    }
}

/// Steps on a lattice.
pub fn vectors(text: &str, dimension: usize) -> Result<String> {
    match Input::new(text).parsed(|text| diagwalk_syntax::vectors(text, dimension))? {
        Some(list) => Ok(set(list.iter().map(vector))),
        None => function(text, &[]),
    }
}

/// Equations, values and ranges about the series or the sequence that has these names.
pub fn relation(text: &str, declared: &[String], names: &Names) -> Result<String> {
    let relation = statements(text, declared)?;
    let mut parts = Vec::new();
    for (position, formula) in relation.formulas.iter().enumerate() {
        let is_lone = formula.sides.len() == 1;
        let letters = formula.names();
        let has_unknown = letters.iter().any(|name| name.text == names.unknown)
            || letters.len() > 1 && relation.formulas.len() == 1;
        let is_series = relation.equated || is_lone && (relation.gives_series || !has_unknown);
        let variable = match &letters[..] {
            [only] => &only.text,
            _ => &names.variable,
        };
        parts.push(match is_lone {
            _ if position == 0 && is_series => format!("{}({variable}) = {formula}", names.unknown),
            true => format!("{formula} = 0"),
            false => formula.to_string(),
        });
    }
    for range in &relation.ranges {
        parts.push(format!("for {} >= {}", range.index.text, range.first));
    }
    if let Some(offset) = &relation.offset {
        parts.push(format!("for offset {}", offset.index));
    }
    Ok(parts.join(", "))
}

/// The clause for the text of `--initial`, if there is one.
pub fn initial(text: Option<&str>) -> Result<String> {
    let Some(text) = text else {
        return Ok(String::new());
    };
    let terms = Input::new(text).parsed(diagwalk_syntax::numbers)?;
    let terms: Vec<String> = terms.iter().map(ToString::to_string).collect();
    Ok(format!("; it starts with {}", terms.join(", ")))
}

fn statements(text: &str, declared: &[String]) -> Result<Relation> {
    Input::new(text).parsed(|text| diagwalk_syntax::relation(text, declared))
}

fn set(items: impl Iterator<Item = String>) -> String {
    format!("{{{}}}", items.collect::<Vec<_>>().join(", "))
}

fn step(step: &Step, is_ordinary: bool) -> String {
    let mut text = format!("{}{}", signs(step.both_signs), step.values.start());
    if step.values.start() != step.values.end() {
        text += &format!("..{}", step.values.end());
    }
    if !is_ordinary {
        text = format!("({},{text})", step.advance);
    }
    weighted(text, step.weight.as_ref())
}

fn vector(vector: &Vector) -> String {
    let mut entries = Vec::new();
    for coordinate in &vector.coordinates {
        entries.push(format!(
            "{}{}",
            signs(coordinate.both_signs),
            coordinate.value
        ));
    }
    let text = format!("{}({})", signs(vector.both_signs), entries.join(","));
    weighted(text, vector.weight.as_ref())
}

fn signs(both: bool) -> &'static str {
    if both { "±" } else { "" }
}

fn weighted(step: String, weight: Option<&Expression>) -> String {
    match weight.map(ToString::to_string) {
        Some(weight) if weight != "1" => format!("{step}:{weight}"),
        _ => step,
    }
}
