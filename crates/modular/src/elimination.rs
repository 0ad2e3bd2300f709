//! Resultants and Bézout cofactors in y, by evaluation and interpolation in x modulo primes. Like
//! the rest of this crate, the module can change in any release.
//!
//! This is the scheme of Lemma 5 in Section 2.2 of the paper, with the bound of Fact 4 on the
//! degree. Every result is certified, as the lift goes on to Hadamard's bound.
//!
//! For two polynomials of degree at most d in x and n in y, with coefficients of b bits, there are
//! O(dn) points for each of O(n (b + log dn)) primes, and each point takes O(n (n + d)) products.

use diagwalk_lanes::{Geometric, Lanes};
use diagwalk_poly::cost::{self, Work};
use diagwalk_poly::field::Field;
use diagwalk_poly::{BiPoly, Control, Error, Poly, Result};
use rayon::prelude::*;

use crate::engine::{self, Description, Rows, Task};
use crate::polygon;

/// A bad point is skipped by drawing another progression, at most this many times.
const ATTEMPTS: usize = 3;
/// A thread takes at least this many points.
const TASK_POINTS: usize = 64;
/// The memory for one coefficient modulo one prime, with its value and its share of the integers.
const BYTES_PER_RESIDUE: f64 = 24.0;
/// A cofactor, with the resultant that scales it, costs as much as this many resultants.
const COFACTOR_RESULTANTS: f64 = 3.0;

/// The polynomials, of degree at most `degree`, whose values at a point `values` gives. That
/// returns `None` at a bad point, and as many values at every other.
///
/// Each row has `degree + 1` coefficients. `None` if the prime is too small, or if each of a few
/// progressions has a bad point.
///
/// ```
/// use diagwalk_modular::elimination::interpolate;
/// use diagwalk_poly::field::Field;
///
/// let field = Field::mersenne();
/// let rows = interpolate(&field, 2, |x| Some(vec![field.mul(x, x), field.add(x, 5)]));
/// assert_eq!(rows.unwrap(), [[0, 0, 1], [5, 1, 0]]);
/// ```
pub fn interpolate(
    field: &Field,
    degree: usize,
    values: impl Fn(u64) -> Option<Vec<u64>> + Sync,
) -> Option<Rows> {
    let lanes = Lanes::new(field);
    let mut sample = field.samples();
    for _ in 0..ATTEMPTS {
        let start = sample();
        let ratio = sample();
        let Some(geometric) = Geometric::new(&lanes, start, ratio, degree + 1) else {
            continue;
        };
        let by_point: Option<Rows> = field
            .powers(ratio, degree + 1)
            .into_par_iter()
            .with_min_len(TASK_POINTS)
            .map(|power| values(field.mul(start, power)))
            .collect();
        if let Some(by_point) = by_point {
            let mut rows = transpose(&by_point);
            geometric.interpolate(&mut rows);
            return Some(rows);
        }
    }
    None
}

/// Bounds on the degree and on the bits of the minors of the Sylvester matrix of `a` and `b`, in
/// that order. The second is Hadamard's inequality on the circle |x| = 1.
///
/// ```
/// use diagwalk_modular::elimination::sylvester_bounds;
///
/// // The resultant is -4x.
/// let (degree, bits) = sylvester_bounds(&"y^2 - x".parse()?, &"2y".parse()?);
/// assert!(degree == 1 && bits >= 2.0);
/// # Ok::<(), diagwalk_poly::Error>(())
/// ```
pub fn sylvester_bounds(a: &BiPoly, b: &BiPoly) -> (usize, f64) {
    let (ax, ay) = a.bidegree();
    let (bx, by) = b.bidegree();
    let degree = ax * by + bx * ay;
    let bits = a.log2_length() * by as f64 + b.log2_length() * ay as f64;
    (degree, bits)
}

/// Resᵧ(`a`, `b`), where `a` is not 0.
///
/// # Errors
/// If the computation is over a limit, or is cancelled.
///
/// ```
/// use diagwalk_modular::elimination::resultant;
/// use diagwalk_poly::{BiPoly, Control};
///
/// let r = resultant(&"y^2 - x".parse()?, &"y - 3".parse()?, &Control::new())?;
/// assert_eq!(BiPoly::from(r), "9 - x".parse()?);
/// # Ok::<(), diagwalk_poly::Error>(())
/// ```
pub fn resultant(a: &BiPoly, b: &BiPoly, control: &Control) -> Result<Poly> {
    let pencil = pencil_resultant(a, b, &BiPoly::default(), control)?;
    Ok(pencil.row(0).clone())
}

