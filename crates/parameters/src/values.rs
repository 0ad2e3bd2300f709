//! The names of the parameters, and one choice of their values.

use std::sync::Arc;

use diagwalk_poly::read::canonical;
use diagwalk_poly::{Error, Rational, Result};
use diagwalk_syntax::parameters::{self, Binding};

/// The most parameters.
const MAX_PARAMETERS: usize = 32;

/// The names of some symbolic parameters, in order.
///
/// ```
/// let parameters = diagwalk_parameters::Parameters::new(&["u", "w_1"])?;
/// assert_eq!(parameters.names(), ["u", "w1"]);
/// # Ok::<(), diagwalk_parameters::Error>(())
/// ```
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Parameters {
    names: Arc<[String]>,
}

impl Parameters {
    /// From one to 32 names, each made of letters and an optional index.
    ///
    /// # Errors
    /// If there is none or too many, or one is repeated or is no name.
    pub fn new(names: &[&str]) -> Result<Self> {
        if names.is_empty() {
            return Err(Error::Invalid("--parameters names no parameter".into()));
        }
        if names.len() > MAX_PARAMETERS {
            return Err(Error::Limit(format!(
                "there are {} parameters, over the limit of {MAX_PARAMETERS}",
                names.len()
            )));
        }
        let mut list = Vec::new();
        for given in names {
            let name = canonical(given)
                .map_err(|_| Error::Invalid(format!("`{given}` cannot name a parameter")))?;
            if list.contains(&name) {
                let message = format!("the parameter `{name}` is named twice");
                return Err(Error::Invalid(message));
            }
            list.push(name);
        }
        Ok(Self { names: list.into() })
    }

    /// The names, as a formula has them.
    pub fn names(&self) -> &[String] {
        &self.names
    }

    pub(crate) fn count(&self) -> usize {
        self.names.len()
    }
}

/// A positive rational number for each parameter. None is an integer, so that a factor such as
/// n - a of a recurrence vanishes at no index.
#[derive(Debug, Clone)]
pub struct Values {
    parameters: Parameters,
    numbers: Vec<Rational>,
}

impl Values {
    pub(crate) fn new(parameters: &Parameters, numbers: Vec<Rational>) -> Self {
        let parameters = parameters.clone();
        Self {
            parameters,
            numbers,
        }
    }

    /// The values, in the order of the names.
    ///
    /// ```
    /// use diagwalk_parameters::{Control, Family, Parameters};
    /// use diagwalk_walks::{Kind, StepSet, Walks};
    ///
    /// let dyck = Family::new(&Parameters::new(&["u"])?, |values, _| {
    ///     let steps = StepSet::new([(1, values.numbers()[0].clone()), (-1, 1.into())])?;
    ///     Walks::new(&steps).series(Kind::Excursions)
    /// });
    /// assert_eq!(dyck.nth(6, &Control::new())?.value().to_string(), "5*u^3");
    /// # Ok::<(), diagwalk_parameters::Error>(())
    /// ```
    pub fn numbers(&self) -> &[Rational] {
        &self.numbers
    }

    /// A text that every reader of diagwalk takes for this one, with the values in the place of
    /// the parameters. The reader refuses a parameter anywhere but in a coefficient or a weight.
    ///
    /// A parameter among the arguments of a series, as in `A(x,u)`, is passed over, so all the
    /// texts about one series must list it in the same place.
    ///
    /// The result is only for a reader. How it holds the values can change.
    pub fn bind(&self, text: &str) -> String {
        let mut bindings = Vec::new();
        for (name, value) in self.parameters.names().iter().zip(&self.numbers) {
            bindings.push(Binding {
                name: name.clone(),
                numerator: value.numerator().to_string(),
                denominator: value.denominator().to_string(),
            });
        }
        parameters::bind(text, &bindings)
    }

    /// The error of a computation at these values, as one about the parameters.
    pub(crate) fn explain(&self, error: Error) -> Error {
        match error {
            Error::Invalid(message) => Error::Invalid(self.reword(message)),
            Error::InitialTerms(message) => Error::InitialTerms(self.reword(message)),
            Error::Limit(message) if !message.contains('\n') => Error::Limit(format!(
                "at one choice of values for the parameters, {message}"
            )),
            other => other,
        }
    }

    /// Puts each name in the place of its value. If other numbers are left, the values are given.
    fn reword(&self, mut message: String) -> String {
        let mut equations = Vec::new();
        for (name, value) in self.parameters.names().iter().zip(&self.numbers) {
            message = replace_number(&message, &value.to_string(), name);
            equations.push(format!("{name} = {value}"));
        }
        let mut numbers = message.split(|c: char| !c.is_ascii_digit());
        if numbers.any(|digits| digits.len() >= TELLTALE_DIGITS) {
            message += &format!(" (this is at the values {})", equations.join(", "));
        }
        message
    }
}

/// A number of this many digits in a message is taken to come from the values.
const TELLTALE_DIGITS: usize = 7;

/// Replaces `number` wherever it is not part of a longer one.
fn replace_number(message: &str, number: &str, name: &str) -> String {
    let is_digit = |c: char| c.is_ascii_digit();
    let mut replaced = String::new();
    let mut rest = message;
    while let Some((before, after)) = rest.split_once(number) {
        let is_part = before.ends_with(is_digit) || after.starts_with(is_digit);
        replaced += before;
        replaced += if is_part { number } else { name };
        rest = after;
    }
    replaced + rest
}
