//! The constant of an asymptotic term in radicals, in the notation of each format.

use diagwalk_asymptotics::{ClosedForm, RecognizedForm};
use diagwalk_poly::{Integer, Rational};

use crate::format::Format;
use crate::notation::Notation;

/// Perfect powers of the numbers below this are moved out of the root.
const FACTORS_BELOW: i64 = 1000;

/// The value ±(a + b √d)^(1/`root`) π^`pi` Γ(g)^m, proved or not.
struct Form<'a> {
    is_negative: bool,
    radicand: (&'a Rational, &'a Rational, &'a Integer),
    root: usize,
    pi: Rational,
    gamma: Option<(&'a Rational, i64)>,
}

/// The value `scale` (`rational` + `irrational` √d)^(1/k), with integers under the root.
struct Simplified {
    scale: Rational,
    rational: Integer,
    irrational: Integer,
}

impl Simplified {
    fn new(form: &Form) -> Self {
        let (a, b, _) = form.radicand;
        let root = form.root;
        let (numerators, denominator) = Rational::common_denominator(&[a.clone(), b.clone()]);
        let multiplier = denominator.pow(root - 1);
        let mut rational = &numerators[0] * &multiplier;
        let mut irrational = &numerators[1] * &multiplier;
        let mut outside = Integer::from(if form.is_negative { -1 } else { 1 });
        for factor in (2..FACTORS_BELOW).map(Integer::from) {
            let (times, _) = rational.gcd(&irrational).remove(&factor.pow(root));
            let removed = factor.pow(root * times);
            outside *= &factor.pow(times);
            rational = rational.cofactor(&removed);
            irrational = irrational.cofactor(&removed);
        }
        Self {
            scale: Rational::new(&outside, &denominator).unwrap_or_default(),
            rational,
            irrational,
        }
    }
}

pub(crate) fn closed_form(proved: &ClosedForm, notation: &Notation) -> String {
    let mut form = Form {
        is_negative: proved.is_negative(),
        radicand: proved.radicand(),
        root: proved.root(),
        pi: 0.into(),
        gamma: None,
    };
    match &proved.gamma().to_string()[..] {
        "1" => {}
        "1/2" => form.pi = -proved.gamma(),
        _ => form.gamma = Some((proved.gamma(), -1)),
    }
    written(&form, notation)
}

pub(crate) fn recognized_form(recognized: &RecognizedForm, notation: &Notation) -> String {
    let form = Form {
        is_negative: recognized.is_negative(),
        radicand: recognized.radicand(),
        root: recognized.root(),
        pi: recognized.power_of_pi().clone(),
        gamma: recognized.gamma(),
    };
    written(&form, notation)
}

fn written(form: &Form, notation: &Notation) -> String {
    let style = notation.style;
    let value = Simplified::new(form);
    let mut terms = Vec::new();
    if !value.rational.is_zero() {
        terms.push(value.rational.to_string());
    }
    if !value.irrational.is_zero() {
        let root = notation.sqrt(&form.radicand.2.to_string());
        terms.push(style.product(&value.irrational, &[&root]));
    }
    let is_sum = terms.len() > 1;
    let radicand = style.sum(terms);
    let radical = match form.root {
        _ if radicand == "1" => String::new(),
        1 if is_sum => format!("({radicand})"),
        1 => radicand,
        2 => notation.sqrt(&radicand),
        root => notation.power(&format!("({radicand})"), &format!("1/{root}")),
    };
    let [pi_above, gamma_above] = factors(form, 1, notation);
    let [pi_below, gamma_below] = factors(form, -1, notation);
    style.quotient(
        &style.product(
            value.scale.numerator(),
            &[&radical, &pi_above, &gamma_above],
        ),
        &style.product(value.scale.denominator(), &[&pi_below, &gamma_below]),
    )
}

/// The powers of π and of Γ on one side of the line, which is where their exponent has this `sign`.
/// One that is not there is empty.
fn factors(form: &Form, sign: i64, notation: &Notation) -> [String; 2] {
    let (pi, gamma) = match notation.format {
        Format::Latex => ("\\pi", "\\Gamma"),
        Format::Maple => ("Pi", "GAMMA"),
        Format::Mathematica => ("Pi", "Gamma"),
        Format::Pari => ("Pi", "gamma"),
        _ => ("pi", "gamma"),
    };
    let power = |base: &str, exponent: &Rational| match &(exponent * &sign.into()).to_string()[..] {
        "1/2" => notation.sqrt(base),
        negative if negative.starts_with('-') => String::new(),
        exponent => notation.power(base, exponent),
    };
    let of_gamma = form.gamma.map(|(argument, exponent)| {
        power(
            &notation.call(gamma, &argument.to_string()),
            &exponent.into(),
        )
    });
    [power(pi, &form.pi), of_gamma.unwrap_or_default()]
}
