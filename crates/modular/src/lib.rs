//! Exact answers from images modulo primes. This crate exists for the other diagwalk crates, and
//! its interface can change in any release.
//!
//! The paper counts operations in a field of characteristic zero. Over the rationals the numbers
//! inside a computation grow far past those of its answer, so diagwalk computes modulo primes of
//! one word and recovers the answer at the end.
//!
//! | Module | Computes |
//! |---|---|
//! | [`engine`] | Integer polynomials, from a function that gives their image modulo one prime |
//! | [`elimination`] | Resultants and Bézout cofactors of polynomials in two variables |
//! | [`dependence`] | The first linear relation in a sequence of vectors of polynomials |
//!
//! The last two are built on the first, and show how an algorithm uses it.
//!
//! ```
//! use diagwalk_modular::engine::{Task, lift_integers};
//! use diagwalk_poly::field::Field;
//! use diagwalk_poly::{Control, Integer, Proof};
//!
//! // The constant polynomial 3^100, which is below 2^160.
//! let image = |field: &Field| Ok(Some(vec![vec![field.pow(3, 100)]]));
//! // The problem has no data, so there is nothing to tell its stored images from others.
//! let task = Task::new("example", "a power", &|_| {});
//! let lifted = lift_integers(&Control::new(), task, 160.0, image)?;
//! assert_eq!(lifted.value()[0].coefficients(), [Integer::from(3).pow(100)]);
//! assert_eq!(lifted.proof(), Proof::Certified);
//! # Ok::<(), diagwalk_poly::Error>(())
//! ```
#![forbid(unsafe_code)]

pub mod dependence;
pub mod elimination;
pub mod engine;
mod polygon;

#[cfg(doctest)]
#[doc = include_str!("../README.md")]
struct Readme;
