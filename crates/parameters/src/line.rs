//! The answer along one line of the grid.
//!
//! The quotient of the mixture by one entry, the pivot, is a rational function on the line. Its
//! denominator is the pivot itself, since the entries have no common factor. So it gives the scalar
//! at each point. The degrees are not known, so points are added until Euclid's algorithm has a
//! quotient that is too large for chance (Khodadad and Monagan, "Fast rational function
//! reconstruction"). That takes n points and O(n²) operations, where n is the sum of the degrees.

use diagwalk_poly::field::{Field, trim};
use diagwalk_poly::{Control, Result};
use rayon::prelude::*;

use crate::degrees::check_degree;
use crate::grid::Point;
use crate::newton;
use crate::question::unlucky;
use crate::sampler::Sampler;

/// The fewest points that can show a polynomial: one for a constant, and one to confirm it.
const FIRST_POINTS: usize = 2;
/// The number of points grows by its part of this size.
const GROWTH_DIVISOR: usize = 8;

/// The points `start + s * step`, for s = 0, 1, 2, ….
pub(crate) struct Line {
    pub(crate) start: Point,
    pub(crate) step: Point,
}

/// The pivot along a line.
pub(crate) struct Trace {
    /// The first points of the line, which determine every entry on it.
    points: Vec<Point>,
    pivot: usize,
    /// The pivot as a polynomial in s, with the value 1 at 0.
    pub(crate) denominator: Vec<u64>,
    /// The highest degree of an entry.
    pub(crate) degree: usize,
}

/// One entry along a line. An entry that is 0 has none.
#[derive(Clone, Copy)]
pub(crate) struct Profile {
    pub(crate) degree: usize,
    /// Its logarithmic derivative at the start.
    pub(crate) slope: u64,
}

impl Line {
    /// The line on which only one parameter varies.
    pub(crate) fn along(axis: usize, start: Point) -> Self {
        let mut step = vec![0; start.len()];
        step[axis] = 1;
        Self { start, step }
    }

    fn points(&self, count: usize) -> Vec<Point> {
        let point = |s: usize| {
            let coordinates = self.start.iter().zip(&self.step);
            coordinates.map(|(start, step)| start + s * step).collect()
        };
        (0..count).map(point).collect()
    }

    /// Follows the line until the pivot is known. `degrees` is what the degree of the pivot and the
    /// highest one are expected to add up to, or 0.
    pub(crate) fn trace(
        &self,
        sampler: &mut Sampler,
        pivot: usize,
        degrees: usize,
    ) -> Result<Trace> {
        let field = sampler.field;
        let mut count = degrees + FIRST_POINTS;
        loop {
            let ratios = sampler.ratios(pivot, &self.points(count))?;
            if let Some(fraction) = reconstruct(field, ratios, sampler.control)? {
                let scale = field.inv(fraction.denominator[0]).ok_or_else(unlucky)?;
                let denominator = fraction.denominator.iter();
                return Ok(Trace {
                    points: self.points(fraction.numerator_degree + 1),
                    pivot,
                    denominator: denominator.map(|&c| field.mul(c, scale)).collect(),
                    degree: fraction.numerator_degree,
                });
            }
            check_degree(sampler.oracle.question.what, count as f64 / 2.0)?;
            count += FIRST_POINTS.max(count / GROWTH_DIVISOR);
        }
    }
}

impl Trace {
    /// The sum of the two degrees that [`Line::trace`] takes.
    pub(crate) fn degrees(&self) -> usize {
        self.degree + self.denominator.len() - 1
    }

    /// The profile of each entry.
    pub(crate) fn profiles(&self, sampler: &Sampler) -> Result<Vec<Option<Profile>>> {
        let field = sampler.field;
        let mut scales = sampler.inverses(self.pivot, &self.points)?;
        for (s, scale) in scales.iter_mut().enumerate() {
            *scale = field.mul(*scale, field.evaluate(&self.denominator, field.word(s)));
        }
        let readings: Vec<_> = self.points.iter().map(|own| sampler.reading(own)).collect();
        let weights = derivative_weights(field, self.points.len())?;
        let profile = |entry: usize| {
            sampler.control.poll()?;
            let mut values = Vec::new();
            for (reading, &scale) in readings.iter().zip(&scales) {
                values.push(field.mul(reading.entries[entry], scale));
            }
            newton::to_differences(field, &mut values);
            profile(field, trim(&values), &weights)
        };
        (0..sampler.width()).into_par_iter().map(profile).collect()
    }
}

/// The numbers 0, 1, -1/2, 1/3, …, since the derivative is log(1 + Δ).
fn derivative_weights(field: &Field, count: usize) -> Result<Vec<u64>> {
    let signed = |j: usize| match j % 2 {
        0 => field.neg(field.word(j)),
        _ => field.word(j),
    };
    let mut weights: Vec<u64> = (0..count).map(signed).collect();
    field.invert_all(&mut weights[1..]).ok_or_else(unlucky)?;
    Ok(weights)
}

fn profile(field: &Field, differences: &[u64], weights: &[u64]) -> Result<Option<Profile>> {
    let Some(&value) = differences.first() else {
        return Ok(None);
    };
    let mut derivative = 0;
    for (&difference, &weight) in differences.iter().zip(weights) {
        derivative = field.add(derivative, field.mul(difference, weight));
    }
    Ok(Some(Profile {
        degree: differences.len() - 1,
        slope: field.mul(derivative, field.inv(value).ok_or_else(unlucky)?),
    }))
}

/// What is needed of a rational function.
struct Fraction {
    numerator_degree: usize,
    denominator: Vec<u64>,
}

/// The rational function with these values at 0, 1, 2, …, if fewer of them determine it.
fn reconstruct(field: &Field, values: Vec<u64>, control: &Control) -> Result<Option<Fraction>> {
    let mut previous = vec![1];
    for node in 0..values.len() {
        previous = product(field, &previous, &[field.neg(field.word(node)), 1]);
    }
    // At the nodes, each remainder is the function times the cofactor that goes with it.
    let mut remainder = newton::interpolate(field, values);
    let mut previous_cofactor = Vec::new();
    let mut cofactor = vec![1];
    while !remainder.is_empty() {
        control.poll()?;
        if previous.len() > remainder.len() + 1 {
            return Ok(Some(Fraction {
                numerator_degree: remainder.len() - 1,
                denominator: cofactor,
            }));
        }
        let (quotient, next) = field.div_rem(&previous, &remainder).ok_or_else(unlucky)?;
        previous = std::mem::replace(&mut remainder, trim(&next).to_vec());
        let mut next_cofactor = product(field, trim(&quotient), &cofactor);
        for (i, coefficient) in next_cofactor.iter_mut().enumerate() {
            let earlier = previous_cofactor.get(i).copied().unwrap_or(0);
            *coefficient = field.sub(earlier, *coefficient);
        }
        previous_cofactor = std::mem::replace(&mut cofactor, next_cofactor);
    }
    Ok(None)
}

fn product(field: &Field, a: &[u64], b: &[u64]) -> Vec<u64> {
    field.mul_series(a, b, a.len() + b.len() - 1)
}
