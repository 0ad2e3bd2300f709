//! The questions about a series with parameters.

use diagwalk_algebraic::{Claim, Size};
use diagwalk_formats::{Answer, Expected, Generic, Names, Omitted, Report};
use diagwalk_parameters::{Family, Recurrence, Relation, Values, at_some_values};
use diagwalk_poly::cost::{self, Work};
use diagwalk_poly::{Control, Error, Proved, Result};

use super::reduction::Reduction;
use super::template::Template;
use crate::arguments::{Format, Options, Questions, SeriesCommand};
use crate::echo;
use crate::failure::Failure;
use crate::gathering::Gathering;
use crate::questions::{self, SUMMARY_CHARACTERS};
use crate::sources::{self, Named};

/// The summary tries an answer that takes no more points, each predicted to take less than this.
const SUMMARY_POINTS: usize = 300;
const SUMMARY_POINT_WORK: Work = cost::SECOND.times(0.005);
/// It has at most this many terms, each on a line.
const SUMMARY_TERMS: usize = 7;

/// The answers for the parameters in `list`.
pub fn answer(
    command: &SeriesCommand,
    list: &str,
    options: &Options,
    control: &Control,
) -> std::result::Result<Report, Failure> {
    let questions = command.questions();
    let field = questions::field(questions, options)?;
    let template = Template::new(command, list)?;
    if let Some(conflict) = conflict(questions, options, template.parameters.names().len()) {
        return Err(Failure::invalid(conflict));
    }
    let (named, claim) = at_some_values(&template.parameters, control, |values, control| {
        let named = read(&template, values, control)?;
        let claim = shown_claim(&template, &named.names, values, control)?;
        template.check_use(values)?;
        template.check_arguments(values)?;
        Ok((named, claim))
    })?;
    let mut family = Family::new(&template.parameters, |values, control| {
        Ok(read(&template, values, control)?.series)
    });
    if questions.is_summary() {
        family = family.within(SUMMARY_POINTS);
    }
    let asker = Asker {
        template: &template,
        family,
        named: &named,
        reduction: Reduction(field),
        questions,
        control,
    };
    let mut report = questions::heading(&named, questions, options);
    template.qualify(&mut report);
    report.answers = if questions.is_summary() {
        asker.summary()?
    } else {
        asker.answers(claim)?
    };
    Ok(report)
}

/// Why these options do not go with so many parameters, if they do not.
fn conflict(questions: &Questions, options: &Options, count: usize) -> Option<&'static str> {
    if questions.asks_asymptotics() {
        return Some(
            "--asymptotics, --expansion and --plot do not go with --parameters, since the growth \
             depends on their values: give them values",
        );
    }
    if questions.triangle && count > 1 {
        return Some("--triangle takes one parameter: give values to the others");
    }
    if options.format == Format::Bfile && !questions.triangle {
        return Some(
            "a b-file holds only integers: with one parameter, --triangle gives those of the terms",
        );
    }
    None
}

/// The series after its stride, at these values.
fn read(template: &Template<SeriesCommand>, values: &Values, control: &Control) -> Result<Named> {
    let parameters = template.parameters.names();
    Ok(sources::read(&template.at(values), parameters, control)?)
}

/// The claim at these values, if there is one.
fn claim(
    template: &Template<SeriesCommand>,
    names: &Names,
    values: &Values,
    control: &Control,
) -> Result<Option<Claim>> {
    Ok(questions::claim(
        template.at(values).questions(),
        names,
        control,
    )?)
}

/// How it is read, in terms of the parameters.
fn shown_claim(
    template: &Template<SeriesCommand>,
    names: &Names,
    values: &Values,
    control: &Control,
) -> Result<Option<String>> {
    let read = claim(template, names, values, control)?;
    let command = template.at(values);
    let (Some(read), Some(text)) = (read, &command.questions().check) else {
        return Ok(None);
    };
    // An identity is shown as its tree anyway.
    if diagwalk_sums::is_identity(text) {
        return Ok(Some(read.to_string()));
    }
    echo::relation(text, &[], names).map(Some)
}

struct Asker<'a> {
    template: &'a Template<SeriesCommand>,
    family: Family<'a>,
    /// The series at some values.
    named: &'a Named,
    reduction: Reduction,
    questions: &'a Questions,
    control: &'a Control,
}

