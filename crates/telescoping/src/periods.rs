//! The residues of v / (d Q) as functions of x, and the least operator that annihilates them all.
//!
//! Q is square-free and v has lower degree in y. Reducing the kth derivative in x gives
//! vₖ / (d sᵏ Q), where s is square-free and vanishes wherever a residue may be singular. The vₖ
//! are polynomials in x too: an algebraic function without finite poles is a residue of a
//! polynomial over Q, and s d/dx keeps it without poles. So they can be held by their values on a
//! grid, and the operator is the first linear dependence among the vₖ / sᵏ.
//!
//! This is Algorithm HermiteTelescoping of Bostan, Chen, Chyzak and Li, by evaluation and
//! interpolation. The paper states its bounds in Fact 6, and uses it in Algorithm 4. For Q of
//! bidegree (m, n), each prime costs O(n³) operations at each of O(m n²) points.

use diagwalk_lanes::{Grid, Lane};
use diagwalk_modular::dependence::{GridSize, Outcome, Search};
use diagwalk_modular::elimination::{resultant, sylvester_bounds};
use diagwalk_modular::engine::{self, Description, Rows, Task};
use diagwalk_poly::cost::{self, Work};
use diagwalk_poly::field::Field;
use diagwalk_poly::{BiPoly, Control, Fraction, Poly, Proved, Result};
use diagwalk_recurrences::DifferentialOperator;

use crate::connection::Connection;
use crate::factored::Factored;
use crate::hermite;
use crate::scaled::Scaled;

/// The search holds this many n by n matrices at each point.
const MATRICES_HELD: usize = 3;
/// The bits of an operator that one prime yields, after what rational reconstruction takes.
const USEFUL_BITS_PER_PRIME: f64 = 40.0;
/// An operator has fewer than 2 to this power terms, so its norm is within as many bits of its
/// largest coefficient.
const TERM_COUNT_BITS: f64 = 32.0;

/// The residues of a rational function with simple poles.
pub struct Periods {
    /// Q.
    poles: BiPoly,
    /// v and d, as they came.
    given: Scaled,
    /// A further factor of v and d, with which the vₖ are polynomials.
    padding: Poly,
    /// s.
    singular: Poly,
    /// vₖ has degree at most this plus k (deg s - 1).
    base_degree: usize,
    pole_mass: usize,
    places: Vec<(Poly, f64)>,
}

/// What the search needs modulo one prime, besides Q.
struct Reduced {
    /// v₀, with a row for each pole.
    numerator: Rows,
    /// s, s' and s d'/d, which are evaluated together.
    scalars: [Vec<u64>; 3],
}

impl Periods {
    /// The residues of `f`.
    ///
    /// # Errors
    /// If the reduction or the discriminant would be over a limit.
    pub fn of_fraction(f: &Fraction, control: &Control) -> Result<Self> {
        let factored = Factored::new(f.denominator())?;
        let remainder = hermite::remainder(f.numerator(), factored, control)?;
        // Poles whose residue is 0 play no part.
        let cancelled = remainder.numerator.numerator.gcd(&remainder.poles)?;
        let poles = cancelled.right;
        let given = Scaled {
            numerator: cancelled.left,
            denominator: remainder.numerator.denominator,
        };
        let discriminant = discriminant(&poles, control)?;
        // The residues times d and the discriminant have no finite pole. Where the discriminant
        // has a simple zero, s d/dx keeps the vₖ polynomials without that factor.
        let padding = repeated_part(&discriminant);

        let (poles_degree, count) = poles.bidegree();
        // The order of the zero of the discriminant at infinity.
        let defect = (2 * count).saturating_sub(1) * poles_degree - discriminant.degree();
        let numerator_degree = given.numerator.degree_x();
        let growth = (numerator_degree + defect).saturating_sub(poles_degree);
        let mut places = Self::places_of(&discriminant);
        places.push((given.denominator.radical(), f64::INFINITY));
        Ok(Self {
            singular: (&discriminant * &given.denominator).radical(),
            places,
            base_degree: numerator_degree + padding.degree() + defect,
            pole_mass: discriminant.degree() + given.denominator.degree().max(growth),
            poles,
            given,
            padding,
        })
    }

