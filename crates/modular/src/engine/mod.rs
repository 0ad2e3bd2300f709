//! The multi-modular engine: images modulo primes on rayon, then a lift. Like the rest of this
//! crate, the module can change in any release.
//!
//! An algorithm supplies an [`Image`]: one function from a prime to the image of its answer, a list
//! of polynomials, or to `None` if that prime, or a point chosen for it, is unlucky. Images depend
//! on nothing but their prime.
//!
//! A lift ends in one of two ways. It is *certified* once the product of the primes passes a
//! proved bound. It is *probabilistic* when it is stable earlier and agrees with the images at
//! enough random primes: a wrong candidate passes those with probability at most 2^-110. The engine
//! goes on to the bound when asked to certify, and whenever that costs little.
//!
//! | Lift | The images give the answer | The result is |
//! |---|---|---|
//! | [`lift_bounded`] | exactly | certified |
//! | [`lift_integers`] | exactly | certified or probabilistic |
//! | [`lift_to_disk`] | exactly | the same, and is read a block at a time |
//! | [`lift_projective`] | up to a scalar | certified or probabilistic |
//! | [`lift_guess`] | up to a scalar | for the caller to prove |
//!
//! If the control names a directory, the images at the fixed primes are kept there under the
//! fingerprint of their [`Task`]. Those at random primes are never stored or read.

mod crt;
#[cfg(target_arch = "x86_64")]
mod crt_matrix;
mod description;
mod file;
mod footprint;
mod image;
mod images;
mod integers;
mod lazy;
mod lift;
mod pace;
mod part;
mod primes;
mod reconstruct;
mod residue;
mod shelf;
mod store;
mod supply;
mod survey;
mod task;

pub use crt::Crt;
pub use description::Description;
pub use footprint::Footprint;
pub use image::{Image, Rows, residues_to_bipoly};
pub use lazy::LazyBiPoly;
pub use lift::{lift_bounded, lift_guess, lift_integers, lift_projective, lift_to_disk};
pub use primes::{CHECK_TWO_ADICITY, PRIME_BITS, checks_needed, random_field, standard_fields};
pub use task::Task;
