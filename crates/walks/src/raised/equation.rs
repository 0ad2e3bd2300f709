//! The equation of the walks that stay above 0 and end at altitude K.
//!
//! With the notation of [`crate::kernel`], their series is the coefficient of yᴷ in δU/P. The
//! equation has one root for each of the D choices of the roots of U. That coefficient is no
//! product over them, but it is a combination of the values of U at u⁻ + 1 nodes, which are.
//!
//! At one point modulo one prime, [`super::choices`] gives the polynomial of the labels of the
//! choices, and the traces that write the series as a function of its label. This is a rational
//! univariate representation (Rouillier, "Solving zero-dimensional systems through the rational
//! univariate representation"). The equation is the characteristic polynomial of that function. It
//! is interpolated and lifted within bounds that `docs/proofs.md` derives.
//!
//! For an ordinary set, there are O(D + DK/u⁻) points for each of O(DK) primes, and for fixed K a
//! point costs Õ(D²) operations.

use diagwalk_lanes::Lanes;
use diagwalk_modular::elimination::interpolate;
use diagwalk_modular::engine::{self, Description, PRIME_BITS, Rows, Task};
use diagwalk_poly::field::Field;
use diagwalk_poly::limits::count_text;
use diagwalk_poly::{BiPoly, Control, Poly, Proved, Result, cost};
use diagwalk_series::source::Size;

use super::choices::{Choice, Choices};
use super::quotient::{Quotient, with_power_sums};
use crate::kernel::{self, Kernel, Poles};
use crate::options::Ending;

/// The samples of a field that an interpolation may take for its points. Later ones serve here.
const POINT_SAMPLES: usize = 16;
/// The products at one point: a fixed number, so many for each root and small branch and branch,
/// and so many for each pair of roots.
const POINT_PRODUCTS: f64 = 5000.0;
const PRODUCTS_PER_TRACE: f64 = 60.0;
const PRODUCTS_PER_PAIR: f64 = 15.0;
/// The memory for one coefficient modulo one prime, with its share of the integers.
const BYTES_PER_RESIDUE: f64 = 24.0;

/// The predicted size of [`equation`].
pub(crate) fn equation_size(kernel: &Kernel, end: usize) -> Size {
    Bounds::new(kernel, end, kernel::conjugates(kernel.steps)).size(kernel, end)
}

/// A polynomial that vanishes on the walks that end at altitude `end`. If the steps are symmetric,
/// the kernel must be that in t.
pub(crate) fn equation(kernel: &Kernel, end: usize, control: &Control) -> Result<Proved<BiPoly>> {
    let paired = kernel.steps.is_symmetric();
    let mut factors = Vec::new();
    for (factor, multiplicity) in kernel.polynomial.squarefree_factors()? {
        let choice = Choice {
            branches: factor.degree_y(),
            small: kernel.small_branches(&factor),
            multiplicity,
            paired,
        };
        factors.push((factor, choice));
    }
    let roots = factors.iter().map(|(_, choice)| choice.count()).product();
    let bounds = Bounds::new(kernel, end, roots);
    afford(&bounds.size(kernel, end), control)?;

    let plan = Plan {
        kernel,
        end,
        factors,
        bounds,
    };
    let image = |field: &Field| plan.image(field, control);
    let describe = |data: &mut Description| {
        kernel.steps.describe(data);
        data.bipoly(&kernel.polynomial).count(end);
    };
    let task = Task::new("walk-equation", "equation of the walks", &describe);
    let rows = engine::lift_integers(control, task, plan.bounds.bits, image)?;
    Ok(rows.map(|rows| BiPoly::new(rows).primitive()))
}

fn afford(size: &Size, control: &Control) -> Result<()> {
    let what = format!(
        "a polynomial of bidegree up to ({}, {}) with coefficients of up to {} bits",
        count_text(size.degree()),
        count_text(size.order()),
        count_text(size.bits().ceil())
    );
    let coefficients = (size.degree() + 1.0) * (size.order() + 1.0);
    let bytes = BYTES_PER_RESIDUE * coefficients * (1.0 + size.bits() / PRIME_BITS);
    control.afford(&what, bytes, size.work(), "terms (--terms) take far less")
}