    /// The roots of a primitive square-free `p`, which are the residues of y pᵧ / p.
    ///
    /// If it is given, `branching` vanishes at every branch point. It saves finding the
    /// discriminant, most of whose zeros are mere crossings.
    ///
    /// # Errors
    /// If the discriminant would be over a limit.
    pub fn of_roots(p: &BiPoly, branching: Option<&Poly>, control: &Control) -> Result<Self> {
        let (degree, count) = p.bidegree();
        let branching = match branching {
            Some(known) => known.clone(),
            None => discriminant(p, control)?,
        };
        // Subtracting a multiple of p makes the fraction proper, and changes no residue.
        let numerator = &p.derivative_y().shift_y(1) - &p.scale(&Poly::constant(count.into()));
        Ok(Self {
            poles: p.clone(),
            given: Scaled {
                numerator,
                denominator: Poly::one(),
            },
            padding: p.leading().clone(),
            singular: (&branching * p.leading()).radical(),
            base_degree: 2 * degree,
            pole_mass: degree,
            places: Vec::new(),
        })
    }

    /// The number of residues.
    pub fn count(&self) -> usize {
        self.poles.degree_y()
    }

    /// Square-free polynomials that vanish at every finite singularity of the residues of a
    /// fraction. Each comes with a bound on the dimension that the residues span there, modulo
    /// analytic functions.
    pub fn places(&self) -> &[(Poly, f64)] {
        &self.places
    }

    /// The same for what is rational in the roots of a polynomial with this discriminant.
    ///
    /// A zero of order k has at most 2k roots that meet or escape. At a simple zero, the sum over
    /// the two that meet is analytic.
    pub fn places_of(discriminant: &Poly) -> Vec<(Poly, f64)> {
        let mut places = Vec::new();
        for (factor, order) in discriminant.squarefree_factors() {
            let dimension = if order == 1 { 1 } else { 2 * order };
            places.push((factor, dimension as f64));
        }
        places
    }

    /// A bound on the sum, over all points and infinity, of the highest pole order of a residue.
    pub fn pole_mass(&self) -> usize {
        self.pole_mass
    }

    /// The rough work of the annihilator of `n` residues with this many singularities, where the
    /// polynomial has coefficients of `bits` bits.
    pub fn work(n: f64, singularities: f64, bits: f64) -> Work {
        let primes = 2.0 + n * n * (bits + n.max(1.0).log2()) / USEFUL_BITS_PER_PRIME;
        let points = 2.0 * n * singularities;
        let point = cost::TELESCOPER_ELIMINATION * n.powi(3) + cost::TELESCOPER_ENTRY * (n * n);
        (cost::TELESCOPER_PRIME + point * points) * primes
    }

    /// The primitive operator of least order that annihilates every residue.
    ///
    /// # Errors
    /// If the result would be over a limit.
    pub fn annihilator(&self, control: &Control) -> Result<Proved<DifferentialOperator>> {
        if self.given.is_zero() {
            let identity = DifferentialOperator::new(vec![Poly::one()]);
            return Ok(Proved::certified(identity).with_minimal(true));
        }
        let n = self.count();
        let numerator = self.given.numerator.scale(&self.padding);
        let denominator = &self.given.denominator * &self.padding;
        let logarithmic = (&denominator.derivative() * &self.singular).div_exact(&denominator)?;
        // The residues often add up to a rational function, and the order is then below n.
        let largest_degree = self
            .vector_degree(n.saturating_sub(1))
            .max(self.singular.degree())
            .max(self.poles.degree_x())
            .max(numerator.degree_x());
        let size = GridSize::new(largest_degree + 2);

        let image = |field: &Field| {
            let mut reduced = Reduced {
                numerator: numerator.reduce(field),
                scalars: [
                    self.singular.reduce(field),
                    self.singular.derivative().reduce(field),
                    logarithmic.reduce(field),
                ],
            };
            reduced.numerator.resize(n, Vec::new());
            size.find(field, MATRICES_HELD * n * n, control, |grid| {
                self.relation(grid, &reduced, control)
                    .unwrap_or(Outcome::Unlucky)
            })
        };
        let excess = |rows: usize| self.excess_bits(rows - 1);
        let describe = |data: &mut Description| {
            data.bipoly(&self.poles).bipoly(&self.given.numerator);
            data.poly(&self.given.denominator);
        };
        let task = Task::new("telescoper", "telescoper", &describe);
        let rows = engine::lift_projective(control, task, excess, image)?;
        Ok(rows.map(DifferentialOperator::new).with_minimal(true))
    }

