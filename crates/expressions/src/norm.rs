//! Resultants Resᵤ(Q(x, u), T(x, u, z)), which eliminate one series u from an equation for z.
//!
//! This is evaluation and interpolation modulo primes, as in Lemma 5 in Section 2.2 of the paper,
//! with one more variable. The lift goes on to Hadamard's bound, so the result is certified. For
//! degrees at most d in x, n in u and m in z, there are O(dn²m) points for each prime, and each
//! takes O(n (n + m)) products. A Q of degree 1 or 2 needs no points, but only O(n) products of
//! polynomials over Z.

use diagwalk_lanes::{Geometric, Lanes};
use diagwalk_modular::elimination::{interpolate, sylvester_bounds, transpose};
use diagwalk_modular::engine::{self, Description, Rows, Task};
use diagwalk_poly::cost::{self, Work};
use diagwalk_poly::field::Field;
use diagwalk_poly::{BiPoly, Control, Result};

use crate::limits::{check_size, check_step_degree};

/// The memory for one coefficient modulo one prime, with its value and its share of the integers.
const BYTES_PER_RESIDUE: f64 = 24.0;

/// The resultant of `minimal` and the sum of the `parts[k]` zᵏ, which is not 0. The second variable
/// is u in the arguments, and z in the result.
pub(crate) fn norm(minimal: &BiPoly, parts: &[BiPoly], control: &Control) -> Result<BiPoly> {
    let mut majorant = BiPoly::default();
    for part in parts {
        majorant += &BiPoly::from_terms(part.terms().map(|(i, j, c)| (i, j, c.abs())));
    }
    let (degree_x, bits) = sylvester_bounds(minimal, &majorant);
    let degree_z = minimal.degree_y() * (parts.len() - 1);
    if minimal.degree_y() == 1 {
        check_size(degree_x as f64, degree_z as f64, bits)?;
        return Ok(substituted(minimal, parts, majorant.degree_y()));
    }
    check_step_degree(degree_z as f64)?;
    check_size(degree_x as f64, degree_z as f64, bits)?;
    if minimal.degree_y() == 2 {
        return of_quadratic(minimal, parts, majorant.degree_y(), control);
    }
    let norm = Norm {
        minimal,
        parts,
        degree_u: majorant.degree_y(),
        degree_x,
        degree_z,
    };
    let residues = (degree_x + 1) as f64 * (bits / engine::PRIME_BITS + 1.0);
    let bytes = BYTES_PER_RESIDUE * residues * (degree_z + 1) as f64;
    control.afford("a resultant", bytes, norm.work_at_a_point() * residues, "")?;
    let image = |field: &Field| Ok(norm.image(field));
    let describe = |data: &mut Description| {
        data.bipoly(minimal).list(parts, Description::bipoly);
    };
    let task = Task::new("norm", "resultant", &describe).preliminary();
    let rows = engine::lift_bounded(control, task, &[bits], image)?;
    Ok(BiPoly::new(rows))
}

/// The resultant where u is the rational root of `linear`, and the parts have at most this degree.
fn substituted(linear: &BiPoly, parts: &[BiPoly], degree_u: usize) -> BiPoly {
    let numerator = BiPoly::from(-linear.row(0));
    let denominator = linear.row(1);
    let mut rows = Vec::new();
    for part in parts {
        let value = part.substitute_y(&numerator, denominator);
        rows.push(value.row(0) * &denominator.pow(degree_u - part.degree_y()));
    }
    BiPoly::new(rows)
}

/// The resultant with the `quadratic` a u² + b u + c, where the parts have at most this degree d.
///
/// With w = a u, which has w² = -b w - a c, Horner's rule writes aᵈ T as A + B w. The product of
/// that and its conjugate is A² - b A B + a c B².
fn of_quadratic(
    quadratic: &BiPoly,
    parts: &[BiPoly],
    degree_u: usize,
    control: &Control,
) -> Result<BiPoly> {
    let a = quadratic.row(2);
    let b = quadratic.row(1);
    let ac = a * quadratic.row(0);
    let mut constant = BiPoly::default();
    let mut slope = BiPoly::default();
    for power in (0..=degree_u).rev() {
        control.poll()?;
        let in_z = BiPoly::new(parts.iter().map(|part| part.row(power).clone()).collect());
        let next = &in_z.scale(&a.pow(degree_u - power)) - &slope.scale(&ac);
        slope = &constant - &slope.scale(b);
        constant = next;
    }
    let mixed = &constant * &(&constant - &slope.scale(b));
    (&mixed + &(&slope * &slope).scale(&ac)).unscale(&a.pow(degree_u))
}

