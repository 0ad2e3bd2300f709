//! A system as a straight-line program, which computes its residuals in any algebra.
//!
//! The residual of an equation is its left side minus its right side. Nothing is expanded, and a
//! product that occurs twice is computed once, so an evaluation takes at most one operation for
//! each sign in the text and two for each bit of an exponent. The paper does not have this.

use std::collections::HashMap;

use diagwalk_modular::engine::Description;
use diagwalk_poly::{Control, Rational, Result};

use super::equations::{Formula, System};

/// The values that a program can be run on.
pub(super) trait Algebra {
    type Value;

    fn number(&self, number: &Rational) -> Result<Self::Value>;
    fn variable(&self) -> Self::Value;
    fn add(&self, a: &Self::Value, b: &Self::Value) -> Result<Self::Value>;
    fn sub(&self, a: &Self::Value, b: &Self::Value) -> Result<Self::Value>;
    fn mul(&self, a: &Self::Value, b: &Self::Value) -> Result<Self::Value>;
    /// Fails with `Error::DivisionByZero` if there is none.
    fn inverse(&self, a: &Self::Value) -> Result<Self::Value>;
}

/// The index of a value. The unknowns come first, and then the result of each step.
type Slot = usize;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Step {
    /// The constant with this index.
    Number(usize),
    Variable,
    Add(Slot, Slot),
    Sub(Slot, Slot),
    Mul(Slot, Slot),
    Inverse(Slot),
}

impl Step {
    fn operands(self) -> Vec<Slot> {
        match self {
            Self::Number(_) | Self::Variable => Vec::new(),
            Self::Add(a, b) | Self::Sub(a, b) | Self::Mul(a, b) => vec![a, b],
            Self::Inverse(a) => vec![a],
        }
    }
}

/// The steps that give the residuals of a system.
pub(super) struct Program {
    numbers: Vec<Rational>,
    steps: Vec<Step>,
    /// One for each equation. They are distinct, and no step reads them.
    residuals: Vec<Slot>,
    /// For each step, the values that no later step reads.
    spent: Vec<Vec<Slot>>,
    /// The number of inverses, and of products of two values that both depend on unknowns.
    pub(super) long_products: usize,
}

impl Program {
    /// Writes the steps, for the fingerprint of stored images.
    pub(super) fn describe(&self, data: &mut Description) {
        data.list(&self.numbers, Description::rational);
        data.list(&self.steps, |data, &step| match step {
            Step::Number(index) => data.text("number").count(index),
            Step::Variable => data.text("variable"),
            Step::Add(a, b) => data.text("add").count(a).count(b),
            Step::Sub(a, b) => data.text("sub").count(a).count(b),
            Step::Mul(a, b) => data.text("mul").count(a).count(b),
            Step::Inverse(a) => data.text("inverse").count(a),
        });
        data.list(&self.residuals, |data, &slot| data.count(slot));
    }

    /// The program of a system with one equation for each unknown.
    pub(super) fn new(system: &System) -> Self {
        let mut builder = Builder {
            varies: vec![true; system.unknowns.len()],
            ..Builder::default()
        };
        let mut residuals = Vec::new();
        for equation in &system.equations {
            let left = builder.formula(&equation.left);
            let right = builder.formula(&equation.right);
            residuals.push(builder.push(Step::Sub(left, right)));
        }
        let mut is_read_later = vec![false; builder.varies.len()];
        let mut spent = Vec::new();
        for step in builder.steps.iter().rev() {
            let mut last_read = Vec::new();
            for slot in step.operands() {
                if !std::mem::replace(&mut is_read_later[slot], true) {
                    last_read.push(slot);
                }
            }
            spent.push(last_read);
        }
        spent.reverse();
        Self {
            numbers: builder.numbers,
            steps: builder.steps,
            residuals,
            spent,
            long_products: builder.long_products,
        }
    }

    /// The number of unknowns, and of equations.
    pub(super) fn unknowns(&self) -> usize {
        self.residuals.len()
    }

    /// The number of steps.
    pub(super) fn length(&self) -> usize {
        self.steps.len()
    }

