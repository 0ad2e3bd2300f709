//! The parameters whose exponents follow from those of the others.
//!
//! An entry E is homogeneous for the weights w if Σ wᵢ aᵢ ∂ᵢE / E is a constant, which is then its
//! degree (Euler). So the weights that suit every entry are the kernel of the differences between
//! these gradients at several points. For each dimension of that kernel, one parameter can keep its
//! value. Walks have two: scaling every weight scales t, and scaling the weight of each step s by
//! λˢ changes no bridge and no excursion.
//!
//! Nothing is read from the input, so this serves every source. For k parameters and M entries, a
//! point takes k lines and O(M k²) operations. Three points are usual, and k + 1 are the most.

use diagwalk_poly::Result;
use diagwalk_poly::field::Field;

use crate::grid::Point;
use crate::question::unlucky;

/// For each entry, the aᵢ ∂ᵢE / E at one point. They are 0 for an entry that is 0.
pub(crate) type Gradients = Vec<Vec<u64>>;

/// The linear relations among the exponents of each entry, modulo a prime.
pub(crate) struct Homogeneity {
    field: Field,
    /// The differences in reduced echelon form. Each row has the parameter of its leading 1.
    rows: Vec<(usize, Vec<u64>)>,
    gradients: Gradients,
}

impl Homogeneity {
    /// From the gradients at one point, which leave every weight possible.
    pub(crate) fn new(field: &Field, gradients: Gradients) -> Self {
        Self {
            field: *field,
            rows: Vec::new(),
            gradients,
        }
    }

    /// For one parameter, which is let vary.
    pub(crate) fn none(field: &Field, gradients: Gradients) -> Self {
        let rows = vec![(0, vec![1])];
        Self {
            rows,
            ..Self::new(field, gradients)
        }
    }

    /// Takes in the gradients at another point, and tells whether they rule out any weights. The
    /// parameters that vary are chosen early in `order`.
    pub(crate) fn restrict(&mut self, elsewhere: &Gradients, order: &[usize]) -> Result<bool> {
        let field = &self.field;
        let rank = self.rows.len();
        for (here, there) in self.gradients.iter().zip(elsewhere) {
            let pairs = here.iter().zip(there);
            let mut row: Vec<u64> = pairs.map(|(&a, &b)| field.sub(a, b)).collect();
            for (lead, known) in &self.rows {
                eliminate(field, &mut row, *lead, known);
            }
            let Some(&lead) = order.iter().find(|&&axis| row[axis] != 0) else {
                continue;
            };
            let inverse = field.inv(row[lead]).ok_or_else(unlucky)?;
            for entry in &mut row {
                *entry = field.mul(*entry, inverse);
            }
            for (_, known) in &mut self.rows {
                eliminate(field, known, lead, &row);
            }
            self.rows.push((lead, row));
        }
        Ok(self.rows.len() > rank)
    }

    /// Whether the parameter must vary.
    pub(crate) fn varies(&self, axis: usize) -> bool {
        self.rows.iter().any(|(lead, _)| *lead == axis)
    }

    /// All the exponents of a monomial of an entry, from those of the parameters that vary. They
    /// must be at most `degrees`.
    pub(crate) fn complete(
        &self,
        entry: usize,
        known: &[usize],
        degrees: &[usize],
    ) -> Result<Point> {
        // The exponents differ from the gradient by a combination of the rows.
        let field = &self.field;
        let gradient = &self.gradients[entry];
        let mut exponents = gradient.clone();
        for (lead, row) in &self.rows {
            let factor = field.sub(field.word(known[*lead]), gradient[*lead]);
            for (exponent, &weight) in exponents.iter_mut().zip(row) {
                *exponent = field.add(*exponent, field.mul(factor, weight));
            }
        }
        let checked = |(exponent, &degree): (u64, &usize)| match exponent as usize {
            small if small <= degree => Ok(small),
            _ => Err(unlucky()),
        };
        exponents.into_iter().zip(degrees).map(checked).collect()
    }
}

/// Makes `row` 0 at `lead`, where `other` has a 1.
fn eliminate(field: &Field, row: &mut [u64], lead: usize, other: &[u64]) {
    let factor = row[lead];
    for (entry, &subtracted) in row.iter_mut().zip(other) {
        *entry = field.sub(*entry, field.mul(factor, subtracted));
    }
}
