//! What was found, before it is written in any format.

use diagwalk_algebraic::radicals::Radicals;
use diagwalk_poly::{Fraction, Proved, Rational};
use diagwalk_series::{
    AsymptoticTerm, DifferentialOperator, LazyBiPoly, Series, ShiftOperator, Size, Verdict,
};

use crate::generic::Generic;
use crate::names::Names;

/// A question as it was read, with its answers.
#[derive(Debug)]
pub struct Report {
    /// How the input was read, in one line of plain text.
    pub input: String,
    /// A line that says what the letters of the answers stand for.
    pub legend: Option<String>,
    /// Those letters.
    pub names: Names,
    /// The prime that the answers are reduced by.
    pub modulus: Option<u64>,
    /// The index of the first line of a b-file.
    pub offset: i64,
    /// The answers in order.
    pub answers: Vec<Answer>,
}

/// The answer to one question.
#[derive(Debug)]
pub enum Answer {
    /// The first terms.
    Terms(Terms),
    /// One term.
    Nth {
        /// Its index.
        index: usize,
        /// Its value.
        value: Rational,
    },
    /// A polynomial that vanishes on the series.
    Equation {
        /// The polynomial.
        polynomial: Proved<LazyBiPoly>,
        /// Its solution, if that is short.
        radicals: Option<Radicals>,
    },
    /// A differential equation for the series.
    Ode(Proved<DifferentialOperator>),
    /// A recurrence for its terms.
    Recurrence(Proved<Unrolled>),
    /// The terms of an asymptotic formula, by decreasing exponent.
    Asymptotics(Proved<Vec<AsymptoticTerm>>),
    /// The decision of a claim.
    Check {
        /// The claim as it was read.
        claim: String,
        /// The decision.
        verdict: Verdict,
    },
    /// The sizes of what a summary leaves out.
    Expected(Vec<Expected>),
    /// A polynomial with given roots.
    Polynomial(Proved<LazyBiPoly>),
    /// A telescoper.
    Telescoper(Proved<DifferentialOperator>),
    /// The certificate of a telescoper.
    Certificate(Fraction),
    /// An answer with symbolic parameters.
    Generic(Generic),
}

/// The first terms of a series.
#[derive(Debug)]
pub enum Terms {
    /// Exact terms, which are computed as they are written.
    Streamed {
        /// The series.
        series: Series,
        /// How many.
        count: usize,
    },
    /// Terms modulo a prime.
    Residues(Vec<u64>),
}

/// A recurrence as it is unrolled, over Q or modulo a prime.
#[derive(Debug)]
pub struct Unrolled {
    /// It holds from the end of the initial terms on.
    pub operator: ShiftOperator,
    /// The initial terms.
    pub initial: Vec<Rational>,
}

/// An answer that a summary leaves out.
#[derive(Debug)]
pub struct Expected {
    /// Which one.
    pub what: Omitted,
    /// Its size, unless that cannot be predicted.
    pub size: Option<Size>,
}

/// The kinds of [`Expected`].
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Omitted {
    /// The minimal polynomial.
    Equation,
    /// The recurrence.
    Recurrence,
}

impl Omitted {
    /// The flag that computes it, without its dashes.
    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Equation => "equation",
            Self::Recurrence => "recurrence",
        }
    }
}

impl Report {
    /// A report over Q with no answer yet.
    pub fn new(input: String, names: Names) -> Self {
        Self {
            input,
            legend: None,
            names,
            modulus: None,
            offset: 0,
            answers: Vec::new(),
        }
    }

    /// Whether it refutes a claim.
    pub fn is_refutation(&self) -> bool {
        let refutes =
            |answer: &Answer| matches!(answer, Answer::Check { verdict, .. } if !verdict.holds());
        self.answers.iter().any(refutes)
    }

    /// How the question was read, in lines of plain text.
    pub(crate) fn heading(&self) -> Vec<String> {
        let mut lines = vec![self.input.clone()];
        lines.extend(self.legend.clone());
        for answer in &self.answers {
            if let Answer::Check { claim, .. } = answer {
                lines.push(format!("The claim is that {claim}"));
            }
        }
        lines
    }
}
