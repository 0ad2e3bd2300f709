//! Unconstrained walks on Z^D. The paper has only the line.
//!
//! With G the sum of the weights times xᵛ over the steps v, the walks of n steps that end at e are
//! the constant term of x⁻ᵉ Gⁿ. The methods and their costs are those of [`ConstantTerm`].

use std::collections::BTreeMap;
use std::fmt;

use diagwalk_diagonals::ConstantTerm;
use diagwalk_poly::limits::{MAX_VARIABLES, check_degree};
use diagwalk_poly::multivariate::{MultiPoly, Quotient, Term};
use diagwalk_poly::read::Input;
use diagwalk_poly::{Error, Rational, RationalFunction, Result};
use diagwalk_series::Series;
use diagwalk_syntax::Vector;

/// A list may stand for this many steps, once each `±` has taken both signs.
const STEPS_MAX: usize = 1 << 18;

type Steps = BTreeMap<Vec<i64>, Rational>;

/// Weighted steps in Z^D, for the walks that start at the origin and may go anywhere. A walk counts
/// as the product of its weights, and its length is its number of steps.
///
/// ```
/// use diagwalk_walks::{Control, LatticeWalks};
///
/// let control = Control::new();
/// let cubic = LatticeWalks::read("±(1,0,0), ±(0,1,0), ±(0,0,1)", 3)?;
/// assert_eq!(cubic.bridges()?.nth(4, &control)?, 90.into());
/// assert_eq!(cubic.ending_at(&[1, 1, 1])?.nth(3, &control)?, 6.into());
/// # Ok::<(), diagwalk_walks::Error>(())
/// ```
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct LatticeWalks {
    dimension: usize,
    steps: Steps,
}

impl LatticeWalks {
    /// From vectors with their weights. The weights of a repeated step add up.
    ///
    /// # Errors
    /// If no step is left with a nonzero weight, the vectors differ in length, or the dimension is
    /// not from 1 to 64, or an entry is above 100 000 in size.
    ///
    /// ```
    /// use diagwalk_walks::LatticeWalks;
    ///
    /// let steps = [vec![1, 0], vec![0, 1], vec![-1, -1], vec![1, 0]];
    /// let walks = LatticeWalks::new(steps.map(|step| (step, 1.into())))?;
    /// assert_eq!(walks.to_string(), "{(-1,-1), (0,1), (1,0):2}");
    /// # Ok::<(), diagwalk_walks::Error>(())
    /// ```
    pub fn new(weighted: impl IntoIterator<Item = (Vec<i64>, Rational)>) -> Result<Self> {
        let mut steps = Steps::new();
        for (step, weight) in weighted {
            *steps.entry(step).or_default() += &weight;
        }
        let dimension = steps.keys().next().map_or(1, Vec::len);
        check_dimension(dimension)?;
        for step in steps.keys() {
            check_vector("a step", step, dimension)?;
        }
        steps.retain(|_, weight| !weight.is_zero());
        if steps.is_empty() {
            return Err(Error::Invalid(
                "the step set is empty: there are no steps with a nonzero weight".into(),
            ));
        }
        Ok(Self { dimension, steps })
    }

    /// Reads vectors (`(1,0), (0,1):1/2`), with signs (`±(1,0), (±1,±1)`) or names (`N=(0,1),
    /// E=(1,0)`), or a Laurent polynomial, whose variables are the axes in alphabetical order.
    ///
    /// # Errors
    /// As [`new`](Self::new), and if the text is anything else or has another dimension.
    ///
    /// ```
    /// use diagwalk_walks::LatticeWalks;
    ///
    /// let diagonal = LatticeWalks::read("(x + 1/x)(y + 1/y)", 2)?;
    /// assert_eq!(diagonal, LatticeWalks::read("(±1, ±1)", 2)?);
    /// # Ok::<(), diagwalk_walks::Error>(())
    /// ```
    pub fn read(text: &str, dimension: usize) -> Result<Self> {
        check_dimension(dimension)?;
        let input = Input::new(text);
        Self::new(
            match input.parsed(|text| diagwalk_syntax::vectors(text, dimension))? {
                Some(list) => listed(input, &list)?,
                None => of_polynomial(&text.parse()?, dimension)?,
            },
        )
    }

    /// The series of the walks that return to the origin. Nothing long is computed yet.
    ///
    /// # Errors
    /// If a degree exceeds its limit.
    ///
    /// ```
    /// use diagwalk_walks::{Control, LatticeWalks};
    ///
    /// let square = LatticeWalks::read("±(1,0), ±(0,1)", 2)?.bridges()?;
    /// assert_eq!(square.ode(&Control::new())?.value().order(), 2);
    /// # Ok::<(), diagwalk_walks::Error>(())
    /// ```
    pub fn bridges(&self) -> Result<Series> {
        self.ending_at(&vec![0; self.dimension])
    }

