//! The first dependence among vectors of integer polynomials.
//!
//! It is one search on a grid for each prime, and a lift up to a scalar. The paper does not have
//! it. A relation with coefficients of b bits takes about b/40 primes, and more to certify.

use diagwalk_lanes::Grid;
use diagwalk_poly::field::Field;
use diagwalk_poly::{Control, Poly, Proved, Result};

use super::grid_size::GridSize;
use super::search::{Outcome, Search};
use super::solve::Values;
use crate::engine::{self, Description, Rows, Task};

/// The primitive relation Σ Lₖ vₖ / `weight`ᵏ = 0 of least order. There are more vectors than
/// each has coordinates, and the weight is not 0.
///
/// For order r and degree d, among vectors of m coordinates, each prime takes O(m r² N + N²)
/// products. Here N is the larger of d and the degree of the weighted vectors.
///
/// # Errors
/// If the computation is over a limit, or is cancelled.
///
/// ```
/// use diagwalk_modular::dependence::first_dependence;
/// use diagwalk_poly::{Control, Poly};
///
/// let poly = |coefficients: &[i64]| Poly::new(coefficients.iter().map(|&c| c.into()).collect());
///
/// // f = 1/(1 - x) and its derivative are (1) and (1)/(1 - x), times f. So f + (x - 1) f' = 0.
/// let vectors = [vec![Poly::one()], vec![Poly::one()]];
/// let relation = first_dependence(&vectors, &poly(&[1, -1]), &Control::new())?;
/// assert_eq!(relation.into_value(), [poly(&[1]), poly(&[-1, 1])]);
/// # Ok::<(), diagwalk_poly::Error>(())
/// ```
pub fn first_dependence(
    vectors: &[Vec<Poly>],
    weight: &Poly,
    control: &Control,
) -> Result<Proved<Vec<Poly>>> {
    let size = GridSize::new(weighted_degree(vectors, weight).max(weight.degree()) + 1);
    let attempt = |grid: &Grid| search_on(grid, vectors, weight);
    let image = |field: &Field| size.find(field, vectors.len().pow(2), control, attempt);
    // The coefficients of Σ Lₖ weight^(r-k) vₖ have at most this many bits more than the Lₖ.
    let excess = |rows: usize| {
        weighted_bound(&vectors[..rows], weight, Poly::log2_norm) + (rows as f64).log2()
    };
    let describe = |data: &mut Description| {
        data.list(vectors, |data, vector| data.polys(vector));
        data.poly(weight);
    };
    let task = Task::new("dependence", "linear dependence", &describe);
    engine::lift_projective(control, task, excess, image)
}

/// The first relation modulo the grid's prime.
fn search_on(grid: &Grid, vectors: &[Vec<Poly>], weight: &Poly) -> Outcome {
    let mut search = Search::new(grid);
    for (order, vector) in vectors.iter().enumerate() {
        if search.push(values_on(grid, vector)).is_none() {
            let degree = weighted_degree(&vectors[..=order], weight);
            let weight = values_on(grid, std::slice::from_ref(weight)).remove(0);
            return search.relation(weight, |_| degree);
        }
    }
    Outcome::Unlucky
}

/// The values on the grid of polynomials over the integers.
pub fn values_on(grid: &Grid, polys: &[Poly]) -> Values {
    let field = grid.lanes().field();
    let reduced: Rows = polys.iter().map(|poly| poly.reduce(field)).collect();
    grid.evaluate(&reduced)
}

/// A bound on the degree of each weight^(r-k) vₖ, where v_r is the last vector.
fn weighted_degree(vectors: &[Vec<Poly>], weight: &Poly) -> usize {
    weighted_bound(vectors, weight, |poly| poly.degree() as f64) as usize
}

/// The same for any measure by which a product is at most the sum of its factors.
fn weighted_bound(vectors: &[Vec<Poly>], weight: &Poly, measure: impl Fn(&Poly) -> f64) -> f64 {
    let weight_measure = measure(weight);
    let mut bound: f64 = 0.0;
    for (power, vector) in vectors.iter().rev().enumerate() {
        for poly in vector {
            bound = bound.max(measure(poly) + power as f64 * weight_measure);
        }
    }
    bound
}
