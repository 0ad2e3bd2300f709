//! Equations as they read in a paper, in the notation of each format.

use diagwalk_algebraic::radicals::Radicals;
use diagwalk_parameters::{Coefficient, Relation};
use diagwalk_poly::text::{Order, Style};
use diagwalk_poly::{Control, Poly, Rational};
use diagwalk_series::LazyBiPoly;

use crate::error::Result;
use crate::format::Format;
use crate::generic::Formulas;
use crate::names::Names;
use crate::pipeline::Writer;
use crate::report::Report;
use crate::rows::Rows;
use crate::spelling::{Renaming, spell};

/// The coefficients of a recurrence are factored up to this degree.
const FACTORED_DEGREE_MAX: usize = 60;
/// The longest sum without brackets in a program. Python's parser gives up near 3000 terms, and
/// that of PARI/GP near 20 000.
const LONGEST_SUM: usize = 200;
/// In text, a sum of about this many characters or more has each term on its own line.
const LINE_CHARACTERS: u64 = 100;

/// Whether the polynomial takes more than a line. Its first block nearly always tells.
fn is_long(polynomial: &LazyBiPoly, control: &Control) -> Result<bool> {
    let mut length = 0;
    for block in polynomial.blocks() {
        length += Rows::Numbers(&polynomial.rows(block, control)?).characters();
        if length > LINE_CHARACTERS {
            return Ok(true);
        }
    }
    Ok(false)
}

/// A sum that is being written.
struct Sum {
    /// The number of its terms, and of those that are written.
    terms: usize,
    written: usize,
    order: Order,
    has_lines: bool,
}

/// How one format writes the formulas of one report.
pub(crate) struct Notation {
    pub(crate) format: Format,
    pub(crate) style: Style,
    /// The names as this format spells them.
    pub(crate) names: Names,
    pub(crate) renamings: Vec<Renaming>,
    /// Whether factors over Z mean anything, which they do not modulo a prime.
    factored: bool,
}

impl Notation {
    pub(crate) fn new(format: Format, report: &Report) -> Self {
        let (names, renamings) = spell(&report.names, format);
        Self {
            format,
            style: match format {
                Format::Latex => Style::LATEX,
                _ if format.is_program() => Style::PLAIN.grouped_by(LONGEST_SUM),
                _ => Style::PLAIN,
            },
            names,
            renamings,
            factored: report.modulus.is_none(),
        }
    }

    pub(crate) fn call(&self, function: &str, argument: &str) -> String {
        match self.format {
            Format::Mathematica => format!("{function}[{argument}]"),
            _ => format!("{function}({argument})"),
        }
    }

    pub(crate) fn sqrt(&self, radicand: &str) -> String {
        match self.format {
            Format::Latex => format!("\\sqrt{{{radicand}}}"),
            Format::Mathematica => self.call("Sqrt", radicand),
            _ => self.call("sqrt", radicand),
        }
    }

    /// `base^exponent`, for a base that needs no brackets. It is empty for the exponent 0.
    pub(crate) fn power(&self, base: &str, exponent: &str) -> String {
        match (self.format, exponent) {
            (_, "0") => String::new(),
            (_, "1") => base.into(),
            (Format::Latex, _) => format!("{base}^{{{exponent}}}"),
            _ if exponent.chars().all(char::is_alphanumeric) => format!("{base}^{exponent}"),
            _ => format!("{base}^({exponent})"),
        }
    }

    /// The term of the sequence at an index.
    pub(crate) fn term(&self, index: &str) -> String {
        match self.format {
            Format::Latex => format!("{}_{{{index}}}", self.names.sequence),
            _ => self.call(&self.names.sequence, index),
        }
    }

