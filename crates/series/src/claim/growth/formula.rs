//! From the tree of an asymptotic formula to its first term.
//!
//! Factors such as (-1)ⁿ and cos(π n/2) are constant on each class of indices modulo a period. The
//! formula is evaluated once for each class, so such a factor can stand anywhere in it.

use std::collections::HashMap;

use diagwalk_asymptotics::{Comparison, Constant};
use diagwalk_poly::limits::gcd;
use diagwalk_poly::number::AlgebraicNumber;
use diagwalk_poly::read::{Input, Scope};
use diagwalk_poly::{Control, Error, Integer, Rational, Result};
use diagwalk_syntax::{
    Definition, Equivalence, Expression, Formula, Node, Number, Operation, Parity, Rounding,
};

use super::base::Base;
use super::expansion::{Arithmetic, Expansion, Fault, Linear, Scale, Term};

/// The longest period of a formula.
pub(super) const MAX_PERIOD: usize = 120;
/// The terms that are kept of each part of a formula at first, and then if those cancel.
const LENGTHS: [usize; 2] = [2, 8];
/// The highest degree of the equation that defines a constant.
const MAX_EQUATION_DEGREE: usize = 200;
/// A constant, a base and their reciprocals have fewer bits than this before the point.
const MAX_MAGNITUDE_BITS: f64 = 1e9;
/// A decimal without dots may be off by a unit in its last place, less one part in so many. So
/// 0.6 does not stand for 1/2.
const MARGIN_PARTS: i64 = 1 << 24;

/// What a decimal without dots stands for. In an exponent it is always exact.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Decimals {
    Exact,
    Rounded,
}

/// What a formula is on one class of indices.
pub(super) enum Class {
    /// The claim is not about these.
    Unclaimed,
    Zero,
    /// It is equivalent to this term.
    Like(Box<Term>),
}

/// Why an evaluation ends early.
enum Stop {
    Failed(Error),
    /// More terms may help. If not, this is the error.
    Short(Error),
    /// The period must be a multiple of this.
    Period(usize),
}

impl From<Error> for Stop {
    fn from(error: Error) -> Self {
        Self::Failed(error)
    }
}

type Outcome<T> = std::result::Result<T, Stop>;

/// A claim with what its evaluation needs.
#[derive(Clone, Copy)]
pub(super) struct Reading<'a> {
    pub(super) claim: &'a Equivalence,
    pub(super) input: Input<'a>,
    pub(super) precision: i64,
    pub(super) control: &'a Control,
}

impl Reading<'_> {
    /// The formula for each residue of the index modulo a period.
    pub(super) fn classes(self, decimals: Decimals) -> Result<Vec<Class>> {
        let cases = self.claim.cases.iter().map(|case| case.parity);
        let mut parities = cases.chain(self.claim.definitions.iter().map(|found| found.parity));
        let mut period = if parities.all(|parity| parity == Parity::Any) {
            1
        } else {
            2
        };
        let [mut length, longest] = LENGTHS;
        let mut classes = Vec::new();
        while classes.len() < period {
            let mut evaluator = Evaluator {
                reading: self,
                arithmetic: Arithmetic {
                    precision: self.precision,
                    length,
                },
                period,
                residue: classes.len(),
                values: HashMap::new(),
            };
            match evaluator.class(decimals) {
                Ok(class) => classes.push(class),
                Err(Stop::Period(multiple)) => period = multiple,
                Err(Stop::Short(_)) if length < longest => length = longest,
                Err(Stop::Short(error) | Stop::Failed(error)) => return Err(error),
            }
        }
        if !classes.iter().any(|class| matches!(class, Class::Like(_))) {
            let message = "this is 0, and nothing is equivalent to 0: write a(n) = 0";
            return Err(self.input.error(self.claim.cases[0].formula.at, message));
        }
        Ok(classes)
    }
}

/// Evaluates formulas on the indices that are `residue` modulo `period`.
struct Evaluator<'a> {
    reading: Reading<'a>,
    arithmetic: Arithmetic,
    period: usize,
    residue: usize,
    /// The value of each defined name, or `None` while it is being found.
    values: HashMap<(&'a str, Decimals), Option<Expansion>>,
}

impl<'a> Evaluator<'a> {
    fn class(&mut self, decimals: Decimals) -> Outcome<Class> {
        let mut cases = self.reading.claim.cases.iter();
        let Some(case) = cases.find(|case| case.parity.admits(self.residue)) else {
            return Ok(Class::Unclaimed);
        };
        let at = case.formula.at;
        let value = self.value(&case.formula, decimals)?;
        let Some(term) = self.located(at, value.leading())? else {
            return Ok(Class::Zero);
        };
        self.check_size(at, &term.constant)?;
        self.check_size(at, term.scale.base.value())?;
        Ok(Class::Like(Box::new(term.clone())))
    }

