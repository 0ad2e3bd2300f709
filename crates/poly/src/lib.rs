//! Exact numbers and polynomials for diagwalk, backed by FLINT, with the [`Error`], [`Control`] and
//! [`Proved`] that all its crates share.
//!
//! ```
//! use diagwalk_poly::{Fraction, Integer};
//!
//! let f: Fraction = "1/(1 - x - y - xy)".parse()?;
//! assert_eq!(f.denominator().bidegree(), (1, 1));
//!
//! let value = f.denominator().coefficients()[0].evaluate(&Integer::from(5));
//! assert_eq!(num_bigint::BigInt::from(&value), (-4).into());
//! # Ok::<(), diagwalk_poly::Error>(())
//! ```
//!
//! # What is promised
//!
//! The items at the root of this crate keep working in later releases. Its modules are shared among
//! the diagwalk crates, which pin each other's version, and can change in any release. So can the
//! methods that this documentation does not show.
//!
//! # Sizes
//!
//! No function passes FLINT an argument that it does not accept. Where a count, an exponent or a
//! precision asks for a result that cannot be allocated, the function panics before it starts.
//! Running out of memory in the course of a computation ends the process, as it does for a `Vec`;
//! the algorithms predict their memory, and refuse what is over the limit of their [`Control`].

pub mod allocator;
pub mod ball;
mod ball_series;
mod bipoly;
mod capacity;
mod control;
pub mod cost;
pub mod disk;
mod display;
mod error;
mod factor;
mod ffi;
pub mod field;
mod fraction;
mod from_text;
mod horner;
mod integer;
pub mod limits;
pub mod matrix;
mod memory;
pub mod multivariate;
pub mod number;
mod number_arithmetic;
mod poly;
mod processor;
mod proof;
mod rational;
mod rational_function;
pub mod read;
pub mod real;
pub mod remainders;
pub mod series;
pub mod share;
pub mod signal;
pub mod sparse;
pub mod text;

pub use bipoly::BiPoly;
pub use control::Control;
pub use error::{Error, Result};
pub use ffi::release_thread_caches;
pub use fraction::Fraction;
pub use integer::Integer;
pub use poly::Poly;
pub use processor::{check_processor, flint_has_fft};
pub use proof::{Proof, Proved};
pub use rational::Rational;
pub use rational_function::RationalFunction;
pub use read::variables::Variables;

#[cfg(doctest)]
#[doc = include_str!("../README.md")]
struct Readme;
