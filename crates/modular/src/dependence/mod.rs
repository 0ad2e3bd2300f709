//! The first linear dependence in a sequence of polynomial vectors. Like the rest of this crate,
//! the module can change in any release.
//!
//! This is the linear algebra that finds a telescoper, as in Fact 6 (2) in Section 2.2 of the
//! paper, which does not describe it. Operators for sections of a series come from it too.
//!
//! Modulo a prime, the system is solved at every point of a [`Grid`](diagwalk_lanes::Grid). A few
//! random combinations of the unknowns give their common denominator, and interpolation then gives
//! the numerators. A relation is returned only once it holds at more points than its degree, so
//! that it is an identity of polynomials.
//!
//! [`first_dependence`] does all of it, for vectors that are known over the integers. An algorithm
//! that computes its vectors at the points uses a [`Search`] on each grid of a [`GridSize`], and
//! gives the relation to [`lift_projective`](crate::engine::lift_projective).

mod denominator;
mod first;
mod grid_size;
mod search;
mod solve;

pub use first::{first_dependence, values_on};
pub use grid_size::GridSize;
pub use search::{Outcome, Search, clear_denominators};
pub use solve::Values;
