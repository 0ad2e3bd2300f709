//! The plan of a composed sum or product: its shape and its denominator, known before any image.

use diagwalk_modular::engine::Description;
use diagwalk_poly::limits::count_text;
use diagwalk_poly::{Control, Result};

use crate::part::{Operation, Part};
use crate::poles::{self, Power};

/// The advice that comes with the refusal of even one image.
pub(crate) const CHEAPER: &str = "a differential equation (--ode) is far smaller";
/// The least memory that an image takes for each root, whatever the degree in x.
const BYTES_PER_ROOT: f64 = 512.0;

/// What is known of the polynomial with a root for each choice of one set from every part.
pub(crate) struct Plan {
    pub(crate) operation: Operation,
    /// None of them takes the empty set.
    pub(crate) parts: Vec<Part>,
    /// With k conjugates, there is a copy of each part at ωx for each kth root of unity ω, and
    /// the result is a polynomial in x^k.
    pub(crate) conjugates: usize,
    /// A multiple of the denominator of the monic result, for one conjugate.
    pub(crate) denominator: Vec<Power>,
    /// A bound on the degree in x of the result times that denominator.
    pub(crate) degree: usize,
    /// The number of roots of the result.
    pub(crate) roots: usize,
    /// 2 if every other coefficient of the result is 0, and else 1.
    pub(crate) step: usize,
}

impl Plan {
    /// Plans the polynomial, or refuses it if not even one image would fit.
    pub(crate) fn new(
        operation: Operation,
        mut parts: Vec<Part>,
        conjugates: usize,
        control: &Control,
    ) -> Result<Self> {
        parts.retain(|part| part.count > 0);
        let choices: f64 = parts.iter().map(Part::choices).product();
        let roots = choices.powi(conjugates as i32);
        let what = format!(
            "even modulo a prime, a polynomial of degree {}",
            count_text(roots)
        );
        control.afford_memory(&what, BYTES_PER_ROOT * roots, CHEAPER)?;
        let bounds = poles::analyse(operation, &parts, roots / choices);
        control.afford_memory(&what, 8.0 * roots * bounds.degree, CHEAPER)?;
        let has_opposite_roots =
            operation == Operation::Sum && parts.iter().all(Part::has_opposite_sums);
        Ok(Self {
            operation,
            parts,
            conjugates,
            denominator: bounds.denominator,
            degree: bounds.degree as usize,
            roots: roots as usize,
            step: if has_opposite_roots { 2 } else { 1 },
        })
    }

    /// Writes the problem, for the fingerprint of its stored images.
    pub(crate) fn describe(&self, data: &mut Description) {
        data.word((self.operation == Operation::Product).into());
        data.count(self.conjugates);
        data.list(&self.parts, |data, part| {
            data.bipoly(&part.poly)
                .count(part.count)
                .word(part.paired.into())
        });
    }

    /// The number of coefficients of the result that are not known to be 0.
    pub(crate) fn coefficients(&self) -> f64 {
        (self.degree + 1) as f64 * (self.roots / self.step + 1) as f64
    }
}
