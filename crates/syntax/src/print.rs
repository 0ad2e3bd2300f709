//! Trees as plain text, with every product and every bracket written out.

use std::fmt::{Display, Formatter, Result};

use crate::token::{Number, Rounding};
use crate::tree::{Application, Call, Expression, Node, Operation};

/// How tightly an expression holds together, from the loosest.
#[derive(PartialEq, PartialOrd)]
enum Binding {
    Sum,
    Product,
    Power,
    Atom,
}

fn binding(expression: &Expression) -> Binding {
    match &expression.node {
        Node::Sum(_) => Binding::Sum,
        Node::Product(_) => Binding::Product,
        Node::Number(number) if number.parameter.is_some() => Binding::Atom,
        Node::Number(number) if number.rounding != Rounding::Exact => Binding::Atom,
        Node::Number(number) if !number.is_integer() => Binding::Product,
        Node::Power(..) => Binding::Power,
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
            Node::Name(name) => f.write_str(name),
            Node::Application(function) => function.fmt(f),
            Node::Call(call) => call.fmt(f),
            Node::Sum(terms) => {
                for (position, term) in terms.iter().enumerate() {
                    f.write_str(match (position, term.subtracted) {
                        (0, false) => "",
                        (0, true) => "-",
                        (_, false) => " + ",
                        (_, true) => " - ",
                    })?;
                    operand(f, &term.value, Binding::Product)?;
                }
                Ok(())
            }
            Node::Product(factors) => {
                for (position, factor) in factors.iter().enumerate() {
                    if position > 0 {
                        f.write_str(if factor.divides { "/" } else { "*" })?;
                    }
                    operand(f, &factor.value, Binding::Power)?;
                }
                Ok(())
            }
            Node::Power(base, exponent) => {
                operand(f, base, Binding::Atom)?;
                f.write_str("^")?;
                operand(f, exponent, Binding::Atom)
            }
        }
    }
}

impl Display for Number {
    fn fmt(&self, f: &mut Formatter<'_>) -> Result {
        if let Some(name) = &self.parameter {
            return f.write_str(name);
        }
        let dots = match self.rounding {
            Rounding::Exact if self.is_integer() => return f.write_str(&self.numerator),
            Rounding::Exact => {
                let numerator = self.numerator.trim_start_matches('0');
                return write!(f, "{numerator}/{}", self.denominator);
            }
            Rounding::Possible => "",
            Rounding::Certain => "...",
        };
        let places = self.denominator.len() - 1;
        let (whole, fraction) = self.numerator.split_at(self.numerator.len() - places);
        write!(f, "{whole}.{fraction}{dots}")
    }
}

impl Display for Call {
    fn fmt(&self, f: &mut Formatter<'_>) -> Result {
        write!(f, "{}({}", self.operation.name(), self.argument)?;
        if let Operation::Root(index @ 4..) = self.operation {
            write!(f, ", {index}")?;
        }
        if let Some(variable) = self.variables.last() {
            write!(f, ", {}", variable.text)?;
        }
        f.write_str(")")
    }
}

impl Display for Application {
    fn fmt(&self, f: &mut Formatter<'_>) -> Result {
        write!(f, "{}{}", self.name, "'".repeat(self.order))?;
        if let Some(argument) = &self.argument {
            write!(f, "({argument})")
        } else if let Some(variable) = self.variables.first() {
            write!(f, "({})", variable.text)
        } else {
            Ok(())
        }
    }
}
