//! Interpolation in several variables, on no more points than the monomials call for.
//!
//! The difference Δ^α f of a polynomial is not 0 exactly when x^α divides one of its monomials. The
//! α with that property form a staircase, and the values of f at the same points of the grid
//! determine it (Dyn and Floater, "Multivariate polynomial interpolation on lower sets"). The
//! staircase is explored from the origin, and ends where a difference vanishes.
//!
//! The usual sparse methods take powers of one point, whose size would be too large over Q. For T
//! points and a total degree d, the cost here is O(T d) operations for each polynomial.

use std::collections::HashMap;

use diagwalk_poly::Result;
use diagwalk_poly::field::Field;

use crate::degrees::Degrees;
use crate::grid::Point;
use crate::newton;

/// The points that determine a polynomial.
pub(crate) struct Staircase {
    /// By increasing sum of coordinates. With each point, all the points below it are here.
    pub(crate) points: Vec<Point>,
    /// The value of the polynomial at each.
    pub(crate) values: Vec<u64>,
    /// For each axis, the positions of the points on each line in its direction.
    fibres: Vec<Vec<Vec<usize>>>,
    inverse_factorials: Vec<u64>,
}

/// For each point α so far, the value there and then one difference for each axis. The difference
/// for axis i is that of the orders α₁, …, αᵢ, at the point (0, …, 0, αᵢ₊₁, …, α_k).
type Differences = HashMap<Point, Vec<u64>>;

impl Staircase {
    /// That of the polynomial which `evaluate` gives at each list of points, within the bounds.
    pub(crate) fn explore(
        field: &Field,
        bounds: &Degrees,
        mut evaluate: impl FnMut(&[Point]) -> Result<Vec<u64>>,
    ) -> Result<Self> {
        let inverse_factorials = newton::inverse_factorials(field, bounds.total + 1);
        let mut table = Differences::new();
        let mut points = Vec::new();
        let mut values = Vec::new();
        let mut layer = vec![vec![0; bounds.each.len()]];
        for _ in 0..=bounds.total {
            let layer_values = evaluate(&layer)?;
            let start = points.len();
            for (point, value) in layer.into_iter().zip(layer_values) {
                let differences = differences(field, &table, &inverse_factorials, &point, value);
                if differences.last() != Some(&0) {
                    table.insert(point.clone(), differences);
                    points.push(point);
                    values.push(value);
                }
            }
            layer = next_layer(&points[start..], &table, bounds);
        }
        Ok(Self {
            fibres: fibres(&points, bounds.each.len()),
            points,
            values,
            inverse_factorials,
        })
    }

    /// Replaces the values of a polynomial at the points by its coefficients at the same exponents.
    /// The variables have the values `start` at the origin.
    pub(crate) fn interpolate(&self, field: &Field, start: &[u64], values: &mut [u64]) {
        self.on_each_fibre(values, |_, fibre| newton::to_differences(field, fibre));
        self.on_each_fibre(values, |axis, fibre| {
            newton::to_coefficients(field, start[axis], &self.inverse_factorials, fibre);
        });
    }

    fn on_each_fibre(&self, values: &mut [u64], change: impl Fn(usize, &mut [u64])) {
        let mut gathered = Vec::new();
        for (axis, fibres) in self.fibres.iter().enumerate() {
            for fibre in fibres {
                gathered.clear();
                gathered.extend(fibre.iter().map(|&position| values[position]));
                change(axis, &mut gathered);
                for (&position, &value) in fibre.iter().zip(&gathered) {
                    values[position] = value;
                }
            }
        }
    }
}

/// The entry of the table for a new point, from f(m) = Σ C(m, j) Δʲf(0) along each axis.
fn differences(
    field: &Field,
    table: &Differences,
    inverse_factorials: &[u64],
    point: &Point,
    value: u64,
) -> Vec<u64> {
    let mut differences = vec![value];
    let mut below = point.clone();
    for (axis, &order) in point.iter().enumerate() {
        let mut difference = differences[axis];
        let mut falling = 1;
        for (j, &inverse) in inverse_factorials[..order].iter().enumerate() {
            below[axis] = j;
            let binomial = field.mul(falling, inverse);
            difference = field.sub(difference, field.mul(binomial, table[&below][axis + 1]));
            falling = field.mul(falling, field.word(order - j));
        }
        below[axis] = order;
        differences.push(difference);
    }
    differences
}

/// The points just above the layer that have all their lower neighbours in the table.
fn next_layer(layer: &[Point], table: &Differences, bounds: &Degrees) -> Vec<Point> {
    let is_supported = |point: &Point| {
        (0..point.len())
            .filter(|&axis| point[axis] > 0)
            .all(|axis| {
                let mut below = point.clone();
                below[axis] -= 1;
                table.contains_key(&below)
            })
    };
    let mut next = Vec::new();
    for point in layer {
        // Each point is reached once: by a step along the last axis on which it is not at 0.
        let last = point.iter().rposition(|&j| j > 0).unwrap_or(0);
        for axis in (last..point.len()).filter(|&axis| point[axis] < bounds.each[axis]) {
            let mut above = point.clone();
            above[axis] += 1;
            if is_supported(&above) {
                next.push(above);
            }
        }
    }
    next
}

/// The lines of two points or more in the direction of each axis.
fn fibres(points: &[Point], axes: usize) -> Vec<Vec<Vec<usize>>> {
    let along = |axis: usize| {
        let mut lines: HashMap<Point, Vec<usize>> = HashMap::new();
        for (position, point) in points.iter().enumerate() {
            let mut foot = point.clone();
            foot[axis] = 0;
            lines.entry(foot).or_default().push(position);
        }
        lines.into_values().filter(|line| line.len() > 1).collect()
    };
    (0..axes).map(along).collect()
}
