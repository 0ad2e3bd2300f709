//! The value of any formula at one index, straight from its tree.
//!
//! This serves the formulas that have no normal form, such as a sum of kᵏ. Each range is found
//! anew, from the conditions that are linear once the outer indices have values.

use diagwalk_poly::cost::{self, Work};
use diagwalk_poly::read::{self, Input};
use diagwalk_poly::{Control, Error, Rational, Result};
use diagwalk_syntax::sums::{Condition, Expression, Node, Sign, Summation};
use rayon::prelude::*;

use super::source::Summed;
use crate::atoms::atoms;
use crate::form::{DIVISION_BY_ZERO, MISPLACED_COEFFICIENT, NEGATIVE_FACTORIAL};
use crate::linear::{Affine, DIMENSION, Polyhedron};
use crate::numbers::{self, is_negative};

/// The most values of one index.
const MAX_RANGE: i64 = 100_000_000;
/// A guess at the bits that each term gains, since the tree does not tell.
const ASSUMED_GROWTH: f64 = 16.0;
/// A summand from the tree costs as much as this many factors of a piece.
const SUMMAND_FACTORS: f64 = 50.0;

/// A formula with the text that it came from.
pub(crate) struct TreeSum {
    pub(crate) text: String,
    pub(crate) formula: Expression,
}

impl Summed for TreeSum {
    fn terms(&self, indices: &[usize], control: &Control) -> Result<Vec<Rational>> {
        let term = |&n: &usize| {
            let mut evaluator = Evaluator {
                input: Input::new(&self.text),
                values: vec![n as i64],
                control,
            };
            evaluator.value(&self.formula)
        };
        // The error must be that of the first index, on any number of threads.
        let terms: Vec<Result<Rational>> = indices.par_iter().map(term).collect();
        terms.into_iter().collect()
    }

    fn work(&self, index: f64) -> Work {
        let limbs = index * ASSUMED_GROWTH / 64.0;
        let summand = (cost::SUMMAND_FACTOR + cost::SUMMAND_LIMB * limbs) * SUMMAND_FACTORS;
        summand * (index + 1.0).powi(depth(&self.formula))
    }

    fn growth(&self, _: f64) -> f64 {
        ASSUMED_GROWTH
    }
}

/// The most indices that are bound at one place.
fn depth(expression: &Expression) -> i32 {
    let own = match &expression.node {
        Node::Summation(sum) => sum.indices.len() as i32,
        _ => 0,
    };
    own + expression.parts().into_iter().map(depth).max().unwrap_or(0)
}

/// The value of a formula that has no variable.
pub(crate) fn constant(input: Input, formula: &Expression, control: &Control) -> Result<Rational> {
    let values = Vec::new();
    Evaluator {
        input,
        values,
        control,
    }
    .value(formula)
}

struct Evaluator<'a> {
    input: Input<'a>,
    /// The value of each level that has one.
    values: Vec<i64>,
    control: &'a Control,
}

/// A function of the indices that have no value yet: its slopes, and last its constant.
type Linear = Vec<Rational>;

