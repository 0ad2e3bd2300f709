//! The size of many terms, from that of a few.
//!
//! The degrees of a term grow linearly with its index, and so do the bits of its numbers, up to a
//! logarithm. A survey of all the terms would take as many points as their degree, so a request
//! that is far too large is better refused from the first ones.

use diagwalk_poly::multivariate::MultiPoly;
use diagwalk_poly::{Control, Integer, Proved, Result};

use crate::degrees::{Degrees, check_degree};
use crate::question::Sample;
use crate::sampler::CHEAPER;

/// A prediction looks at so many terms, and at twice as many.
const FEW: usize = 16;
/// Up to this index, the terms cost little more than their prediction.
const UNPREDICTED: usize = 4 * FEW;
/// Fewer numbers than this fit in memory whatever their size.
const FEW_NUMBERS: f64 = 1e5;
/// A lift holds the images of each number, then the number, then its term in lowest terms.
const COPIES: f64 = 3.0;

/// So many terms up to an index.
pub(crate) struct Request<'a> {
    /// The same in words.
    pub(crate) what: &'a str,
    pub(crate) index: usize,
    pub(crate) count: usize,
    pub(crate) max_points: f64,
}

impl Request<'_> {
    /// Refuses them if they are predicted to be over a limit. `survey` and `interpolate` give the
    /// degrees and the values of so many first terms.
    pub(crate) fn afford(
        &self,
        survey: impl Fn(usize) -> Result<Degrees>,
        interpolate: impl Fn(usize) -> Result<Proved<Sample<MultiPoly>>>,
        control: &Control,
    ) -> Result<()> {
        if self.index <= UNPREDICTED {
            return Ok(());
        }
        let known = survey(2 * FEW)?;
        let degrees = self.extend(&survey(FEW)?, &known)?;
        let point_bytes = size_of::<u64>() as f64 * self.count as f64;
        degrees.afford(self.what, self.max_points, point_bytes, control)?;
        let room = degrees.count() * self.count as f64;
        if room < FEW_NUMBERS {
            return Ok(());
        }
        let entries = interpolate(2 * FEW)?.into_value().entries;
        let numbers = || entries.iter().flat_map(MultiPoly::coefficients);
        let density = numbers().count() as f64 / (known.count() * entries.len() as f64);
        let known_bits = numbers().map(Integer::bits).max().unwrap_or(0) as f64;
        let bits = known_bits * self.index as f64 / (2 * FEW) as f64;
        control.afford_memory(self.what, COPIES * density * room * bits / 8.0, CHEAPER)
    }

    /// The degrees at the index, from those of `FEW` terms and of twice as many.
    fn extend(&self, fewer: &Degrees, more: &Degrees) -> Result<Degrees> {
        let steps = self.index as f64 / FEW as f64 - 2.0;
        let extend =
            |low: usize, high: usize| high as f64 + steps * high.saturating_sub(low) as f64;
        let total = extend(fewer.total, more.total);
        check_degree(self.what, total)?;
        let pairs = fewer.each.iter().zip(&more.each);
        Ok(Degrees {
            each: pairs
                .map(|(&low, &high)| extend(low, high).min(total) as usize)
                .collect(),
            total: total as usize,
        })
    }
}
