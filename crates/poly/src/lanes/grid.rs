//! Evaluation and interpolation on a coset of the roots of unity.

use super::transform::Transform;
use super::{Lane, Lanes, WIDTH};
use crate::modular::Multiplier;

/// The points g·ω^i, for a power-of-two order of ω. Values come as lanes of eight points.
pub struct Grid {
    transform: Transform,
    points: Vec<Lane>,
    scale: Vec<Multiplier>,
    unscale: Vec<Multiplier>,
    indices: Vec<Multiplier>,
}

impl Grid {
    /// `size` is a power of two, at least 8. `None` if the field has no such roots of unity.
    pub fn new(lanes: &Lanes, offset: u64, size: usize) -> Option<Self> {
        let (field, transform) = (lanes.field(), Transform::new(lanes, size)?);
        let points: Vec<u64> = transform.points().map(|point| field.mul(point, offset)).collect();
        let normalized = |value: u64| field.mul(value, transform.normalizer);
        Some(Self {
            points: Lane::pack(&points, 0),
            scale: lanes.multipliers(field.powers(offset, size)),
            unscale: lanes.multipliers(field.powers(field.inv(offset)?, size).into_iter().map(normalized)),
            indices: lanes.multipliers((0..size as u64).map(normalized)),
            transform,
        })
    }

    pub fn lanes(&self) -> &Lanes {
        &self.transform.lanes
    }

    pub fn size(&self) -> usize {
        self.scale.len()
    }

    pub fn points(&self) -> &[Lane] {
        &self.points
    }

    /// Applies `change` to the sequences, eight at a time and side by side.
    fn batches(&self, rows: &[impl AsRef<[u64]>], change: impl Fn(&mut [Lane])) -> Vec<Vec<Lane>> {
        let mut results = Vec::with_capacity(rows.len());
        for rows in rows.chunks(WIDTH) {
            let mut data = Lane::interleave(rows, self.size());
            change(&mut data);
            for position in 0..rows.len() {
                let gather = |group: &[Lane; WIDTH]| Lane(std::array::from_fn(|i| group[i].0[position]));
                results.push(data.as_chunks().0.iter().map(gather).collect());
            }
        }
        results
    }

    /// The values of polynomials that have at most `size` coefficients.
    pub fn evaluate(&self, polys: &[impl AsRef<[u64]>]) -> Vec<Vec<Lane>> {
        self.batches(polys, |data| {
            self.lanes().scale_each(data, &self.scale);
            self.transform.forward(data);
        })
    }

    /// The coefficients, without trailing zeros, of the polynomials with these values.
    pub fn interpolate(&self, values: &[Vec<Lane>]) -> Vec<Vec<u64>> {
        let rows: Vec<&[u64]> = values.iter().map(|row| Lane::words(row)).collect();
        let coefficients = self.batches(&rows, |data| {
            self.transform.backward(data);
            self.lanes().scale_each(data, &self.unscale);
        });
        coefficients.iter().map(|row| crate::modular::trim(Lane::words(row)).to_vec()).collect()
    }

    /// The values of x·p'(x), from those of polynomials p with at most `size` coefficients.
    pub fn euler_derivatives(&self, values: &[Vec<Lane>]) -> Vec<Vec<Lane>> {
        let rows: Vec<&[u64]> = values.iter().map(|row| Lane::words(row)).collect();
        self.batches(&rows, |data| {
            self.transform.backward(data);
            self.lanes().scale_each(data, &self.indices);
            self.transform.forward(data);
        })
    }
}