/// The resultant in y, without its factors x.
///
/// The Newton polygons bound its lowest and its highest power of x, so sparse polynomials need far
/// fewer points than [`sylvester_bounds`] asks for.
///
/// ```
/// use diagwalk_modular::elimination::resultant_without_x;
/// use diagwalk_poly::{Control, Poly};
///
/// let [a, b] = ["y^9 - x^40".parse()?, "y - 2x^5".parse()?];
/// let found = resultant_without_x(&a, &b, &Control::new())?;
/// assert_eq!(found.primitive(), Poly::from([-1, 0, 0, 0, 0, 512]));
/// # Ok::<(), diagwalk_poly::Error>(())
/// ```
pub fn resultant_without_x(a: &BiPoly, b: &BiPoly, control: &Control) -> Result<Poly> {
    let Some(powers) = polygon::resultant_powers(a, b) else {
        return Ok(Poly::default());
    };
    let size = Size {
        rows: 1,
        degree: powers.end() - powers.start(),
        bits: sylvester_bounds(a, b).1,
    };
    size.afford(resultant_work(a, b), control)?;
    let image = |field: &Field| {
        let rows = [a.reduce(field), b.reduce(field)];
        Ok(interpolate(field, size.degree, |x| {
            let [a, b] = rows.each_ref().map(|rows| field.evaluate_rows(rows, x));
            field.inv(*a.last()?)?;
            let scale = field.pow(field.inv(x)?, *powers.start() as u64);
            Some(vec![field.mul(field.resultant(&a, &b), scale)])
        }))
    };
    let describe = |data: &mut Description| {
        data.bipoly(a).bipoly(b).count(*powers.start());
    };
    let task = Task::new("resultant", "resultant", &describe).preliminary();
    let rows = engine::lift_bounded(control, task, &[size.bits], image)?;
    let found = &rows[0];
    Ok(found.shift_down(found.valuation().unwrap_or(0)))
}

/// The polynomial N with N(xᵏ) the product of the `poly`(ωx) over the kth roots of unity ω, up to
/// sign. Here k is `order`, which is positive.
///
/// # Errors
/// If the computation is over a limit, or is cancelled.
///
/// ```
/// use diagwalk_modular::elimination::norm;
/// use diagwalk_poly::{BiPoly, Control, Poly};
///
/// // (1 + 2x)(1 - 2x) = 1 - 4x².
/// let n = norm(&Poly::new(vec![1.into(), 2.into()]), 2, &Control::new())?;
/// assert_eq!(BiPoly::from(n), "1 - 4x".parse()?);
/// # Ok::<(), diagwalk_poly::Error>(())
/// ```
pub fn norm(poly: &Poly, order: usize, control: &Control) -> Result<Poly> {
    let roots = &BiPoly::monomial(0, order) - &BiPoly::monomial(1, 0);
    resultant(&roots, &BiPoly::from(poly.clone()).transpose(), control)
}

/// Resᵧ(`q`, `a` - z `b`), as a polynomial in x and z. `q` is not 0.
///
/// This is the resultant of Algorithm 1. Unless `b` is 0, it costs n + 1 plain resultants, where n
/// is the degree of `q` in y.
///
/// # Errors
/// If the computation is over a limit, or is cancelled.
///
/// ```
/// use diagwalk_modular::elimination::pencil_resultant;
/// use diagwalk_poly::Control;
///
/// // The second variable of the result is z, though it is written y.
/// let q = "y^2 - x".parse()?;
/// let r = pencil_resultant(&q, &"1".parse()?, &"2y".parse()?, &Control::new())?;
/// assert_eq!(r, "1 - 4x y^2".parse()?);
/// # Ok::<(), diagwalk_poly::Error>(())
/// ```
pub fn pencil_resultant(q: &BiPoly, a: &BiPoly, b: &BiPoly, control: &Control) -> Result<BiPoly> {
    let majorant = &magnitude(a) + &magnitude(b);
    let size = Size::of_pencil(q, &majorant, b);
    size.afford(resultant_work(q, &majorant) * size.rows as f64, control)?;
    let pencil = Pencil {
        q,
        a,
        b,
        length: majorant.degree_y() + 1,
    };
    let image = |field: &Field| Ok(pencil.image(&size, field));
    let describe = |data: &mut Description| {
        data.bipoly(q).bipoly(a).bipoly(b);
    };
    let task = Task::new("pencil", "resultant", &describe).preliminary();
    let rows = engine::lift_bounded(control, task, &[size.bits], image)?;
    Ok(BiPoly::new(rows))
}

