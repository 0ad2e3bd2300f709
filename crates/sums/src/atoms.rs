//! A product in a tree, as a flat list of factors with integer exponents.

use diagwalk_syntax::sums::{Expression, Factor, Node};
use diagwalk_syntax::{Number, Rounding};

/// A larger exponent stays in its power.
const MAX_EXPONENT: i64 = 100_000;

/// A factor that is not itself a product, or a power with a plain integer for its exponent.
#[derive(Clone, Copy)]
pub(crate) struct Atom<'a> {
    pub(crate) base: &'a Expression,
    pub(crate) exponent: i64,
    /// Whether it is part of a quotient that is divided by, which must have a value other than 0.
    pub(crate) is_in_divisor: bool,
}

impl Atom<'_> {
    /// The argument, if this is a factorial below the line. Where that is negative, the whole
    /// product is 0.
    pub(crate) fn reciprocal_factorial(&self) -> Option<&Expression> {
        match &self.base.node {
            Node::Factorial(argument) if self.exponent < 0 && !self.is_in_divisor => Some(argument),
            _ => None,
        }
    }
}

/// The factors of a formula. A division below the line stays whole, so that a division by 0 is not
/// lost, unless it is by factorials.
pub(crate) fn atoms(expression: &Expression) -> Vec<Atom<'_>> {
    let mut found = Vec::new();
    let whole = Atom {
        base: expression,
        exponent: 1,
        is_in_divisor: false,
    };
    collect(whole, &mut found);
    found
}

fn collect<'a>(atom: Atom<'a>, found: &mut Vec<Atom<'a>>) {
    let mut parts: Vec<(&Expression, i64)> = Vec::new();
    match &atom.base.node {
        Node::Product(factors) => {
            parts.extend(
                factors
                    .iter()
                    .map(|f| (&f.value, if f.divides { -1 } else { 1 })),
            );
        }
        Node::Power(inner, power) => {
            let is_small =
                |power: &i64| (1..=MAX_EXPONENT).contains(&(power * atom.exponent).abs());
            parts.extend(
                plain_integer(power)
                    .filter(is_small)
                    .map(|power| (&**inner, power)),
            );
        }
        _ => {}
    }
    let mut inverted = parts
        .iter()
        .filter(|(_, power)| *power < 0 && atom.exponent < 0);
    let is_in_divisor = atom.is_in_divisor || inverted.clone().next().is_some();
    if parts.is_empty() || !inverted.all(|(part, _)| is_made_of_factorials(part)) {
        found.push(atom);
        return;
    }
    for (base, power) in parts {
        let part = Atom {
            base,
            exponent: power * atom.exponent,
            is_in_divisor,
        };
        collect(part, found);
    }
}

fn is_made_of_factorials(expression: &Expression) -> bool {
    match &expression.node {
        Node::Factorial(_) => true,
        Node::Product(factors) => factors.iter().all(|f| is_made_of_factorials(&f.value)),
        _ => false,
    }
}

/// A small integer, perhaps with a minus sign.
fn plain_integer(expression: &Expression) -> Option<i64> {
    match &expression.node {
        Node::Number(number) if number.is_integer() => number
            .numerator
            .parse()
            .ok()
            .filter(|&size| size <= MAX_EXPONENT),
        Node::Terms(terms) if terms.len() == 1 => Some(-plain_integer(&terms[0].value)?),
        _ => None,
    }
}

/// The product of some factors, as a tree at the byte offset `at`.
pub(crate) fn product(atoms: &[Atom], at: usize) -> Expression {
    let number = |value: u64| {
        let node = Node::Number(Number {
            numerator: value.to_string(),
            denominator: "1".into(),
            rounding: Rounding::Exact,
            parameter: None,
        });
        Expression { node, at }
    };
    let mut factors = vec![Factor {
        divides: false,
        value: number(1),
    }];
    for atom in atoms {
        let power = Box::new(number(atom.exponent.unsigned_abs()));
        let mut base = atom.base.clone();
        if atom.is_in_divisor {
            // Over 0!, it is again part of a quotient.
            let node = Node::Factorial(Box::new(number(0)));
            let quotient = [(false, base), (true, Expression { node, at })];
            let node = Node::Product(
                quotient
                    .map(|(divides, value)| Factor { divides, value })
                    .into(),
            );
            base = Expression { node, at };
        }
        let node = Node::Power(Box::new(base), power);
        factors.push(Factor {
            divides: atom.exponent < 0,
            value: Expression { node, at },
        });
    }
    let node = Node::Product(factors);
    Expression { node, at }
}
