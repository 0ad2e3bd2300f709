//! A polynomial that vanishes on a series, computed or only planned.

use diagwalk_composed_sums::Composition;
use diagwalk_modular::engine::LazyBiPoly;
use diagwalk_poly::field::Field;
use diagwalk_poly::{BiPoly, Control, Poly, Proved, Result};

/// A multiple of the minimal polynomial.
pub enum Multiple {
    /// A composed sum or product that is yet to be computed. It can be far cheaper modulo a prime.
    Planned(Box<Composition>),
    /// The polynomial itself. It is marked as minimal if it is known to be irreducible.
    Known(Proved<BiPoly>),
}

impl Multiple {
    /// The polynomial itself, over Z or reduced.
    pub(crate) fn compute(
        self,
        field: Option<&Field>,
        control: &Control,
    ) -> Result<Proved<BiPoly>> {
        match (self, field) {
            (Self::Planned(plan), None) => plan.exact(control),
            (Self::Planned(plan), Some(field)) => plan.modulo(field, control),
            (Self::Known(known), None) => Ok(known),
            (Self::Known(known), Some(field)) => Ok(known.map(|poly| poly.modulo(field))),
        }
    }

    /// The polynomial over Z. One that is only planned stays on the disk if it has to.
    pub(crate) fn lazy(self, control: &Control) -> Result<Proved<LazyBiPoly>> {
        match self {
            Self::Planned(plan) => plan.lazy(control),
            Self::Known(known) => Ok(known.map(LazyBiPoly::from)),
        }
    }

    /// Whether it is known to be irreducible without being factored.
    pub(crate) fn is_irreducible(&self) -> bool {
        match self {
            Self::Planned(plan) => plan.is_irreducible(),
            Self::Known(known) => known.is_minimal(),
        }
    }
}

impl From<Composition> for Multiple {
    fn from(plan: Composition) -> Self {
        Self::Planned(Box::new(plan))
    }
}

/// The polynomial `denominator`·y - `numerator`, whose root is their quotient.
pub fn with_root(numerator: &Poly, denominator: &Poly) -> BiPoly {
    BiPoly::new(vec![-numerator, denominator.clone()])
}
