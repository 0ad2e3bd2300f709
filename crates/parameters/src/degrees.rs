//! Bounds on the monomials of an answer, and the size that they predict.

use diagwalk_poly::limits::count_text;
use diagwalk_poly::{Control, Error, Result};

use crate::sampler::CHEAPER;

/// The highest degree in the parameters. Interpolation takes the square of it for each entry.
const MAX_DEGREE: f64 = 10_000.0;
/// An image holds the answer at each point, and then each of its coefficients with their places.
const COPIES: f64 = 3.0;

/// The exponents that are at most `each`, and add up to at most `total`.
#[derive(Debug, Clone)]
pub(crate) struct Degrees {
    pub(crate) each: Vec<usize>,
    pub(crate) total: usize,
}

impl Degrees {
    /// With no bound on the sum.
    pub(crate) fn of_box(each: Vec<usize>) -> Self {
        let total = each.iter().sum();
        Self { each, total }
    }

    /// How many exponents there are.
    pub(crate) fn count(&self) -> f64 {
        // The number of ways to reach each sum.
        let mut ways = vec![0.0; self.total + 1];
        ways[0] = 1.0;
        for &degree in &self.each {
            for sum in (degree + 1..=self.total).rev() {
                ways[sum] -= ways[sum - degree - 1];
            }
            for sum in 1..=self.total {
                ways[sum] += ways[sum - 1];
            }
        }
        ways.iter().sum()
    }

    /// Refuses `what`, which has these degrees, if it is over a limit. Each point takes `bytes`.
    pub(crate) fn afford(
        &self,
        what: &str,
        max_points: f64,
        bytes: f64,
        control: &Control,
    ) -> Result<()> {
        let points = self.count();
        let what = format!(
            "{what}, from about {} values of the parameters,",
            count_text(points)
        );
        control.afford_memory(&what, COPIES * points * bytes, CHEAPER)?;
        if points > max_points {
            let limit = count_text(max_points);
            return Err(Error::Limit(format!(
                "{what} would be over the limit of {limit} values; {CHEAPER}"
            )));
        }
        Ok(())
    }
}

/// Refuses an answer of at least this degree in the parameters.
pub(crate) fn check_degree(what: &str, degree: f64) -> Result<()> {
    if degree <= MAX_DEGREE {
        return Ok(());
    }
    Err(Error::Limit(format!(
        "{what} would have a degree of {} or more in the parameters, over the limit of {}; \
         {CHEAPER}",
        count_text(degree),
        count_text(MAX_DEGREE)
    )))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn exponents_are_counted() {
        let each = vec![2, 0, 3, 5];
        for total in 0..12 {
            let sums = (0..72).map(|i| i % 3 + i / 3 % 4 + i / 12);
            let listed = sums.filter(|&sum| sum <= total).count();
            let each = each.clone();
            assert_eq!(Degrees { each, total }.count(), listed as f64);
        }
    }
}
