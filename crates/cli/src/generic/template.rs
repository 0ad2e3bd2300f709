//! A command whose inputs have symbolic parameters.

use diagwalk_formats::Report;
use diagwalk_parameters::{Parameters, Values};
use diagwalk_poly::Error;
use diagwalk_syntax::{has_parameter, signatures};

use crate::arguments::{Composed, Formula, Operation, SeriesCommand};
use crate::failure::Failure;
use crate::input;

/// A command, with the places where it takes a text.
pub trait Inputs: Clone {
    /// Its formula, if that has variables that can be declared.
    fn formula(&self) -> Option<&Formula>;

    /// Each argument that is an input.
    fn inputs(&mut self) -> Vec<&mut String>;
}

/// A command with the text of each input in the place of its argument.
pub struct Template<C> {
    pub parameters: Parameters,
    command: C,
}

impl<C: Inputs> Template<C> {
    /// Reads the names after `--parameters`, and then each input once.
    pub fn new(command: &C, list: &str) -> Result<Self, Failure> {
        let parameters = Parameters::new(&input::names(list))?;
        let declared = command.formula().map(input::declared_names).transpose()?;
        for variable in declared.unwrap_or_default() {
            if parameters.names().contains(&variable) {
                let message = format!("`{variable}` is both in --vars and in --parameters");
                return Err(Failure::invalid(message));
            }
        }
        let mut command = command.clone();
        for argument in command.inputs() {
            *argument = input::text(argument)?;
        }
        Ok(Self {
            parameters,
            command,
        })
    }

    /// The command without parameters that these values make of it.
    pub fn at(&self, values: &Values) -> C {
        let mut command = self.command.clone();
        for text in command.inputs() {
            *text = values.bind(text);
        }
        command
    }

    /// Refuses a parameter that no input has. It may be a slip for a letter that was then taken for
    /// a variable.
    pub fn check_use(&self, values: &Values) -> Result<(), Error> {
        let mut command = self.at(values);
        let texts = command.inputs();
        for name in self.parameters.names() {
            if !texts.iter().any(|text| has_parameter(text, name)) {
                let message = format!("the parameter `{name}` does not occur in the input");
                return Err(Error::Invalid(message));
            }
        }
        Ok(())
    }

    /// Refuses a text that lists the parameters among the arguments of a series in other places
    /// than the first input does, as `A(y,x)` after `A(x,y)`. Each would be read as A alone.
    pub fn check_arguments(&self, values: &Values) -> Result<(), Error> {
        let mut command = self.at(values);
        let texts = command.inputs();
        let defined = signatures(texts[0]);
        for other in texts[1..].iter().flat_map(|text| signatures(text)) {
            let namesake = defined.iter().find(|own| own.name == other.name);
            if namesake
                .or(defined.first())
                .is_some_and(|own| own.places != other.places)
            {
                return Err(Error::Invalid(format!(
                    "`{}` must list the parameters in the same places as the input does",
                    other.name
                )));
            }
        }
        Ok(())
    }

    /// Says in the heading that the answers are for generic values.
    pub fn qualify(&self, report: &mut Report) {
        let names = self.parameters.names().join(", ");
        report.input += &format!(" (for generic values of {names})");
    }
}

impl Inputs for SeriesCommand {
    fn formula(&self) -> Option<&Formula> {
        match self {
            Self::Diagonal { input, .. }
            | Self::ConstantTerm { input, .. }
            | Self::Algebraic { input, .. } => Some(input),
            Self::Walks { .. } | Self::Sum { .. } | Self::Sequence { .. } => None,
        }
    }

    fn inputs(&mut self) -> Vec<&mut String> {
        let (first, second, questions) = match self {
            Self::Diagonal {
                input, questions, ..
            } => (&mut input.formula, None, questions),
            Self::ConstantTerm {
                input,
                times: other,
                questions,
            }
            | Self::Algebraic {
                input,
                initial: other,
                questions,
            } => (&mut input.formula, other.as_mut(), questions),
            Self::Walks {
                steps: text,
                questions,
                ..
            }
            | Self::Sum {
                expression: text,
                questions,
            } => (text, None, questions),
            Self::Sequence {
                relation,
                initial,
                questions,
            } => (relation, initial.as_mut(), questions),
        };
        let all = [Some(first), second, questions.check.as_mut()];
        all.into_iter().flatten().collect()
    }
}

impl Inputs for Operation {
    fn formula(&self) -> Option<&Formula> {
        let (Self::Residues { input, .. }
        | Self::ComposedSum(Composed { input, .. })
        | Self::ComposedProduct(Composed { input, .. })
        | Self::Telescope { input, .. }) = self;
        Some(input)
    }

    fn inputs(&mut self) -> Vec<&mut String> {
        match self {
            Self::Residues { input, at } => [&mut input.formula].into_iter().chain(at).collect(),
            Self::ComposedSum(Composed { input, .. })
            | Self::ComposedProduct(Composed { input, .. })
            | Self::Telescope { input, .. } => vec![&mut input.formula],
        }
    }
}
