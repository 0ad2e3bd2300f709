//! Operators that fit the first terms of a sequence modulo a prime. Nothing here is a proof. This
//! module is shared among the diagwalk crates, and can change.
//!
//! The polynomials cⱼ with Σ cⱼ(x) f⁽ʲ⁾ = O(x^N) are Hermite–Padé approximants, and those with
//! Σ cⱼ(n) a(n - j) = 0 at N indices are interpolants. [`Lanes::approximants`] finds both.
//!
//! The paper does not have this. For order r, it costs O(r² N log N + r N log² N) operations modulo
//! a prime of the engine.

use diagwalk_lanes::Lanes;
use diagwalk_modular::engine::Rows;
use diagwalk_poly::field::{Field, trim};
use diagwalk_poly::{Control, Result};

use crate::existence::has_relation;
use crate::values::{longest_row, recurrence_residual};

/// Conditions that a solution must meet beyond those that determine it.
pub const SPARE_CONDITIONS: usize = 24;
/// Up to this product of the order and the conditions, a guess is quicker to rule out than to make.
const RULED_OUT_SIZE_MAX: usize = 24_000;

/// What is sought.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Ansatz {
    /// A recurrence that holds from this index on, and from its order on.
    Recurrence(usize),
    /// A differential equation.
    Differential,
}

impl Ansatz {
    /// The number of terms that give `conditions` conditions at this order.
    ///
    /// ```
    /// use diagwalk_recurrences::guess::Ansatz;
    ///
    /// assert_eq!(Ansatz::Differential.terms_needed(2, 100), 102);
    /// assert_eq!(Ansatz::Recurrence(5).terms_needed(2, 100), 105);
    /// ```
    pub fn terms_needed(self, order: usize, conditions: usize) -> usize {
        match self {
            Self::Recurrence(start) => conditions + start.max(order),
            Self::Differential => conditions + order,
        }
    }
}

/// The operator of at most this order, and of least degree, that fits all the terms with
/// [`SPARE_CONDITIONS`] to spare. It is the same up to a scalar for every lucky prime.
///
/// # Errors
/// If the computation is cancelled.
///
/// ```
/// use diagwalk_poly::field::Field;
/// use diagwalk_recurrences::Control;
/// use diagwalk_recurrences::guess::{Ansatz, guess};
///
/// // The powers of 2 obey a multiple of a(n) - 2 a(n - 1) = 0.
/// let field = Field::new(1_000_003)?;
/// let terms = field.powers(2, 40);
/// let rows = guess(Ansatz::Recurrence(0), 1, &terms, &field, &Control::new())?.unwrap();
/// assert_eq!(rows[1], [field.neg(field.mul(2, rows[0][0]))]);
/// # Ok::<(), diagwalk_recurrences::Error>(())
/// ```
pub fn guess(
    ansatz: Ansatz,
    order: usize,
    terms: &[u64],
    field: &Field,
    control: &Control,
) -> Result<Option<Rows>> {
    let lanes = Lanes::new(field);
    let mut solutions = solutions(ansatz, order, terms, &lanes, control)?;
    let Some(length) = solutions.first().map(longest_row) else {
        return Ok(None);
    };
    solutions.retain(|rows| longest_row(rows) == length);
    let end_to_end = |mut rows: Rows| {
        for row in &mut rows {
            row.resize(length, 0);
        }
        rows.concat()
    };
    let solution = earliest_ending(solutions.into_iter().map(end_to_end).collect(), &lanes);
    let polys = trim(&solution).chunks(length);
    Ok(Some(polys.map(|poly| trim(poly).to_vec()).collect()))
}

/// A basis of the operators of at most this order that fit the terms with conditions to spare, by
/// increasing degree.
pub(crate) fn solutions(
    ansatz: Ansatz,
    order: usize,
    terms: &[u64],
    lanes: &Lanes,
    control: &Control,
) -> Result<Vec<Rows>> {
    let field = lanes.field();
    let first = ansatz.terms_needed(order, 0);
    let conditions = terms.len().saturating_sub(first);
    let Some(degree) = highest_degree(order, conditions) else {
        return Ok(Vec::new());
    };
    if ansatz == Ansatz::Differential {
        let mut derivatives = vec![terms.to_vec()];
        for j in 0..order {
            derivatives.push(field.derivative(&derivatives[j]));
        }
        return lanes.approximants(&derivatives, conditions, degree, control);
    }
    // The indices must be distinct modulo the prime.
    if field.prime() < conditions as u64 {
        return Ok(Vec::new());
    }
    let indices: Vec<u64> = (first..terms.len()).map(|n| field.word(n)).collect();
    lanes.interpolants(&indices, &shifts(terms, order, first), degree, control)
}

/// For each j up to the order, the a(n - j) for the n from `first` on.
fn shifts(terms: &[u64], order: usize, first: usize) -> Rows {
    let shifted = |j: usize| terms[first - j..terms.len() - j].to_vec();
    (0..=order).map(shifted).collect()
}

