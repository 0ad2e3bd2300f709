//! The operator of the integrand, from the first-order system: the method of the cyclic vector.
//!
//! Let the integrand be v₀ b / d₀, where d₀ divides the denominator q of the system. Its kth
//! derivative is vₖ b / dₖ, where, with θ = t d/dt,
//!
//! ```text
//! gₖ vₖ₊₁ = q θ(vₖ) + vₖ M - q (θ(dₖ)/dₖ) vₖ        and        dₖ₊₁ = dₖ t q / gₖ.
//! ```
//!
//! Here gₖ is the largest factor of q that divides the right side. It is usually most of q, whose
//! zeros are mostly those of the basis and not singularities of the integrals.
//!
//! The operator is the first dependence among the vₖ / dₖ. For a system of size n with S true
//! singularities, and an operator of order r and degree E, each prime takes O(r n²) products at
//! each of O(r S + E) points.

use diagwalk_lanes::{Grid, Lane};
use diagwalk_modular::dependence::{GridSize, Outcome, Search, Values, values_on};
use diagwalk_modular::engine::{self, Description, Task};
use diagwalk_poly::field::{Field, trim};
use diagwalk_poly::{Control, Poly, Proved, Result};
use diagwalk_recurrences::DifferentialOperator;

use super::size::MATRICES_HELD;
use super::system::System;
use crate::connection::Connection;

/// The system, with the integrand in lowest terms.
struct Derivation<'a> {
    system: &'a System,
    /// v₀.
    start: Vec<Poly>,
    /// -q θ(d₀)/d₀.
    diagonal: Poly,
}

/// A factor g of q, with the values on a grid of what a step that cancels it needs.
struct Cancellation {
    factor: Vec<u64>,
    /// 1/g.
    inverse: Vec<Lane>,
    /// The weight s = tq/g.
    weight: Vec<Lane>,
    weight_degree: usize,
    /// -q θ(s)/s.
    slope: Vec<Lane>,
}

/// The primitive operator of least order for the integrand, if the basis is independent.
pub(super) fn annihilator(
    system: &System,
    size: usize,
    control: &Control,
) -> Result<Proved<DifferentialOperator>> {
    let derivation = Derivation::new(system, size)?;
    let grid_size = GridSize::new(derivation.degree(1) + 2);
    let image = |field: &Field| {
        let words = MATRICES_HELD * size * size;
        grid_size.find(field, words, control, |grid| {
            derivation
                .relation(grid, control)
                .unwrap_or(Outcome::Unlucky)
        })
    };
    let excess = |rows: usize| derivation.excess_bits(rows - 1);
    let describe = |data: &mut Description| {
        data.count(size).polys(&system.numerators);
        data.poly(&system.denominator);
    };
    let task = Task::new("annihilator", "telescoper", &describe);
    let rows = engine::lift_projective(control, task, excess, image)?;
    Ok(rows.map(DifferentialOperator::new))
}

impl<'a> Derivation<'a> {
    fn new(system: &'a System, size: usize) -> Result<Self> {
        let q = &system.denominator;
        let integrand = &system.numerators[..size];
        let common = integrand.iter().fold(q.clone(), |gcd, poly| gcd.gcd(poly));
        let d = q.div_exact(&common)?;
        let start = integrand.iter().map(|poly| poly.div_exact(&common));
        Ok(Self {
            system,
            start: start.collect::<Result<_>>()?,
            diagonal: -&(&common * &d.derivative().shift_up(1)),
        })
    }

    /// A bound on the degree of vₖ, even if nothing is cancelled.
    fn degree(&self, k: usize) -> usize {
        let start = self.start.iter().map(Poly::degree).max().unwrap_or(0);
        start + k * self.system.degree()
    }