struct Norm<'a> {
    minimal: &'a BiPoly,
    parts: &'a [BiPoly],
    /// The degree of T in u.
    degree_u: usize,
    /// The degrees of the result.
    degree_x: usize,
    degree_z: usize,
}

impl Norm<'_> {
    /// The work for one value of x modulo one prime.
    fn work_at_a_point(&self) -> Work {
        let per_resultant = (self.degree_u + 1) * (self.minimal.degree_y() + self.parts.len());
        let evaluation = (self.degree_u + 1) * self.parts.len() * (self.degree_x + 1);
        cost::RESULTANT_STEP * (per_resultant * (self.degree_z + 1) + evaluation) as f64
    }

    fn image(&self, field: &Field) -> Option<Rows> {
        let minimal = self.minimal.reduce(field);
        let parts: Vec<Rows> = self.parts.iter().map(|part| part.reduce(field)).collect();
        // The values at z = 1, ratio, ratio², … are interpolated in x first, and in z last.
        let ratio = field.samples()();
        let zs = field.powers(ratio, self.degree_z + 1);
        let values = |x: u64| self.values_at(field, &minimal, &parts, x, &zs);
        let mut by_power_of_x = transpose(&interpolate(field, self.degree_x, values)?);
        Geometric::new(&Lanes::new(field), 1, ratio, zs.len())?.interpolate(&mut by_power_of_x);
        Some(transpose(&by_power_of_x))
    }

    /// The resultants at `x` and each of the `zs`, unless Q drops in degree there.
    fn values_at(
        &self,
        field: &Field,
        minimal: &Rows,
        parts: &[Rows],
        x: u64,
        zs: &[u64],
    ) -> Option<Vec<u64>> {
        let minimal = field.evaluate_rows(minimal, x);
        field.inv(*minimal.get(self.minimal.degree_y())?)?;
        let mut by_power_of_z = Vec::new();
        for part in parts {
            let mut values = field.evaluate_rows(part, x);
            values.resize(self.degree_u + 1, 0);
            by_power_of_z.push(values);
        }
        let by_power_of_u = transpose(&by_power_of_z);
        let resultant =
            |&z: &u64| field.resultant(&minimal, &field.evaluate_rows(&by_power_of_u, z));
        Some(zs.iter().map(resultant).collect())
    }
}

#[cfg(test)]
mod tests {
    use diagwalk_poly::Poly;
    use diagwalk_tests::random::{bipoly, config, nonzero_bipoly, nonzero_poly, poly};
    use proptest::collection::vec;
    use proptest::prelude::*;

    use super::*;

    proptest! {
        #![proptest_config(config(60))]

        #[test]
        fn the_norm_from_a_quadratic_is_the_interpolated_one(
            constant in poly(2),
            middle in poly(2),
            leading in nonzero_poly(2),
            mut parts in vec(bipoly(2, 4), 1..4),
            last in nonzero_bipoly(2, 4),
        ) {
            let minimal = BiPoly::new(vec![constant, middle, leading]);
            parts.push(last);
            let interpolated = Norm {
                minimal: &minimal,
                parts: &parts,
                degree_u: parts.iter().map(BiPoly::degree_y).max().unwrap(),
                degree_x: 12,
                degree_z: 2 * (parts.len() - 1),
            };
            let field = engine::standard_fields().next().unwrap();
            let rows = interpolated.image(&field).unwrap();
            let expected = BiPoly::new(rows.iter().map(|row| Poly::from_residues(row)).collect());
            let found = norm(&minimal, &parts, &Control::new()).unwrap();
            let found = found.reduce(&field);
            let found = BiPoly::new(found.iter().map(|row| Poly::from_residues(row)).collect());
            prop_assert_eq!(found, expected);
        }
    }
}