    /// The series of the walks that end at this point.
    ///
    /// # Errors
    /// If the point has another dimension, or a degree exceeds its limit.
    ///
    /// ```
    /// use diagwalk_walks::{Control, LatticeWalks};
    ///
    /// let series = LatticeWalks::read("(1,0), (0,1)", 2)?.ending_at(&[2, 3])?;
    /// assert_eq!(series.nth(5, &Control::new())?, 10.into());
    /// # Ok::<(), diagwalk_walks::Error>(())
    /// ```
    pub fn ending_at(&self, end: &[i64]) -> Result<Series> {
        check_vector("the end", end, self.dimension)?;
        let back = Steps::from([(end.iter().map(|e| -e).collect(), 1.into())]);
        let base = laurent(&self.steps, self.dimension)?;
        let times = laurent(&back, self.dimension)?;
        ConstantTerm::new(&base)?.times(&times)?.series()
    }
}

/// The steps, as [`read`](LatticeWalks::read) takes them.
impl fmt::Display for LatticeWalks {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut items = Vec::new();
        for (step, weight) in &self.steps {
            let entries: Vec<String> = step.iter().map(i64::to_string).collect();
            let mut item = format!("({})", entries.join(","));
            if *weight != 1.into() {
                item += &format!(":{weight}");
            }
            items.push(item);
        }
        write!(f, "{{{}}}", items.join(", "))
    }
}

fn check_dimension(dimension: usize) -> Result<()> {
    if dimension == 0 {
        return Err(Error::Invalid("the dimension must be positive".into()));
    }
    if dimension > MAX_VARIABLES {
        return Err(Error::Limit(format!(
            "the dimension {dimension} is over the limit of {MAX_VARIABLES}"
        )));
    }
    Ok(())
}

fn check_vector(what: &str, vector: &[i64], dimension: usize) -> Result<()> {
    if vector.len() != dimension {
        return Err(Error::Invalid(format!(
            "{what} has {} entries, but the dimension is {dimension}",
            vector.len()
        )));
    }
    let largest = vector.iter().map(|entry| entry.unsigned_abs()).max();
    check_degree(what, largest.unwrap_or(0) as f64)
}

/// The steps of a list, with each choice of signs.
fn listed(input: Input, list: &[Vector]) -> Result<Vec<(Vec<i64>, Rational)>> {
    let mut steps = Vec::new();
    for vector in list {
        let weight = match &vector.weight {
            Some(weight) => input.constant(weight)?,
            None => 1.into(),
        };
        let written: Vec<i64> = vector.coordinates.iter().map(|entry| entry.value).collect();
        check_vector("a step", &written, written.len())?;
        let mut choices = vec![written.clone()];
        if vector.both_signs {
            choices.push(written.iter().map(|entry| -entry).collect());
        }
        for (i, entry) in vector.coordinates.iter().enumerate() {
            if entry.both_signs {
                let count = choices.len();
                choices.extend_from_within(..);
                for choice in &mut choices[count..] {
                    choice[i] = -choice[i];
                }
            }
            if steps.len() + choices.len() > STEPS_MAX {
                let message = format!("the number of steps is over the limit of {STEPS_MAX}");
                return Err(Error::Limit(message));
            }
        }
        steps.extend(choices.into_iter().map(|step| (step, weight.clone())));
    }
    Ok(steps)
}

fn of_polynomial(
    function: &RationalFunction,
    dimension: usize,
) -> Result<Vec<(Vec<i64>, Rational)>> {
    let names = function.names();
    if names.len() != dimension {
        return Err(Error::Invalid(format!(
            "the dimension is {dimension}, but the variables of the steps are {}; \
             --parameters declares a symbolic weight",
            names.join(", ")
        )));
    }
    let Some(laurent) = function.value().laurent_terms() else {
        return Err(Error::Invalid(
            "the steps must form a Laurent polynomial, whose denominator is one term".into(),
        ));
    };
    let mut steps = Vec::new();
    for (step, coefficient) in laurent.terms {
        steps.push((step, Rational::new(&coefficient, &laurent.denominator)?));
    }
    Ok(steps)
}

/// The sum of the weights times xᵛ.
fn laurent(steps: &Steps, dimension: usize) -> Result<RationalFunction> {
    let weights: Vec<Rational> = steps.values().cloned().collect();
    let (numerators, denominator) = Rational::common_denominator(&weights);
    let lowest = |i: usize| steps.keys().map(|step| step[i]).fold(0, i64::min);
    let corner: Vec<i64> = (0..dimension).map(lowest).collect();
    let term = |step: &[i64], coefficient| Term {
        exponents: step
            .iter()
            .zip(&corner)
            .map(|(e, low)| (e - low) as usize)
            .collect(),
        coefficient,
    };
    let above = steps.keys().zip(numerators).map(|(step, c)| term(step, c));
    let value = Quotient::new(
        &MultiPoly::from_terms(dimension, above),
        &MultiPoly::from_terms(dimension, [term(&vec![0; dimension], denominator)]),
    )?;
    let names = (1..=dimension).map(|i| format!("x{i}")).collect();
    Ok(RationalFunction::new(names, value))
}
