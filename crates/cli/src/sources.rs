//! From each command that names a series to that series.

use diagwalk_algebraic::{Definition, Sequence, Series};
use diagwalk_diagonals::{ConstantTerm, Diagonal, MultivariateDiagonal};
use diagwalk_formats::Names;
use diagwalk_poly::{Control, RationalFunction, Variables};
use diagwalk_sums::BinomialSum;
use diagwalk_walks::{LatticeWalks, StepSet, Walks};

use crate::arguments::{Formula, Kind, Method, SeriesCommand};
use crate::echo;
use crate::failure::Failure;
use crate::input::{self, Function};
use crate::values::{Point, Slope};

/// A series, with the words and the letters for it.
#[derive(Clone)]
pub struct Named {
    pub series: Series,
    /// How the input was read.
    pub description: String,
    /// The letters for the answers.
    pub names: Names,
}

/// The series of a command after its stride. Its inputs have values for the `parameters`.
pub fn read(
    command: &SeriesCommand,
    parameters: &[String],
    control: &Control,
) -> Result<Named, Failure> {
    let mut named = whole(command, parameters, control)?;
    named.series = named.series.stride(command.questions().stride)?;
    Ok(named)
}

/// The same before the stride.
fn whole(
    command: &SeriesCommand,
    parameters: &[String],
    control: &Control,
) -> Result<Named, Failure> {
    match command {
        SeriesCommand::Diagonal { input, slope, .. } => diagonal(input, slope.as_ref(), parameters),
        SeriesCommand::ConstantTerm { input, times, .. } => {
            constant_term(input, times.as_deref(), parameters)
        }
        SeriesCommand::Walks {
            steps,
            kind,
            end,
            dimension,
            method,
            ..
        } => match dimension {
            None => walks(steps, *kind, altitude(end.as_ref())?, *method, parameters),
            Some(dimension) => {
                check_lattice_options(*kind, *method)?;
                lattice_walks(steps, *dimension, end.as_ref(), parameters)
            }
        },
        SeriesCommand::Algebraic {
            input,
            initial,
            questions,
        } => algebraic(
            input,
            initial.as_deref(),
            questions.stride,
            parameters,
            control,
        ),
        SeriesCommand::Sum { expression, .. } => sum(expression, parameters, control),
        SeriesCommand::Sequence {
            relation,
            initial,
            questions,
        } => sequence(
            relation,
            initial.as_deref(),
            questions.stride,
            parameters,
            control,
        ),
    }
}

fn diagonal(
    formula: &Formula,
    slope: Option<&Slope>,
    parameters: &[String],
) -> Result<Named, Failure> {
    let function = input::function(formula)?;
    let shown = function.shown(formula, parameters)?;
    let variables = function.variables();
    let slope = slope.map_or(vec![1; variables.len()], |slope| slope.0.clone());
    let series = match (&function, &slope[..]) {
        (Function::Bivariate(function, _), &[p, q]) => {
            Diagonal::new(function)?.with_slope(p, q)?.series()?
        }
        (Function::Multivariate(function), _) if slope.len() == variables.len() => {
            let diagonal = MultivariateDiagonal::new(function)?;
            diagonal.with_slope(&slope)?.series()?
        }
        _ => {
            return Err(Failure::invalid(format!(
                "the slope has {} entries, but the variables are {} (--vars names them)",
                slope.len(),
                variables.join(", ")
            )));
        }
    };
    let names = Names::beside(variables).with_parameters(parameters);
    let power = |(name, times): (&String, usize)| match times {
        1 => format!("{name}^{}", names.index),
        _ => format!("{name}^({times}*{})", names.index),
    };
    let monomial: Vec<String> = variables.iter().zip(slope).map(power).collect();
    let monomial = monomial.join("*");
    Ok(Named {
        series,
        description: format!("Diagonal of {shown}: the coefficients of {monomial}"),
        names,
    })
}

fn constant_term(
    formula: &Formula,
    times: Option<&str>,
    parameters: &[String],
) -> Result<Named, Failure> {
    let declared = input::declared(formula)?.unwrap_or_default();
    let read = |argument: &str| -> Result<RationalFunction, Failure> {
        let text = input::text(argument)?;
        Ok(RationalFunction::with_variables(&text, &declared)?)
    };
    let shown = |function: &RationalFunction, argument: &str| match parameters {
        [] => Ok(function.to_string()),
        _ => echo::function(argument, function.names()),
    };
    let mut base = read(&formula.formula)?;
    let mut constant_term = ConstantTerm::new(&base)?;
    let mut factor = String::new();
    if let Some(argument) = times {
        let times = read(argument)?;
        constant_term = constant_term.times(&times)?;
        base = base.beside(&times)?;
        factor = format!("({})*", shown(&times, argument)?);
    }
    let names = Names::beside(base.names()).with_parameters(parameters);
    let power = format!("({})^{}", shown(&base, &formula.formula)?, names.index);
    let place = match base.names() {
        [] => String::new(),
        variables => format!(" in {}", variables.join(", ")),
    };
    Ok(Named {
        series: constant_term.series()?,
        description: format!("Constant terms{place} of {factor}{power}"),
        names,
    })
}

