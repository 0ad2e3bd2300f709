//! Where a parameter may stand in a sum: nowhere that must hold an integer.

use super::tree::{Condition, Expression, Node};
use crate::error::Result;
use crate::parameters::misplaced;

/// Refuses a parameter in an exponent, in a bound, or in the argument of a function.
pub(super) fn check(expression: &Expression) -> Result<()> {
    let (integers, place) = match &expression.node {
        Node::Power(_, exponent) => (vec![&**exponent], "an exponent"),
        Node::Binomial(..) | Node::Factorial(_) => {
            (expression.parts(), "a binomial or a factorial")
        }
        Node::Floor(_) | Node::Ceiling(_) => (expression.parts(), "a floor or a ceiling"),
        Node::Summation(sum) => {
            let bounds = sum.conditions.iter().flat_map(Condition::formulas);
            (bounds.collect(), "the range of a sum")
        }
        Node::Coefficient(coefficient) => (vec![&coefficient.monomial], "the monomial of [x^n]"),
        _ => (Vec::new(), ""),
    };
    for integer in integers {
        if let Some(found) = integer.find(&|node| parameter(node).is_some())
            && let Some(name) = parameter(&found.node)
        {
            return Err(misplaced(found.at, name, place));
        }
    }
    expression.parts().into_iter().try_for_each(check)
}

fn parameter(node: &Node) -> Option<&str> {
    match node {
        Node::Number(number) => number.parameter.as_deref(),
        _ => None,
    }
}