/// The predicted work of [`pencil_resultant`].
pub fn pencil_work(q: &BiPoly, a: &BiPoly, b: &BiPoly) -> Work {
    let majorant = &magnitude(a) + &magnitude(b);
    let size = Size::of_pencil(q, &majorant, b);
    resultant_work(q, &majorant) * (size.rows as f64 * size.points())
}

/// `(u, d)` with u·`a` ≡ d modulo `q`, d free of y and not 0, and no factor common to u and d.
///
/// `q` has positive degree in y, and is coprime to `a`.
///
/// # Errors
/// If `a` is 0, or if the computation is over a limit or is cancelled.
///
/// ```
/// use diagwalk_modular::elimination::inverse_modulo;
/// use diagwalk_poly::{BiPoly, Control};
///
/// // The inverse of y modulo y² - x is y/x.
/// let (u, d) = inverse_modulo(&"y".parse()?, &"y^2 - x".parse()?, &Control::new())?;
/// assert_eq!(u, "y".parse()?);
/// assert_eq!(BiPoly::from(d), "x".parse()?);
/// # Ok::<(), diagwalk_poly::Error>(())
/// ```
pub fn inverse_modulo(a: &BiPoly, q: &BiPoly, control: &Control) -> Result<(BiPoly, Poly)> {
    if a.is_zero() {
        return Err(Error::DivisionByZero);
    }
    if a.degree_y() == 0 {
        return Ok((BiPoly::one(), a.leading().clone()));
    }
    let (degree, bits) = sylvester_bounds(q, a);
    let n = q.degree_y();
    let size = Size {
        rows: n + 1,
        degree,
        bits,
    };
    size.afford(resultant_work(q, a) * COFACTOR_RESULTANTS, control)?;
    let image = |field: &Field| {
        let a = a.reduce(field);
        let q = q.reduce(field);
        let values = |x: u64| cofactor_at(field, &a, &q, n, x);
        Ok(interpolate(field, degree, values))
    };
    let describe = |data: &mut Description| {
        data.bipoly(a).bipoly(q);
    };
    let task = Task::new("cofactor", "Bézout cofactor", &describe).preliminary();
    let rows = engine::lift_bounded(control, task, &[bits], image)?;
    let mut rows = BiPoly::new(rows).primitive().into_coefficients();
    let denominator = rows.pop().unwrap_or_default();
    Ok((BiPoly::new(rows), denominator))
}

/// Bounds on an answer, which is a list of polynomials in x.
struct Size {
    rows: usize,
    degree: usize,
    bits: f64,
}

impl Size {
    /// For Resᵧ(`q`, a - z `b`), given the `majorant` of a and `b`.
    fn of_pencil(q: &BiPoly, majorant: &BiPoly, b: &BiPoly) -> Self {
        let (degree, bits) = sylvester_bounds(q, majorant);
        Self {
            rows: if b.is_zero() { 1 } else { q.degree_y() + 1 },
            degree,
            bits,
        }
    }

    /// The number of points, over all the primes.
    fn points(&self) -> f64 {
        (self.degree + 1) as f64 * (self.bits / engine::PRIME_BITS + 1.0)
    }

    /// Refuses such an answer if it is over a limit, given the work at one point modulo one prime.
    fn afford(&self, per_point: Work, control: &Control) -> Result<()> {
        let points = self.points();
        let bytes = BYTES_PER_RESIDUE * self.rows as f64 * points;
        control.afford("a resultant", bytes, per_point * points, "")
    }
}

