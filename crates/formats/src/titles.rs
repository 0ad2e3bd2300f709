//! The sentences that introduce an answer, or stand for one, in text and in comments.

use diagwalk_parameters::Relation;
use diagwalk_poly::limits::{bytes_text, count_text};
use diagwalk_poly::{Proof, Proved};
use diagwalk_series::{AsymptoticTerm, Verdict};

use crate::generic::Generic;
use crate::names::Names;
use crate::report::{Answer, Expected, Omitted, Report};
use crate::rows::Rows;

const EQUATION: &str = "Equation";
const POLYNOMIAL: &str = "Polynomial";
const ODE: &str = "Differential equation";
const TELESCOPER: &str = "Telescoper";
const RECURRENCE: &str = "Recurrence";

/// The line that introduces an answer.
pub(crate) fn title(answer: &Answer, report: &Report) -> String {
    match answer {
        Answer::Terms(_) => "Terms".into(),
        Answer::Nth { .. } => "Term".into(),
        Answer::Equation { polynomial, .. } => {
            polynomial_title(EQUATION, polynomial.value().bidegree(), polynomial, report)
        }
        Answer::Polynomial(found) => {
            polynomial_title(POLYNOMIAL, found.value().bidegree(), found, report)
        }
        Answer::Ode(found) => {
            operator_title(ODE, found.value().coefficients().into(), found, report)
        }
        Answer::Telescoper(found) => operator_title(
            TELESCOPER,
            found.value().coefficients().into(),
            found,
            report,
        ),
        Answer::Recurrence(found) => {
            let rows = found.value().operator.coefficients();
            operator_title(RECURRENCE, rows.into(), found, report)
        }
        Answer::Asymptotics(terms) => asymptotics_title(terms),
        Answer::Check { .. } => "Claim".into(),
        Answer::Expected(_) => "Too long to show here".into(),
        Answer::Certificate(_) => "Certificate".into(),
        Answer::Generic(answer) => generic_title(answer, report),
    }
}

fn generic_title(answer: &Generic, report: &Report) -> String {
    let polynomial = |what, found: &Proved<Relation>| {
        let bidegree = (found.value().degree(), found.value().order());
        polynomial_title(what, bidegree, found, report)
    };
    match answer {
        Generic::Terms(_) => "Terms (probabilistic)".into(),
        Generic::Triangle(_) => {
            let parameter = report.names.parameters.concat();
            format!("Triangle of the terms, by increasing powers of {parameter} (probabilistic)")
        }
        Generic::Nth { .. } => "Term (probabilistic)".into(),
        Generic::Equation(found) => polynomial(EQUATION, found),
        Generic::Polynomial(found) => polynomial(POLYNOMIAL, found),
        Generic::Ode(found) => operator_title(ODE, found.value().into(), found, report),
        Generic::Telescoper(found) => {
            operator_title(TELESCOPER, found.value().into(), found, report)
        }
        Generic::Recurrence(found) => {
            operator_title(RECURRENCE, found.value().operator().into(), found, report)
        }
        Generic::Certificate(_) => "Certificate (probabilistic)".into(),
    }
}

fn asymptotics_title(terms: &Proved<Vec<AsymptoticTerm>>) -> String {
    match terms.proof() {
        Proof::Numerical => {
            "Asymptotics (numerical: a number that is 0 to over 100 digits is taken for 0)".into()
        }
        Proof::Probabilistic => "Asymptotics (probabilistic; --certify proves it)".into(),
        _ if terms.value().is_empty() => "Asymptotics (the series is a polynomial)".into(),
        _ => "Asymptotics".into(),
    }
}

fn polynomial_title<T>(
    what: &str,
    bidegree: (usize, usize),
    found: &Proved<T>,
    report: &Report,
) -> String {
    let (in_variable, in_unknown) = bidegree;
    let Names {
        variable, unknown, ..
    } = &report.names;
    let standing = standing(found, "minimal", report);
    format!("{what} of degree {in_variable} in {variable} and {in_unknown} in {unknown} {standing}")
}

fn operator_title<T>(what: &str, rows: Rows, found: &Proved<T>, report: &Report) -> String {
    let order = rows.order();
    let degree = rows.degree();
    let standing = standing(found, "lowest order", report);
    format!("{what} of order {order} and degree {degree} {standing}")
}

fn standing<T>(found: &Proved<T>, minimal: &str, report: &Report) -> String {
    let proof = match found.proof() {
        Proof::Certified => "certified",
        _ if !report.names.parameters.is_empty() => "probabilistic",
        _ => "probabilistic; --certify proves it",
    };
    // Only the answer over Q is minimal, and its reduction can even have a lower order.
    if found.is_minimal() && report.modulus.is_none() {
        format!("({minimal}, {proof})")
    } else {
        format!("({proof})")
    }
}

pub(crate) fn verdict(verdict: &Verdict) -> String {
    if let Some(ratio) = verdict.ratio() {
        let how = match verdict.proof() {
            Proof::Certified => "",
            _ => " by numerical asymptotics",
        };
        return format!("refuted{how}: the term over the formula {ratio}");
    }
    if let Some(digits) = verdict.digits() {
        let plural = if digits == 1 { "" } else { "s" };
        return format!("agrees to {digits} digit{plural}");
    }
    let [holds, fails] = match verdict.proof() {
        Proof::Probabilistic => ["true (probabilistic)", "refuted (probabilistic)"],
        _ => ["proved", "refuted"],
    };
    match (verdict.holds_from(), verdict.fails_at()) {
        (_, Some(index)) => format!("{fails}: it first fails at index {index}"),
        (Some(index), _) => format!("{holds} for every index from {index} on"),
        _ => holds.into(),
    }
}

pub(crate) fn expectation(Expected { what, size }: &Expected) -> String {
    let Some(size) = size else {
        return format!("--{}: its size is not known until it is found", what.name());
    };
    let degree = count_text(size.degree());
    let order = count_text(size.order());
    let shape = match what {
        Omitted::Equation => format!("bidegree ({degree}, {order})"),
        Omitted::Recurrence => {
            format!("order {degree} and degree {order}, before any lower order is found")
        }
    };
    let bytes = bytes_text(size.bytes());
    format!(
        "--{}: expect up to about {bytes}, with {shape}",
        what.name()
    )
}
