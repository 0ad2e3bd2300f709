//! The commands that expose one algorithm each.

use diagwalk_composed_sums::{Composition, Operation as Combination, Part};
use diagwalk_formats::{Answer, Names, Report, describe};
use diagwalk_poly::field::Field;
use diagwalk_poly::read::Lone;
use diagwalk_poly::text::Style;
use diagwalk_poly::{Control, Proved};
use diagwalk_residues::{residue_polynomial, residue_polynomial_at};
use diagwalk_telescoping::{certificate, multivariate_telescoper, telescoper};

use crate::arguments::{Composed, Format, Formula, Operation, Options};
use crate::failure::Failure;
use crate::input::{self, Function};

pub fn answer(
    operation: &Operation,
    options: &Options,
    control: &Control,
) -> Result<Report, Failure> {
    if options.format == Format::Bfile {
        return Err(Failure::invalid(
            "a b-file holds only terms: use another --format",
        ));
    }
    let runner = Runner {
        field: options.modulus.map(Field::new).transpose()?,
        control,
    };
    let mut report = match operation {
        Operation::Residues { input, at } => runner.residues(input, at.as_deref())?,
        Operation::ComposedSum(composed) => runner.compose(composed, Combination::Sum)?,
        Operation::ComposedProduct(composed) => runner.compose(composed, Combination::Product)?,
        Operation::Telescope {
            input,
            certificate: false,
        } => runner.telescope(input)?,
        Operation::Telescope {
            input,
            certificate: true,
        } => runner.telescope_with_certificate(input)?,
    };
    if let Some(prime) = options.modulus {
        report.input += &format!(", modulo {prime}");
        report.modulus = Some(prime);
    }
    Ok(report)
}

struct Runner<'a> {
    field: Option<Field>,
    control: &'a Control,
}

impl Runner<'_> {
    fn residues(&self, formula: &Formula, at: Option<&str>) -> Result<Report, Failure> {
        let (text, variables) = input::formula(formula)?;
        let (function, variables) = variables.function_with(&text, Lone::Second)?;
        let names = Names::for_roots(&variables);
        let shown = describe::function(&function, names.input())?;
        let mut description = format!(
            "Residues {} in {} of {shown}",
            names.unknown, names.input[1]
        );
        let mut polynomial = match at {
            Some(argument) => {
                let (factor, _) = variables.polynomial(&input::text(argument)?)?;
                description += ", at the roots of ";
                description += &Style::PLAIN.expanded(&factor, names.input());
                residue_polynomial_at(&function, &factor, self.control)?
            }
            None => residue_polynomial(&function, self.control)?,
        };
        if let Some(field) = &self.field {
            polynomial = polynomial.modulo(field);
        }
        let mut report = Report::new(description, names);
        report
            .answers
            .push(Answer::Polynomial(Proved::certified(polynomial.into())));
        Ok(report)
    }

    fn compose(&self, composed: &Composed, combination: Combination) -> Result<Report, Failure> {
        let (text, variables) = input::formula(&composed.input)?;
        let (polynomial, variables) = variables.polynomial(&text)?;
        let names = Names::for_roots(&variables);
        let [x, y] = names.input();
        let count = composed.count;
        let part = Part::new(&polynomial, count).map_err(|error| {
            let hint = format!("roots are in {y}; for roots in {x}, pass --vars {y},{x}");
            Failure::invalid(format!("{error} ({hint})"))
        })?;
        let plan = Composition::new(combination, vec![part], self.control)?;
        let found = match &self.field {
            Some(field) => plan.modulo(field, self.control)?.map(Into::into),
            None => plan.lazy(self.control)?,
        };
        let shown = Style::PLAIN.expanded(&polynomial, [x, y]);
        let root = &names.unknown;
        let description = format!("{combination:?}s {root} of {count} roots in {y} of {shown}");
        let mut report = Report::new(description, names);
        report.answers.push(Answer::Polynomial(found));
        Ok(report)
    }

    fn telescope(&self, formula: &Formula) -> Result<Report, Failure> {
        let (function, mut report) = integrand(formula)?;
        let mut found = match function {
            Function::Bivariate(function, _) => telescoper(&function, self.control)?,
            Function::Multivariate(function) => multivariate_telescoper(&function, self.control)?,
        };
        if let Some(field) = &self.field {
            found = found.map(|operator| operator.modulo(field));
        }
        report.answers.push(Answer::Telescoper(found));
        Ok(report)
    }

    fn telescope_with_certificate(&self, formula: &Formula) -> Result<Report, Failure> {
        if self.field.is_some() {
            return Err(Failure::invalid(
                "--certificate is given over Q only, and does not go with --mod",
            ));
        }
        let (Function::Bivariate(function, _), mut report) = integrand(formula)? else {
            return Err(Failure::invalid(
                "--certificate is given in two variables only; --certify proves the operator",
            ));
        };
        let operator = telescoper(&function, self.control)?.into_value();
        // The certificate is an exact identity, which proves the operator.
        let primitive = certificate(&operator, &function, self.control)?;
        let found = Proved::certified(operator).with_minimal(true);
        report.answers = vec![Answer::Telescoper(found), Answer::Certificate(primitive)];
        Ok(report)
    }
}

/// The function to telescope, and the report that says how it was read.
fn integrand(formula: &Formula) -> Result<(Function, Report), Failure> {
    let function = input::function(formula)?;
    let (names, shown, result) = match &function {
        Function::Bivariate(function, variables) => {
            let names = Names::for_function(variables);
            let shown = describe::function(function, names.input())?;
            let result = format!("a derivative in {}", names.input[1]);
            (names, shown, result)
        }
        Function::Multivariate(function) => {
            let variables = function.names();
            let mut names = Names::beside(variables);
            names.variable = variables[0].clone();
            let result = format!("a sum of derivatives in {}", variables[1..].join(", "));
            (names, describe::multivariate(function)?, result)
        }
    };
    let Names {
        unknown, variable, ..
    } = &names;
    let description =
        format!("Telescoping {unknown} = {shown}: the operator in {variable} gives {result}");
    Ok((function, Report::new(description, names)))
}