    /// A polynomial, collected by powers of the unknown.
    pub(crate) fn polynomial(&self, writer: &mut Writer, polynomial: &LazyBiPoly) -> Result<()> {
        let mut sum = Sum {
            terms: polynomial.nonzero_rows(),
            written: 0,
            order: Order::Descending,
            has_lines: self.format == Format::Text && is_long(polynomial, writer.control)?,
        };
        for block in polynomial.blocks().into_iter().rev() {
            let rows = polynomial.rows(block.clone(), writer.control)?;
            let rows = Rows::Numbers(&rows);
            self.summands(writer, &mut sum, rows, |j| {
                let power = self.style.power(&self.names.unknown, block.start + j);
                self.times(rows, j, &power)
            })?;
        }
        Ok(())
    }

    /// The same with parameters.
    pub(crate) fn generic_polynomial(
        &self,
        writer: &mut Writer,
        relation: &Relation,
    ) -> Result<()> {
        let rows = relation.into();
        self.sum(writer, rows, Order::Descending, |j| {
            self.times(rows, j, &self.style.power(&self.names.unknown, j))
        })
    }

    /// A differential operator, applied to the unknown.
    pub(crate) fn differential(&self, writer: &mut Writer, rows: Rows) -> Result<()> {
        self.sum(writer, rows, Order::Descending, |j| {
            self.times(rows, j, &self.derivative(j))
        })
    }

    /// A shift operator, applied to the sequence.
    pub(crate) fn recurrence(&self, writer: &mut Writer, rows: Rows) -> Result<()> {
        let n = &self.names.index;
        self.sum(writer, rows, Order::Ascending, |j| {
            let term = match j {
                0 => self.term(n),
                _ => self.term(&format!("{n}-{j}")),
            };
            match rows {
                Rows::Numbers(polys) => self.factored_times(&polys[j], &term),
                Rows::Symbols(relation) if self.factored => {
                    self.formulas()
                        .factored_times(&relation.coefficients()[j], n, &term)
                }
                Rows::Symbols(relation) => {
                    self.formulas().times(&relation.coefficients()[j], n, &term)
                }
            }
        })
    }

    /// The text of each number.
    pub(crate) fn numbers(&self, numbers: &[Rational]) -> Vec<String> {
        numbers.iter().map(|own| self.style.rational(own)).collect()
    }

    /// A rational function of the parameters.
    pub(crate) fn coefficient(&self, coefficient: &Coefficient) -> String {
        coefficient.text(self.style, &self.names.parameters)
    }

    /// The text of each.
    pub(crate) fn coefficients(&self, list: &[Coefficient]) -> Vec<String> {
        list.iter().map(|own| self.coefficient(own)).collect()
    }

    /// A quotient of two polynomials in the variables of the input.
    pub(crate) fn generic_fraction(&self, sides: &[Relation; 2]) -> String {
        let text = |side| self.formulas().bivariate(side, self.names.input());
        self.style.quotient(&text(&sides[0]), &text(&sides[1]))
    }

    /// `a(0) = 1, a(1) = 2`, with the given sign of equality.
    pub(crate) fn initial_conditions(&self, initial: &[String], equals: &str) -> String {
        let mut conditions = Vec::new();
        for (n, value) in initial.iter().enumerate() {
            conditions.push(format!("{} {equals} {value}", self.term(&n.to_string())));
        }
        conditions.join(", ")
    }

    pub(crate) fn radicals(&self, radicals: &Radicals) -> String {
        let style = self.style;
        let variable = &self.names.variable;
        let plain = |poly: &Poly| style.poly(poly, variable, Order::Ascending);
        let denominator = plain(&radicals.denominator);
        if radicals.factor.is_zero() {
            return style.quotient(&plain(&radicals.rational), &denominator);
        }
        let root = self.sqrt(&plain(&radicals.radicand));
        let times_root = |poly: &Poly| style.times(poly, variable, &root, Order::Ascending);
        if !radicals.rational.is_zero() {
            let terms = vec![plain(&radicals.rational), times_root(&radicals.factor)];
            return style.quotient(&style.sum(terms), &denominator);
        }
        match radicals.denominator.div_exact(&radicals.radicand) {
            Ok(rest) => style.quotient(&plain(&radicals.factor), &times_root(&rest)),
            Err(_) => style.quotient(&times_root(&radicals.factor), &denominator),
        }
    }

