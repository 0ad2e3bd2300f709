//! The commands that expose one algorithm each.

use diagwalk_composed_sums::{Composition, Operation as Combination, Part};
use diagwalk_formats::{Answer, Names, Report, describe};
use diagwalk_poly::field::Field;
use diagwalk_poly::read::Lone;
use diagwalk_poly::text::Style;
use diagwalk_poly::{BiPoly, Control, Proved, Variables};
use diagwalk_residues::{residue_polynomial, residue_polynomial_at};
use diagwalk_telescoping::{certificate, multivariate_telescoper, telescoper};

use crate::arguments::{Composed, Format, Formula, Operation, Options};
use crate::echo;
use crate::failure::Failure;
use crate::input::{self, Function};

pub fn answer(
    operation: &Operation,
    options: &Options,
    control: &Control,
) -> Result<Report, Failure> {
    let mut report = run(operation, &[], field(operation, options)?, control)?;
    note_modulus(&mut report, options);
    Ok(report)
}

/// The field of `--mod`, once the options are seen to go together.
pub fn field(operation: &Operation, options: &Options) -> Result<Option<Field>, Failure> {
    if options.format == Format::Bfile {
        return Err(Failure::invalid(
            "a b-file holds only terms: use another --format",
        ));
    }
    let field = options.modulus.map(Field::new).transpose()?;
    if field.is_some()
        && matches!(
            operation,
            Operation::Telescope {
                certificate: true,
                ..
            }
        )
    {
        return Err(Failure::invalid(
            "--certificate is given over Q only, and does not go with --mod",
        ));
    }
    Ok(field)
}

pub fn note_modulus(report: &mut Report, options: &Options) {
    if let Some(prime) = options.modulus {
        report.input += &format!(", modulo {prime}");
        report.modulus = Some(prime);
    }
}

/// The answers over Q or in the field. The inputs have been given values for the `parameters`.
pub fn run(
    operation: &Operation,
    parameters: &[String],
    field: Option<Field>,
    control: &Control,
) -> Result<Report, Failure> {
    let runner = Runner {
        parameters,
        field,
        control,
    };
    match operation {
        Operation::Residues { input, at } => runner.residues(input, at.as_deref()),
        Operation::ComposedSum(composed) => runner.compose(composed, Combination::Sum),
        Operation::ComposedProduct(composed) => runner.compose(composed, Combination::Product),
        Operation::Telescope {
            input,
            certificate: false,
        } => runner.telescope(input),
        Operation::Telescope {
            input,
            certificate: true,
        } => runner.telescope_with_certificate(input),
    }
}

struct Runner<'a> {
    parameters: &'a [String],
    field: Option<Field>,
    control: &'a Control,
}

impl Runner<'_> {
    fn residues(&self, formula: &Formula, at: Option<&str>) -> Result<Report, Failure> {
        let (text, variables) = input::formula(formula)?;
        let (function, variables) = variables.function_with(&text, Lone::Second)?;
        let names = Names::for_roots(&variables).with_parameters(self.parameters);
        let shown = match self.parameters {
            [] => describe::function(&function, names.input())?,
            _ => echo::function(&text, variables.names())?,
        };
        let mut description = format!(
            "Residues {} in {} of {shown}",
            names.unknown, names.input[1]
        );
        let mut polynomial = match at {
            Some(argument) => {
                let text = input::text(argument)?;
                let (factor, _) = variables.polynomial(&text)?;
                description += ", at the roots of ";
                description += &self.shown(&factor, &text, &variables)?;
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
        let names = Names::for_roots(&variables).with_parameters(self.parameters);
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
        let shown = self.shown(&polynomial, &text, &variables)?;
        let root = &names.unknown;
        let description = format!("{combination:?}s {root} of {count} roots in {y} of {shown}");
        let mut report = Report::new(description, names);
        report.answers.push(Answer::Polynomial(found));
        Ok(report)
    }

    /// The polynomial that was read from the text, as the heading shows it.
    fn shown(
        &self,
        polynomial: &BiPoly,
        text: &str,
        variables: &Variables,
    ) -> Result<String, Failure> {
        let names = variables.names();
        Ok(match self.parameters {
            [] => Style::PLAIN.expanded(polynomial, [&names[0], &names[1]]),
            _ => echo::polynomial(text, names)?,
        })
    }

    fn telescope(&self, formula: &Formula) -> Result<Report, Failure> {
        let (function, mut report) = integrand(formula, self.parameters)?;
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
        let (Function::Bivariate(function, _), mut report) = integrand(formula, self.parameters)?
        else {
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
fn integrand(formula: &Formula, parameters: &[String]) -> Result<(Function, Report), Failure> {
    let function = input::function(formula)?;
    let variables = function.variables();
    let (names, result) = match &function {
        Function::Bivariate(_, variables) => (Names::for_function(variables), "a derivative"),
        Function::Multivariate(_) => {
            let mut names = Names::beside(variables);
            names.variable = variables[0].clone();
            (names, "a sum of derivatives")
        }
    };
    let names = names.with_parameters(parameters);
    let description = format!(
        "Telescoping {} = {}: the operator in {} gives {result} in {}",
        names.unknown,
        function.shown(formula, parameters)?,
        names.variable,
        variables[1..].join(", ")
    );
    Ok((function, Report::new(description, names)))
}
