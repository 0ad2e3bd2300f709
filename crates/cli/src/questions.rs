//! The questions about a series, and the summary that stands in for them.

use std::sync::OnceLock;

use diagwalk_algebraic::radicals::Radicals;
use diagwalk_algebraic::{Claim, LazyBiPoly, Recurrence, Series, Size, Verdict};
use diagwalk_formats::{Answer, Expected, Names, Omitted, Report, Terms, Unrolled};
use diagwalk_poly::cost::{self, Work};
use diagwalk_poly::field::Field;
use diagwalk_poly::{Control, Error, Integer, Poly, Proved, Rational, Result};

use crate::arguments::{Format, Options, Questions, SeriesCommand};
use crate::failure::Failure;
use crate::gathering::Gathering;
use crate::sources::Named;
use crate::{input, sources};

/// The summary has this many terms.
const SUMMARY_TERMS: usize = 10;
/// It tries an equation, or a recurrence, that is predicted to take less than this.
const SUMMARY_EQUATION_WORK: Work = cost::SECOND.times(0.01);
const SUMMARY_RECURRENCE_WORK: Work = cost::SECOND.times(0.1);
/// It keeps what has fewer characters than this, about.
pub const SUMMARY_CHARACTERS: u64 = 800;
/// Longer equations are not solved in radicals.
const RADICALS_CHARACTERS: u64 = 20_000;

/// Keeps a series with all that has been found about it, from one request to the next. Those must
/// name the same series, with the same stride.
#[derive(Default)]
pub struct Memory(OnceLock<Named>);

impl Memory {
    /// The series of the command after its stride. It is read only the first time.
    fn series(
        &self,
        command: &SeriesCommand,
        control: &Control,
    ) -> std::result::Result<Named, Failure> {
        if let Some(known) = self.0.get() {
            return Ok(known.clone());
        }
        let named = sources::read(command, &[], control)?;
        Ok(self.0.get_or_init(|| named).clone())
    }
}

/// The answers, and the series that they are about.
pub fn answer(
    command: &SeriesCommand,
    options: &Options,
    memory: &Memory,
    control: &Control,
) -> std::result::Result<(Report, Series), Failure> {
    let questions = command.questions();
    let field = field(questions, options)?;
    let named = memory.series(command, control)?;
    let claim = claim(questions, &named.names, control)?;
    let mut report = heading(&named, questions, options);
    let asker = Asker {
        series: named.series,
        field,
        questions,
        format: options.format,
        control,
    };
    report.answers = if questions.is_summary() {
        asker.summary()?
    } else {
        asker.answers(claim.as_ref())?
    };
    Ok((report, asker.series))
}

/// The field of `--mod`, once the options are seen to go together.
pub fn field(questions: &Questions, options: &Options) -> Result<Option<Field>> {
    let field = options.modulus.map(Field::new).transpose()?;
    match conflict(questions, options) {
        Some(conflict) => Err(Error::Invalid(conflict.into())),
        None => Ok(field),
    }
}

/// The claim of `--check`, about the series that has these names.
pub fn claim(
    questions: &Questions,
    names: &Names,
    control: &Control,
) -> std::result::Result<Option<Claim>, Failure> {
    let Some(argument) = &questions.check else {
        return Ok(None);
    };
    let text = input::text(argument)?;
    let read = if diagwalk_sums::is_identity(&text) {
        diagwalk_sums::identity(&text, control)?
    } else {
        Claim::about(&text, &names.unknown, &names.variable)?
    };
    Ok(Some(read.with_offset(questions.offset)?))
}

/// A report with no answer yet.
pub fn heading(named: &Named, questions: &Questions, options: &Options) -> Report {
    let mut report = Report::new(named.description.clone(), named.names.clone());
    if questions.stride != 1 {
        report.input += &format!(", keeping one term in {}", questions.stride);
    }
    report.legend = Some(legend(&report.names, options.modulus));
    report.modulus = options.modulus;
    report.offset = questions.offset;
    report
}

/// The answer to `--check`, whose claim was read as `claim`.
pub fn decision(mut claim: String, verdict: Verdict, questions: &Questions) -> Answer {
    if questions.offset != 0 {
        claim += &format!(", where the first term has index {}", questions.offset);
    }
    Answer::Check { claim, verdict }
}

