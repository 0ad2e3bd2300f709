//! The table of Bᵖ⁻¹ modulo p.
//!
//! It is the exact quotient of Bᵖ, which is as sparse as B, by B. The division goes by *rows*, the
//! polynomials in the variable of highest degree, and only the nonzero stretch of a row is kept.
//! For s terms of degree e in each of d variables, it costs at most s (pe)ᵈ products.

use std::collections::BTreeMap;
use std::ops::Range;

use diagwalk_poly::cost::{self, Cost};
use diagwalk_poly::field::Field;
use diagwalk_poly::{Control, Result};

use crate::grid::Grid;
use crate::problem::Problem;
use crate::sums::{Accumulator, Modulus, Small};

/// Progress is reported about once in this many entries.
const REPORT_ENTRIES: usize = 1 << 16;
/// A division by a row of at most this degree has a loop of its own.
const SHORT_DEGREE: usize = 4;

/// The coefficients of Bᵖ⁻¹.
pub(crate) struct Power {
    /// The variable of the rows.
    axis: usize,
    /// The exponents of the other variables. Its side along the axis is 1.
    outer: Grid,
    /// One for each point of that grid.
    rows: Vec<Row>,
    values: Vec<Small>,
}

/// The stretch of a row from its first nonzero coefficient to its last.
#[derive(Clone, Copy)]
struct Row {
    /// Its place among the values.
    place: usize,
    /// The exponent of its first coefficient.
    valuation: usize,
    length: usize,
}

/// A term in a row of B.
struct RowTerm {
    exponent: usize,
    value: Small,
}

/// The rows of B that are not 0, by their numbers in the grid of the table.
type Divisor = BTreeMap<usize, Vec<RowTerm>>;

/// The variable of highest degree, and the grid of the table without it.
fn layout(problem: &Problem) -> (usize, Grid) {
    let axes = 0..problem.degrees.len();
    let axis = axes.max_by_key(|&axis| problem.degrees[axis]).unwrap_or(0);
    let mut outer = problem.grid_of_power(problem.field.prime() - 1);
    outer.sides[axis] = 1;
    (axis, outer)
}

impl Power {
    /// A bound on the cost of [`new`](Self::new).
    pub(crate) fn cost(problem: &Problem) -> Cost {
        let entries = problem.grid_of_power(problem.field.prime() - 1).volume();
        let rows = layout(problem).1.volume();
        let mut terms = 1.0;
        for factor in &problem.factors {
            terms *= (factor.terms.len() as f64).powf(factor.multiplicity as f64);
        }
        terms = terms.min(problem.grid_of_power(1).volume());
        Cost {
            work: (cost::DIGIT_PRODUCT * terms + cost::DIGIT_ENTRY) * entries
                + cost::DIGIT_ENTRY * (terms * rows),
            bytes: size_of::<Small>() as f64 * entries + size_of::<Row>() as f64 * rows,
        }
    }

    pub(crate) fn new(problem: &Problem, control: &Control) -> Result<Self> {
        let field = &problem.field;
        let prime = field.prime() as usize;
        let modulus = Modulus::new(field);
        let (axis, outer) = layout(problem);
        let count = outer.count();
        let mut power = Self {
            axis,
            outer,
            rows: Vec::with_capacity(count),
            values: Vec::new(),
        };
        let divisor = power.negated_divisor(problem);
        let Some((&first, leading)) = divisor.first_key_value() else {
            return Ok(power);
        };
        let width = prime * problem.degrees[axis] as usize + 1;
        let mut sums = Accumulator::new(modulus, width);
        let mut rest = Vec::new();
        let report_rows = REPORT_ENTRIES.div_ceil(width);
        for index in 0..count {
            if index.is_multiple_of(report_rows) {
                control.advance("table of a power", index, count)?;
            }
            let places = power.gather(&divisor, first + index, field, &mut sums);
            rest.clear();
            sums.drain(places.clone(), &mut rest);
            power.push_quotient(&mut rest, places.start, leading, modulus);
        }
        Ok(power)
    }

    /// The rows of a multiple of B whose first coefficient is -1. Any multiple has the same power.
    fn negated_divisor(&self, problem: &Problem) -> Divisor {
        let mut rows = Divisor::new();
        for mut term in problem.denominator() {
            let exponent = std::mem::take(&mut term.point[self.axis]) as usize;
            let value = term.value as Small;
            if let Some(index) = self.outer.index(term.point) {
                rows.entry(index)
                    .or_default()
                    .push(RowTerm { exponent, value });
            }
        }
        let field = &problem.field;
        let first = rows.values().flatten().next().map_or(1, |term| term.value);
        let scale = field.neg(field.inv(first as u64).unwrap_or(1));
        for term in rows.values_mut().flatten() {
            term.value = field.mul(term.value as u64, scale) as Small;
        }
        rows
    }

    /// Adds to `sums` the row `index` of Bᵖ, less what the known rows of the quotient give there.
    /// The result is within the places that are returned.
    fn gather(
        &self,
        divisor: &Divisor,
        index: usize,
        field: &Field,
        sums: &mut Accumulator,
    ) -> Range<usize> {
        let prime = field.prime() as usize;
        let mut low = usize::MAX;
        let mut high = 0;
        let mut add = |start: usize, values: &[Small], factor: Small| {
            sums.add(start, values, factor);
            low = low.min(start);
            high = high.max(start + values.len());
        };
        if index.is_multiple_of(prime) {
            for term in divisor.get(&(index / prime)).into_iter().flatten() {
                add(prime * term.exponent, &[term.value], field.neg(1) as Small);
            }
        }
        for (offset, terms) in divisor.range(..=index).skip(1) {
            let row = self.rows[index - offset];
            if row.length == 0 {
                continue;
            }
            for term in terms {
                let values = &self.values[row.place..][..row.length];
                add(row.valuation + term.exponent, values, term.value);
            }
        }
        low.min(high)..high
    }