/// The work of evaluating `a` and `b` at one point, and of their resultant there.
fn resultant_work(a: &BiPoly, b: &BiPoly) -> Work {
    let steps_per_row = b.degree_y() + a.degree_x() + b.degree_x() + 1;
    cost::RESULTANT_STEP * (a.degree_y() + 1) as f64 * steps_per_row as f64
}

/// The operands of Resᵧ(q, a - z b).
struct Pencil<'a> {
    q: &'a BiPoly,
    a: &'a BiPoly,
    b: &'a BiPoly,
    /// The number of coefficients in y of a - z b, which a point or a prime must not lower.
    length: usize,
}

impl Pencil<'_> {
    /// The resultant modulo one prime, with one row for each power of z.
    fn image(&self, size: &Size, field: &Field) -> Option<Rows> {
        let q = self.q.reduce(field);
        let a = self.a.reduce(field);
        let b = self.b.reduce(field);
        // The values at z = 1, ratio, ratio², … are interpolated in x first, and in z last.
        let ratio = field.samples()();
        let zs = field.powers(ratio, size.rows);
        let by_z = interpolate(field, size.degree, |x| {
            let q = field.evaluate_rows(&q, x);
            let mut a = field.evaluate_rows(&a, x);
            let b = field.evaluate_rows(&b, x);
            field.inv(*q.last()?)?;
            a.resize(self.length, 0);
            Some(resultants_at(field, &q, &a, &b, &zs))
        })?;
        if size.rows == 1 {
            return Some(by_z);
        }
        let mut by_power_of_x = transpose(&by_z);
        drop(by_z);
        Geometric::new(&Lanes::new(field), 1, ratio, size.rows)?.interpolate(&mut by_power_of_x);
        Some(transpose(&by_power_of_x))
    }
}

/// Res(`q`, `a` - z `b`) for each z, where `a` is at least as long as `b`.
fn resultants_at(field: &Field, q: &[u64], a: &[u64], b: &[u64], zs: &[u64]) -> Vec<u64> {
    let mut resultants = Vec::with_capacity(zs.len());
    for &z in zs {
        let mut member = a.to_vec();
        for (entry, &slope) in member.iter_mut().zip(b) {
            *entry = field.sub(*entry, field.mul(z, slope));
        }
        resultants.push(field.resultant(q, &member));
    }
    resultants
}

/// At one value of x, the `n` coefficients of the u with u·`a` ≡ Res(`q`, `a`) modulo `q`, and then
/// that resultant. `None` if it is 0, or if the degree of `q` drops below `n`.
fn cofactor_at(field: &Field, a: &Rows, q: &Rows, n: usize, x: u64) -> Option<Vec<u64>> {
    let a = field.evaluate_rows(a, x);
    let q = field.evaluate_rows(q, x);
    field.inv(q[n])?;
    let mut values = field.inv_modulo(&a, &q)?;
    let resultant = field.resultant(&q, &a);
    values.resize(n, 0);
    values.push(1);
    for value in &mut values {
        *value = field.mul(*value, resultant);
    }
    Some(values)
}

/// The polynomial of the absolute values of the coefficients.
fn magnitude(poly: &BiPoly) -> BiPoly {
    BiPoly::from_terms(poly.terms().map(|(i, j, c)| (i, j, c.abs())))
}

/// A bound from Newton polygons on the number of zeros of Res(p, pᵧ) other than 0. It is reached if
/// the coefficients of the terms that `p` has are generic.
///
/// ```
/// use diagwalk_modular::elimination::discriminant_zeros;
///
/// assert_eq!(discriminant_zeros(&"1 - y + x y^20".parse()?), 1);
/// assert_eq!(discriminant_zeros(&"1 + x + (2 + x) y + (5 + 3x) y^2".parse()?), 3);
/// # Ok::<(), diagwalk_poly::Error>(())
/// ```
pub fn discriminant_zeros(p: &BiPoly) -> usize {
    let powers = polygon::resultant_powers(p, &p.derivative_y());
    powers.map_or(0, |powers| powers.end() - powers.start())
}

/// The columns of a matrix that has at least one row.
pub fn transpose(rows: &Rows) -> Rows {
    let column = |j: usize| rows.iter().map(|row| row[j]).collect();
    (0..rows[0].len()).map(column).collect()
}