/// Whether [`guess`] is sure to find nothing. It says so only where that is much quicker to tell
/// than to guess, which is for small recurrences.
///
/// # Errors
/// If the computation is cancelled.
///
/// ```
/// use diagwalk_poly::{Control, field::Field};
/// use diagwalk_recurrences::guess::{Ansatz, is_ruled_out};
///
/// let field = Field::mersenne();
/// let powers = field.powers(2, 50);
/// assert!(is_ruled_out(Ansatz::Recurrence(0), 0, &powers, &field, &Control::new())?);
/// assert!(!is_ruled_out(Ansatz::Recurrence(0), 1, &powers, &field, &Control::new())?);
/// # Ok::<(), diagwalk_recurrences::Error>(())
/// ```
pub fn is_ruled_out(
    ansatz: Ansatz,
    order: usize,
    terms: &[u64],
    field: &Field,
    control: &Control,
) -> Result<bool> {
    let first = ansatz.terms_needed(order, 0);
    let conditions = terms.len().saturating_sub(first);
    let Some(degree) = highest_degree(order, conditions) else {
        return Ok(true);
    };
    let is_large = (order + 1) * conditions > RULED_OUT_SIZE_MAX;
    if ansatz == Ansatz::Differential || is_large || field.prime() < conditions as u64 {
        return Ok(false);
    }
    Ok(!has_relation(
        shifts(terms, order, first),
        degree,
        field,
        control,
    )?)
}

/// The highest degree that leaves conditions to spare. An operator with more unknowns than that
/// fits by counting.
pub(crate) fn highest_degree(order: usize, conditions: usize) -> Option<usize> {
    (conditions.checked_sub(SPARE_CONDITIONS)? / (order + 1)).checked_sub(1)
}

/// Whether the operator with the coefficients `rows` fits all the terms.
///
/// N terms cost O(N log N) operations for each unit of the order, modulo a large prime.
///
/// ```
/// use diagwalk_poly::field::Field;
/// use diagwalk_recurrences::guess::{Ansatz, fits};
///
/// // a(n) - 2 a(n - 1) = 0, modulo 101.
/// let field = Field::new(101)?;
/// let rows = vec![vec![1], vec![99]];
/// assert!(fits(Ansatz::Recurrence(0), &rows, &[1, 2, 4, 8], &field));
/// assert!(!fits(Ansatz::Recurrence(0), &rows, &[1, 2, 4, 9], &field));
/// # Ok::<(), diagwalk_recurrences::Error>(())
/// ```
pub fn fits(ansatz: Ansatz, rows: &Rows, terms: &[u64], field: &Field) -> bool {
    let lanes = Lanes::new(field);
    let first = ansatz.terms_needed(rows.len().saturating_sub(1), 0);
    let residual = match ansatz {
        Ansatz::Recurrence(_) => recurrence_residual(rows, terms, first, &lanes),
        Ansatz::Differential => differential_residual(rows, terms, first, &lanes),
    };
    is_zero(&residual)
}

/// The least index, from its order on, such that a recurrence fits the terms at all later ones.
///
/// ```
/// use diagwalk_poly::field::Field;
/// use diagwalk_recurrences::guess::fits_from;
///
/// // a(n) - 2 a(n - 1) = 0, modulo 101.
/// let rows = vec![vec![1], vec![99]];
/// assert_eq!(fits_from(&rows, &[1, 2, 5, 10, 20], &Field::new(101)?), 3);
/// # Ok::<(), diagwalk_recurrences::Error>(())
/// ```
pub fn fits_from(rows: &Rows, terms: &[u64], field: &Field) -> usize {
    let order = rows.len().saturating_sub(1);
    order + trim(&recurrence_residual(rows, terms, order, &Lanes::new(field))).len()
}

/// The coefficients of Σ cⱼ(x) f⁽ʲ⁾ that the terms determine at this order.
fn differential_residual(rows: &Rows, terms: &[u64], order: usize, lanes: &Lanes) -> Vec<u64> {
    let field = lanes.field();
    let count = terms.len().saturating_sub(order);
    let mut sum = vec![0; count];
    let mut derivative = terms.to_vec();
    for row in rows {
        lanes.add_multiple_words(&mut sum, &field.mul_series(row, &derivative, count), 1);
        derivative = field.derivative(&derivative);
    }
    sum
}

fn is_zero(values: &[u64]) -> bool {
    values.iter().all(|&value| value == 0)
}

/// The vector in the span that ends earliest. Up to a scalar, it does not depend on the basis.
fn earliest_ending(mut vectors: Rows, lanes: &Lanes) -> Vec<u64> {
    let field = lanes.field();
    loop {
        vectors.sort_by_key(|vector| trim(vector).len());
        let longest = vectors.pop().unwrap_or_default();
        let length = trim(&longest).len();
        if length == 0 || vectors.is_empty() {
            return longest;
        }
        let end = length - 1;
        let negated_inverse = field.neg(field.inv(longest[end]).unwrap_or(0));
        for vector in &mut vectors {
            let factor = field.mul(vector[end], negated_inverse);
            lanes.add_multiple_words(vector, &longest, factor);
        }
    }
}
