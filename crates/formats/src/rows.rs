//! A list of polynomials, whether their coefficients are numbers or have parameters.

use diagwalk_parameters::Relation;
use diagwalk_poly::Poly;

/// The polynomials of an equation or an operator.
#[derive(Clone, Copy)]
pub(crate) enum Rows<'a> {
    Numbers(&'a [Poly]),
    Symbols(&'a Relation),
}

impl Rows<'_> {
    /// The index of the last polynomial.
    pub(crate) fn order(self) -> usize {
        match self {
            Self::Numbers(rows) => rows.len().saturating_sub(1),
            Self::Symbols(relation) => relation.order(),
        }
    }

    /// The highest degree of one.
    pub(crate) fn degree(self) -> usize {
        match self {
            Self::Numbers(rows) => rows.iter().map(Poly::degree).max().unwrap_or(0),
            Self::Symbols(relation) => relation.degree(),
        }
    }

    /// The indices of those that are not 0.
    pub(crate) fn nonzero(self) -> Vec<usize> {
        let is_nonzero: Vec<bool> = match self {
            Self::Numbers(rows) => rows.iter().map(|row| !row.is_zero()).collect(),
            Self::Symbols(relation) => {
                let rows = relation.coefficients().iter();
                rows.map(|row| !row.is_empty()).collect()
            }
        };
        (0..is_nonzero.len()).filter(|&j| is_nonzero[j]).collect()
    }

    /// About how long they are in print.
    pub(crate) fn characters(self) -> u64 {
        match self {
            Self::Numbers(rows) => {
                let terms = rows.iter().flat_map(Poly::terms);
                terms.map(|(_, c)| 6 + c.bits() / 3).sum()
            }
            Self::Symbols(relation) => relation.characters(),
        }
    }
}

impl<'a> From<&'a [Poly]> for Rows<'a> {
    fn from(rows: &'a [Poly]) -> Self {
        Self::Numbers(rows)
    }
}

impl<'a> From<&'a Relation> for Rows<'a> {
    fn from(relation: &'a Relation) -> Self {
        Self::Symbols(relation)
    }
}