    /// A bound on the degree of vₖ.
    fn vector_degree(&self, k: usize) -> usize {
        self.base_degree + k * self.singular.degree().saturating_sub(1)
    }

    /// The first dependence on one grid. `None` if a point is unlucky, or on cancellation.
    ///
    /// With M the connection, vₖ₊₁ = s vₖ' + s M vₖ - (k s' + s d'/d) vₖ.
    fn relation(&self, grid: &Grid, reduced: &Reduced, control: &Control) -> Option<Outcome> {
        let lanes = grid.lanes();
        let minus_one = Lane::splat(lanes.field().neg(1));
        let [singular, derivative, logarithmic] =
            grid.evaluate(&reduced.scalars).try_into().ok()?;
        let connection = Connection::new(grid, &self.poles.reduce(lanes.field()), &singular)?;
        // The grid gives x d/dx, which this turns into s d/dx.
        let mut singular_over_x = grid.points().to_vec();
        lanes.invert_all(&mut singular_over_x)?;
        lanes.mul_each(&mut singular_over_x, &singular);
        // -(k s' + s d'/d), from k = 0 on.
        let mut diagonal = logarithmic;
        lanes.scale(&mut diagonal, &minus_one);

        let mut search = Search::new(grid);
        let mut vector = grid.evaluate(&reduced.numerator);
        let mut order = 0;
        while let Some(last) = search.push(vector) {
            control.poll().ok()?;
            if self.vector_degree(order + 1) >= grid.size() {
                return Some(Outcome::TooSmall);
            }
            vector = grid.euler_derivatives(last);
            for coordinate in &mut vector {
                lanes.mul_each(coordinate, &singular_over_x);
            }
            connection.add_image(&mut vector, last, &diagonal);
            lanes.add_scaled(&mut diagonal, &derivative, &minus_one);
            order += 1;
        }
        // The matrices make room for the linear algebra.
        drop(connection);
        let degree = self.base_degree + order * self.singular.degree();
        Some(search.relation(singular, |k| degree.saturating_sub(k)))
    }

    /// The bits, beyond those of an operator of this order, of the integer polynomials whose
    /// vanishing says that it annihilates the residues.
    ///
    /// With lc(Q) Res(Q, Qᵧ) rad(d) in the place of s, the vₖ have integer coefficients. On
    /// |x| = 1, Cramer's rule bounds the matrix of one step by a minor of the Sylvester matrix, and
    /// Bernstein's inequality bounds a derivative by the degree.
    fn excess_bits(&self, order: usize) -> f64 {
        let v = &self.given.numerator;
        let d = &self.given.denominator;
        let (dx, n) = self.poles.bidegree();
        let poles_bits = self.poles.log2_norm();
        let (minor_degree, minor_bits) = sylvester_bounds(&self.poles, &self.poles.derivative_y());
        let mut radical_bits = 0.0;
        for (factor, _) in d.squarefree_factors() {
            radical_bits += factor.log2_norm();
        }
        let degrees = (order + 1) * (2 * minor_degree + 3 * (dx + d.degree())) + v.degree_x() + 1;
        let derivative_bits = (degrees as f64).log2();
        let matrix_bits = poles_bits + (2.0 * ((n + 2) * n * dx + 1) as f64).log2();
        let sum_bits = derivative_bits.max(matrix_bits) + 1.0;
        let step_bits = minor_bits + radical_bits + poles_bits + sum_bits;
        TERM_COUNT_BITS + v.log2_norm() + order as f64 * step_bits
    }
}

/// Res(p, pᵧ), which is the discriminant times the leading coefficient.
fn discriminant(p: &BiPoly, control: &Control) -> Result<Poly> {
    // What follows holds its matrices at each of at least n points.
    let n = p.degree_y() as f64;
    let bytes = 8.0 * MATRICES_HELD as f64 * n.powi(3);
    control.afford_memory(&format!("the linear algebra for {n} poles"), bytes, "")?;
    if p.degree_y() == 0 {
        return Ok(Poly::one());
    }
    resultant(p, &p.derivative_y(), control)
}

/// The product of the repeated factors, each to its multiplicity.
fn repeated_part(poly: &Poly) -> Poly {
    let mut product = Poly::one();
    for (factor, multiplicity) in poly.squarefree_factors() {
        if multiplicity > 1 {
            product = &product * &factor.pow(multiplicity);
        }
    }
    product
}
