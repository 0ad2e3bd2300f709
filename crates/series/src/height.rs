//! Proved bounds on the size of the first terms, for checks modulo primes.
//!
//! A source may have a close bound. That from a recurrence is loose, but still serves a check at
//! random primes. The paper does not have them. They cost a pass over the initial terms.

use diagwalk_poly::{Control, Integer, Rational};
use diagwalk_recurrences::Recurrence;

use crate::solver::Solver;

/// A number of bits H such that the first `count` terms are integers of at most H bits over a
/// common denominator. `None` if the source has no bound, and no recurrence is known yet.
pub(crate) fn of_terms(solver: &Solver, count: usize, control: &Control) -> Option<f64> {
    solver.source.height(count).or_else(|| {
        let known = solver.recurrence.get(control)?;
        Some(of_unrolled(known.value(), count))
    })
}

/// The same from a recurrence. Each step multiplies the denominator by the value of the first
/// coefficient, and the largest numerator by at most the sum of all their absolute values.
fn of_unrolled(recurrence: &Recurrence, count: usize) -> f64 {
    let (numerators, _) = Rational::common_denominator(recurrence.initial());
    let initial_bits = Integer::largest_bits(&numerators);
    let operator = recurrence.operator();
    let bits = operator.bits() as f64;
    let step_bits = of_values(operator.order(), operator.degree(), bits, count);
    initial_bits as f64 + count as f64 * step_bits
}

/// A bound on the bits of the sum of the |cⱼ(n)| for n below `count`, in a recurrence of this order
/// and degree whose integers have so many `bits`.
pub(crate) fn of_values(order: usize, degree: usize, bits: f64, count: usize) -> f64 {
    let summands = (order + 1) as f64 * (degree + 1) as f64;
    bits + summands.log2() + degree as f64 * (count as f64 + 1.0).log2() + 1.0
}

#[cfg(test)]
mod tests {
    use diagwalk_poly::Poly;
    use diagwalk_recurrences::ShiftOperator;

    use super::*;

    #[test]
    fn the_bound_covers_terms_with_growing_denominators() {
        const COUNT: usize = 60;
        let rows = [[1, 0, 7], [-90, 5, 0], [3, 0, -80]];
        let operator = ShiftOperator::new(rows.map(Poly::from).to_vec());
        let initial = vec!["1/3".parse().unwrap(), "-1000/7".parse().unwrap()];
        let recurrence = Recurrence::new(&operator, initial).unwrap();
        for count in 0..COUNT {
            let terms: Vec<Rational> = recurrence.terms().take(count).collect();
            for numerator in Rational::common_denominator(&terms).0 {
                assert!(numerator.bits() as f64 <= of_unrolled(&recurrence, count));
            }
        }
    }
}