    /// The first dependence on one grid. `None` if the prime or a point is unlucky, or on
    /// cancellation.
    fn relation(&self, grid: &Grid, control: &Control) -> Option<Outcome> {
        let lanes = grid.lanes();
        let field = lanes.field();
        let size = self.start.len();
        let q = trim(&self.system.denominator.reduce(field)).to_vec();
        let scalars = grid.evaluate(&[&q, &self.diagonal.reduce(field)]);
        let [q_values, mut diagonal] = scalars.try_into().ok()?;
        let matrix = transposed_on(grid, &self.system.numerators[size..], size);

        let mut search = Search::new(grid);
        let mut vector = values_on(grid, &self.start);
        let mut step = Cancellation::new(grid, &q, vec![1])?;
        let mut weights = Vec::new();
        // The bound that the last vector has on its degree, if the gₖ do divide.
        let mut bound = self.degree(0);
        // For each k so far, a bound on the degree of vₖ times the weights since.
        let mut degrees = vec![bound];
        loop {
            control.poll().ok()?;
            let mut rows = grid.interpolate(&vector);
            if rows.iter().any(|row| row.len() > bound + 1) {
                return None;
            }
            let Some(last) = search.push(vector) else {
                break;
            };
            bound = rows.iter().map(Vec::len).fold(1, usize::max) - 1 + self.system.degree();
            if bound >= grid.size() {
                return Some(Outcome::TooSmall);
            }
            for row in &mut rows {
                apply_theta(field, row);
            }
            vector = grid.evaluate(&rows);
            for coordinate in &mut vector {
                lanes.mul_each(coordinate, &q_values);
            }
            matrix.add_image(&mut vector, last, &diagonal);

            let factor = likely_common_factor(grid, &vector, &q);
            if factor != step.factor {
                step = Cancellation::new(grid, &q, factor)?;
            }
            for coordinate in &mut vector {
                lanes.mul_each(coordinate, &step.inverse);
            }
            // Within this degree, g times the new vector is the old one as a polynomial too.
            bound -= step.factor.len() - 1;
            lanes.add_each(&mut diagonal, &step.slope);
            weights.push(step.weight.clone());
            for degree in &mut degrees {
                *degree += step.weight_degree;
            }
            degrees.push(bound);
        }
        // The matrix makes room for the linear algebra.
        drop(matrix);
        weights.push(step.weight);
        Some(search.relation_by_steps(&weights, |k| degrees[k]))
    }

    /// The bits, beyond those of an operator of this order, of the coefficients of
    /// Σ Lₖ (tq)^(r-k) vₖ, for the vₖ in which nothing is cancelled.
    ///
    /// The sum of the absolute coefficients of a product is at most the product of those sums, and
    /// θ multiplies that sum by at most the degree.
    fn excess_bits(&self, order: usize) -> f64 {
        let degree = self.system.degree();
        let start_bits = self.start.iter().map(Poly::log2_norm).fold(0.0, f64::max);
        let terms = self.degree(order) + self.start.len() + order * (degree + 1) + 1;
        let norm_bits = self.system.norm_bits().max(self.diagonal.log2_norm());
        let step_bits = norm_bits + (terms as f64).log2();
        let operator_terms = ((order + 1) as f64).log2() + f64::from(engine::CHECK_TWO_ADICITY);
        operator_terms + start_bits + order as f64 * step_bits
    }
}

impl Cancellation {
    /// `None` if q is 0, or the factor vanishes at a point.
    fn new(grid: &Grid, q: &[u64], factor: Vec<u64>) -> Option<Self> {
        let lanes = grid.lanes();
        let field = lanes.field();
        let (rest, _) = field.div_rem(q, &factor)?;
        let weight = [&[0], trim(&rest)].concat();
        // q θ(s)/s is g times the derivative of s.
        let polys = [&factor, &weight, &field.derivative(&weight)];
        let [mut inverse, weight_values, mut slope] = grid.evaluate(&polys).try_into().ok()?;
        lanes.mul_each(&mut slope, &inverse);
        lanes.scale(&mut slope, &Lane::splat(field.neg(1)));
        lanes.invert_all(&mut inverse)?;
        (!q.is_empty()).then_some(Self {
            factor,
            inverse,
            weight: weight_values,
            weight_degree: weight.len() - 1,
            slope,
        })
    }
}

/// The gcd of q and one combination of the coordinates, which is nearly always that of them all.
fn likely_common_factor(grid: &Grid, vector: &Values, q: &[u64]) -> Vec<u64> {
    let lanes = grid.lanes();
    let mut sample = lanes.field().samples();
    let mut mixture = vec![Lane::ZERO; grid.points().len()];
    for coordinate in vector {
        lanes.add_scaled(&mut mixture, coordinate, &Lane::splat(sample()));
    }
    lanes.field().gcd(&grid.interpolate(&[mixture])[0], q)
}

/// Applies t d/dt.
fn apply_theta(field: &Field, poly: &mut [u64]) {
    for (power, coefficient) in poly.iter_mut().enumerate() {
        *coefficient = field.mul(*coefficient, field.word(power));
    }
}

/// The transpose of M on a grid, from its entries by rows.
fn transposed_on(grid: &Grid, polys: &[Poly], size: usize) -> Connection {
    let mut entries = vec![Lane::ZERO; grid.points().len() * size * size];
    for (i, row) in polys.chunks(size).enumerate() {
        let values = values_on(grid, row);
        for (group, matrix) in entries.chunks_exact_mut(size * size).enumerate() {
            for (j, entry) in values.iter().enumerate() {
                matrix[j * size + i] = entry[group];
            }
        }
    }
    Connection::from_entries(grid.lanes(), size, entries)
}