/// The end of walks on the line.
fn altitude(end: Option<&Point>) -> Result<Option<i64>, Failure> {
    match end.map(|end| &end.0[..]) {
        None => Ok(None),
        Some(&[altitude]) => Ok(Some(altitude)),
        Some(_) => Err(Failure::invalid(
            "--end is one altitude; for a point of Z^D, give --dimension D",
        )),
    }
}

fn check_lattice_options(kind: Kind, method: Method) -> Result<(), Failure> {
    if kind != Kind::Bridges {
        return Err(Failure::invalid(
            "with --dimension the walks are unconstrained, so the kind must be bridges",
        ));
    }
    if method != Method::Auto {
        return Err(Failure::invalid(
            "--method is for walks on the line, and does not go with --dimension",
        ));
    }
    Ok(())
}

fn lattice_walks(
    steps: &str,
    dimension: usize,
    end: Option<&Point>,
    parameters: &[String],
) -> Result<Named, Failure> {
    let text = input::text(steps)?;
    let walks = LatticeWalks::read(&text, dimension)?;
    let end = end.map_or(vec![0; dimension], |end| end.0.clone());
    let entries: Vec<String> = end.iter().map(i64::to_string).collect();
    let point = entries.join(",");
    let shown = match parameters {
        [] => walks.to_string(),
        _ => echo::vectors(&text, dimension)?,
    };
    // The steps may have come as a polynomial, whose variables are then taken.
    let variables = RationalFunction::names_in(&text).unwrap_or_default();
    Ok(Named {
        series: walks.ending_at(&end)?,
        description: format!("Walks on Z^{dimension} with steps {shown} that end at ({point})"),
        names: Names::beside(&variables).with_parameters(parameters),
    })
}

fn walks(
    steps: &str,
    kind: Kind,
    end: Option<i64>,
    method: Method,
    parameters: &[String],
) -> Result<Named, Failure> {
    let text = input::text(steps)?;
    let steps: StepSet = text.parse()?;
    let walks = Walks::new(&steps).with_method(method.into());
    let steps = match parameters {
        [] => steps.to_string(),
        _ => echo::steps(&text)?,
    };
    let (series, description) = match end {
        Some(end) => {
            let rule = match kind {
                Kind::Bridges => "",
                Kind::Excursions | Kind::Meanders => "never go below 0 and ",
            };
            let description = format!("Walks with steps {steps} that {rule}end at altitude {end}");
            (walks.series_ending_at(kind.into(), end)?, description)
        }
        None => (
            walks.series(kind.into())?,
            format!("{kind:?} with steps {steps}"),
        ),
    };
    // The steps may have come as a polynomial, whose variable is then taken.
    let polynomial = Variables::inferred().function(&text).ok();
    Ok(Named {
        series,
        description,
        names: Names::for_series(polynomial.as_ref().map(|(_, variables)| variables))
            .with_parameters(parameters),
    })
}

fn algebraic(
    formula: &Formula,
    initial: Option<&str>,
    stride: usize,
    parameters: &[String],
    control: &Control,
) -> Result<Named, Failure> {
    let (text, variables) = input::formula(formula)?;
    let definition = Definition::read(&text, &variables, &input::numbers(initial)?, control)?;
    let names = |stride| names_of_unknown(&definition.variables(), stride, parameters);
    let description = match parameters {
        [] => definition.to_string(),
        _ => {
            let names = names(1);
            let relation = echo::relation(&text, variables.names(), &names)?;
            let start = echo::initial(initial)?;
            format!(
                "The series {}({}) with {relation}{start}",
                names.unknown, names.variable
            )
        }
    };
    Ok(Named {
        series: definition.series().clone(),
        description,
        names: names(stride),
    })
}

fn sum(expression: &str, parameters: &[String], control: &Control) -> Result<Named, Failure> {
    let sum = BinomialSum::read(&input::text(expression)?, control)?;
    Ok(Named {
        series: sum.series().clone(),
        description: format!("The sequence {sum}"),
        names: Names::for_series(None).with_parameters(parameters),
    })
}

fn sequence(
    relation: &str,
    initial: Option<&str>,
    stride: usize,
    parameters: &[String],
    control: &Control,
) -> Result<Named, Failure> {
    let text = input::text(relation)?;
    let sequence = Sequence::read(&text, &input::numbers(initial)?, control)?;
    let names = |stride| names_of_unknown(&sequence.variables(), stride, parameters);
    let description = match parameters {
        [] => sequence.to_string(),
        _ => {
            let relation = echo::relation(&text, &[], &names(1))?;
            format!("The solution of {relation}{}", echo::initial(initial)?)
        }
    };
    Ok(Named {
        series: sequence.series().clone(),
        description,
        names: names(stride),
    })
}

/// With a stride, the series is no longer the unknown of the text, and takes another name.
fn names_of_unknown(variables: &Variables, stride: usize, parameters: &[String]) -> Names {
    let names = match stride {
        1 => Names::for_unknown(variables),
        _ => Names::for_function(variables),
    };
    names.with_parameters(parameters)
}