/// Why these options do not go together, if they do not.
fn conflict(questions: &Questions, options: &Options) -> Option<&'static str> {
    let is_bfile = options.format == Format::Bfile;
    if options.modulus.is_some() && (questions.asks_asymptotics() || questions.check.is_some()) {
        return Some(
            "--asymptotics and --check are about the sequence over Q, and do not go with --mod",
        );
    }
    if is_bfile && questions.goes_beyond_terms() {
        return Some(
            "a b-file holds only terms: ask for --terms or --nth, or use another --format",
        );
    }
    if is_bfile && questions.terms.is_some() && questions.nth.is_some() {
        return Some("a b-file holds consecutive terms: ask for --terms or --nth, but not both");
    }
    if questions.triangle && (options.parameters.is_none() || questions.terms.is_none()) {
        return Some("--triangle needs --terms, and one symbol in --parameters");
    }
    let uses_offset = questions.check.is_some() || is_bfile && questions.nth.is_none();
    if questions.offset != 0 && !uses_offset {
        return Some(
            "--offset numbers the terms in --check, or in a b-file of --terms; \
             every other answer starts at a(0)",
        );
    }
    None
}

fn legend(names: &Names, modulus: Option<u64>) -> String {
    let Names {
        variable,
        unknown,
        sequence,
        index,
        ..
    } = names;
    let mut line = format!("{unknown}({variable}) = sum of {sequence}({index})*{variable}^{index}");
    if let Some(prime) = modulus {
        line += &format!("; each answer is the one over Q, reduced modulo {prime}");
    }
    line
}

/// About how long the polynomials are in print.
pub fn characters(rows: &[Poly]) -> u64 {
    let terms = rows.iter().flat_map(Poly::terms);
    terms.map(|(_, c)| 6 + c.bits() * 3 / 10).sum()
}

/// An answer for the summary, if it is quick and is found. A full disk is still an error.
pub fn attempt<T>(size: Size, budget: Work, find: impl FnOnce() -> Result<T>) -> Result<Option<T>> {
    match (size.work() < budget).then(find) {
        Some(Err(error)) if error.is_interruption() => Err(error),
        outcome => Ok(outcome.and_then(Result::ok)),
    }
}

/// A residue as the number that is printed.
pub fn exact(residue: u64) -> Rational {
    Integer::from(residue).into()
}

struct Asker<'a> {
    series: Series,
    field: Option<Field>,
    questions: &'a Questions,
    format: Format,
    control: &'a Control,
}

