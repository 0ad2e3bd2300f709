//! The value of a tree, with errors that point into the text it came from.

use diagwalk_syntax::{Application, Expression, Node, Number, Term};

use super::monomial::Monomial;
use crate::{BiPoly, Error, Fraction, Integer, Rational, Result};

/// What the names in a formula stand for.
#[derive(Debug, Clone, Copy)]
pub enum Scope<'a> {
    /// The formula is a number.
    Constant,
    /// One variable, which becomes x.
    Variable(&'a str),
    /// Two variables, which become x and y.
    Variables(&'a [String; 2]),
    /// A variable and a series in it, which become x and y. The series may have its argument.
    Series(&'a [String; 2]),
}

impl Scope<'_> {
    fn names(&self) -> Vec<&str> {
        match self {
            Self::Constant => Vec::new(),
            Self::Variable(name) => vec![name],
            Self::Variables([x, y]) | Self::Series([x, y]) => vec![x, y],
        }
    }
}

/// A text that is being read.
///
/// ```
/// use diagwalk_poly::read::{Input, Scope};
///
/// let input = Input::new("(n^2 - 1)/(n - 1)");
/// let tree = input.parsed(diagwalk_syntax::constant)?;
/// assert_eq!(input.evaluate(&tree, Scope::Variable("n"))?.to_string(), "1 + x");
/// # Ok::<(), diagwalk_poly::Error>(())
/// ```
#[derive(Debug, Clone, Copy)]
pub struct Input<'a> {
    text: &'a str,
}

impl<'a> Input<'a> {
    /// For this text.
    pub fn new(text: &'a str) -> Self {
        Self { text }
    }

    /// What one of the grammars makes of the text.
    pub fn parsed<T>(&self, parse: impl FnOnce(&str) -> diagwalk_syntax::Result<T>) -> Result<T> {
        parse(self.text).map_err(|error| self.located(&error))
    }

    /// A refusal with a caret at the byte offset `at`.
    pub fn error(&self, at: usize, message: impl Into<String>) -> Error {
        self.located(&diagwalk_syntax::Error::new(at, message))
    }

    /// The same for what is past a limit.
    pub fn limit(&self, at: usize, message: impl Into<String>) -> Error {
        self.located(&diagwalk_syntax::Error::limit(at, message))
    }

    fn located(&self, error: &diagwalk_syntax::Error) -> Error {
        let message = error.render(self.text);
        if error.is_limit() {
            Error::Limit(message)
        } else {
            Error::Syntax(message)
        }
    }

    /// The rational function that a tree denotes.
    ///
    /// # Errors
    /// If it is none, has a name outside the scope, divides by 0, or is past a limit.
    pub fn evaluate(&self, expression: &Expression, scope: Scope) -> Result<Fraction> {
        match &expression.node {
            Node::Number(number) => Ok((&rational(number)?).into()),
            Node::Name(name) => self.variable(name, expression.at, scope),
            Node::Application(function) => self.series(function, expression.at, scope),
            Node::Sum(terms) => self.sum(terms, scope),
            Node::Product(factors) => {
                let mut product = Fraction::from(BiPoly::one());
                for factor in factors {
                    let value = self.evaluate(&factor.value, scope)?;
                    product = product.times(&if factor.divides {
                        value.inverse()?
                    } else {
                        value
                    })?;
                }
                Ok(product)
            }
            Node::Power(base, exponent) => {
                let base = self.evaluate(base, scope)?;
                base.pow(self.exponent(exponent, scope)?)
            }
            Node::Call(call) => Err(self.not_rational(call.operation.name(), expression.at)),
        }
    }

    fn sum(&self, terms: &[Term], scope: Scope) -> Result<Fraction> {
        let names = scope.names();
        let mut monomials = Vec::new();
        let mut sum = Fraction::from(BiPoly::default());
        for term in terms {
            if let Some(monomial) = Monomial::of(&term.value, &names) {
                let [i, j] = monomial.exponents;
                let size = monomial.coefficient.unwrap_or_else(Integer::one);
                monomials.push((i, j, if term.subtracted { -&size } else { size }));
                continue;
            }
            let mut value = self.evaluate(&term.value, scope)?;
            if term.subtracted {
                value = value.negated();
            }
            sum = sum.plus(&value)?;
        }
        if monomials.is_empty() {
            return Ok(sum);
        }
        sum.plus(&BiPoly::from_terms(monomials).into())
    }