/// What is proved of the monic equation times its denominator.
struct Bounds {
    roots: f64,
    /// The denominator is the `roots`th power of what clears these poles,
    poles: Poles,
    /// but has this power of x.
    order_at_zero: f64,
    degree: f64,
    bits: f64,
}

impl Bounds {
    fn new(kernel: &Kernel, end: usize, roots: f64) -> Self {
        let poles = kernel.poles(Ending::At(end));
        let order_at_zero = (roots * poles.at_zero).ceil();
        Self {
            degree: order_at_zero + (roots * (poles.finite_mass() + poles.at_infinity)).ceil(),
            bits: roots * bits_per_root(kernel, end),
            roots,
            poles,
            order_at_zero,
        }
    }

    fn size(&self, kernel: &Kernel, end: usize) -> Size {
        let branches = kernel.polynomial.degree_y() as f64;
        let nodes = (kernel.steps.down() + 2) as f64;
        let chosen = kernel.steps.down().min(kernel.steps.up()) as f64;
        let products = POINT_PRODUCTS
            + PRODUCTS_PER_TRACE * self.roots * chosen * branches.max(nodes)
            + PRODUCTS_PER_PAIR * self.roots * self.roots
            + branches * end as f64;
        let images = (self.degree + 1.0) * (1.0 + self.bits / PRIME_BITS);
        let work = cost::RESULTANT_STEP * (products * images);
        Size::new(self.degree, self.roots, self.bits, work)
    }
}

/// A bound on the logarithm of |q| + |qf| on the unit circle, for each conjugate f, where q is
/// P(0)^(`end` + 1) times the leading coefficient of P.
fn bits_per_root(kernel: &Kernel, end: usize) -> f64 {
    let rows = kernel.polynomial.coefficients();
    let length = |row: &Poly| BiPoly::from(row.clone()).log2_length();
    let lowest = length(&rows[0]);
    let others = rows[1..].iter().filter(|row| !row.is_zero());
    let largest = others.map(length).fold(0.0, f64::max);
    let height = end as f64;
    // Cauchy's bound on P(0)/y for a branch y, and the number of monomials of that degree in the
    // reciprocals of u⁺ branches.
    let reciprocal = log2_sum(lowest, largest);
    let monomial_bits = |i: usize| (1.0 + height / i as f64).log2();
    let monomials: f64 = (1..kernel.steps.up()).map(monomial_bits).sum();
    let product = kernel.denominator.log2() + kernel.polynomial.log2_length();
    let clearing = (height + 1.0) * lowest + length(kernel.polynomial.leading());
    log2_sum(clearing, product + height * reciprocal + monomials)
}

/// The binary logarithm of a sum, from those of its terms.
fn log2_sum(a: f64, b: f64) -> f64 {
    a.max(b) + (1.0 + (-(a - b).abs()).exp2()).log2()
}

/// What the images share.
struct Plan<'a> {
    kernel: &'a Kernel<'a>,
    end: usize,
    /// The square-free factors of the kernel.
    factors: Vec<(BiPoly, Choice)>,
    bounds: Bounds,
}

/// What the points share, modulo one prime.
struct Samples {
    lambda: u64,
    /// Each node, with the polynomial that is 1 there and 0 at the others.
    nodes: Vec<(u64, Vec<u64>)>,
    kernel: Sparse,
    factors: Vec<Sparse>,
    /// The bases of the poles away from 0.
    poles: Vec<Sparse>,
}