impl Asker<'_> {
    fn answers(&self, claim: Option<&Claim>) -> Result<Vec<Answer>> {
        let questions = self.questions;
        let mut answers = Gathering::default();
        if let Some(count) = questions.terms {
            answers.add(self.terms(count))?;
        }
        if let Some(index) = questions.nth {
            answers.add(self.nth(index))?;
        }
        if questions.equation {
            answers.add(self.equation().and_then(|found| self.with_radicals(found)))?;
        }
        if questions.ode {
            answers.add(self.ode())?;
        }
        if questions.recurrence {
            let found = self.recurrence(Series::recurrence);
            answers.add(found.and_then(|found| self.unrolled(&found)))?;
        }
        if questions.asks_asymptotics() {
            let count = questions.expansion.unwrap_or(1);
            let terms = self.series.expansion(count, questions.digits, self.control);
            answers.add(terms.map(Answer::Asymptotics))?;
        }
        if let Some(claim) = claim {
            answers.add(self.check(claim))?;
        }
        answers.finish(self.control)
    }

    /// Some terms, then each equation that is quick and short, and the size of each other one.
    fn summary(&self) -> Result<Vec<Answer>> {
        let mut answers = vec![self.terms(SUMMARY_TERMS)?];
        if self.format == Format::Bfile {
            return Ok(answers);
        }
        let mut omitted = Vec::new();
        let is_predicted = self.series.predicts_sizes();
        let expected = |what, size| Expected {
            what,
            size: is_predicted.then_some(size),
        };
        if let Ok(size) = self.series.equation_size() {
            let what = Omitted::Equation;
            match self.short_equation(size)? {
                Some(equation) => answers.push(self.with_radicals(equation)?),
                None => omitted.push(expected(what, size)),
            }
        }
        let what = Omitted::Recurrence;
        match self.series.ode_size() {
            Ok(size) => match self.short_recurrence(size)? {
                Some(recurrence) => answers.push(self.unrolled(&recurrence)?),
                None => omitted.push(expected(what, size)),
            },
            // Even the prediction is too long for a summary.
            Err(Error::Limit(_)) => omitted.push(Expected { what, size: None }),
            Err(_) => {}
        }
        if !omitted.is_empty() {
            answers.push(Answer::Expected(omitted));
        }
        Ok(answers)
    }

    fn short_equation(&self, size: Size) -> Result<Option<Proved<LazyBiPoly>>> {
        let Some(found) = attempt(size, SUMMARY_EQUATION_WORK, || self.equation())? else {
            return Ok(None);
        };
        let length = characters(found.value().load(self.control)?.coefficients());
        Ok((length < SUMMARY_CHARACTERS).then_some(found))
    }

    fn short_recurrence(&self, size: Size) -> Result<Option<Proved<Recurrence>>> {
        let search = || self.recurrence(Series::quick_recurrence);
        let Some(found) = attempt(size, SUMMARY_RECURRENCE_WORK, search)? else {
            return Ok(None);
        };
        let recurrence = found.value();
        let initial = 4 * recurrence.initial().len() as u64;
        let length = characters(recurrence.operator().coefficients()) + initial;
        Ok((length < SUMMARY_CHARACTERS).then_some(found))
    }

    fn terms(&self, count: usize) -> Result<Answer> {
        let series = self.series.clone();
        Ok(Answer::Terms(match &self.field {
            Some(field) => Terms::Residues(series.residues(count, field, self.control)?),
            None => Terms::Streamed { series, count },
        }))
    }

    fn nth(&self, index: usize) -> Result<Answer> {
        let value = match &self.field {
            Some(field) => exact(self.series.nth_mod(index, field.modulus(), self.control)?),
            None => self.series.nth(index, self.control)?,
        };
        Ok(Answer::Nth { index, value })
    }

    fn equation(&self) -> Result<Proved<LazyBiPoly>> {
        let prime = self.field.as_ref().map(Field::modulus);
        let reduced = match (self.questions.raw, prime) {
            (false, None) => return self.series.lazy_equation(self.control),
            (true, None) => return self.series.lazy_raw_equation(self.control),
            (false, Some(prime)) => self.series.equation_mod(prime, self.control)?,
            (true, Some(prime)) => self.series.raw_equation_mod(prime, self.control)?,
        };
        Ok(reduced.map(LazyBiPoly::from))
    }

    fn with_radicals(&self, polynomial: Proved<LazyBiPoly>) -> Result<Answer> {
        let is_wanted =
            polynomial.is_minimal() && self.field.is_none() && self.format != Format::Json;
        let (_, degree) = polynomial.value().bidegree();
        let mut radicals = None;
        if is_wanted && degree <= 2 {
            let minimal = polynomial.value().load(self.control)?;
            if characters(minimal.coefficients()) < RADICALS_CHARACTERS {
                radicals = Radicals::solve(&self.series, &minimal, self.control)?;
            }
        }
        Ok(Answer::Equation {
            polynomial,
            radicals,
        })
    }

    fn ode(&self) -> Result<Answer> {
        let found = if self.questions.raw {
            self.series.raw_ode(self.control)?
        } else {
            self.series.ode(self.control)?
        };
        Ok(Answer::Ode(match &self.field {
            Some(field) => found.map(|operator| operator.modulo(field)),
            None => found,
        }))
    }

    /// The raw recurrence if that is asked for, and otherwise the one that `search` finds.
    fn recurrence(
        &self,
        search: fn(&Series, &Control) -> Result<Proved<Recurrence>>,
    ) -> Result<Proved<Recurrence>> {
        if self.questions.raw {
            self.series.raw_recurrence(self.control)
        } else {
            search(&self.series, self.control)
        }
    }

    fn unrolled(&self, found: &Proved<Recurrence>) -> Result<Answer> {
        let recurrence = found.value();
        let unrolled = match &self.field {
            None => Unrolled {
                operator: recurrence.operator().clone(),
                initial: recurrence.initial().to_vec(),
            },
            Some(field) => Unrolled {
                operator: recurrence.operator().modulo(field),
                initial: field
                    .rationals(recurrence.initial())?
                    .into_iter()
                    .map(exact)
                    .collect(),
            },
        };
        Ok(Answer::Recurrence(found.with_value(unrolled)))
    }

    fn check(&self, claim: &Claim) -> Result<Answer> {
        let verdict = self.series.check(claim, self.control)?;
        Ok(decision(claim.to_string(), verdict, self.questions))
    }
}