    fn value(&mut self, expression: &'a Expression, decimals: Decimals) -> Outcome<Expansion> {
        self.reading.control.poll()?;
        let at = expression.at;
        let arithmetic = self.arithmetic;
        match &expression.node {
            Node::Number(number) => Ok(Expansion::constant(self.number(number, decimals)?)),
            Node::Name(name) => self.name(name, at, decimals),
            Node::Sum(terms) => {
                let mut sum = Expansion::default();
                for term in terms {
                    let mut value = self.value(&term.value, decimals)?;
                    if term.subtracted {
                        value = self.located(at, arithmetic.scaled(&value, &(-1).into()))?;
                    }
                    sum = self.located(at, arithmetic.add(&sum, &value))?;
                }
                Ok(sum)
            }
            Node::Product(factors) => {
                let mut product = Expansion::constant(self.integer(1));
                for factor in factors {
                    let mut value = self.value(&factor.value, decimals)?;
                    if factor.divides {
                        value =
                            self.located(factor.value.at, arithmetic.pow(&value, &(-1).into()))?;
                    }
                    product = self.located(at, arithmetic.mul(&product, &value))?;
                }
                Ok(product)
            }
            Node::Power(base, exponent) => self.power(base, exponent, decimals),
            Node::Call(call) => {
                let Operation::Root(index) = call.operation else {
                    return Err(self.refusal(at, "expected a root"));
                };
                let exponent = Rational::new(&1.into(), &i64::from(index).into())?;
                let radicand = self.value(&call.argument, decimals)?;
                self.located(at, arithmetic.pow(&radicand, &exponent))
            }
            Node::Application(function) => {
                let Some(argument) = &function.argument else {
                    return Err(self.refusal(at, "expected an argument"));
                };
                let value = self.value(argument, decimals)?;
                self.function(&function.name, &value, argument)
            }
        }
    }

    fn integer(&self, value: i64) -> Constant {
        self.arithmetic.number(&value.into())
    }

    fn number(&self, number: &Number, decimals: Decimals) -> Result<Constant> {
        let denominator: Integer = number.denominator.parse()?;
        let value = Rational::new(&number.numerator.parse()?, &denominator)?;
        let parts = match (number.rounding, decimals) {
            (Rounding::Certain, _) => MARGIN_PARTS,
            (Rounding::Possible, Decimals::Rounded) if !value.is_zero() => MARGIN_PARTS - 1,
            _ => return Ok(self.arithmetic.number(&value)),
        };
        let error = Rational::new(&parts.into(), &(&denominator * &MARGIN_PARTS.into()))?;
        let digits = significant_digits(number);
        Ok(Constant::rounded(
            &value,
            &error,
            digits,
            self.reading.precision,
        ))
    }

    fn name(&mut self, name: &'a str, at: usize, decimals: Decimals) -> Outcome<Expansion> {
        let claim = self.reading.claim;
        let mut own = claim
            .definitions
            .iter()
            .filter(|found| found.name.text == name)
            .peekable();
        if own.peek().is_none() {
            return self.customary(name);
        }
        let Some(definition) = own.find(|found| found.parity.admits(self.residue)) else {
            return Err(self.refusal(at, "this has a value only for indices of one parity"));
        };
        match self.values.get(&(name, decimals)) {
            Some(Some(value)) => return Ok(value.clone()),
            Some(None) => return Err(self.refusal(at, "this is defined in terms of itself")),
            None => self.values.insert((name, decimals), None),
        };
        let value = self.defined(definition, decimals)?;
        self.values.insert((name, decimals), Some(value.clone()));
        Ok(value)
    }

    /// The value of a name that the text does not define.
    fn customary(&self, name: &str) -> Outcome<Expansion> {
        Ok(Expansion::constant(match name {
            "Pi" => Constant::pi(self.reading.precision),
            "e" => self.integer(1).exp(),
            "phi" | "GoldenRatio" => {
                let half = self.integer(1).div(&self.integer(2));
                self.integer(5).pow(&half).add(&self.integer(1)).mul(&half)
            }
            _ => return Ok(self.arithmetic.index()),
        }))
    }

