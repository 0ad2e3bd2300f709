//! The lifts: when to take more images, and when to stop.
//!
//! The paper does not have them, as it counts operations in the field. An answer of N coefficients
//! of b bits takes about b/50 images, and Chinese remaindering of N numbers over as many primes.

use diagwalk_poly::{BiPoly, Control, Error, Poly, Proof, Proved, Result};

use super::image::{Image, Scaling};
use super::images::Images;
use super::integers::{combine, combine_bounded, first_probe};
use super::lazy::LazyBiPoly;
use super::pace::{GUARD_BITS, Goal};
use super::reconstruct::{Lattice, SPARE_BITS};
use super::residue::modulus;
use super::task::Task;

/// Integer polynomials whose coefficients are proved to be below 2^`bits`.
///
/// Every image has the same number of rows. The [`Task`] names the lift and its problem.
/// Where the bound is loose, the lift may stop early with a probabilistic result, unless the
/// control asks to certify.
///
/// # Errors
/// If `image` fails, the lift is cancelled or over a limit, or every prime is unlucky.
/// With stored images, also if they cannot be written, or a part has done its share.
///
/// ```
/// use diagwalk_modular::engine::{Task, lift_integers};
/// use diagwalk_poly::field::Field;
/// use diagwalk_poly::{Control, Poly};
///
/// let image = |field: &Field| Ok(Some(vec![vec![field.neg(2), 1]]));
/// let task = Task::new("example", "x - 2", &|_| {});
/// let lifted = lift_integers(&Control::new(), task, 2.0, image)?;
/// assert_eq!(lifted.into_value(), [Poly::new(vec![(-2).into(), 1.into()])]);
/// # Ok::<(), diagwalk_poly::Error>(())
/// ```
pub fn lift_integers(
    control: &Control,
    task: Task,
    bits: f64,
    image: impl Image,
) -> Result<Proved<Vec<Poly>>> {
    let bits = bits + GUARD_BITS;
    let goal = Goal::StableOrBound(bits);
    let mut images = Images::new(control, task, &image, Scaling::Exact, goal)?;
    images.expect(bits);
    let confirmed = |images: &Images| {
        let candidate = combine(images.used(), None, control)?;
        Ok(images.confirm(&candidate, bits)?.then_some(candidate))
    };
    if !control.certify()
        && let Some(candidate) = stop_early(&mut images, bits, confirmed)?
    {
        return Ok(Proved::new(candidate, Proof::Probabilistic));
    }
    images.reach(bits)?;
    let polys = combine_bounded(images.into_used(), &[bits], control)?;
    Ok(Proved::certified(polys))
}

/// The primitive part of the polynomial whose rows [`lift_integers`] gives, with the same proof.
/// Its images stay in the directory of the control, and its rows are lifted as they are read.
///
/// The memory is kept within the limit of the control, if that allows the least that a
/// [`Footprint`](super::Footprint) predicts. It costs one more Chinese remaindering, unless the
/// result is certified and its first rows have no common factor.
///
/// # Errors
/// As [`lift_integers`], and if the control names no directory. A part always ends here.
///
/// ```
/// use diagwalk_modular::engine::{Task, lift_to_disk};
/// use diagwalk_poly::Control;
/// use diagwalk_poly::field::Field;
///
/// let directory = tempfile::tempdir().unwrap();
/// let control = Control::new().with_work(directory.path());
/// let task = Task::new("example", "2x + 6xy", &|_| {});
/// let image = |_: &Field| Ok(Some(vec![vec![0, 2], vec![0, 6]]));
/// let lifted = lift_to_disk(&control, task, 100.0, image)?.into_value();
/// assert_eq!(*lifted.load(&control)?, "1 + 3y".parse()?);
/// # Ok::<(), diagwalk_poly::Error>(())
/// ```
pub fn lift_to_disk(
    control: &Control,
    task: Task,
    bits: f64,
    image: impl Image,
) -> Result<Proved<LazyBiPoly>> {
    if control.work().is_none() {
        let message = "a lift to the disk has no directory";
        return Err(Error::Internal(message.into()));
    }
    let height = bits;
    let bits = bits + GUARD_BITS;
    let goal = Goal::StableOrBound(bits);
    let mut images = Images::new(control, task, &image, Scaling::Exact, goal)?;
    if control.share().is_some() {
        return Err(Error::PartDone(task.stage.into()));
    }
    if !images.move_to_disk(height)? {
        return Ok(Proved::certified(BiPoly::default().into()));
    }
    images.expect(bits);
    let confirmed = |images: &Images| {
        // The candidate is fixed before the primes are drawn.
        let candidate = images.candidate()?;
        let Some(checks) = images.at_random_primes(bits)? else {
            return Ok(None);
        };
        LazyBiPoly::primitive_part(candidate, &checks, control)
    };
    if !control.certify()
        && let Some(candidate) = stop_early(&mut images, bits, confirmed)?
    {
        return Ok(Proved::new(candidate, Proof::Probabilistic));
    }
    images.reach(bits)?;
    let unchecked = LazyBiPoly::primitive_part(images.candidate()?, &[], control)?;
    Ok(Proved::certified(
        unchecked.expect("there is no check to fail"),
    ))
}

