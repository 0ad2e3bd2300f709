//! The names of the variables, and the entry points that read functions and polynomials.

use diagwalk_syntax::letters::split_index;

use super::equation::{self, Equation};
use super::function::{self, Lone};
use super::input::Input;
use crate::{BiPoly, Error, Fraction, Result};

/// The names under which text refers to the first and the second variable.
///
/// Each reading method also returns the names that it settled on.
///
/// ```
/// use diagwalk_poly::Variables;
///
/// let (f, variables) = Variables::inferred().function(r"F(s,t) = \frac{1}{1 - 2s - t²}")?;
/// assert_eq!(variables.names(), ["s", "t"]);
/// assert_eq!(f.to_string(), "1/(1 - 2*x - y^2)");
/// # Ok::<(), diagwalk_poly::Error>(())
/// ```
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Variables {
    names: Vec<String>,
}

impl Variables {
    /// Takes the variables from the text, in the order that each reading method states.
    pub fn inferred() -> Self {
        Self { names: Vec::new() }
    }

    /// These two names, either of which may be absent from the text.
    ///
    /// ```
    /// use diagwalk_poly::Variables;
    ///
    /// let (f, _) = Variables::named(&["up", "down"])?.function("up + 2 down")?;
    /// assert_eq!(f.to_string(), "x + 2*y");
    /// # Ok::<(), diagwalk_poly::Error>(())
    /// ```
    ///
    /// # Errors
    /// Unless there are two distinct names, each made of letters and an optional index.
    pub fn named(names: &[&str]) -> Result<Self> {
        let names: Vec<String> = names
            .iter()
            .map(|name| canonical(name))
            .collect::<Result<_>>()?;
        if names.len() != 2 || names[0] == names[1] {
            let list = names.join(",");
            return Err(Error::Invalid(format!(
                "expected two distinct variables, not `{list}`"
            )));
        }
        Ok(Self { names })
    }

    /// The names in order. Empty while they are still to be inferred.
    pub fn names(&self) -> &[String] {
        &self.names
    }

    /// Reads a rational function. Inferred variables are in alphabetical order, and a lone `y` is
    /// the second.
    ///
    /// ```
    /// use diagwalk_poly::Variables;
    ///
    /// let (f, _) = Variables::inferred().function("G.f.: 1/(1 - v - u^2).")?;
    /// assert_eq!(f.to_string(), "1/(1 - y - x^2)");
    /// # Ok::<(), diagwalk_poly::Error>(())
    /// ```
    ///
    /// # Errors
    /// If the text is not one rational function of two variables, or is past a limit.
    pub fn function(&self, text: &str) -> Result<(Fraction, Self)> {
        self.function_with(text, Lone::First)
    }

    /// Reads a polynomial in the second variable, or an equation, and clears its denominator.
    /// Inferred variables are in alphabetical order, and any lone one is the second.
    ///
    /// ```
    /// use diagwalk_poly::Variables;
    ///
    /// let (p, _) = Variables::inferred().polynomial("z^2 = 1/2")?;
    /// assert_eq!(p.to_string(), "-1 + 2*y^2");
    /// # Ok::<(), diagwalk_poly::Error>(())
    /// ```
    ///
    /// # Errors
    /// As [`function`](Self::function), and if the denominator involves the second variable.
    pub fn polynomial(&self, text: &str) -> Result<(BiPoly, Self)> {
        let (fraction, names) = equation::for_roots(Input::new(text), &self.names)?;
        if fraction.denominator().degree_y() > 0 {
            let message = format!("expected a polynomial in {}, not a fraction", names[1]);
            return Err(Error::Invalid(message));
        }
        Ok((fraction.numerator().clone(), Self::settled(names)))
    }

    /// Reads `left = right`, or an expression that is to vanish, and gives its numerator. A text
    /// with no unknown, such as `1/(1 - x)`, gives the equation of that function.
    ///
    /// The second variable is the series. It is inferred by the first rule that applies:
    ///
    /// 1. The name that has an argument, like A in `A(x) = 1 + x A^2`.
    /// 2. A capital beside a small letter.
    /// 3. `y` beside `x` or `t`.
    /// 4. A letter alone on the left of `=`. If it is `t` or `x`, it must recur on the right, and
    ///    the other letter must be `x` or `z`.
    /// 5. `f`, `g` or `h` beside `t`, `x` or `z`.
    /// 6. The later in the alphabet.
    ///
    /// ```
    /// use diagwalk_poly::Variables;
    ///
    /// let (p, variables) = Variables::inferred().equation("T = z + T^2")?;
    /// assert_eq!(variables.names(), ["z", "T"]);
    /// assert_eq!(p.to_string(), "-x + y - y^2");
    /// # Ok::<(), diagwalk_poly::Error>(())
    /// ```
    ///
    /// # Errors
    /// As [`function`](Self::function).
    pub fn equation(&self, text: &str) -> Result<(BiPoly, Self)> {
        let equation = self.read_equation(text)?;
        Ok((equation.polynomial, Self::settled(equation.names)))
    }
}

// For the diagwalk crates.
#[doc(hidden)]
impl Variables {
    /// The names that a reading has settled on.
    pub fn settled(names: [String; 2]) -> Self {
        Self {
            names: names.into(),
        }
    }

    /// As [`function`](Self::function), with a choice of the place of a lone variable.
    pub fn function_with(&self, text: &str, lone: Lone) -> Result<(Fraction, Self)> {
        let input = Input::new(text);
        let tree = input.parsed(|text| diagwalk_syntax::function(text, &self.names))?;
        let (fraction, names) = function::evaluate(input, &tree, &self.names, lone)?;
        Ok((fraction, Self::settled(names)))
    }

    /// As [`equation`](Self::equation), with all that was read.
    pub fn read_equation(&self, text: &str) -> Result<Equation> {
        equation::series(Input::new(text), &self.names)
    }
}

/// The name as the lexer gives it: `x_1` is `x1`.
///
/// # Errors
/// Unless it is made of letters and an optional index.
pub fn canonical(name: &str) -> Result<String> {
    let name = name.trim();
    let (mut stem, index) = split_index(name.strip_prefix('\\').unwrap_or(name));
    if !index.is_empty() {
        stem = stem.strip_suffix('_').unwrap_or(stem);
    }
    let is_letters = stem.chars().all(|c| c.is_alphabetic() || c == '_');
    if !stem.starts_with(char::is_alphabetic) || !is_letters {
        return Err(Error::Invalid(format!("`{name}` cannot name a variable")));
    }
    Ok(format!("{stem}{index}"))
}