    fn derivative(&self, order: usize) -> String {
        let Names {
            variable: t,
            unknown: f,
            function,
            ..
        } = &self.names;
        match (self.format, order) {
            (Format::Sage, 0) => format!("{function}({t})"),
            (Format::Sage, _) => format!("diff({function}({t}), {t}, {order})"),
            (Format::Maple, 1..) => format!("diff({f}({t}), {t}${order})"),
            (Format::Pari, 0) => f.clone(),
            (Format::Pari, _) => format!("derivn({f}, {order}, '{t})"),
            (Format::Mathematica, 4..) => format!("Derivative[{order}][{f}][{t}]"),
            (Format::Latex, 4..) => format!("{f}^{{({order})}}({t})"),
            (Format::Text, 5..) => format!("diff({f}({t}), {t}, {order})"),
            _ => self.call(&format!("{f}{}", "'".repeat(order)), t),
        }
    }

    fn formulas(&self) -> Formulas<'_> {
        Formulas {
            style: self.style,
            names: &self.names.parameters,
        }
    }

    /// Row `j`, as a polynomial in the variable, times a factor.
    fn times(&self, rows: Rows, j: usize, factor: &str) -> String {
        let variable = &self.names.variable;
        match rows {
            Rows::Numbers(polys) => {
                self.style
                    .times(&polys[j], variable, factor, Order::Descending)
            }
            Rows::Symbols(relation) => {
                self.formulas()
                    .times(&relation.coefficients()[j], variable, factor)
            }
        }
    }

    /// A polynomial in the index, factored where that helps, times a factor.
    fn factored_times(&self, poly: &Poly, factor: &str) -> String {
        let index = &self.names.index;
        if !self.factored || poly.degree() > FACTORED_DEGREE_MAX {
            return self.style.times(poly, index, factor, Order::Descending);
        }
        let mut factors = poly.factors();
        factors.sort_by_key(|(own, _)| {
            let length = own.terms().count();
            (
                own.degree(),
                length,
                own.leading().clone(),
                -own.coefficient(0),
            )
        });
        let mut powers = Vec::new();
        for (own, times) in &factors {
            let mut base = self.style.poly(own, index, Order::Descending);
            if own.terms().count() > 1 {
                base = format!("({base})");
            }
            powers.push(self.style.power(&base, *times));
        }
        let mut content = poly.content();
        if poly.leading().is_negative() {
            content = -&content;
        }
        let parts: Vec<&str> = powers.iter().map(String::as_str).chain([factor]).collect();
        self.style.product(&content, &parts)
    }

    /// Writes the sum of `term(j)` over the rows that are not 0.
    fn sum(
        &self,
        writer: &mut Writer,
        rows: Rows,
        order: Order,
        term: impl Fn(usize) -> String + Sync,
    ) -> Result<()> {
        let mut sum = Sum {
            terms: rows.nonzero().len(),
            written: 0,
            order,
            has_lines: self.format == Format::Text && rows.characters() > LINE_CHARACTERS,
        };
        self.summands(writer, &mut sum, rows, term)
    }

    /// The same for the next rows of a sum.
    fn summands(
        &self,
        writer: &mut Writer,
        sum: &mut Sum,
        rows: Rows,
        term: impl Fn(usize) -> String + Sync,
    ) -> Result<()> {
        if sum.terms == 0 {
            return writer.put("0");
        }
        let mut nonzero = rows.nonzero();
        if sum.order == Order::Descending {
            nonzero.reverse();
        }
        let grouping = self.style.grouping(sum.terms);
        let first = sum.written;
        sum.written += nonzero.len();
        writer.pieces(first..sum.written, sum.terms, |position| {
            let mut text = term(nonzero[position - first]);
            let is_negative = text.starts_with('-');
            let mut before = grouping.before(position, is_negative);
            if sum.has_lines && position > 0 {
                before.insert_str(0, "\n ");
            }
            text.replace_range(..usize::from(is_negative), &before);
            text += &grouping.after(position);
            text.into_bytes()
        })
    }
}
