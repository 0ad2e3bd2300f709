//! Text to paste: assignments for a computer algebra system, or displays for LaTeX.

use diagwalk_algebraic::radicals::Radicals;
use diagwalk_poly::Rational;
use diagwalk_series::{AsymptoticTerm, LazyBiPoly, Verdict};

use crate::closed_form::{closed_form, recognized_form};
use crate::error::Result;
use crate::format::Format;
use crate::generic::Generic;
use crate::layout::Layout;
use crate::names::Names;
use crate::notation::Notation;
use crate::pipeline::Writer;
use crate::report::{Answer, Report, Terms, Unrolled};
use crate::rows::Rows;
use crate::spelling::Renaming;
use crate::{asymptotic, reserved, titles};

/// What stands on the two sides of something.
type Around = [&'static str; 2];

/// The punctuation of one format.
struct Syntax {
    comment: Around,
    assign: &'static str,
    end: &'static str,
    list: Around,
    equals: &'static str,
    /// What makes an equation of its left side.
    is_zero: &'static str,
    /// False, then true.
    truth: [&'static str; 2],
}

const SAGE: Syntax = Syntax {
    comment: ["# ", ""],
    assign: " = ",
    end: "\n",
    list: ["[", "]"],
    equals: "==",
    is_zero: " == 0",
    truth: ["False", "True"],
};

fn syntax(format: Format) -> Syntax {
    match format {
        Format::Maple => Syntax {
            assign: " := ",
            end: ";\n",
            equals: "=",
            is_zero: " = 0",
            truth: ["false", "true"],
            ..SAGE
        },
        Format::Mathematica => Syntax {
            comment: ["(* ", " *)"],
            end: ";\n",
            list: ["{", "}"],
            ..SAGE
        },
        Format::Pari => Syntax {
            comment: ["\\\\ ", ""],
            end: ";\n",
            is_zero: "",
            truth: ["0", "1"],
            ..SAGE
        },
        Format::Latex => Syntax {
            comment: ["% ", ""],
            end: " \\]\n",
            list: ["", ""],
            equals: "=",
            is_zero: " = 0",
            ..SAGE
        },
        _ => SAGE,
    }
}

pub(crate) fn write(report: &Report, notation: &Notation, writer: &mut Writer) -> Result<()> {
    let mut script = Script {
        report,
        notation,
        syntax: syntax(notation.format),
        writer,
    };
    script.preamble()?;
    for answer in &report.answers {
        script.comment(&titles::title(answer, report))?;
        script.answer(answer)?;
    }
    Ok(())
}

struct Script<'a, 'b> {
    report: &'a Report,
    notation: &'a Notation,
    syntax: Syntax,
    writer: &'a mut Writer<'b>,
}

impl Script<'_, '_> {
    fn is_latex(&self) -> bool {
        self.notation.format == Format::Latex
    }

    fn comment(&mut self, line: &str) -> Result<()> {
        let [open, close] = self.syntax.comment;
        self.writer.put(&format!("{open}{line}{close}\n"))
    }

    /// Starts an assignment to `name`, or a display that begins with `display`.
    fn begin(&mut self, name: &str, display: &str) -> Result<()> {
        if self.is_latex() {
            return self.writer.put(&format!("\\[ {display}"));
        }
        let name = reserved::assigned(name, self.notation.format);
        self.writer.put(&format!("{name}{}", self.syntax.assign))
    }

    fn end(&mut self, last: &str) -> Result<()> {
        self.writer.put(&format!("{last}{}", self.syntax.end))
    }

    fn define(&mut self, name: &str, display: &str, value: &str) -> Result<()> {
        self.begin(name, display)?;
        self.end(value)
    }

    /// PARI has no unknown functions, so an operator becomes a closure over these parameters.
    fn closure(&mut self, parameters: &str) -> Result<()> {
        if self.notation.format != Format::Pari {
            return Ok(());
        }
        self.writer.put(&format!("({parameters}) -> "))
    }

    fn preamble(&mut self) -> Result<()> {
        for line in self.report.heading() {
            self.comment(&line)?;
        }
        if self.is_latex() {
            return Ok(());
        }
        for Renaming { name, spelled } in &self.notation.renamings {
            self.comment(&format!("{name} is written {spelled}"))?;
        }
        if self.notation.format == Format::Sage {
            self.writer.put(&sage_declarations(&self.notation.names))?;
        }
        match self.report.modulus {
            Some(prime) => self.define("modulus", "", &prime.to_string()),
            None => Ok(()),
        }
    }

    fn answer(&mut self, answer: &Answer) -> Result<()> {
        let notation = self.notation;
        match answer {
            Answer::Terms(terms) => self.terms(terms),
            Answer::Nth { index, value } => self.nth(*index, &notation.style.rational(value)),
            Answer::Equation {
                polynomial,
                radicals,
            } => self.equation(polynomial.value(), radicals.as_ref()),
            Answer::Polynomial(found) => {
                self.begin("polynomial", "")?;
                notation.polynomial(self.writer, found.value())?;
                self.end("")
            }
            Answer::Ode(found) => {
                self.differential("ode", found.value().coefficients().into())?;
                self.end(self.syntax.is_zero)
            }
            Answer::Telescoper(found) => {
                self.differential("telescoper", found.value().coefficients().into())?;
                self.end("")
            }
            Answer::Recurrence(found) => {
                let Unrolled { operator, initial } = found.value();
                self.recurrence(operator.coefficients().into(), &notation.numbers(initial))
            }
            Answer::Asymptotics(terms) => self.asymptotics(terms.value()),
            Answer::Check { verdict, .. } => self.check(verdict),
            Answer::Expected(sizes) => {
                for size in sizes {
                    self.comment(&titles::expectation(size))?;
                }
                Ok(())
            }
            Answer::Certificate(function) => {
                let function = notation.style.fraction(function, notation.names.input());
                self.define("certificate", "", &function)
            }
            Answer::Generic(answer) => self.generic(answer),
        }
    }

    fn generic(&mut self, answer: &Generic) -> Result<()> {
        let notation = self.notation;
        let [open, close] = self.syntax.list;
        match answer {
            Generic::Terms(terms) => {
                self.begin("terms", "")?;
                self.writer.put(open)?;
                self.writer
                    .list(terms, ", ", |own| notation.coefficient(own))?;
                self.end(close)
            }
            Generic::Triangle(rows) => self.triangle(rows),
            Generic::Nth { index, value } => self.nth(*index, &notation.coefficient(value)),
            Generic::Equation(found) => {
                self.begin("equation", "")?;
                notation.generic_polynomial(self.writer, found.value())?;
                self.end_equation()
            }
            Generic::Polynomial(found) => {
                self.begin("polynomial", "")?;
                notation.generic_polynomial(self.writer, found.value())?;
                self.end("")
            }
            Generic::Ode(found) => {
                self.differential("ode", found.value().into())?;
                self.end(self.syntax.is_zero)
            }
            Generic::Telescoper(found) => {
                self.differential("telescoper", found.value().into())?;
                self.end("")
            }
            Generic::Recurrence(found) => {
                let initial = notation.coefficients(found.value().initial());
                self.recurrence(found.value().operator().into(), &initial)
            }
            Generic::Certificate(sides) => {
                self.define("certificate", "", &notation.generic_fraction(sides))
            }
        }
    }

    fn nth(&mut self, index: usize, value: &str) -> Result<()> {
        let display = format!("{} = ", self.notation.term(&index.to_string()));
        self.define("nth", &display, value)
    }

    fn triangle(&mut self, rows: &[Vec<Rational>]) -> Result<()> {
        let notation = self.notation;
        let [open, close] = self.syntax.list;
        let [first, between, last] = match self.is_latex() {
            true => [r"\begin{array}{l} ", r" \\ ", r" \end{array}"],
            false => [open, ", ", close],
        };
        self.begin("triangle", "")?;
        self.writer.put(first)?;
        let row = |row: &Vec<_>| format!("{open}{}{close}", notation.numbers(row).join(", "));
        self.writer.list(rows, between, row)?;
        self.end(last)
    }

    /// Only LaTeX sets an equation's polynomial to 0.
    fn end_equation(&mut self) -> Result<()> {
        self.end(if self.is_latex() {
            self.syntax.is_zero
        } else {
            ""
        })
    }

    fn terms(&mut self, terms: &Terms) -> Result<()> {
        let [open, close] = self.syntax.list;
        let layout = if self.is_latex() {
            Layout::Latex
        } else {
            Layout::Commas
        };
        self.begin("terms", "")?;
        self.writer.put(open)?;
        self.writer.terms(terms, layout)?;
        self.end(close)
    }

    fn equation(&mut self, polynomial: &LazyBiPoly, radicals: Option<&Radicals>) -> Result<()> {
        self.begin("equation", "")?;
        self.notation.polynomial(self.writer, polynomial)?;
        self.end_equation()?;
        let Some(radicals) = radicals else {
            return Ok(());
        };
        let names = &self.notation.names;
        let display = format!("{}({}) = ", names.unknown, names.variable);
        self.define("radicals", &display, &self.notation.radicals(radicals))
    }

    /// Starts an assignment, and writes an operator in it.
    fn differential(&mut self, name: &str, rows: Rows) -> Result<()> {
        self.begin(name, "")?;
        self.closure(&self.notation.names.unknown)?;
        self.notation.differential(self.writer, rows)
    }

    fn recurrence(&mut self, rows: Rows, initial: &[String]) -> Result<()> {
        let notation = self.notation;
        let Names {
            sequence, index, ..
        } = &notation.names;
        let start = initial.len();
        self.comment(&format!("for {index} >= {start}"))?;
        self.begin("recurrence", "")?;
        self.closure(&format!("{sequence}, {index}"))?;
        notation.recurrence(self.writer, rows)?;
        self.writer.put(self.syntax.is_zero)?;
        if self.is_latex() {
            self.writer
                .put(&format!(" \\qquad ({index} \\ge {start})"))?;
        }
        self.end("")?;

        let values = if matches!(notation.format, Format::Pari | Format::Sage) {
            initial.join(", ")
        } else {
            notation.initial_conditions(initial, self.syntax.equals)
        };
        let [open, close] = self.syntax.list;
        self.define("initial", "", &format!("{open}{values}{close}"))
    }

    fn asymptotics(&mut self, terms: &[AsymptoticTerm]) -> Result<()> {
        let notation = self.notation;
        let index = &notation.names.index;
        let term = notation.term(index);
        let sum = notation.style.sum(asymptotic::summands(terms, notation));
        let (sign, rest) = match asymptotic::remainder(terms, notation) {
            _ if !self.is_latex() => ("", String::new()),
            _ if terms.is_empty() => ("=", format!(" \\qquad ({index} \\gg 0)")),
            Some(remainder) => ("=", format!(" + {remainder}")),
            None => ("\\sim", String::new()),
        };
        self.begin("asymptotics", &format!("{term} {sign} "))?;
        self.closure(index)?;
        self.end(&(sum + &rest))?;

        // The comments of LaTeX are for people.
        let plain = Notation::new(Format::Text, self.report);
        let in_comments = if self.is_latex() { &plain } else { notation };
        if let Some(remainder) = asymptotic::remainder(terms, notation).filter(|_| rest.is_empty())
        {
            self.comment(&format!("{term} is this plus {remainder}"))?;
        }
        for fact in asymptotic::exact_facts(terms, in_comments) {
            self.comment(&fact)?;
        }
        if let [only] = terms
            && let Some(form) = only.closed_form()
        {
            let display = format!(
                "{} \\approx ",
                asymptotic::decimal(only.constant(), notation)
            );
            self.define("constant", &display, &closed_form(form, notation))?;
        }
        if let [only] = terms
            && let Some(form) = only.recognized_form()
        {
            let constant = asymptotic::decimal(only.constant(), notation);
            let display = format!("{constant} \\stackrel{{?}}{{\\approx}} ");
            self.define("recognized", &display, &recognized_form(form, notation))?;
        }
        Ok(())
    }

    fn check(&mut self, verdict: &Verdict) -> Result<()> {
        let sentence = titles::verdict(verdict);
        if self.is_latex() {
            // A ratio is written in plain text, which only a comment can hold.
            let (outcome, reason) = match sentence.split_once(": ") {
                Some((outcome, reason)) if verdict.ratio().is_some() => (outcome, Some(reason)),
                _ => (&sentence[..], None),
            };
            let verb = if verdict.digits().is_some() {
                ""
            } else {
                "is "
            };
            self.writer.put(&format!("The claim {verb}{outcome}.\n"))?;
            return reason.map_or(Ok(()), |reason| self.comment(reason));
        }
        self.comment(&sentence)?;
        self.define("holds", "", self.syntax.truth[usize::from(verdict.holds())])
    }
}

/// Sage wants each symbol and each unknown function declared.
fn sage_declarations(names: &Names) -> String {
    let [first, second] = names.input();
    let mut symbols = vec![first, second, &names.variable, &names.unknown, &names.index];
    symbols.extend(names.parameters.iter().map(String::as_str));
    symbols.sort_unstable();
    symbols.dedup();
    let symbols = symbols.join(", ");
    let Names {
        function, sequence, ..
    } = names;
    format!(
        "{symbols} = var('{symbols}')\n\
         {function}, {sequence} = function('{function}'), function('{sequence}')\n"
    )
}
