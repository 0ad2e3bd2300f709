//! The values of options.

use std::path::PathBuf;

use diagwalk_poly::Rational;

/// Why a value is refused.
#[derive(Debug, thiserror::Error)]
pub enum BadValue {
    #[error("expected {0}")]
    Expected(&'static str),
    #[error(
        "{0} exceeds the limit of 2^63; even modulo a prime (--mod), no count or index goes so far"
    )]
    TooLarge(String),
}

/// The exponents of a diagonal, of which there are at least two.
#[derive(Debug, Clone)]
pub struct Slope(pub Vec<usize>);

/// An altitude, or the coordinates of a point.
#[derive(Debug, Clone)]
pub struct Point(pub Vec<i64>);

/// One of several shares of the images.
#[derive(Debug, Clone, Copy)]
pub struct Part {
    pub index: usize,
    pub count: usize,
}

/// A natural number such as `1000`, `1_000`, `10^6` or `1e6`.
pub fn natural(text: &str) -> Result<usize, BadValue> {
    let mut formula = text.replace('_', "");
    // Inside a longer formula, a power of ten would not bind as the `e` does.
    if let Some((mantissa, exponent)) = formula.split_once(['e', 'E']) {
        let is_plain = mantissa.chars().all(|c| c.is_ascii_digit() || c == '.');
        if is_plain {
            formula = format!("{mantissa}*10^{exponent}");
        }
    }
    let value = match formula.parse::<Rational>() {
        Ok(value) if value.denominator().is_one() && !value.numerator().is_negative() => value,
        Err(diagwalk_poly::Error::Limit(_)) => return Err(BadValue::TooLarge(text.into())),
        _ => return Err(BadValue::Expected("a natural number")),
    };
    match value.to_i64() {
        Some(value) => Ok(value as usize),
        None => Err(BadValue::TooLarge(text.into())),
    }
}

pub fn modulus(text: &str) -> Result<u64, BadValue> {
    match natural(text) {
        Ok(value) => Ok(value as u64),
        Err(_) => Err(BadValue::Expected("a prime below 2^63")),
    }
}

/// `2,1`, in brackets or not.
pub fn slope(text: &str) -> Result<Slope, BadValue> {
    const EXPECTED: &str = "a slope with a natural number for each variable, such as 2,1";
    let list = unbracketed(text);
    if !list.contains(',') {
        return Err(BadValue::Expected(EXPECTED));
    }
    let part = |text| match natural(text) {
        Err(BadValue::Expected(_)) => Err(BadValue::Expected(EXPECTED)),
        other => other,
    };
    list.split(',')
        .map(part)
        .collect::<Result<_, _>>()
        .map(Slope)
}

/// `-2` or `1,0,-1`, in brackets or not.
pub fn point(text: &str) -> Result<Point, BadValue> {
    const EXPECTED: &str = "an integer, or with --dimension one for each axis, such as 1,0,-1";
    let entries = unbracketed(text).split(',');
    let parsed: Result<_, _> = entries.map(|entry| entry.trim().parse()).collect();
    parsed.map(Point).map_err(|_| BadValue::Expected(EXPECTED))
}

/// `2/8`. The library checks the range.
pub fn part(text: &str) -> Result<Part, BadValue> {
    let numbers = text.split_once('/');
    match numbers.map(|(index, count)| (index.parse(), count.parse())) {
        Some((Ok(index), Ok(count))) => Ok(Part { index, count }),
        _ => Err(BadValue::Expected("I/N with I from 1 to N, such as 2/8")),
    }
}

fn unbracketed(text: &str) -> &str {
    let inside = |open, close| text.strip_prefix(open)?.strip_suffix(close);
    inside('(', ')').or(inside('[', ']')).unwrap_or(text)
}

/// A size such as `500M`, `8GB` or `2GiB`.
pub fn bytes(text: &str) -> Result<u64, BadValue> {
    let upper = text.trim().to_uppercase();
    let (number, unit) = upper.split_at(upper.find(char::is_alphabetic).unwrap_or(upper.len()));
    let base: f64 = if unit.ends_with("IB") { 1024.0 } else { 1000.0 };
    let prefix = unit.trim_end_matches(['B', 'I']);
    let power = ["", "K", "M", "G", "T"]
        .iter()
        .position(|&known| known == prefix);
    if let (Ok(number), Some(power)) = (number.trim().parse::<f64>(), power) {
        let size = number * base.powi(power as i32);
        if size >= 1.0 {
            return Ok(size as u64);
        }
    }
    Err(BadValue::Expected("a size such as 500M or 8G"))
}

/// A path that says what the file will hold.
pub fn svg_path(text: &str) -> Result<PathBuf, BadValue> {
    let path = PathBuf::from(text);
    match path.extension() {
        Some(extension) if extension.eq_ignore_ascii_case("svg") => Ok(path),
        _ => Err(BadValue::Expected("a file name that ends in .svg")),
    }
}
