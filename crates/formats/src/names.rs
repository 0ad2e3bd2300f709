//! The letters that answers are written in.

use diagwalk_poly::Variables;

const VARIABLES: [&str; 3] = ["t", "z", "u"];
const FUNCTIONS: [&str; 3] = ["F", "G", "H"];
const SEQUENCES: [&str; 3] = ["a", "b", "c"];
const INDICES: [&str; 3] = ["n", "m", "k"];
/// For a name all of whose usual letters are parameters.
const SPARE: [&str; 3] = ["u", "v", "w"];
const SERIES: [&str; 3] = ["f", "g", "h"];
const ROOTS: [&str; 3] = ["z", "u", "w"];

/// The letters of a report. One that is also in the input means the same as there.
///
/// ```
/// use diagwalk_formats::Names;
/// use diagwalk_poly::Variables;
///
/// let names = Names::for_series(Some(&Variables::named(&["f", "t"])?));
/// assert_eq!([names.variable, names.unknown], ["z", "g"]);
/// # Ok::<(), diagwalk_poly::Error>(())
/// ```
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Names {
    /// The variables of the input.
    pub input: [String; 2],
    /// The variable of a series or an operator.
    pub variable: String,
    /// The series, the root of a polynomial, or the function that an operator is applied to.
    pub unknown: String,
    /// The series as a function, for a system in which one name cannot be both.
    pub function: String,
    /// The terms of the series.
    pub sequence: String,
    /// Their index.
    pub index: String,
    /// The symbolic parameters, which no other name is.
    pub parameters: Vec<String>,
}

impl Names {
    /// For a series that is made from an input in these variables, and has none of them.
    pub fn for_series(input: Option<&Variables>) -> Self {
        Self::beside(input.map_or(&[][..], Variables::names))
    }

    /// The same for an input in any number of variables. Only the first two are kept as its own,
    /// since no answer is written in more.
    pub fn beside(given: &[String]) -> Self {
        Self {
            input: match given {
                [first, second, ..] => [first.clone(), second.clone()],
                _ => ["x".into(), "y".into()],
            },
            variable: unused(given, VARIABLES),
            unknown: unused(given, SERIES),
            function: unused(given, FUNCTIONS),
            sequence: unused(given, SEQUENCES),
            index: unused(given, INDICES),
            parameters: Vec::new(),
        }
    }

    /// For a new function of the first variable.
    pub fn for_function(input: &Variables) -> Self {
        let names = Self::for_series(Some(input));
        Self {
            variable: names.input[0].clone(),
            ..names
        }
    }

    /// For the series that the second variable stands for.
    pub fn for_unknown(input: &Variables) -> Self {
        let names = Self::for_function(input);
        Self {
            unknown: names.input[1].clone(),
            ..names
        }
    }

    /// For the roots of a new polynomial, which depend on the first variable.
    pub fn for_roots(input: &Variables) -> Self {
        Self {
            unknown: unused(input.names(), ROOTS),
            ..Self::for_function(input)
        }
    }

    /// With these parameters, and another letter for each name that is one of them.
    #[must_use]
    pub fn with_parameters(mut self, parameters: &[String]) -> Self {
        self.parameters = parameters.to_vec();
        let mut taken: Vec<String> = self.all().into_iter().map(String::from).collect();
        for (name, choices) in [
            (&mut self.variable, VARIABLES),
            (&mut self.unknown, SERIES),
            (&mut self.function, FUNCTIONS),
            (&mut self.sequence, SEQUENCES),
            (&mut self.index, INDICES),
        ] {
            if parameters.contains(name) {
                *name = unused(&taken, [choices, SPARE].concat());
                taken.push(name.clone());
            }
        }
        self
    }

    /// The variables of the input.
    pub fn input(&self) -> [&str; 2] {
        [&self.input[0], &self.input[1]]
    }

    /// All the names, some of which may be the same.
    pub(crate) fn all(&self) -> Vec<&str> {
        let [first, second] = &self.input;
        let own = [
            first,
            second,
            &self.variable,
            &self.unknown,
            &self.function,
            &self.sequence,
            &self.index,
        ];
        own.into_iter()
            .chain(&self.parameters)
            .map(String::as_str)
            .collect()
    }

    pub(crate) fn map(&self, change: impl Fn(&str) -> String) -> Self {
        Self {
            input: self.input().map(&change),
            variable: change(&self.variable),
            unknown: change(&self.unknown),
            function: change(&self.function),
            sequence: change(&self.sequence),
            index: change(&self.index),
            parameters: self.parameters.iter().map(|name| change(name)).collect(),
        }
    }
}

/// The first choice that is not given, or else the first of all with an index.
fn unused<'a>(given: &[String], choices: impl AsRef<[&'a str]>) -> String {
    let choices = choices.as_ref();
    let indexed = (0..=given.len()).map(|index| format!("{}{index}", choices[0]));
    let mut candidates = choices.iter().map(|&own| own.to_owned()).chain(indexed);
    let found = candidates.find(|name| !given.contains(name));
    found.unwrap_or_default()
}