    /// The residuals at these values of the unknowns.
    pub(super) fn residuals<A: Algebra>(
        &self,
        algebra: &A,
        unknowns: Vec<A::Value>,
        control: &Control,
    ) -> Result<Vec<A::Value>> {
        let mut values: Vec<Option<A::Value>> = unknowns.into_iter().map(Some).collect();
        for (step, spent) in self.steps.iter().zip(&self.spent) {
            control.poll()?;
            let at = |slot: Slot| values[slot].as_ref().expect("it is kept until it is spent");
            let value = match *step {
                Step::Number(index) => algebra.number(&self.numbers[index])?,
                Step::Variable => algebra.variable(),
                Step::Add(a, b) => algebra.add(at(a), at(b))?,
                Step::Sub(a, b) => algebra.sub(at(a), at(b))?,
                Step::Mul(a, b) => algebra.mul(at(a), at(b))?,
                Step::Inverse(a) => algebra.inverse(at(a))?,
            };
            values.push(Some(value));
            for &slot in spent {
                values[slot] = None;
            }
        }
        let slots = self.residuals.iter();
        Ok(slots.filter_map(|&slot| values[slot].take()).collect())
    }
}

#[derive(Default)]
struct Builder {
    numbers: Vec<Rational>,
    /// The index of each constant, by its digits.
    number_indices: HashMap<String, usize>,
    steps: Vec<Step>,
    slots: HashMap<Step, Slot>,
    /// For each slot, whether it depends on an unknown.
    varies: Vec<bool>,
    long_products: usize,
}

impl Builder {
    /// A new slot for the result of a step.
    fn push(&mut self, step: Step) -> Slot {
        let operands = step.operands();
        let is_product = matches!(step, Step::Mul(..) | Step::Inverse(_));
        if is_product && operands.iter().all(|&slot| self.varies[slot]) {
            self.long_products += 1;
        }
        let varies = operands.iter().any(|&slot| self.varies[slot]);
        self.varies.push(varies);
        self.steps.push(step);
        self.varies.len() - 1
    }

    /// The slot for the result of a step, which an earlier one may have computed.
    fn shared(&mut self, step: Step) -> Slot {
        if let Some(&slot) = self.slots.get(&step) {
            return slot;
        }
        let slot = self.push(step);
        self.slots.insert(step, slot);
        slot
    }

    fn number(&mut self, number: &Rational) -> Slot {
        let next = self.numbers.len();
        let entry = self.number_indices.entry(number.to_string());
        let index = *entry.or_insert(next);
        if index == next {
            self.numbers.push(number.clone());
        }
        self.shared(Step::Number(index))
    }

    fn formula(&mut self, formula: &Formula) -> Slot {
        match formula {
            Formula::Number(number) => self.number(number),
            Formula::Variable => self.shared(Step::Variable),
            Formula::Unknown(index) => *index,
            Formula::Sum(parts) => self.sum(parts),
            Formula::Negation(inner) => {
                let zero = self.number(&0.into());
                let inner = self.formula(inner);
                self.shared(Step::Sub(zero, inner))
            }
            Formula::Product(parts) => {
                let factors = parts.iter().map(|part| self.formula(part)).collect();
                self.product(factors)
            }
            Formula::Quotient(top, bottom) => {
                let top = self.formula(top);
                let inverse = self.power(bottom, -1);
                self.product(vec![top, inverse])
            }
            Formula::Power(base, exponent) => self.power(base, *exponent),
        }
    }

    fn sum(&mut self, parts: &[Formula]) -> Slot {
        let Some((first, rest)) = parts.split_first() else {
            return self.number(&0.into());
        };
        let mut sum = self.formula(first);
        for part in rest {
            let part = self.formula(part);
            sum = self.shared(Step::Add(sum, part));
        }
        sum
    }

    /// The factors with unknowns are multiplied first and in one order, so that rules share them.
    fn product(&mut self, mut factors: Vec<Slot>) -> Slot {
        factors.sort_by_key(|&slot| (!self.varies[slot], slot));
        let Some((&first, rest)) = factors.split_first() else {
            return self.number(&1.into());
        };
        let mut product = first;
        for &factor in rest {
            product = self.shared(Step::Mul(product, factor));
        }
        product
    }

    fn power(&mut self, base: &Formula, exponent: i64) -> Slot {
        let mut base = self.formula(base);
        if exponent == 0 {
            return self.number(&1.into());
        }
        if exponent < 0 {
            base = self.shared(Step::Inverse(base));
        }
        let exponent = exponent.unsigned_abs();
        let mut power = base;
        for bit in (0..exponent.ilog2()).rev() {
            power = self.shared(Step::Mul(power, power));
            if (exponent >> bit) & 1 == 1 {
                power = self.shared(Step::Mul(power, base));
            }
        }
        power
    }
}
