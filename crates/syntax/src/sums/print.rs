//! Sums as the OEIS writes them, with every product and every bracket written out.

use std::fmt::{Display, Formatter, Result};

use super::tree::{Comparison, Condition, Expression, Node, Range, Sign, Summation};

/// How tightly an expression holds together, from the loosest.
#[derive(PartialEq, PartialOrd)]
enum Binding {
    Terms,
    /// A sign such as `Sum_{k=0..n}`, which takes all the factors after it.
    Prefix,
    Product,
    Power,
    Factorial,
    Atom,
}

fn binding(expression: &Expression) -> Binding {
    match &expression.node {
        Node::Terms(_) => Binding::Terms,
        Node::Summation(_) | Node::Coefficient(_) => Binding::Prefix,
        Node::Product(_) => Binding::Product,
        Node::Number(number) if number.parameter.is_some() => Binding::Atom,
        Node::Number(number) if !number.is_integer() => Binding::Product,
        Node::Power(..) => Binding::Power,
        Node::Factorial(_) => Binding::Factorial,
        _ => Binding::Atom,
    }
}

/// Writes the expression, in brackets unless it binds at least as tightly as `needed`.
fn operand(f: &mut Formatter<'_>, expression: &Expression, needed: Binding) -> Result {
    if binding(expression) >= needed {
        write!(f, "{expression}")
    } else {
        write!(f, "({expression})")
    }
}

impl Display for Expression {
    fn fmt(&self, f: &mut Formatter<'_>) -> Result {
        match &self.node {
            Node::Number(number) => number.fmt(f),
            Node::Variable(variable) => f.write_str(&variable.name),
            Node::Terms(terms) => {
                for (position, term) in terms.iter().enumerate() {
                    match (position, term.subtracted) {
                        (0, false) => {}
                        (0, true) => f.write_str("-")?,
                        (_, subtracted) => write!(f, " {} ", if subtracted { '-' } else { '+' })?,
                    }
                    operand(f, &term.value, Binding::Product)?;
                }
                Ok(())
            }
            Node::Product(factors) => {
                operand(f, &factors[0].value, Binding::Power)?;
                for factor in &factors[1..] {
                    f.write_str(if factor.divides { "/" } else { "*" })?;
                    operand(f, &factor.value, Binding::Power)?;
                }
                Ok(())
            }
            Node::Power(base, exponent) => {
                operand(f, base, Binding::Factorial)?;
                f.write_str("^")?;
                operand(f, exponent, Binding::Atom)
            }
            Node::Factorial(argument) => {
                operand(f, argument, Binding::Atom)?;
                f.write_str("!")
            }
            Node::Binomial(upper, lower) => write!(f, "binomial({upper}, {lower})"),
            Node::Floor(argument) => write!(f, "floor({argument})"),
            Node::Ceiling(argument) => write!(f, "ceiling({argument})"),
            Node::Summation(sum) => sum.fmt(f),
            Node::Coefficient(coefficient) => {
                write!(f, "[{}] ", coefficient.monomial)?;
                operand(f, &coefficient.function, Binding::Product)
            }
        }
    }
}

impl Display for Summation {
    fn fmt(&self, f: &mut Formatter<'_>) -> Result {
        let conditions: Vec<String> = self.conditions.iter().map(Condition::to_string).collect();
        write!(f, "Sum_{{{}}} ", conditions.join(", "))?;
        operand(f, &self.summand, Binding::Prefix)
    }
}

impl Display for Condition {
    fn fmt(&self, f: &mut Formatter<'_>) -> Result {
        match self {
            Self::Range(Range {
                index,
                starts,
                ends,
            }) => {
                let start = bound(starts, "-infinity", "max");
                let end = bound(ends, "infinity", "min");
                write!(f, "{}={start}..{end}", index.name)
            }
            Self::Comparison(Comparison { left, sign, right }) => {
                let sign = match sign {
                    Sign::Less => "<",
                    Sign::AtMost => "<=",
                    Sign::Equal => "=",
                };
                write!(f, "{left} {sign} {right}")
            }
        }
    }
}

/// One side of a range.
fn bound(bounds: &[Expression], infinite: &str, function: &str) -> String {
    let texts: Vec<String> = bounds.iter().map(Expression::to_string).collect();
    match &texts[..] {
        [] => infinite.into(),
        [only] => only.clone(),
        _ => format!("{function}({})", texts.join(", ")),
    }
}