impl Asker<'_> {
    fn answers(&self, claim: Option<String>) -> Result<Vec<Answer>> {
        let questions = self.questions;
        let mut answers = Gathering::default();
        let mut add = |outcome: Result<Generic>| answers.add(outcome.map(Answer::Generic));
        if let Some(count) = questions.terms {
            add(self.terms(count))?;
        }
        if let Some(index) = questions.nth {
            add(self.nth(index))?;
        }
        if questions.equation {
            add(self.equation().map(Generic::Equation))?;
        }
        if questions.ode {
            add(self.ode().map(Generic::Ode))?;
        }
        if questions.recurrence {
            add(self.recurrence().map(Generic::Recurrence))?;
        }
        if let Some(shown) = claim {
            answers.add(self.check(shown))?;
        }
        answers.finish(self.control)
    }

    /// As many of the first terms as are quick, then each equation that is quick and short.
    fn summary(&self) -> Result<Vec<Answer>> {
        let mut count = SUMMARY_TERMS;
        let terms = loop {
            match self.terms(count) {
                Err(Error::Limit(_)) if count > 0 => count -= 1,
                outcome => break outcome?,
            }
        };
        let mut answers = vec![Answer::Generic(terms)];
        let mut omitted = Vec::new();
        let series = &self.named.series;
        if let Ok(size) = series.equation_size() {
            match short(size, || self.equation(), Relation::characters)? {
                Some(found) => answers.push(Answer::Generic(Generic::Equation(found))),
                None => omitted.push(Omitted::Equation),
            }
        }
        match series.ode_size_within(SUMMARY_POINT_WORK, self.control) {
            Ok(Some(size)) => {
                let length = |own: &Recurrence| own.operator().characters();
                match short(size, || self.recurrence(), length)? {
                    Some(found) => answers.push(Answer::Generic(Generic::Recurrence(found))),
                    None => omitted.push(Omitted::Recurrence),
                }
            }
            Ok(None) | Err(Error::Limit(_)) => omitted.push(Omitted::Recurrence),
            // The series has terms alone.
            Err(_) => {}
        }
        if !omitted.is_empty() {
            let expected = omitted
                .into_iter()
                .map(|what| Expected { what, size: None });
            answers.push(Answer::Expected(expected.collect()));
        }
        Ok(answers)
    }

    fn terms(&self, count: usize) -> Result<Generic> {
        let terms = self.family.terms(count, self.control)?.into_value();
        if !self.questions.triangle {
            return Ok(Generic::Terms(self.reduction.terms(&terms)?));
        }
        let mut rows = diagwalk_parameters::triangle(&terms)?;
        if let Some(field) = &self.reduction.0 {
            for number in rows.iter_mut().flatten() {
                *number = questions::exact(field.rational(number)?);
            }
        }
        Ok(Generic::Triangle(rows))
    }

    fn nth(&self, index: usize) -> Result<Generic> {
        let term = self.family.nth(index, self.control)?;
        let value = self.reduction.term(term.value())?;
        Ok(Generic::Nth { index, value })
    }

    fn equation(&self) -> Result<Proved<Relation>> {
        self.reduction.relation(match self.questions.raw {
            true => self.family.raw_equation(self.control)?,
            false => self.family.equation(self.control)?,
        })
    }

    fn ode(&self) -> Result<Proved<Relation>> {
        self.reduction.relation(match self.questions.raw {
            true => self.family.raw_ode(self.control)?,
            false => self.family.ode(self.control)?,
        })
    }

    fn recurrence(&self) -> Result<Proved<Recurrence>> {
        let found = match self.questions.raw {
            true => self.family.raw_recurrence(self.control)?,
            false => self.family.recurrence(self.control)?,
        };
        let Some(field) = &self.reduction.0 else {
            return Ok(found);
        };
        let operator = found.value().operator().modulo(field)?;
        let initial = self.reduction.terms(found.value().initial())?;
        Ok(found.with_value(Recurrence::new(operator, initial)))
    }

    fn check(&self, shown: String) -> Result<Answer> {
        let verdict = self.family.check(self.control, |values, control| {
            let read = claim(self.template, &self.named.names, values, control)?;
            read.ok_or_else(|| Error::Internal("the claim is gone".into()))
        })?;
        Ok(questions::decision(shown, verdict, self.questions))
    }
}

/// An answer for the summary, if it is quick at each point, takes few points and is short.
fn short<T>(
    size: Size,
    find: impl FnOnce() -> Result<Proved<T>>,
    characters: impl Fn(&T) -> u64,
) -> Result<Option<Proved<T>>> {
    let found = questions::attempt(size, SUMMARY_POINT_WORK, find)?;
    Ok(found.filter(|own| characters(own.value()) < SUMMARY_CHARACTERS))
}
