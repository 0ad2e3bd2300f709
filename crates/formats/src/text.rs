//! Text for people.

use diagwalk_series::AsymptoticTerm;

use crate::error::Result;
use crate::layout::Layout;
use crate::names::Names;
use crate::notation::Notation;
use crate::pipeline::Writer;
use crate::report::{Answer, Report, Unrolled};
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
            notation.differential(writer, found.value().coefficients())?;
            writer.put(" = 0")
        }
        Answer::Telescoper(found) => notation.differential(writer, found.value().coefficients()),
        Answer::Recurrence(found) => recurrence(found.value(), notation, writer),
        Answer::Asymptotics(terms) => writer.put(&asymptotics(terms.value(), notation)),
        Answer::Check { verdict, .. } => writer.put(&titles::verdict(verdict)),
        Answer::Expected(sizes) => {
            let lines: Vec<String> = sizes.iter().map(titles::expectation).collect();
            writer.put(&lines.join("\n  "))
        }
        Answer::Certificate(function) => {
            writer.put(&notation.style.fraction(function, notation.names.input()))
        }
    }
}

fn recurrence(recurrence: &Unrolled, notation: &Notation, writer: &mut Writer) -> Result<()> {
    let Unrolled { operator, initial } = recurrence;
    notation.recurrence(writer, operator.coefficients())?;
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
