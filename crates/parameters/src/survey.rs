//! What a few lines tell about an answer: its degrees, its homogeneity and its best pivot.
//!
//! For k parameters that is usually 3k + 1 lines, or one line if k is 1. So the size of the
//! answer is known long before it is.

use diagwalk_poly::Result;

use crate::degrees::{Degrees, check_degree};
use crate::grid::Point;
use crate::homogeneity::{Gradients, Homogeneity};
use crate::line::{Line, Profile};
use crate::question::unlucky;
use crate::sampler::Sampler;

/// The plan of an interpolation.
pub(crate) struct Survey {
    /// The highest degree of an entry in each parameter.
    pub(crate) degrees: Vec<usize>,
    pub(crate) homogeneity: Homogeneity,
    /// The exponents to look for, which are 0 for a parameter that keeps its value.
    pub(crate) bounds: Degrees,
    /// The entry that the others are divided by. It has the least degrees.
    pub(crate) pivot: usize,
    /// The same bounds for the pivot alone.
    pub(crate) pivot_bounds: Degrees,
}

/// The lines through one point on which one parameter varies.
struct Star {
    /// For each line, the profile of each entry.
    profiles: Vec<Vec<Option<Profile>>>,
    /// For each line, the sum of the degrees that [`Line::trace`] takes.
    lengths: Vec<usize>,
    gradients: Gradients,
}

impl Star {
    fn new(sampler: &mut Sampler, centre: &Point, pivot: usize, lengths: &[usize]) -> Result<Self> {
        let field = sampler.field;
        let mut star = Self {
            profiles: Vec::new(),
            lengths: Vec::new(),
            gradients: vec![Vec::new(); sampler.width()],
        };
        for (axis, value) in sampler.coordinates(centre)?.into_iter().enumerate() {
            let trace = Line::along(axis, centre.clone()).trace(sampler, pivot, lengths[axis])?;
            let profiles = trace.profiles(sampler)?;
            for (gradient, profile) in star.gradients.iter_mut().zip(&profiles) {
                gradient.push(profile.map_or(0, |own| field.mul(value, own.slope)));
            }
            star.profiles.push(profiles);
            star.lengths.push(trace.degrees());
        }
        Ok(star)
    }

    /// Compares the gradients with those at other points, until one shows nothing new.
    fn homogeneity(&mut self, sampler: &mut Sampler, pivot: usize) -> Result<Homogeneity> {
        let gradients = std::mem::take(&mut self.gradients);
        let degrees = self.highest_degrees();
        if degrees.len() == 1 {
            return Ok(Homogeneity::none(sampler.field, gradients));
        }
        let mut order: Vec<usize> = (0..degrees.len()).collect();
        order.sort_by_key(|&axis| degrees[axis]);
        let mut homogeneity = Homogeneity::new(sampler.field, gradients);
        for number in 1.. {
            let centre = sampler.oracle.grid.scattered(number);
            let other = Self::new(sampler, &centre, pivot, &self.lengths)?;
            let is_new = homogeneity.restrict(&other.gradients, &order)?;
            if !is_new || order.iter().all(|&axis| homogeneity.varies(axis)) {
                break;
            }
        }
        Ok(homogeneity)
    }

    /// The degree of an entry in each parameter, unless the entry is 0.
    fn degrees_of(&self, entry: usize) -> Option<Vec<usize>> {
        let degree = |line: &Vec<Option<Profile>>| Some(line[entry]?.degree);
        self.profiles.iter().map(degree).collect()
    }

    fn highest_degrees(&self) -> Vec<usize> {
        let highest = |line: &Vec<Option<Profile>>| {
            let degrees = line.iter().flatten().map(|profile| profile.degree);
            degrees.max().unwrap_or(0)
        };
        self.profiles.iter().map(highest).collect()
    }
}

impl Survey {
    pub(crate) fn new(sampler: &mut Sampler) -> Result<Self> {
        let grid = sampler.oracle.grid;
        let origin = grid.origin();
        let entries = &sampler.reading(&origin).entries;
        let first = entries.iter().position(|&entry| entry != 0);
        let first = first.ok_or_else(unlucky)?;
        let mut star = Star::new(sampler, &origin, first, &origin)?;
        let degrees = star.highest_degrees();
        let homogeneity = star.homogeneity(sampler, first)?;
        let varying = |mut numbers: Vec<usize>| {
            for (axis, number) in numbers.iter_mut().enumerate() {
                *number *= usize::from(homogeneity.varies(axis));
            }
            numbers
        };
        let candidates = (0..sampler.width())
            .filter_map(|entry| Some((entry, varying(star.degrees_of(entry)?))));
        let (pivot, pivot_degrees) = candidates
            .min_by_key(|(_, degrees)| degrees.iter().sum::<usize>())
            .ok_or_else(unlucky)?;
        let mut bounds = Degrees::of_box(varying(degrees.clone()));
        if bounds.each.iter().filter(|&&degree| degree > 0).count() > 1 {
            let slanted = Line {
                start: origin,
                step: varying(grid.scattered(0)),
            };
            bounds.total = slanted.trace(sampler, pivot, 0)?.degree;
        }
        check_degree(sampler.oracle.question.what, bounds.total as f64)?;
        Ok(Self {
            degrees,
            homogeneity,
            bounds,
            pivot,
            pivot_bounds: Degrees::of_box(pivot_degrees),
        })
    }
}
