//! Text for people.

use diagwalk_series::AsymptoticTerm;

use crate::error::Result;
use crate::generic::Generic;
use crate::layout::Layout;
use crate::names::Names;
use crate::notation::Notation;
use crate::pipeline::Writer;
use crate::report::{Answer, Report, Unrolled};
use crate::rows::Rows;
use crate::{asymptotic, titles};

pub(crate) fn write(report: &Report, notation: &Notation, writer: &mut Writer) -> Result<()> {
    writer.put(&(report.heading().join("\n") + "\n"))?;
    for answer in &report.answers {
        writer.put(&format!("\n{}:\n  ", titles::title(answer, report)))?;
        write_answer(answer, notation, writer)?;
        writer.put("\n")?;
    }
    Ok(())
}

fn write_answer(answer: &Answer, notation: &Notation, writer: &mut Writer) -> Result<()> {
    match answer {
        Answer::Terms(terms) => writer.terms(terms, Layout::Commas),
        Answer::Nth { index, value } => {
            writer.put(&format!("{} = {value}", notation.term(&index.to_string())))
        }
        Answer::Equation {
            polynomial,
            radicals,
        } => {
            notation.polynomial(writer, polynomial.value())?;
            writer.put(" = 0")?;
            let Some(radicals) = radicals else {
                return Ok(());
            };
            let Names {
                variable, unknown, ..
            } = &notation.names;
            let solution = notation.radicals(radicals);
            writer.put(&format!("\n  {unknown}({variable}) = {solution}"))
        }
        Answer::Polynomial(found) => notation.polynomial(writer, found.value()),
        Answer::Ode(found) => {
            notation.differential(writer, found.value().coefficients().into())?;
            writer.put(" = 0")
        }
        Answer::Telescoper(found) => {
            notation.differential(writer, found.value().coefficients().into())
        }
        Answer::Recurrence(found) => {
            let Unrolled { operator, initial } = found.value();
            let initial = notation.numbers(initial);
            recurrence(operator.coefficients().into(), &initial, notation, writer)
        }
        Answer::Asymptotics(terms) => writer.put(&asymptotics(terms.value(), notation)),
        Answer::Check { verdict, .. } => writer.put(&titles::verdict(verdict)),
        Answer::Expected(sizes) => {
            let lines: Vec<String> = sizes.iter().map(titles::expectation).collect();
            writer.put(&lines.join("\n  "))
        }
        Answer::Certificate(function) => {
            writer.put(&notation.style.fraction(function, notation.names.input()))
        }
        Answer::Generic(answer) => write_generic(answer, notation, writer),
    }
}

fn write_generic(answer: &Generic, notation: &Notation, writer: &mut Writer) -> Result<()> {
    let term = |index: usize, value| {
        let term = notation.term(&index.to_string());
        format!("{term} = {}", notation.coefficient(value))
    };
    match answer {
        Generic::Terms(terms) => {
            let numbered: Vec<_> = terms.iter().enumerate().collect();
            writer.list(&numbered, "\n  ", |&(index, value)| term(index, value))
        }
        Generic::Triangle(rows) => {
            writer.list(rows, "\n  ", |row| notation.numbers(row).join(", "))
        }
        Generic::Nth { index, value } => writer.put(&term(*index, value)),
        Generic::Equation(found) => {
            notation.generic_polynomial(writer, found.value())?;
            writer.put(" = 0")
        }
        Generic::Polynomial(found) => notation.generic_polynomial(writer, found.value()),
        Generic::Ode(found) => {
            notation.differential(writer, found.value().into())?;
            writer.put(" = 0")
        }
        Generic::Telescoper(found) => notation.differential(writer, found.value().into()),
        Generic::Recurrence(found) => {
            let initial = notation.coefficients(found.value().initial());
            recurrence(found.value().operator().into(), &initial, notation, writer)
        }
        Generic::Certificate(sides) => writer.put(&notation.generic_fraction(sides)),
    }
}

fn recurrence(
    rows: Rows,
    initial: &[String],
    notation: &Notation,
    writer: &mut Writer,
) -> Result<()> {
    notation.recurrence(writer, rows)?;
    writer.put(&format!(
        " = 0\n  for {} >= {}",
        notation.names.index,
        initial.len()
    ))?;
    if initial.is_empty() {
        return Ok(());
    }
    writer.put(&format!(
        ", with {}",
        notation.initial_conditions(initial, "=")
    ))
}

fn asymptotics(terms: &[AsymptoticTerm], notation: &Notation) -> String {
    let index = &notation.names.index;
    let term = notation.term(index);
    if terms.is_empty() {
        return format!("{term} = 0 for large {index}");
    }
    let remainder = asymptotic::remainder(terms, notation);
    let sign = if remainder.is_some() { "=" } else { "~" };
    let mut summands = asymptotic::summands(terms, notation);
    summands.extend(remainder);
    let mut text = format!("{term} {sign} {}", summands.join("\n       + "));
    for fact in asymptotic::exact_facts(terms, notation) {
        text += &format!("\n  where {fact}");
    }
    text
}
