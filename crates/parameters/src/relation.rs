//! Polynomials and operators whose coefficients are polynomials in the parameters.

use diagwalk_poly::Result;
use diagwalk_poly::field::Field;
use diagwalk_poly::multivariate::MultiPoly;

use crate::coefficient::{Coefficient, is_negative};
use crate::question::Sample;
use crate::values::Parameters;

/// A polynomial in two variables, a differential operator or a shift operator.
///
/// ```
/// use diagwalk_diagonals::Diagonal;
/// use diagwalk_parameters::{Control, Family, Parameters};
///
/// let family = Family::new(&Parameters::new(&["a"])?, |values, _| {
///     Diagonal::new(&values.bind("1/(1 - a x - y)").parse()?)?.series()
/// });
/// // (4at - 1) f' + 2a f = 0
/// let ode = family.ode(&Control::new())?.into_value();
/// assert_eq!(format!("{:?}", ode.coefficients()), "[[2*a], [-1, 4*a]]");
/// # Ok::<(), diagwalk_parameters::Error>(())
/// ```
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Relation {
    rows: Vec<Vec<Coefficient>>,
}

/// The polynomial whose last coefficient is made positive.
#[derive(Clone, Copy)]
pub(crate) enum Leading {
    First,
    Last,
}

impl Relation {
    /// A list of polynomials, as the answer without parameters has them. Each is a list from its
    /// constant term up, without trailing zeros.
    ///
    /// The entries are polynomials in the parameters over Z, with no common factor. The last one
    /// starts with a positive term, or in a recurrence the last one of the first polynomial.
    pub fn coefficients(&self) -> &[Vec<Coefficient>] {
        &self.rows
    }

    pub(crate) fn new(parameters: &Parameters, found: Sample<MultiPoly>, leading: Leading) -> Self {
        let Sample { shape, mut entries } = found;
        let end = match leading {
            Leading::First => shape.lengths.first().copied().unwrap_or(0),
            Leading::Last => entries.len(),
        };
        if entries[..end].last().is_some_and(is_negative) {
            entries = entries.iter().map(|entry| -entry).collect();
        }
        let mut entries = entries.into_iter();
        let mut rows = Vec::new();
        for length in shape.lengths {
            let row = entries.by_ref().take(length);
            rows.push(
                row.map(|own| Coefficient::polynomial(parameters, own))
                    .collect(),
            );
        }
        Self { rows }
    }
}

// Shared among the diagwalk crates.
#[doc(hidden)]
impl Relation {
    /// With these polynomials, less the zeros at the end of each and of the list.
    pub fn from_rows(mut rows: Vec<Vec<Coefficient>>) -> Self {
        for row in &mut rows {
            while row.pop_if(|last| last.is_zero()).is_some() {}
        }
        while rows.pop_if(|last| last.is_empty()).is_some() {}
        Self { rows }
    }

    /// The index of the last polynomial.
    pub fn order(&self) -> usize {
        self.rows.len().saturating_sub(1)
    }

    /// The highest degree of one.
    pub fn degree(&self) -> usize {
        let longest = self.rows.iter().map(Vec::len).max();
        longest.unwrap_or(0).saturating_sub(1)
    }

    /// About how long it is in print.
    pub fn characters(&self) -> u64 {
        self.rows
            .iter()
            .flatten()
            .map(Coefficient::characters)
            .sum()
    }

    /// The reduction modulo a prime.
    pub fn modulo(&self, field: &Field) -> Result<Self> {
        let reduce = |row: &Vec<Coefficient>| row.iter().map(|own| own.modulo(field)).collect();
        let rows: Result<_> = self.rows.iter().map(reduce).collect();
        Ok(Self::from_rows(rows?))
    }
}

/// A linear recurrence with the terms that it starts from.
///
/// ```
/// use diagwalk_parameters::{Control, Family, Parameters};
/// use diagwalk_sums::BinomialSum;
///
/// let family = Family::new(&Parameters::new(&["u"])?, |values, control| {
///     let sum = BinomialSum::read(&values.bind("Sum_{k=0..n} C(n,k) u^k"), control)?;
///     Ok(sum.series().clone())
/// });
/// // a(n) - (u + 1) a(n-1) = 0
/// let recurrence = family.recurrence(&Control::new())?.into_value();
/// assert_eq!(format!("{:?}", recurrence.operator().coefficients()), "[[1], [-u - 1]]");
/// assert_eq!(format!("{:?}", recurrence.initial()), "[1]");
/// # Ok::<(), diagwalk_parameters::Error>(())
/// ```
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Recurrence {
    operator: Relation,
    initial: Vec<Coefficient>,
}

impl Recurrence {
    /// Its polynomial number j multiplies a(n - j). The first is not 0, and the sum is 0, for every
    /// n from the number of initial terms on.
    pub fn operator(&self) -> &Relation {
        &self.operator
    }

    /// The terms that the operator does not give.
    pub fn initial(&self) -> &[Coefficient] {
        &self.initial
    }

    /// From its two parts. It is shared among the diagwalk crates.
    #[doc(hidden)]
    pub fn new(operator: Relation, initial: Vec<Coefficient>) -> Self {
        Self { operator, initial }
    }
}
