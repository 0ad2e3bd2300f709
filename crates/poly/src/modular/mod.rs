//! Numbers, polynomials and series modulo one word.

mod field;
mod polys;

pub use field::{Field, Multiplier};
pub use polys::trim;
