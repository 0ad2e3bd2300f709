//! Differential operators for the periods of a rational function of t and any number of variables.
//! This module is shared among the diagwalk crates, and can change in any release.
//!
//! ```
//! use diagwalk_telescoping::several::{Cycles, Integrand, Laurent, annihilator};
//! use diagwalk_telescoping::{Control, Poly};
//!
//! // 1 - t (x + y + 1/(xy)), as terms: a coefficient, a power of t, and the powers of x and y.
//! let f = Laurent::from_terms([
//!     (1.into(), 0, vec![0, 0]),
//!     ((-1).into(), 1, vec![1, 0]),
//!     ((-1).into(), 1, vec![0, 1]),
//!     ((-1).into(), 1, vec![-1, -1]),
//! ]);
//! let one = Laurent::from_terms([(1.into(), 0, vec![0, 0])]);
//! let integrand = Integrand::new(one, vec![(f, 1)])?;
//!
//! // The constant term of 1/f is the sum of (3n)!/n!³ t³ⁿ.
//! let operator = annihilator(&integrand, Cycles::ConstantTerm, &Control::new())?;
//! assert_eq!(operator.value().order(), 2);
//! assert_eq!(operator.value().coefficients()[2], Poly::from([0, -1, 0, 0, 27]));
//! # Ok::<(), diagwalk_telescoping::Error>(())
//! ```
//!
//! # Method
//!
//! Let f₁, …, f_r be the factors of the denominator. A *point* w = (k, u, e) stands for the
//! function \[w\] = tᵉ xᵘ Π (kⱼ - 1)! / fⱼ^kⱼ, where every kⱼ is positive. Its *level* is Σ kⱼ. A
//! term c tᵉ xᵛ of fⱼ is the *monomial* a = (the jth unit vector, v, e), with the coefficient
//! c(a) = c. For every linear form λ in k and u, modulo derivatives in the xᵢ,
//!
//! ```text
//! Σ λ(a) c(a) [w + a] = λ(w) [w]        and        t d/dt [w] = e(w) [w] - Σ e(a) c(a) [w + a].
//! ```
//!
//! These are the equations of Gelfand, Kapranov and Zelevinsky ("Generalized Euler integrals and
//! A-hypergeometric functions"), and Batyrev's reduction for hypersurfaces in a torus. They hold
//! however singular the factors are. The paper treats one variable only.
//!
//! | Step | Files |
//! |---|---|
//! | Change to a small basis of the lattice of exponents. | `lattice`, `configuration` |
//! | Find the symmetries, which identify the points of each orbit. | `symmetry`, `automorphisms` |
//! | List the points and their relations, level by level. | `facets`, `columns`, `rows` |
//! | Eliminate at one value of t, until a basis is closed. | `echelon`, `plan`, `size` |
//! | Replay the rows that were needed, and lift a first-order system. | `replay`, `system` |
//! | Prove that system. | `check` |
//! | Find the first dependence among the derivatives of the integrand. | `cyclic` |

mod automorphisms;
mod check;
mod columns;
mod configuration;
mod cyclic;
mod echelon;
mod facets;
mod integrand;
mod lattice;
mod plan;
mod reduction;
mod replay;
mod rows;
mod size;
mod symmetry;
mod system;
mod vectors;

pub use integrand::{Cycles, Integrand, Laurent};
pub use lattice::Lattice;
pub use reduction::{Reduction, annihilator};
