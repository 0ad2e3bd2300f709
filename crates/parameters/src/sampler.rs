//! The answers at the points of a grid, each computed once.

use std::collections::HashMap;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use diagwalk_poly::field::Field;
use diagwalk_poly::{Control, Rational, Result};
use rayon::prelude::*;

use crate::grid::{Grid, Point};
use crate::question::{Question, Sample, Shape, unlucky};

/// The stage of a progress report.
const STAGE: &str = "values of the parameters";
/// Progress is reported, and memory is checked, after this many points for each thread.
const POINTS_PER_THREAD: usize = 16;
/// The cheaper way, in a refusal.
pub(crate) const CHEAPER: &str = "give values to some of the parameters";

/// One question on one grid, for all the primes.
pub(crate) struct Oracle<'a> {
    pub(crate) question: Question<'a>,
    pub(crate) grid: &'a Grid,
    /// For the work at one point, which reports nothing and stores nothing.
    pub(crate) inner: Control,
    exact: Mutex<HashMap<Point, Arc<Sample<Rational>>>>,
}

impl<'a> Oracle<'a> {
    pub(crate) fn new(question: Question<'a>, grid: &'a Grid, control: &Control) -> Self {
        Self {
            question,
            grid,
            inner: control.silent().unstored(),
            exact: Mutex::default(),
        }
    }

    /// The memory that is kept for each point from one prime to the next.
    pub(crate) fn kept_bytes(&self) -> f64 {
        let origin = self.kept().get(&self.grid.origin()).cloned();
        origin.map_or(0.0, |sample| sample.bytes())
    }

    fn kept(&self) -> MutexGuard<'_, HashMap<Point, Arc<Sample<Rational>>>> {
        self.exact.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// The answer at a point modulo a prime.
    pub(crate) fn sample(&self, point: &Point, field: &Field) -> Result<Sample<u64>> {
        self.inner.poll()?;
        let found = match self.question.modular {
            Some(modular) => modular(self.grid, point, field, &self.inner),
            None => self.exact(point).and_then(|exact| exact.reduce(field)),
        };
        found.map_err(|error| self.grid.values(point).explain(error))
    }

    fn exact(&self, point: &Point) -> Result<Arc<Sample<Rational>>> {
        if let Some(known) = self.kept().get(point) {
            return Ok(known.clone());
        }
        let found = (self.question.exact)(&self.grid.values(point), &self.inner)?;
        let sample = Arc::new(found.into_value());
        self.kept().insert(point.clone(), sample.clone());
        Ok(sample)
    }
}

/// The answer at one point modulo a prime, up to a scalar.
pub(crate) struct Reading {
    pub(crate) entries: Vec<u64>,
    /// A combination of the entries, with the same random weights at every point. It has the
    /// degrees and the monomials of all of them.
    pub(crate) mixture: u64,
}

/// The answers modulo one prime.
pub(crate) struct Sampler<'a> {
    pub(crate) oracle: &'a Oracle<'a>,
    pub(crate) field: &'a Field,
    pub(crate) control: &'a Control,
    /// That of the answer at the origin, which all others must have.
    pub(crate) shape: Shape,
    /// An estimate of the number of points, for progress reports.
    pub(crate) expected: usize,
    weights: Vec<u64>,
    readings: HashMap<Point, Reading>,
}

impl<'a> Sampler<'a> {
    /// Starts with the answer at the origin.
    pub(crate) fn new(oracle: &'a Oracle, field: &'a Field, control: &'a Control) -> Result<Self> {
        let origin = oracle.grid.origin();
        let first = oracle.sample(&origin, field)?;
        let weights = std::iter::repeat_with(field.samples());
        let mut sampler = Self {
            oracle,
            field,
            control,
            shape: first.shape.clone(),
            expected: 0,
            weights: weights.take(first.entries.len()).collect(),
            readings: HashMap::new(),
        };
        sampler.keep(origin, first)?;
        Ok(sampler)
    }

    /// The number of entries of an answer.
    pub(crate) fn width(&self) -> usize {
        self.weights.len()
    }

    /// The memory that one point takes.
    pub(crate) fn point_bytes(&self) -> f64 {
        (size_of::<u64>() * self.width()) as f64 + self.oracle.kept_bytes()
    }

    /// Computes the answers that are missing at these distinct points, on all threads.
    pub(crate) fn load(&mut self, points: &[Point]) -> Result<()> {
        let is_missing = |point: &&Point| !self.readings.contains_key(*point);
        let missing: Vec<&Point> = points.iter().filter(is_missing).collect();
        let last = self.readings.len() + missing.len();
        let what = self.oracle.question.what;
        let bytes = last as f64 * self.point_bytes();
        self.control.afford_memory(what, bytes, CHEAPER)?;
        for batch in missing.chunks(POINTS_PER_THREAD * rayon::current_num_threads()) {
            let done = self.readings.len();
            self.control.advance(STAGE, done, self.expected.max(last))?;
            let sample = |point: &&Point| self.oracle.sample(point, self.field);
            let samples: Vec<_> = batch.par_iter().map(sample).collect();
            for (&point, sample) in batch.iter().zip(samples) {
                self.keep(point.clone(), sample?)?;
            }
        }
        Ok(())
    }

    /// The answer at a point that has been loaded.
    pub(crate) fn reading(&self, point: &[usize]) -> &Reading {
        &self.readings[point]
    }

    /// The inverse of one entry at each of these points, which have been loaded.
    pub(crate) fn inverses(&self, entry: usize, points: &[Point]) -> Result<Vec<u64>> {
        let value = |point: &Point| self.reading(point).entries[entry];
        let mut values: Vec<u64> = points.iter().map(value).collect();
        self.field.invert_all(&mut values).ok_or_else(unlucky)?;
        Ok(values)
    }

    /// The mixture over one entry at each of these points, which does not depend on the scalar.
    pub(crate) fn ratios(&mut self, entry: usize, points: &[Point]) -> Result<Vec<u64>> {
        self.load(points)?;
        let mut ratios = self.inverses(entry, points)?;
        for (ratio, point) in ratios.iter_mut().zip(points) {
            *ratio = self.field.mul(*ratio, self.reading(point).mixture);
        }
        Ok(ratios)
    }

    /// The value of each parameter at a point.
    pub(crate) fn coordinates(&self, point: &[usize]) -> Result<Vec<u64>> {
        let values = self.oracle.grid.values(point);
        self.field.rationals(values.numbers())
    }

    fn keep(&mut self, point: Point, sample: Sample<u64>) -> Result<()> {
        if sample.shape != self.shape {
            return Err(unlucky());
        }
        let entries = sample.entries;
        let mut mixture = 0;
        for (&entry, &weight) in entries.iter().zip(&self.weights) {
            mixture = self.field.add(mixture, self.field.mul(entry, weight));
        }
        self.readings.insert(point, Reading { entries, mixture });
        Ok(())
    }
}
