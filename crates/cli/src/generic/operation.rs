//! The single algorithms, with parameters.

use diagwalk_formats::{Answer, Generic, Report};
use diagwalk_parameters::{Coefficient, Relation, Values, at_some_values};
use diagwalk_poly::{Control, Error, Fraction, Proved, Rational, Result};

use super::reduction::Reduction;
use super::template::Template;
use crate::arguments::{Operation, Options};
use crate::failure::Failure;
use crate::operations;

/// The answers for the parameters in `list`.
pub fn answer(
    operation: &Operation,
    list: &str,
    options: &Options,
    control: &Control,
) -> std::result::Result<Report, Failure> {
    let reduction = Reduction(operations::field(operation, options)?);
    let runner = Runner {
        template: Template::new(operation, list)?,
        control,
    };
    let template = &runner.template;
    let mut report = at_some_values(&template.parameters, control, |values, control| {
        let report = runner.run(values, control)?;
        template.check_use(values)?;
        Ok(report)
    })?;
    let mut answers = Vec::new();
    if let Operation::Telescope { certificate, .. } = operation {
        let found = runner.telescoper()?;
        let primitive = certificate.then(|| runner.certificate(found.value()));
        answers.push(Generic::Telescoper(reduction.relation(found)?));
        answers.extend(primitive.transpose()?.map(Generic::Certificate));
    } else {
        answers.push(Generic::Polynomial(
            reduction.relation(runner.polynomial()?)?,
        ));
    }
    report.answers = answers.into_iter().map(Answer::Generic).collect();
    operations::note_modulus(&mut report, options);
    template.qualify(&mut report);
    Ok(report)
}

struct Runner<'a> {
    template: Template<Operation>,
    control: &'a Control,
}

impl Runner<'_> {
    fn run(&self, values: &Values, control: &Control) -> Result<Report> {
        let parameters = self.template.parameters.names();
        Ok(operations::run(
            &self.template.at(values),
            parameters,
            None,
            control,
        )?)
    }

    fn polynomial(&self) -> Result<Proved<Relation>> {
        let parameters = &self.template.parameters;
        diagwalk_parameters::polynomial(parameters, self.control, |values, control| {
            let [Answer::Polynomial(found)] = &self.run(values, control)?.answers[..] else {
                return Err(missing("polynomial"));
            };
            Ok(found.with_value(found.value().load(control)?.into_owned()))
        })
    }

    fn telescoper(&self) -> Result<Proved<Relation>> {
        let parameters = &self.template.parameters;
        diagwalk_parameters::operator(parameters, self.control, |values, control| {
            match self.run(values, control)?.answers.swap_remove(0) {
                Answer::Telescoper(found) => Ok(found),
                _ => Err(missing("telescoper")),
            }
        })
    }

    /// At any values the telescoper has another scale than this one, and so has its certificate.
    fn certificate(&self, telescoper: &Relation) -> Result<[Relation; 2]> {
        let rows = telescoper.coefficients();
        let leading: &Coefficient = rows.iter().flatten().last().ok_or(missing("telescoper"))?;
        let parameters = &self.template.parameters;
        diagwalk_parameters::fraction(parameters, self.control, |values, control| {
            let [Answer::Telescoper(operator), Answer::Certificate(function)] =
                &self.run(values, control)?.answers[..]
            else {
                return Err(missing("certificate"));
            };
            let last = operator.value().coefficients().last();
            let own = Rational::from(last.ok_or(missing("telescoper"))?.leading().clone());
            let scale = leading.evaluate(values.numbers())?.div(&own)?;
            function.times(&Fraction::from(&scale))
        })
    }
}

fn missing(what: &str) -> Error {
    Error::Internal(format!("the command gave no {what}"))
}