    /// The most accurate of the values of a definition, which must all agree.
    fn defined(&mut self, definition: &'a Definition, decimals: Decimals) -> Outcome<Expansion> {
        if let ([only], None) = (&definition.values[..], &definition.equation) {
            return self.value(only, decimals);
        }
        let mut best = self.constant(&definition.values[0], Decimals::Rounded)?;
        for member in &definition.values[1..] {
            let value = self.constant(member, Decimals::Rounded)?;
            if value.compare(&best) == Comparison::Different {
                return Err(self.refusal(member.at, "this differs from the value before it"));
            }
            if value.decimals().unwrap_or(usize::MAX) > best.decimals().unwrap_or(usize::MAX) {
                best = value;
            }
        }
        if let Some(equation) = &definition.equation {
            best = self.root(definition, equation, &best)?;
        }
        Ok(Expansion::constant(best))
    }

    /// The one real root of the equation that has this value.
    fn root(&self, own: &Definition, equation: &Formula, value: &Constant) -> Outcome<Constant> {
        let Reading { claim, input, .. } = self.reading;
        let at = equation.at();
        let names = equation.names();
        let is_free = |name: &str| !claim.expressions().any(|part| part.mentions(name));
        let variable = match &names[..] {
            [only] if only.text == own.name.text => &only.text,
            [only] if only.text.chars().count() == 1 && is_free(&only.text) => &only.text,
            _ => return Err(self.refusal(at, "expected a polynomial in the name that is defined")),
        };
        let function = input.evaluate(&equation.difference(), Scope::Variable(variable))?;
        let polynomial = function.numerator().row(0);
        if polynomial.degree() > MAX_EQUATION_DEGREE {
            let message = format!("the degree of this is over the limit of {MAX_EQUATION_DEGREE}");
            return Err(input.limit(at, message).into());
        }
        let mut fitting = Vec::new();
        for root in AlgebraicNumber::roots(&polynomial.radical()) {
            let is_real = root.side().is_eq();
            let root = Constant::algebraic(root, self.reading.precision);
            if is_real && root.compare(value) != Comparison::Different {
                fitting.push(root);
            }
        }
        match fitting.pop() {
            Some(root) if fitting.is_empty() => Ok(root),
            Some(_) => Err(self.refusal(
                at,
                "several roots of this have that value: give more digits",
            )),
            None => Err(self.refusal(at, "no real root of this has that value")),
        }
    }

    fn power(
        &mut self,
        base: &'a Expression,
        exponent: &'a Expression,
        decimals: Decimals,
    ) -> Outcome<Expansion> {
        let power = self.value(exponent, Decimals::Exact)?;
        let power = self.linear(&power, exponent.at)?;
        let value = self.value(base, decimals)?;
        if let Some(rational) = power
            .intercept
            .to_rational()
            .filter(|_| power.slope.is_zero())
        {
            let result = self.located(base.at, self.arithmetic.pow(&value, &rational))?;
            if let Ok(Some(term)) = value.leading() {
                self.check_size(base.at, &term.constant.pow(&power.intercept))?;
            }
            return Ok(result);
        }
        let message = "a power of something that depends on the index needs a rational exponent";
        let base_value = self.as_constant(&value, base.at, message)?;
        let raised = |modulus| raised(modulus, unsigned_text(base), &power.slope, exponent);
        if base_value.ball().has_positive_real_part() {
            let constant = base_value.pow(&power.intercept);
            return self.exponential(constant, raised(base_value), base.at);
        }
        let integer = |value: &Constant| value.to_rational()?.to_i64();
        let modulus = base_value.mul(&self.integer(-1));
        let is_negative = modulus.ball().has_positive_real_part();
        let (true, Some(slope), Some(_)) = (
            is_negative,
            integer(&power.slope),
            integer(&power.intercept),
        ) else {
            let message = "this base is not positive, so it must be negative with a whole exponent";
            return Err(self.refusal(base.at, message));
        };
        let sign = self.on_class(&slope.into(), base.at)?.cos_pi();
        let constant = base_value.pow(&power.intercept).mul(&sign);
        self.exponential(constant, raised(modulus), base.at)
    }

    /// The term `constant` `base`ⁿ.
    fn exponential(&self, constant: Constant, base: Base, at: usize) -> Outcome<Expansion> {
        self.check_size(at, &constant)?;
        self.check_size(at, base.value())?;
        Ok(Expansion::term(constant, Scale::exponential(base)))
    }

