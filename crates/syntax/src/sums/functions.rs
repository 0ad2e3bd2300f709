//! The trees of the known functions. Most are written out in binomials and factorials, so that the
//! reading of a text shows what they are taken to mean.

use std::num::Wrapping;

use super::tree::{Expression, Factor, Node, Term};
use crate::error::{Error, Result};
use crate::sum_words::Function;

/// The most nodes in an argument that is written out several times.
const MAX_REPEATED_NODES: usize = 200;
/// The variables of a sample are the powers of this odd number.
const SAMPLE_BASE: u64 = 0x9e37_79b9_7f4a_7c15;

/// A function with its arguments, at the byte offset `at`.
pub(super) fn apply(function: Function, arguments: &[Expression], at: usize) -> Result<Expression> {
    let boxed = |argument: &Expression| Box::new(argument.clone());
    let node = match (function, arguments) {
        (Function::Binomial, [upper, lower]) => Node::Binomial(boxed(upper), boxed(lower)),
        (Function::Factorial, [argument]) => Node::Factorial(boxed(argument)),
        (Function::Floor, [argument]) => Node::Floor(boxed(argument)),
        (Function::Ceiling, [argument]) => Node::Ceiling(boxed(argument)),
        (Function::Quotient, [dividend, divisor]) => {
            return Ok(quotient(dividend.clone(), divisor.clone()));
        }
        (Function::CentralBinomial, [index]) => {
            check_repeatable(index)?;
            Node::Binomial(Box::new(multiple(2, index)), boxed(index))
        }
        (Function::Catalan(arity), [index]) => {
            check_repeatable(index)?;
            let one = Expression::integer(1, at);
            let leaves = vec![Term::plus(multiple(arity - 1, index)), Term::plus(one)];
            let leaves = Expression::from_terms(leaves, at);
            factorial_ratio(multiple(arity, index), &[index.clone(), leaves], at)
        }
        (Function::Multinomial, [_, _, ..]) => {
            arguments.iter().try_for_each(check_repeatable)?;
            let total = arguments.iter().cloned().map(Term::plus).collect();
            factorial_ratio(Expression::from_terms(total, at), arguments, at)
        }
        (Function::Binomial | Function::Quotient, _) => {
            return Err(Error::new(at, "this function takes two arguments"));
        }
        (Function::Multinomial, _) => {
            return Err(Error::new(at, "this function takes two arguments or more"));
        }
        _ => return Err(Error::new(at, "this function takes one argument")),
    };
    Ok(Expression { node, at })
}

/// Refuses the arguments of `multinomial(…)` if the first may be the total of the others. Maple has
/// the total there, while Sage has only the parts.
pub(super) fn refuse_total_first(arguments: &[Expression]) -> Result<()> {
    let [first, parts @ ..] = arguments else {
        return Ok(());
    };
    let has_index = |argument: &Expression| {
        let is_index = |node: &Node| matches!(node, Node::Variable(name) if name.level == 0);
        argument.find(&is_index).is_some()
    };
    let total: Option<Wrapping<u64>> = parts.iter().map(sample).sum();
    let is_total = total.is_some() && total == sample(first);
    // As in a sum over i + j = n.
    let may_be_total = has_index(first) && !parts.iter().any(has_index);
    if parts.len() > 1 && (is_total || may_be_total) {
        let message = "this is ambiguous, since the first argument may be the total: \
                       write factorials, or Multinomial[...] with the parts alone";
        return Err(Error::new(first.at, message));
    }
    Ok(())
}

/// The value of a polynomial at one arbitrary point, modulo 2^64.
fn sample(formula: &Expression) -> Option<Wrapping<u64>> {
    let signed = |term: &Term| sample(&term.value).map(|v| if term.subtracted { -v } else { v });
    let factor = |factor: &Factor| sample(&factor.value).filter(|_| !factor.divides);
    match &formula.node {
        Node::Number(number) if number.is_integer() => number.numerator.parse().ok().map(Wrapping),
        Node::Variable(name) => Some(Wrapping(SAMPLE_BASE.wrapping_pow(name.level as u32 + 1))),
        Node::Terms(terms) => terms.iter().map(signed).sum(),
        Node::Product(factors) => factors.iter().map(factor).product(),
        _ => None,
    }
}

/// The quotient, rounded down.
pub(super) fn quotient(dividend: Expression, divisor: Expression) -> Expression {
    let at = dividend.at;
    let factors = vec![Factor::times(dividend), Factor::over(divisor)];
    let node = Node::Floor(Box::new(Expression::from_factors(factors, at)));
    Expression { node, at }
}

fn check_repeatable(argument: &Expression) -> Result<()> {
    if argument.node_count() > MAX_REPEATED_NODES {
        let message = format!("this argument is past the limit of {MAX_REPEATED_NODES} symbols");
        return Err(Error::limit(argument.at, message));
    }
    Ok(())
}

fn multiple(times: u32, value: &Expression) -> Expression {
    if times == 1 {
        return value.clone();
    }
    let factors = [Expression::integer(times, value.at), value.clone()];
    Expression::from_factors(factors.map(Factor::times).into(), value.at)
}

fn factorial_ratio(above: Expression, below: &[Expression], at: usize) -> Node {
    let factorial = |argument: Expression| {
        let node = Node::Factorial(Box::new(argument));
        Expression { node, at }
    };
    let below = below.iter().cloned().map(factorial).map(Factor::times);
    let below = Expression::from_factors(below.collect(), at);
    Node::Product(vec![Factor::times(factorial(above)), Factor::over(below)])
}
