//! Whether any recurrence of an order fits some terms, without finding it.
//!
//! A search for the lowest order ends with guesses that fail. The conditions are imposed one at a
//! time, as at the leaves of [`Lanes::approximants`], but only the degree of each relation is kept,
//! and what it leaves at the later indices. For order r and N terms that takes r N²/2 operations on
//! vectors, which for a small r N is less than half the time of a guess.

use diagwalk_lanes::Lanes;
use diagwalk_poly::field::Field;
use diagwalk_poly::{Control, Result};

/// A relation among the shifts of the sequence.
struct Candidate {
    degree: usize,
    /// Its value at each index.
    residual: Vec<u64>,
}

/// Whether there are polynomials cⱼ of at most this degree, not all 0, with Σ cⱼ(i) `shifts[j][i]`
/// = 0 for every i. The lists have one length, which is at most the prime.
pub(crate) fn has_relation(
    shifts: Vec<Vec<u64>>,
    max_degree: usize,
    field: &Field,
    control: &Control,
) -> Result<bool> {
    let lanes = Lanes::new(field);
    let conditions = shifts.first().map_or(0, Vec::len);
    let distances: Vec<u64> = (0..conditions).map(|i| field.word(i)).collect();
    let candidate = |residual| Candidate {
        degree: 0,
        residual,
    };
    let mut candidates: Vec<Candidate> = shifts.into_iter().map(candidate).collect();
    for index in 0..conditions {
        control.poll()?;
        let failing = (0..candidates.len()).filter(|&j| candidates[j].residual[index] != 0);
        let Some(position) = failing.min_by_key(|&j| candidates[j].degree) else {
            continue;
        };
        // The failing one of least degree mends the others, and is then multiplied by x - index.
        let mut pivot = candidates.swap_remove(position);
        let rest = &mut pivot.residual[index..];
        let scale = field.neg(field.inv(rest[0]).unwrap_or(0));
        for other in &mut candidates {
            let factor = field.mul(other.residual[index], scale);
            lanes.add_multiple_words(&mut other.residual[index..], rest, factor);
        }
        if pivot.degree < max_degree {
            lanes.mul_words(rest, &distances);
            pivot.degree += 1;
            candidates.push(pivot);
        }
    }
    Ok(!candidates.is_empty())
}