    fn function(
        &self,
        name: &str,
        argument: &Expansion,
        written: &Expression,
    ) -> Outcome<Expansion> {
        let at = written.at;
        if name == "log" {
            return self.located(at, self.arithmetic.log(argument));
        }
        if name == "Gamma" {
            let message = "the argument of Gamma must not depend on the index";
            let value = self.as_constant(argument, at, message)?.gamma();
            self.check_size(at, &value)?;
            return Ok(Expansion::constant(value));
        }
        let Linear { slope, intercept } = self.linear(argument, at)?;
        if name == "exp" {
            let base = raised(self.integer(1).exp(), "exp(1)".into(), &slope, written);
            return self.exponential(intercept.exp(), base, at);
        }
        let pi = Constant::pi(self.reading.precision);
        let Some(frequency) = slope.div(&pi).to_rational() else {
            return Err(self.refusal(at, "the factor of the index must be Pi times a fraction"));
        };
        let mut angle = self.on_class(&frequency, at)?.add(&intercept.div(&pi));
        if name == "sin" {
            angle = angle.sub(&self.integer(1).div(&self.integer(2)));
        }
        Ok(Expansion::constant(angle.cos_pi()))
    }

    /// The value of `frequency` n modulo 2. The period must be long enough for that to be one.
    fn on_class(&self, frequency: &Rational, at: usize) -> Outcome<Constant> {
        let turns = frequency.div(&2.into())?;
        let own = turns
            .denominator()
            .to_i64()
            .map_or(usize::MAX, |own| own as usize);
        let period = own.saturating_mul(self.period / gcd(own, self.period));
        if period > MAX_PERIOD {
            let message = format!("the period of the formula is over the limit of {MAX_PERIOD}");
            return Err(self.reading.input.limit(at, message).into());
        }
        if period != self.period {
            return Err(Stop::Period(period));
        }
        let residue = Rational::from(self.residue as i64);
        Ok(self.arithmetic.number(&(frequency * &residue)))
    }

    fn constant(&mut self, expression: &'a Expression, decimals: Decimals) -> Outcome<Constant> {
        let value = self.value(expression, decimals)?;
        self.as_constant(&value, expression.at, "expected a number")
    }

    fn as_constant(&self, value: &Expansion, at: usize, message: &str) -> Outcome<Constant> {
        match self.arithmetic.linear(value) {
            Some(Linear { slope, intercept }) if slope.is_zero() => Ok(intercept),
            _ => Err(Stop::Short(self.reading.input.error(at, message))),
        }
    }

    fn linear(&self, value: &Expansion, at: usize) -> Outcome<Linear> {
        let message = "expected a constant, or a multiple of the index plus a constant";
        let refusal = || Stop::Short(self.reading.input.error(at, message));
        self.arithmetic.linear(value).ok_or_else(refusal)
    }

    /// Refuses a number that must not be 0, if it is out of all proportion.
    fn check_size(&self, at: usize, value: &Constant) -> Outcome<()> {
        let ball = value.ball();
        if ball.log2_upper() < MAX_MAGNITUDE_BITS && ball.log2_lower() > -MAX_MAGNITUDE_BITS {
            return Ok(());
        }
        let message = "this gives a number that is infinite, too large, or too close to 0";
        Err(self.refusal(at, message))
    }

    fn refusal(&self, at: usize, message: &str) -> Stop {
        self.reading.input.error(at, message).into()
    }

    fn located<T>(&self, at: usize, result: std::result::Result<T, Fault>) -> Outcome<T> {
        result.map_err(|fault| {
            let message = match fault {
                Fault::Cancellation => {
                    let message = "the largest terms of this may cancel: simplify it";
                    return Stop::Short(self.reading.input.error(at, message));
                }
                Fault::CloseBases => "two bases in this are too close to tell which is larger",
                Fault::DivisionByZero => "this divides by 0 for infinitely many indices",
                Fault::NotPositive => "a root or a logarithm needs a positive argument",
                Fault::IteratedLogarithm => "the logarithm of a logarithm is not read",
            };
            self.refusal(at, message)
        })
    }
}

/// The base of a power of `modulus`, which `text` writes, to an `exponent` with this `slope`.
fn raised(modulus: Constant, text: String, slope: &Constant, exponent: &Expression) -> Base {
    match slope.to_rational() {
        Some(times) => Base::new(modulus, text).pow(&times, slope),
        None => Base::new(modulus.pow(slope), format!("({text})^({exponent})")),
    }
}

/// The text without a minus sign before the whole of it.
fn unsigned_text(expression: &Expression) -> String {
    match &expression.node {
        Node::Sum(terms) if terms.len() == 1 => terms[0].value.to_string(),
        _ => expression.to_string(),
    }
}

/// The digits of a decimal from the first that is not 0.
pub(super) fn significant_digits(number: &Number) -> usize {
    number.numerator.trim_start_matches('0').len()
}