    /// Appends the exact quotient of `rest`, whose exponents begin at `start`, by the negative of
    /// the `leading` row of the divisor.
    fn push_quotient(
        &mut self,
        rest: &mut [Small],
        start: usize,
        leading: &[RowTerm],
        modulus: Modulus,
    ) {
        let lowest = leading[0].exponent;
        let span = leading[leading.len() - 1].exponent - lowest;
        let skipped = rest.iter().position(|&c| c != 0).unwrap_or(rest.len());
        let end = rest.iter().rposition(|&c| c != 0).map_or(0, |i| i + 1);
        let length = end.saturating_sub(skipped + span);
        let quotient = &mut rest[skipped..][..length];
        if span > 0 {
            divide(quotient, leading, modulus);
        }
        self.rows.push(Row {
            place: self.values.len(),
            valuation: (start + skipped).saturating_sub(lowest),
            length,
        });
        self.values.extend_from_slice(quotient);
    }

    /// The coefficient whose exponent in each variable is given by a function.
    #[inline]
    pub(crate) fn get(&self, exponent: impl Fn(usize) -> i64) -> Small {
        let axes = 0..self.outer.sides.len();
        let outer = axes.map(|axis| if axis == self.axis { 0 } else { exponent(axis) });
        let Some(index) = self.outer.index(outer) else {
            return 0;
        };
        let row = self.rows[index];
        match usize::try_from(exponent(self.axis) - row.valuation as i64) {
            Ok(within) if within < row.length => self.values[row.place + within],
            _ => 0,
        }
    }
}

/// Divides a series by the negative of `leading` without its lowest power, which starts with 1.
fn divide(series: &mut [Small], leading: &[RowTerm], modulus: Modulus) {
    if let Some(row) = short_row(leading, modulus) {
        return divide_by_short(series, row, modulus);
    }
    let lowest = leading[0].exponent;
    for index in 0..series.len() {
        let mut sum = i32::from(series[index]);
        // The nearest term comes last, as it waits for the previous quotient.
        for terms in leading[1..].rchunks(modulus.lazy()) {
            for term in terms.iter().rev() {
                if let Some(earlier) = index.checked_sub(term.exponent - lowest) {
                    sum += i32::from(series[earlier]) * i32::from(term.value);
                }
            }
            sum = modulus.reduce(sum).into();
        }
        series[index] = sum as Small;
    }
}

/// The coefficients of x, x², … in a row without its lowest power, if it has so low a degree and
/// their products need no reduction.
fn short_row(leading: &[RowTerm], modulus: Modulus) -> Option<[i32; SHORT_DEGREE]> {
    let mut row = [0; SHORT_DEGREE];
    for term in &leading[1..] {
        *row.get_mut(term.exponent - leading[0].exponent - 1)? = term.value.into();
    }
    // The last quotient is not reduced, and counts for more than two.
    (SHORT_DEGREE + 1 < modulus.lazy()).then_some(row)
}

/// The same as [`divide`]. Each quotient waits for the one before it, so the last ones stay in
/// registers, and only what has to wait comes last.
fn divide_by_short(series: &mut [Small], row: [i32; SHORT_DEGREE], modulus: Modulus) {
    // The last quotient below twice the prime, and the last ones reduced, from the latest.
    let mut last = 0;
    let mut earlier = [0; SHORT_DEGREE];
    for entry in series {
        let mut sum = i32::from(*entry);
        for j in 1..SHORT_DEGREE {
            sum += earlier[j] * row[j];
        }
        last = modulus.nearly_reduce(sum + last * row[0]);
        *entry = modulus.finish(last);
        for j in (1..SHORT_DEGREE).rev() {
            earlier[j] = earlier[j - 1];
        }
        earlier[0] = (*entry).into();
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_quotient_times_its_divisor_is_the_series() {
        for prime in [2, 7, 599, 18_917, 20_717, 32_749] {
            let field = Field::new(prime).unwrap();
            let mut sample = field.samples();
            for exponents in [&[2, 3][..], &[0, 1, 2, 3, 4], &[1, 3, 5], &[0, 2, 5]] {
                let term = |&exponent: &usize| RowTerm {
                    exponent,
                    value: (prime - 1) as Small,
                };
                let leading: Vec<RowTerm> = exponents.iter().map(term).collect();
                let series: Vec<u64> = (0..200).map(|_| sample()).collect();
                let mut quotient: Vec<Small> = series.iter().map(|&c| c as Small).collect();
                divide(&mut quotient, &leading, Modulus::new(&field));

                let mut divisor = vec![0; 6];
                for exponent in exponents {
                    divisor[exponent - exponents[0]] = 1;
                }
                let quotient: Vec<u64> = quotient.into_iter().map(|c| c as u64).collect();
                assert_eq!(field.mul_series(&quotient, &divisor, 200), series);
            }
        }
    }
}
