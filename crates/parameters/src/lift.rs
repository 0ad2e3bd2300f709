//! From a question to its answer over Z, past unlucky values and unlucky primes.
//!
//! The first image shows the monomials. The engine then lifts their coefficients, from one image
//! for each prime. An image that does not fit is passed over. If the values are at fault, several
//! do not, and all starts again on another grid.

use std::collections::HashMap;
use std::sync::atomic::{AtomicUsize, Ordering};

use diagwalk_modular::engine::{Description, Rows, Task, lift_guess, standard_fields};
use diagwalk_poly::field::Field;
use diagwalk_poly::multivariate::{MultiPoly, Term};
use diagwalk_poly::{Control, Error, Integer, Poly, Proof, Proved, Result};

use crate::degrees::Degrees;
use crate::grid::{ATTEMPTS, Grid, Point};
use crate::image::{self, Slice};
use crate::question::{Question, Sample, Shape, is_unlucky, unlucky};
use crate::sampler::{Oracle, Sampler};
use crate::survey::Survey;
use crate::values::{Parameters, Values};
use crate::witnesses::{Support, Witnesses};

/// A smaller prime could make a difference vanish by chance.
const LEAST_PRIME: u64 = 1 << 40;
/// An attempt ends when more primes than this have given an image that does not fit.
const MAX_MISFITS: usize = 4;
/// The engine takes the coefficients in rows of this length.
const ROW_LENGTH: usize = 1024;

/// The polynomials with no common factor whose values are the answers, up to a scalar.
pub(crate) fn interpolate(
    parameters: &Parameters,
    question: Question,
    control: &Control,
) -> Result<Proved<Sample<MultiPoly>>> {
    on_a_lucky_grid(parameters, control, |grid| attempt(question, grid, control))
}

/// The exponents that an interpolation would look for.
pub(crate) fn survey(
    parameters: &Parameters,
    question: Question,
    control: &Control,
) -> Result<Degrees> {
    on_a_lucky_grid(parameters, control, |grid| {
        let oracle = Oracle::new(question, grid, control);
        let field = first_field(grid)?;
        Ok(Survey::new(&mut Sampler::new(&oracle, &field, control)?)?.bounds)
    })
}

/// What `read` gives at some lucky values, with a fault of the input in terms of the parameters. It
/// is shared among the diagwalk crates.
#[doc(hidden)]
pub fn at_some_values<T>(
    parameters: &Parameters,
    control: &Control,
    read: impl Fn(&Values, &Control) -> Result<T>,
) -> Result<T> {
    on_a_lucky_grid(parameters, control, |grid| {
        let values = grid.values(&grid.origin());
        read(&values, &control.unstored()).map_err(|error| values.explain(error))
    })
}

/// What `work` gives on the first grid where it succeeds. A fault of the input shows on every grid.
pub(crate) fn on_a_lucky_grid<T>(
    parameters: &Parameters,
    control: &Control,
    work: impl Fn(&Grid) -> Result<T>,
) -> Result<T> {
    if control.certify() {
        return Err(Error::Invalid(
            "--certify does not go with --parameters, whose answers rest on a check at random \
             values; it proves the answer for any values that you give them"
                .into(),
        ));
    }
    let mut first_fault = None;
    for attempt in 0..ATTEMPTS {
        match work(&Grid::new(parameters, attempt)) {
            Ok(found) => return Ok(found),
            Err(error @ Error::Limit(_)) => return Err(error),
            Err(error) if error.is_interruption() => return Err(error),
            Err(error) if is_unlucky(&error) => {}
            Err(error) => first_fault = first_fault.or(Some(error)),
        }
    }
    Err(first_fault.unwrap_or_else(unlucky))
}

/// Each attempt starts with another prime, in case that was the unlucky one.
fn first_field(grid: &Grid) -> Result<Field> {
    standard_fields().nth(grid.attempt()).ok_or_else(unlucky)
}

fn attempt(
    question: Question,
    grid: &Grid,
    control: &Control,
) -> Result<Proved<Sample<MultiPoly>>> {
    let oracle = Oracle::new(question, grid, control);
    let field = first_field(grid)?;
    let mut sampler = Sampler::new(&oracle, &field, control)?;
    let survey = Survey::new(&mut sampler)?;
    let bounds = &survey.bounds;
    bounds.afford(
        question.what,
        question.max_points,
        sampler.point_bytes(),
        control,
    )?;
    sampler.expected = bounds.count() as usize;
    let witnesses = Witnesses::draw(&oracle, &sampler.shape, &survey.degrees)?;
    let slice = image::interpolate(&mut sampler, &survey)?;
    let plan = Plan {
        oracle: &oracle,
        shape: sampler.shape.clone(),
        support: support(&slice, &survey)?,
        survey: &survey,
        witnesses,
    };
    let first = plan.coefficients(&sampler, &slice)?;
    drop((sampler, slice));
    let coefficients = plan.lift(&field, &first, control)?;
    plan.witnesses.confirm(&plan.support, &coefficients)?;
    let minimal = plan.witnesses.show_minimality();
    let answer = Sample {
        shape: plan.shape,
        entries: polynomials(survey.degrees.len(), plan.support, coefficients),
    };
    Ok(Proved::new(answer, Proof::Probabilistic).with_minimal(minimal))
}