    /// The refusal of an operation such as a root.
    pub(super) fn not_rational(&self, name: &str, at: usize) -> Error {
        self.error(at, format!("`{name}` cannot appear in a rational function"))
    }

    /// The number that a tree denotes.
    ///
    /// # Errors
    /// As [`evaluate`](Self::evaluate).
    pub fn constant(&self, expression: &Expression) -> Result<Rational> {
        let value = self.evaluate(expression, Scope::Constant)?.to_rational();
        value.ok_or_else(|| self.error(expression.at, "expected a number"))
    }

    /// The value of an exponent.
    ///
    /// # Errors
    /// As [`evaluate`](Self::evaluate), and unless it is an integer that fits in a word.
    pub fn exponent(&self, expression: &Expression, scope: Scope) -> Result<i64> {
        let value = self.evaluate(expression, scope)?.to_rational();
        self.integer_exponent(value, expression.at)
    }

    /// The exponent with this value, which is `None` if it is not a number.
    pub(super) fn integer_exponent(&self, value: Option<Rational>, at: usize) -> Result<i64> {
        let Some(value) = value.filter(|value| value.denominator().is_one()) else {
            let message = "the exponent must be an integer, or the function is not rational";
            return Err(self.error(at, message));
        };
        let message = "this exponent is too large: it exceeds the limit of 2^63";
        value.to_i64().ok_or_else(|| self.limit(at, message))
    }

    fn variable(&self, name: &str, at: usize, scope: Scope) -> Result<Fraction> {
        let names = scope.names();
        match names.iter().position(|known| *known == name) {
            Some(0) => Ok(BiPoly::monomial(1, 0).into()),
            Some(_) => Ok(BiPoly::monomial(0, 1).into()),
            None if names.is_empty() => {
                let message = "expected a number; --parameters declares a symbolic constant";
                Err(self.error(at, message))
            }
            None => {
                let list = names.join(", ");
                Err(self.error(at, format!("`{name}` is not one of the variables {list}")))
            }
        }
    }

    fn series(&self, function: &Application, at: usize, scope: Scope) -> Result<Fraction> {
        let Scope::Series([variable, series]) = scope else {
            return Err(self.unknown_function(function, at));
        };
        if function.name != *series {
            return Err(self.unknown_function(function, at));
        }
        if function.order > 0 {
            return Err(self.error(at, "a derivative cannot appear in a polynomial equation"));
        }
        self.check_argument(function, at, variable)?;
        Ok(BiPoly::monomial(0, 1).into())
    }

    /// Refuses a series that is taken at anything but its variable, or derived by anything else.
    pub fn check_argument(&self, series: &Application, at: usize, variable: &str) -> Result<()> {
        if series.subscript {
            return Err(self.error(at, "expected a series here, and not one of its terms"));
        }
        if let Some(other) = series.variables.iter().find(|name| name.text != variable) {
            return Err(self.error(other.at, format!("expected the variable {variable}")));
        }
        match &series.argument {
            Some(argument) if argument.bare_name() != Some(variable) => Err(self.error(
                argument.at,
                format!("the argument of the series must be {variable}; write `*` for a product"),
            )),
            _ => Ok(()),
        }
    }

    /// The refusal of a function that is not the unknown.
    pub fn unknown_function(&self, function: &Application, at: usize) -> Error {
        let name = &function.name;
        let message = if function.order > 0 {
            "a derivative cannot appear here".into()
        } else if function.subscript {
            "the index of a variable must be a number".into()
        } else {
            format!(
                "`{name}` is used as a function that is not known: write {name}*(...) for a product"
            )
        };
        self.error(at, message)
    }
}

/// The number that a text writes.
///
/// # Errors
/// If its denominator is 0.
pub fn rational(number: &Number) -> Result<Rational> {
    Rational::new(&number.numerator.parse()?, &number.denominator.parse()?)
}