impl Plan<'_> {
    /// `None` if the prime is too small or unlucky.
    fn image(&self, field: &Field, control: &Control) -> Result<Option<Rows>> {
        let lanes = Lanes::new(field);
        let Some(samples) = self.samples(field) else {
            return Ok(None);
        };
        let rows = interpolate(field, self.bounds.degree as usize, |point| {
            control.poll().ok()?;
            self.values(&lanes, &samples, point)
        });
        // Up to here, a cancellation looks like a bad point.
        control.poll()?;
        Ok(rows)
    }

    fn samples(&self, field: &Field) -> Option<Samples> {
        let mut words = std::iter::repeat_with(field.samples()).skip(POINT_SAMPLES);
        let lambda = words.next()?;
        let nodes: Vec<u64> = words.take(self.kernel.steps.down() + 1).collect();
        let reduce = |poly: &BiPoly| Sparse::new(poly, field);
        let poles = self.bounds.poles.elsewhere.iter();
        Some(Samples {
            lambda,
            nodes: with_lagrange_basis(field, &nodes)?,
            kernel: reduce(&self.kernel.polynomial),
            factors: self.factors.iter().map(|(f, _)| reduce(f)).collect(),
            poles: poles
                .map(|(base, _)| reduce(&base.clone().into()))
                .collect(),
        })
    }

    /// The coefficients of the equation at one point, unless that is unlucky.
    fn values(&self, lanes: &Lanes, samples: &Samples, point: u64) -> Option<Vec<u64>> {
        let field = lanes.field();
        let count = self.bounds.roots as usize + 1;
        let mut factors = Vec::new();
        let mut power_sums = vec![1; count];
        for (factor, (_, choice)) in samples.factors.iter().zip(&self.factors) {
            let factor = factor.at(field, point);
            let choices = Choices::new(lanes, &factor, *choice, samples.lambda, count)?;
            lanes.mul_words(&mut power_sums, &choices.power_sums());
            factors.push(choices);
        }
        let labels = Quotient::new(lanes, &with_power_sums(lanes, &power_sums)?)?;

        let functional = self.functional(field, samples, point)?;
        let mut traces = vec![0; count];
        for (node, basis) in &samples.nodes {
            let mut sums = vec![1; count];
            for choices in &factors {
                lanes.mul_words(&mut sums, &choices.weighted_sums(*node)?);
            }
            lanes.add_multiple_words(&mut traces, &sums, lanes.dot_words(&functional, basis));
        }
        let monic = labels.characteristic(&labels.with_traces(&traces)?)?;
        let denominator = self.denominator(field, samples, point);
        Some(monic.iter().map(|&c| field.mul(c, denominator)).collect())
    }

    /// The vector whose dot product with U is the series.
    fn functional(&self, field: &Field, samples: &Samples, point: u64) -> Option<Vec<u64>> {
        let shift = self.kernel.shift(self.end);
        let base = if shift < 0 { field.inv(point)? } else { point };
        let power = field.pow(base, shift.unsigned_abs());
        let scale = field.mul(power, field.integer(&self.kernel.denominator));
        let inverse = field.inv_series(&samples.kernel.at(field, point), self.end + 1)?;
        let last = inverse.iter().rev().take(samples.nodes.len());
        Some(last.map(|&term| field.mul(term, scale)).collect())
    }

    fn denominator(&self, field: &Field, samples: &Samples, point: u64) -> u64 {
        let mut product = field.pow(point, self.bounds.order_at_zero as u64);
        for (base, (_, exponent)) in samples.poles.iter().zip(&self.bounds.poles.elsewhere) {
            let for_one_root = field.pow(base.at(field, point)[0], *exponent as u64);
            product = field.mul(product, field.pow(for_one_root, self.bounds.roots as u64));
        }
        product
    }
}

/// Each node with its polynomial of Lagrange. `None` if two nodes are equal.
fn with_lagrange_basis(field: &Field, nodes: &[u64]) -> Option<Vec<(u64, Vec<u64>)>> {
    let mut product = vec![1];
    for &node in nodes {
        product = field.mul_series(&product, &[field.neg(node), 1], product.len() + 1);
    }
    let mut basis = Vec::new();
    for &node in nodes {
        let (others, _) = field.div_rem(&product, &[field.neg(node), 1])?;
        let scale = field.inv(field.evaluate(&others, node))?;
        basis.push((node, field.mul_series(&others, &[scale], others.len())));
    }
    Some(basis)
}

/// A polynomial in x and y modulo a prime, by its terms, since a long step leaves wide gaps.
struct Sparse {
    rows: usize,
    terms: Vec<(usize, usize, u64)>,
}

impl Sparse {
    fn new(poly: &BiPoly, field: &Field) -> Self {
        let terms = poly.terms().map(|(i, j, c)| (i, j, field.integer(c)));
        Self {
            rows: poly.degree_y() + 1,
            terms: terms.collect(),
        }
    }

    /// The polynomial in y at one value of x.
    fn at(&self, field: &Field, point: u64) -> Vec<u64> {
        let mut values = vec![0; self.rows];
        for &(i, j, coefficient) in &self.terms {
            let term = field.mul(coefficient, field.pow(point, i as u64));
            values[j] = field.add(values[j], term);
        }
        values
    }
}