/// The monomials of an image, with the exponents of all the parameters.
fn support(slice: &Slice, survey: &Survey) -> Result<Support> {
    let mut support = Vec::new();
    for (entry, terms) in slice.entries.iter().enumerate() {
        let complete = |&(position, _): &(usize, u64)| {
            let known = &slice.monomials[position];
            survey.homogeneity.complete(entry, known, &survey.degrees)
        };
        support.push(terms.iter().map(complete).collect::<Result<_>>()?);
    }
    Ok(support)
}

fn polynomials(variables: usize, support: Support, coefficients: Vec<Integer>) -> Vec<MultiPoly> {
    let mut coefficients = coefficients.into_iter();
    let term = |(exponents, coefficient)| Term {
        exponents,
        coefficient,
    };
    let polynomial = |monomials: Vec<Point>| {
        MultiPoly::from_terms(
            variables,
            monomials.into_iter().zip(&mut coefficients).map(term),
        )
    };
    support.into_iter().map(polynomial).collect()
}

/// All that the first image has settled.
struct Plan<'a> {
    oracle: &'a Oracle<'a>,
    survey: &'a Survey,
    shape: Shape,
    support: Support,
    witnesses: Witnesses<'a>,
}

impl Plan<'_> {
    /// The coefficients over Z, given those modulo the first prime.
    fn lift(&self, first_field: &Field, first: &[u64], control: &Control) -> Result<Vec<Integer>> {
        let misfits = AtomicUsize::new(0);
        let image = |field: &Field| {
            if field == first_field {
                return Ok(rows(first));
            }
            if field.modulus() < LEAST_PRIME {
                return Ok(None);
            }
            match self.image(field) {
                Ok(coefficients) => Ok(rows(&coefficients)),
                Err(Error::DenominatorVanishes(_)) => Ok(None),
                Err(error) if !is_unlucky(&error) => Err(error),
                Err(_) if misfits.fetch_add(1, Ordering::Relaxed) < MAX_MISFITS => Ok(None),
                Err(error) => Err(error),
            }
        };
        // The question is a closure, so the first image stands for it.
        let describe = |data: &mut Description| {
            data.word(first_field.modulus()).words(first);
            data.list(&self.support, |data, monomials| {
                data.list(&monomials.concat(), |data, &exponent| data.count(exponent))
            });
        };
        // The answer at one point tells it from a question that is congruent modulo that prime.
        let describe_origin = |field: &Field, data: &mut Description| {
            match self.oracle.sample(&self.oracle.grid.origin(), field) {
                Ok(sample) => data.words(&sample.entries),
                Err(error) if error.is_interruption() => return Err(error),
                // The image meets the same error, and judges it.
                Err(_) => data.words(&[]),
            };
            Ok(())
        };
        let task = Task::new("parameters", self.oracle.question.what, &describe)
            .with_data_modulo(&describe_origin);
        let lifted = lift_guess(control, task, f64::INFINITY, image)?.ok_or_else(unlucky)?;
        let coefficients = lifted.iter().flat_map(Poly::coefficients);
        let coefficients: Vec<Integer> = coefficients.cloned().collect();
        if coefficients.len() != first.len() {
            return Err(unlucky());
        }
        Ok(coefficients)
    }

    fn image(&self, field: &Field) -> Result<Vec<u64>> {
        let mut sampler = Sampler::new(self.oracle, field, &self.oracle.inner)?;
        if sampler.shape != self.shape {
            return Err(unlucky());
        }
        // A single line would otherwise be loaded one point at a time, on one thread.
        sampler.load(&self.axes())?;
        let slice = image::interpolate(&mut sampler, self.survey)?;
        self.coefficients(&sampler, &slice)
    }

    /// The points of the staircase that lie on an axis, without the origin.
    fn axes(&self) -> Vec<Point> {
        let mut points = Vec::new();
        for (axis, &degree) in self.survey.bounds.each.iter().enumerate() {
            for steps in 1..=degree {
                let mut point = self.oracle.grid.origin();
                point[axis] = steps;
                points.push(point);
            }
        }
        points
    }

    /// The coefficients of an image in the order of the support, if the witnesses confirm them.
    fn coefficients(&self, sampler: &Sampler, slice: &Slice) -> Result<Vec<u64>> {
        let field = sampler.field;
        let varies = |axis: usize| self.survey.homogeneity.varies(axis);
        // A parameter that kept its value has left a power of it in each coefficient.
        let mut divisors = sampler.coordinates(&self.oracle.grid.origin())?;
        field.invert_all(&mut divisors).ok_or_else(unlucky)?;
        let mut coefficients = Vec::new();
        for (monomials, terms) in self.support.iter().zip(&slice.entries) {
            let placed = |&(position, value): &(usize, u64)| (&slice.monomials[position], value);
            let found: HashMap<&Point, u64> = terms.iter().map(placed).collect();
            for exponents in monomials {
                let mut varying = exponents.clone();
                let mut kept = exponents.clone();
                for axis in 0..exponents.len() {
                    let absent = if varies(axis) {
                        &mut kept
                    } else {
                        &mut varying
                    };
                    absent[axis] = 0;
                }
                let value = found.get(&varying).copied().unwrap_or(0);
                coefficients.push(field.mul(value, image::monomial(field, &kept, &divisors)));
            }
        }
        self.witnesses
            .confirm_modulo(field, &self.support, &coefficients)?;
        Ok(coefficients)
    }
}

/// The coefficients as an image for the engine, which takes no trailing zero.
fn rows(coefficients: &[u64]) -> Option<Rows> {
    let rows = coefficients.chunks(ROW_LENGTH);
    let is_full = rows.clone().all(|row| row.last() != Some(&0));
    is_full.then(|| rows.map(<[u64]>::to_vec).collect())
}
