//! The answer modulo one prime, as polynomials in the parameters that vary.
//!
//! The answer at a point is known only up to a scalar. So the pivot is interpolated first: its
//! value at a point, over that at the origin, is a product of ratios along one line for each axis.
//! The pivot then gives the scalar everywhere, and the other entries are interpolated as
//! polynomials. Most often the pivot is a constant, and takes no line.

use std::collections::HashMap;

use diagwalk_poly::Result;
use diagwalk_poly::field::Field;
use rayon::prelude::*;

use crate::grid::Point;
use crate::line::Line;
use crate::question::unlucky;
use crate::sampler::Sampler;
use crate::staircase::Staircase;
use crate::survey::Survey;

/// The polynomials, with the other parameters at their values at the origin.
pub(crate) struct Slice {
    /// The exponents that can occur.
    pub(crate) monomials: Vec<Point>,
    /// For each entry, the position of each of its monomials in that list, and its coefficient.
    pub(crate) entries: Vec<Vec<(usize, u64)>>,
}

pub(crate) fn interpolate(sampler: &mut Sampler, survey: &Survey) -> Result<Slice> {
    let field = sampler.field;
    let start = sampler.coordinates(&sampler.oracle.grid.origin())?;
    let pivot = Pivot::interpolate(sampler, survey, &start)?;
    let staircase = Staircase::explore(field, &survey.bounds, |points| {
        let mut mixtures = sampler.ratios(survey.pivot, points)?;
        pivot.multiply(field, points, &mut mixtures);
        Ok(mixtures)
    })?;
    let points = &staircase.points;
    let mut scales = sampler.inverses(survey.pivot, points)?;
    pivot.multiply(field, points, &mut scales);
    let readings: Vec<_> = points.iter().map(|point| sampler.reading(point)).collect();
    let terms = |entry: usize| {
        sampler.control.poll()?;
        let mut values = Vec::new();
        for (reading, &scale) in readings.iter().zip(&scales) {
            values.push(field.mul(reading.entries[entry], scale));
        }
        staircase.interpolate(field, &start, &mut values);
        let placed = values.into_iter().enumerate();
        Ok(placed.filter(|&(_, value)| value != 0).collect())
    };
    let entries = (0..sampler.width()).into_par_iter().map(terms);
    Ok(Slice {
        entries: entries.collect::<Result<_>>()?,
        monomials: staircase.points,
    })
}

/// The value of a monomial.
pub(crate) fn monomial(field: &Field, exponents: &[usize], values: &[u64]) -> u64 {
    let mut product = 1;
    for (&exponent, &value) in exponents.iter().zip(values) {
        product = field.mul(product, field.pow(value, exponent as u64));
    }
    product
}

/// The pivot as a polynomial, with the value 1 at the origin.
struct Pivot<'a> {
    terms: Vec<(Point, u64)>,
    /// The values of the parameters at the origin.
    start: &'a [u64],
}

impl<'a> Pivot<'a> {
    fn interpolate(sampler: &mut Sampler, survey: &Survey, start: &'a [u64]) -> Result<Self> {
        let field = sampler.field;
        let mut lines = Lines {
            survey,
            known: HashMap::new(),
        };
        let staircase = Staircase::explore(field, &survey.pivot_bounds, |points| {
            points
                .iter()
                .map(|point| lines.value(sampler, point))
                .collect()
        })?;
        let mut coefficients = staircase.values.clone();
        staircase.interpolate(field, start, &mut coefficients);
        let terms = staircase.points.into_iter().zip(coefficients);
        Ok(Self {
            terms: terms.filter(|&(_, coefficient)| coefficient != 0).collect(),
            start,
        })
    }

    /// Multiplies each number by the pivot at its point.
    fn multiply(&self, field: &Field, points: &[Point], numbers: &mut [u64]) {
        let scale = |(number, point): (&mut u64, &Point)| {
            let shifted = |(&start, &j): (&u64, &usize)| field.add(start, field.word(j));
            let values: Vec<u64> = self.start.iter().zip(point).map(shifted).collect();
            let mut sum = 0;
            for (exponents, coefficient) in &self.terms {
                let term = field.mul(*coefficient, monomial(field, exponents, &values));
                sum = field.add(sum, term);
            }
            *number = field.mul(*number, sum);
        };
        numbers.par_iter_mut().zip(points).for_each(scale);
    }
}

/// The pivot along the lines that have been traced, by their axis and their start.
struct Lines<'a> {
    survey: &'a Survey,
    known: HashMap<(usize, Point), Vec<u64>>,
}

impl Lines<'_> {
    /// The pivot at a point, which is reached from the origin along one axis after another.
    fn value(&mut self, sampler: &mut Sampler, point: &Point) -> Result<u64> {
        let field = sampler.field;
        let mut value = 1;
        let mut reached = vec![0; point.len()];
        for (axis, &steps) in point.iter().enumerate().filter(|&(_, &steps)| steps > 0) {
            let key = (axis, reached.clone());
            if !self.known.contains_key(&key) {
                let denominator = self.trace(sampler, axis, reached.clone())?;
                self.known.insert(key.clone(), denominator);
            }
            value = field.mul(value, field.evaluate(&self.known[&key], field.word(steps)));
            reached[axis] = steps;
        }
        Ok(value)
    }

    fn trace(&self, sampler: &mut Sampler, axis: usize, start: Point) -> Result<Vec<u64>> {
        let survey = self.survey;
        let degree = survey.pivot_bounds.each[axis];
        let degrees = degree + survey.degrees[axis];
        let trace = Line::along(axis, start).trace(sampler, survey.pivot, degrees)?;
        if trace.denominator.len() != degree + 1 {
            return Err(unlucky());
        }
        Ok(trace.denominator)
    }
}