/// Adds images until they give a stable candidate that is `confirmed` at random primes. `None` as
/// soon as a modulus of `bits` bits is near enough to go on to it instead.
fn stop_early<T>(
    images: &mut Images,
    bits: f64,
    confirmed: impl Fn(&Images) -> Result<Option<T>>,
) -> Result<Option<T>> {
    while images.grow_towards(bits)? && !images.is_near(bits) {
        let used = images.used();
        let is_stable = first_probe(used).bits() + SPARE_BITS < modulus(used).bits();
        if !is_stable {
            continue;
        }
        if images.is_near_once_stable(bits) {
            break;
        }
        if let Some(candidate) = confirmed(images)? {
            return Ok(Some(candidate));
        }
    }
    Ok(None)
}

/// Integer polynomials, each with its own proved bound on the bits of its coefficients.
/// A single bound serves for all. Always certified.
///
/// # Errors
/// As [`lift_integers`].
///
/// # Panics
/// Unless there is a single bound, or one for each row.
///
/// ```
/// use diagwalk_modular::engine::{Task, lift_bounded};
/// use diagwalk_poly::field::Field;
/// use diagwalk_poly::{Control, Integer};
///
/// let image = |field: &Field| Ok(Some(vec![vec![7], vec![field.pow(2, 300)]]));
/// let task = Task::new("example", "two constants", &|_| {});
/// let polys = lift_bounded(&Control::new(), task, &[3.0, 301.0], image)?;
/// assert_eq!(polys[0].coefficients(), [Integer::from(7)]);
/// assert_eq!(polys[1].coefficients(), [Integer::from(2).pow(300)]);
/// # Ok::<(), diagwalk_poly::Error>(())
/// ```
pub fn lift_bounded(
    control: &Control,
    task: Task,
    bits: &[f64],
    image: impl Image,
) -> Result<Vec<Poly>> {
    let bits: Vec<f64> = bits.iter().map(|bits| bits + GUARD_BITS).collect();
    let largest = bits.iter().copied().fold(0.0, f64::max);
    let goal = Goal::Bound(largest);
    let mut images = Images::new(control, task, &image, Scaling::Exact, goal)?;
    images.reach(largest)?;
    combine_bounded(images.into_used(), &bits, control)
}

/// The primitive integer polynomials that the images give up to a scalar.
///
/// Images have no trailing zeros. Those of an unlucky prime may be wrong, provided that they have
/// fewer rows, or as many and fewer coefficients. `excess(rows)` is the proof: an answer that
/// matches the images is right once their modulus has that many bits more than its coefficients.
///
/// # Errors
/// As [`lift_integers`].
///
/// ```
/// use diagwalk_modular::engine::{Task, lift_projective};
/// use diagwalk_poly::field::Field;
/// use diagwalk_poly::{Control, Poly};
///
/// // The images of 2/3 + x. An answer a + bx is right if 3a - 2b is 0, which is 3 bits longer.
/// let image = |field: &Field| Ok(field.inv(3).map(|third| vec![vec![field.mul(2, third), 1]]));
/// let task = Task::new("example", "a line", &|_| {});
/// let lifted = lift_projective(&Control::new(), task, |_| 3.0, image)?;
/// assert_eq!(lifted.into_value(), [Poly::new(vec![2.into(), 3.into()])]);
/// # Ok::<(), diagwalk_poly::Error>(())
/// ```
pub fn lift_projective(
    control: &Control,
    task: Task,
    excess: impl Fn(usize) -> f64,
    image: impl Image,
) -> Result<Proved<Vec<Poly>>> {
    let goal = Goal::StableOrProof(&excess);
    let mut images = Images::new(control, task, &image, Scaling::UpToScalar, goal)?;
    let mut lattice = Lattice::new();
    loop {
        images.grow_towards(f64::INFINITY)?;
        let Some(candidate) = lattice.primitive_vector(images.used(), control)? else {
            continue;
        };
        let height = candidate.iter().map(Poly::bits).max().unwrap_or(0);
        let bits = height as f64 + excess(candidate.len()) + GUARD_BITS;
        if control.certify() || images.is_near_once_stable(bits) {
            if images.confirm_up_to(&candidate, bits)? {
                return Ok(Proved::certified(candidate));
            }
        } else if images.confirm(&candidate, bits)? {
            return Ok(Proved::new(candidate, Proof::Probabilistic));
        }
    }
}

/// As [`lift_projective`], for a guess that the caller will prove: the first stable value, or
/// `None` if there is none with a modulus of `max_bits` bits.
///
/// # Errors
/// As [`lift_integers`].
///
/// ```
/// use diagwalk_modular::engine::{Task, lift_guess};
/// use diagwalk_poly::Control;
/// use diagwalk_poly::field::Field;
///
/// let image = |field: &Field| Ok(Some(vec![vec![field.pow(3, 500), 1]]));
/// let task = Task::new("example", "a line", &|_| {});
/// assert_eq!(lift_guess(&Control::new(), task, 2000.0, image)?.unwrap()[0].bits(), 793);
/// assert_eq!(lift_guess(&Control::new(), task, 200.0, image)?, None);
/// # Ok::<(), diagwalk_poly::Error>(())
/// ```
pub fn lift_guess(
    control: &Control,
    task: Task,
    max_bits: f64,
    image: impl Image,
) -> Result<Option<Vec<Poly>>> {
    let goal = Goal::Guess(max_bits);
    let mut images = Images::new(control, task, &image, Scaling::UpToScalar, goal)?;
    let mut lattice = Lattice::new();
    while images.grow_towards(max_bits)? {
        if let Some(candidate) = lattice.primitive_vector(images.used(), control)? {
            return Ok(Some(candidate));
        }
    }
    Ok(None)
}
