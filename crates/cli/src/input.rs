//! Inputs: an argument, standard input or a file.

use std::io::Read;
use std::path::Path;

use diagwalk_formats::describe;
use diagwalk_poly::read::canonical;
use diagwalk_poly::{Error, Fraction, Rational, RationalFunction, Variables};

use crate::arguments::Formula;
use crate::echo;
use crate::encoding::decode;
use crate::failure::Failure;

/// The largest file that is read.
const MAX_BYTES: u64 = 64 << 20;
/// Old editors end a file with this.
const END_OF_FILE: char = '\u{1a}';

/// The text that an argument stands for.
pub fn text(argument: &str) -> Result<String, Failure> {
    if argument == "-" {
        return contents("standard input", Ok(std::io::stdin()));
    }
    if let Some(path) = argument.strip_prefix('@') {
        return contents(path, std::fs::File::open(path));
    }
    if looks_like_option(argument) {
        return Err(Failure::invalid(format!(
            "unknown option `{argument}`; see --help"
        )));
    }
    let path = Path::new(argument);
    if path.extension().is_some() && path.is_file() {
        return Err(Failure::invalid(format!(
            "to read the file {argument}, write @{argument}"
        )));
    }
    Ok(argument.into())
}

/// An input may start with a minus sign, so a misspelled option arrives as one.
fn looks_like_option(argument: &str) -> bool {
    let Some(name) = argument.strip_prefix("--") else {
        return false;
    };
    name.len() > 2 && name.chars().all(|c| c.is_ascii_lowercase() || c == '-')
}

fn contents(name: &str, reader: std::io::Result<impl Read>) -> Result<String, Failure> {
    let mut bytes = Vec::new();
    let length = reader
        .and_then(|reader| reader.take(MAX_BYTES + 1).read_to_end(&mut bytes))
        .map_err(|error| Failure::invalid(format!("cannot read {name}: {error}")))?;
    if length as u64 > MAX_BYTES {
        let message = format!("{name} exceeds the limit of {} MiB", MAX_BYTES >> 20);
        return Err(Error::Limit(message).into());
    }
    match decode(&bytes) {
        Some(text) => Ok(without_comments(text.trim_end_matches(END_OF_FILE))),
        None => Err(Failure::invalid(format!(
            "{name} is not UTF-8, UTF-16 or UTF-32 text: save it as UTF-8"
        ))),
    }
}

/// Comment lines are blanked, so that the others keep their numbers.
fn without_comments(text: &str) -> String {
    let text = text.replace("\r\n", "\n");
    let mut lines = Vec::new();
    for line in text.split(['\n', '\r']) {
        let is_comment = line.trim_start().starts_with('#');
        lines.push(if is_comment { "" } else { line });
    }
    lines.join("\n")
}

/// The text of a formula, and the two variables to read it with.
pub fn formula(formula: &Formula) -> Result<(String, Variables), Failure> {
    Ok((text(&formula.formula)?, two_variables(formula)?))
}

fn two_variables(formula: &Formula) -> Result<Variables, Failure> {
    match declared(formula)? {
        Some(names) => Ok(Variables::named(&names)?),
        None => Ok(Variables::inferred()),
    }
}

/// The names after `--vars`, if it is given.
pub fn declared(formula: &Formula) -> Result<Option<Vec<&str>>, Failure> {
    let Some(list) = &formula.vars else {
        return Ok(None);
    };
    let names = names(list);
    if names.is_empty() {
        return Err(Failure::invalid("--vars names no variable"));
    }
    Ok(Some(names))
}

/// The names in a list.
pub fn names(list: &str) -> Vec<&str> {
    let names = list.split([',', ' ']).filter(|name| !name.is_empty());
    names.collect()
}

/// The names after `--vars`, as the reader has them. There is none if it is not given.
pub fn declared_names(formula: &Formula) -> Result<Vec<String>, Failure> {
    let names = declared(formula)?.unwrap_or_default().into_iter();
    Ok(names.map(canonical).collect::<Result<_, _>>()?)
}

/// A rational function, in the form that suits its number of variables.
pub enum Function {
    /// Two, or fewer beside customary ones.
    Bivariate(Fraction, Variables),
    Multivariate(RationalFunction),
}

impl Function {
    pub fn variables(&self) -> &[String] {
        match self {
            Self::Bivariate(_, variables) => variables.names(),
            Self::Multivariate(function) => function.names(),
        }
    }

    /// As the heading shows it. It was read from `formula`, at values of the `parameters`.
    pub fn shown(&self, formula: &Formula, parameters: &[String]) -> Result<String, Failure> {
        let names = self.variables();
        // A function of fewer than two variables is given customary ones.
        if let Some(name) = names.iter().find(|name| parameters.contains(name)) {
            return Err(Failure::invalid(format!(
                "with `{name}` as a parameter, the function has fewer than two variables: \
                 name two others with --vars"
            )));
        }
        Ok(match self {
            _ if !parameters.is_empty() => echo::function(&formula.formula, names)?,
            Self::Bivariate(function, _) => describe::function(function, [&names[0], &names[1]])?,
            Self::Multivariate(function) => describe::multivariate(function)?,
        })
    }
}

/// Reads a function of any number of variables.
pub fn function(formula: &Formula) -> Result<Function, Failure> {
    let text = text(&formula.formula)?;
    let declared = declared(formula)?;
    let count = match &declared {
        Some(names) => names.len(),
        None => RationalFunction::names_in(&text)?.len(),
    };
    if count > 2 {
        let function = RationalFunction::with_variables(&text, &declared.unwrap_or_default())?;
        return Ok(Function::Multivariate(function));
    }
    let (function, variables) = two_variables(formula)?.function(&text)?;
    Ok(Function::Bivariate(function, variables))
}

/// The list of numbers that an option stands for. It is empty if the option is absent.
pub fn numbers(argument: Option<&str>) -> Result<Vec<Rational>, Failure> {
    match argument {
        Some(argument) => Ok(diagwalk_poly::read::numbers(&text(argument)?)?),
        None => Ok(Vec::new()),
    }
}