impl Evaluator<'_> {
    fn error(&self, at: usize, reason: &str) -> Error {
        match self.values.first() {
            Some(n) => self.input.error(at, format!("{reason}, in term {n}")),
            None => self.input.error(at, reason),
        }
    }

    fn value(&mut self, expression: &Expression) -> Result<Rational> {
        let at = expression.at;
        match &expression.node {
            Node::Number(number) => read::rational(number),
            Node::Variable(variable) => Ok(self.values[variable.level].into()),
            Node::Terms(terms) => {
                let mut sum = Rational::default();
                for term in terms {
                    let value = self.value(&term.value)?;
                    sum += &if term.subtracted { -&value } else { value };
                }
                Ok(sum)
            }
            Node::Product(_) | Node::Power(..) => self.product(expression),
            Node::Factorial(argument) => match self.integer(argument)? {
                count @ 0.. => Ok(numbers::factorial(count)?.into()),
                _ => Err(self.error(at, NEGATIVE_FACTORIAL)),
            },
            Node::Binomial(upper, lower) => {
                numbers::binomial(&self.value(upper)?, self.integer(lower)?)
            }
            Node::Floor(inner) => Ok(numbers::floor(&self.value(inner)?).into()),
            Node::Ceiling(inner) => Ok((-&numbers::floor(&-&self.value(inner)?)).into()),
            Node::Summation(sum) => self.sum(sum, at),
            Node::Coefficient(_) => Err(self.input.error(at, MISPLACED_COEFFICIENT)),
        }
    }

    fn integer(&mut self, expression: &Expression) -> Result<i64> {
        let value = self.value(expression)?;
        if !value.denominator().is_one() {
            return Err(self.error(expression.at, "this is not an integer"));
        }
        let message = "this is past the limit of 2^63";
        value
            .to_i64()
            .ok_or_else(|| self.input.limit(expression.at, message))
    }

    fn product(&mut self, expression: &Expression) -> Result<Rational> {
        let atoms = atoms(expression);
        for argument in atoms.iter().filter_map(|atom| atom.reciprocal_factorial()) {
            if self.integer(argument)? < 0 {
                return Ok(Rational::default());
            }
        }
        let mut product = Rational::from(1);
        for atom in atoms {
            let (base, exponent) = match &atom.base.node {
                Node::Power(base, exponent) => (self.value(base)?, self.integer(exponent)?),
                _ => (self.value(atom.base)?, 1),
            };
            let raised = numbers::power(&base, exponent);
            match raised.and_then(|value| numbers::power(&value, atom.exponent)) {
                Err(Error::DivisionByZero) => {
                    return Err(self.error(atom.base.at, DIVISION_BY_ZERO));
                }
                factor => product = &product * &factor?,
            }
        }
        Ok(product)
    }

    /// The sum over those of its indices that have no value yet.
    fn sum(&mut self, sum: &Summation, at: usize) -> Result<Rational> {
        self.control.poll()?;
        let open = sum.indices[0].level + sum.indices.len() - self.values.len();
        if open == 0 {
            return match self.is_in_range(&sum.conditions)? {
                true => self.value(&sum.summand),
                false => Ok(Rational::default()),
            };
        }
        let mut total = Rational::default();
        for value in self.next_range(sum, open.min(DIMENSION), at)? {
            self.values.push(value);
            total += &self.sum(sum, at)?;
            self.values.pop();
        }
        Ok(total)
    }

    fn is_in_range(&mut self, conditions: &[Condition]) -> Result<bool> {
        for condition in conditions {
            if let Condition::Range(range) = condition {
                for start in &range.starts {
                    self.integer(start)?;
                }
            }
            for (left, sign, right) in comparisons(condition) {
                let gap = &self.value(&right)? - &self.value(&left)?;
                let holds = match sign {
                    Sign::Less => !is_negative(&gap) && !gap.is_zero(),
                    Sign::AtMost => !is_negative(&gap),
                    Sign::Equal => gap.is_zero(),
                };
                if !holds {
                    return Ok(false);
                }
            }
        }
        Ok(true)
    }

    /// A range that has every value of the next index for which the sum has a term.
    fn next_range(
        &mut self,
        sum: &Summation,
        open: usize,
        at: usize,
    ) -> Result<std::ops::Range<i64>> {
        let mut forms = Vec::new();
        for (left, sign, right) in sum.conditions.iter().flat_map(comparisons) {
            if let (Some(left), Some(right)) =
                (self.linear(&left, open)?, self.linear(&right, open)?)
            {
                let gap = form(&difference(&right, &left))?;
                forms.push(gap);
                forms.extend((sign == Sign::Equal).then(|| gap.negated()));
            }
        }
        let mut region = Polyhedron::from_iter(forms);
        let index = Affine::coordinate(0);
        if region.min(&index)?.is_none() || region.max(&index)?.is_none() {
            region = self.support(&sum.summand, region, open)?;
        }
        match (region.min(&index)?, region.max(&index)?) {
            (Some(low), Some(high)) if high - low > MAX_RANGE => {
                let message = format!("this sum has more terms than the limit of {MAX_RANGE}");
                Err(self.input.limit(at, message))
            }
            (Some(low), Some(high)) => Ok(low..high + 1),
            _ if region.is_empty()? => Ok(0..0),
            _ => Err(self.error(at, "this sum is not seen to have finitely many terms")),
        }
    }

    /// The part of a region where no binomial or reciprocal factorial of the summand is 0.
    fn support(
        &mut self,
        summand: &Expression,
        mut region: Polyhedron,
        open: usize,
    ) -> Result<Polyhedron> {
        let mut binomials = Vec::new();
        for atom in atoms(summand) {
            let lower = match (&atom.base.node, atom.reciprocal_factorial()) {
                (_, Some(argument)) => self.linear(argument, open)?,
                (Node::Binomial(upper, lower), _) if atom.exponent > 0 => {
                    let lower = self.linear(lower, open)?;
                    binomials.extend(self.linear(upper, open)?.zip(lower.clone()));
                    lower
                }
                _ => None,
            };
            if let Some(lower) = lower {
                region = region.with(&[form(&lower)?]);
            }
        }
        for (upper, lower) in binomials {
            let is_integer = upper.iter().all(|entry| entry.denominator().is_one());
            if is_integer && region.implies(&form(&upper)?)? {
                region = region.with(&[form(&difference(&upper, &lower))?]);
            }
        }
        Ok(region)
    }

    /// The formula as a linear function of the next `open` indices, if it is written as one.
    fn linear(&mut self, expression: &Expression, open: usize) -> Result<Option<Linear>> {
        let known = self.values.len();
        let mut result = vec![Rational::default(); open + 1];
        let has_sum = |node: &Node| matches!(node, Node::Summation(_));
        if expression.find(&has_sum).is_some() {
            return Ok(None);
        }
        if !expression.mentions(|level| level >= known) {
            result[open] = self.value(expression)?;
            return Ok(Some(result));
        }
        match &expression.node {
            Node::Variable(variable) if variable.level < known + open => {
                result[variable.level - known] = 1.into();
            }
            Node::Terms(terms) => {
                for term in terms {
                    let Some(part) = self.linear(&term.value, open)? else {
                        return Ok(None);
                    };
                    let sign = if term.subtracted { 1 } else { -1 };
                    result = difference(&result, &scaled(&part, &sign.into()));
                }
            }
            Node::Product(factors) => {
                let mut varying = factors
                    .iter()
                    .filter(|f| f.value.mentions(|level| level >= known));
                let (Some(only), None) = (varying.next().filter(|f| !f.divides), varying.next())
                else {
                    return Ok(None);
                };
                let mut rest = atoms(expression);
                rest.retain(|atom| !atom.base.mentions(|level| level >= known));
                let is_plain = !matches!(only.value.node, Node::Product(_));
                let Some(part) = self.linear(&only.value, open)?.filter(|_| is_plain) else {
                    return Ok(None);
                };
                result = scaled(
                    &part,
                    &self.value(&crate::atoms::product(&rest, expression.at))?,
                );
            }
            _ => return Ok(None),
        }
        Ok(Some(result))
    }
}

/// A condition as comparisons.
fn comparisons(condition: &Condition) -> Vec<(Expression, Sign, Expression)> {
    match condition {
        Condition::Comparison(c) => vec![(c.left.clone(), c.sign, c.right.clone())],
        Condition::Range(range) => {
            let node = Node::Variable(range.index.clone());
            let index = Expression { node, at: 0 };
            let starts = range
                .starts
                .iter()
                .map(|start| (start.clone(), Sign::AtMost, index.clone()));
            let ends = range
                .ends
                .iter()
                .map(|end| (index.clone(), Sign::AtMost, end.clone()));
            starts.chain(ends).collect()
        }
    }
}

fn difference(left: &Linear, right: &Linear) -> Linear {
    left.iter().zip(right).map(|(a, b)| a - b).collect()
}

fn scaled(linear: &Linear, factor: &Rational) -> Linear {
    linear.iter().map(|entry| entry * factor).collect()
}

/// A positive multiple with integer coefficients.
fn form(linear: &Linear) -> Result<Affine> {
    let (entries, _) = Rational::common_denominator(linear);
    Affine::new(&entries[..entries.len() - 1], &entries[entries.len() - 1])
}
