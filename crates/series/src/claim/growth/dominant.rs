//! The largest asymptotic terms of a sequence, on each class of indices.
//!
//! They have one scale, and bases ρ ω with |ω| = 1. On a class modulo L, those with ω^L = 1 add up
//! to a constant times the scale. The others oscillate, unless those with the same ω^L cancel.

use diagwalk_asymptotics::{Constant, Contribution};
use diagwalk_poly::Rational;
use diagwalk_poly::ball::Ball;
use diagwalk_poly::limits::gcd;

use super::base::Base;
use super::expansion::{Scale, Term};
use super::formula::MAX_PERIOD;

/// Roots of unity of a higher order than this are added in balls, and not exactly.
const MAX_EXACT_ORDER: usize = 12;

/// The terms of the largest scale.
pub(super) struct Dominant {
    pub(super) scale: Scale,
    waves: Vec<Wave>,
    /// The claim's index of the first term.
    offset: i64,
    precision: i64,
}

/// The term `constant` ωⁿ, times the scale.
struct Wave {
    constant: Constant,
    direction: Ball,
    /// The same ω, if it is a root of unity of low order.
    turn: Option<Turn>,
}

/// The root of unity exp(2π i `steps`/`order`).
#[derive(Clone, Copy)]
struct Turn {
    steps: usize,
    order: usize,
}

/// What the terms are on one class of indices.
pub(super) enum Behaviour {
    Like(Box<Term>),
    /// They have the size of the scale, and their ratio to it has no limit.
    Oscillating,
    /// The largest terms cancel, or come too close to it to tell: this, their constant, may be 0.
    Cancelling(Box<Constant>),
    /// Those that would oscillate may cancel.
    Unsettled,
}

impl Dominant {
    /// `None` if there is no term.
    pub(super) fn new(terms: &[Contribution], offset: i64, precision: i64) -> Option<Self> {
        let named = |base| Base::new(base, "the true base".into());
        let within = |ball| named(Constant::within(ball, precision));
        let scale_of = |term: &Contribution| Scale {
            base: within(modulus(&term.base.ball(precision), precision)),
            exponent: term.exponent.clone(),
            log_power: (term.log_power as i64).into(),
        };
        let mut scale = terms.iter().map(scale_of).max_by(Scale::compare_powers)?;
        let mut waves = Vec::new();
        let mut lowest_order = usize::MAX;
        for term in terms {
            if scale_of(term).compare_powers(&scale).is_lt() {
                continue;
            }
            let direction = term
                .base
                .ball(precision)
                .div(scale.base.value().ball(), precision);
            let turn = Turn::of(term, &direction, precision);
            if let Some(turn) = turn.filter(|turn| turn.order < lowest_order) {
                lowest_order = turn.order;
                let base = Constant::algebraic(term.base.clone(), precision);
                scale.base = named(base.mul(&turn.power(-1, precision)));
            }
            waves.push(Wave {
                constant: Constant::of(term, precision),
                direction,
                turn,
            });
        }
        Some(Self {
            scale,
            waves,
            offset,
            precision,
        })
    }

    /// A multiple of `period` on whose classes as few of the terms as possible oscillate.
    pub(super) fn common_period(&self, mut period: usize) -> usize {
        for turn in self.waves.iter().filter_map(|wave| wave.turn) {
            let multiple = period / gcd(period, turn.order) * turn.order;
            if multiple <= MAX_PERIOD {
                period = multiple;
            }
        }
        period
    }

    /// The terms whose index in the claim is `residue` modulo `period`.
    pub(super) fn on_class(&self, residue: usize, period: usize) -> Behaviour {
        let precision = self.precision;
        let index = residue as i64 - self.offset;
        let mut sum = Constant::rational(&0.into(), precision);
        let mut others = Vec::new();
        for wave in &self.waves {
            match wave.turn.filter(|turn| period.is_multiple_of(turn.order)) {
                Some(turn) => sum = sum.add(&wave.constant.mul(&turn.power(index, precision))),
                None => others.push(wave),
            }
        }
        if !others.is_empty() {
            return self.of_other_waves(&others, index, period);
        }
        let constant = sum.mul(&self.scale.base.value().pow(&sum.integer(-self.offset)));
        if constant.ball().contains_zero() {
            return Behaviour::Cancelling(Box::new(constant));
        }
        Behaviour::Like(Box::new(Term {
            constant,
            scale: self.scale.clone(),
        }))
    }

    /// The behaviour on the class of `index`, where these waves are not constant on it.
    fn of_other_waves(&self, waves: &[&Wave], index: i64, period: usize) -> Behaviour {
        let precision = self.precision;
        let step = |wave: &Wave| wave.direction.powi(period as i64, precision);
        for wave in waves {
            let own_step = step(wave);
            let mut sum = Ball::default();
            for other in waves.iter().filter(|other| step(other).overlaps(&own_step)) {
                let phase = other.direction.powi(index, precision);
                sum = sum.add(&other.constant.ball().mul(&phase, precision), precision);
            }
            if !sum.contains_zero() {
                return Behaviour::Oscillating;
            }
        }
        Behaviour::Unsettled
    }
}

impl Turn {
    /// The `direction` of the base of a term, if it is proved to be a root of unity of low order.
    fn of(term: &Contribution, direction: &Ball, precision: i64) -> Option<Self> {
        let one = Ball::integer(1);
        let is_one = |order: &usize| direction.powi(*order as i64, precision).overlaps(&one);
        let mut orders = (1..=MAX_PERIOD).filter(is_one);
        let order = orders
            .next()
            .filter(|&order| term.base.pow(order).side().is_eq())?;
        let mut turns = (0..order).map(|steps| Self { steps, order });
        turns.find(|turn| turn.power(1, precision).ball().overlaps(direction))
    }

    fn power(self, exponent: i64, precision: i64) -> Constant {
        let twice = 2 * self.steps as i64 * exponent;
        let angle = Rational::new(&twice.into(), &self.order.into()).unwrap_or_default();
        if self.order > MAX_EXACT_ORDER {
            return Constant::within(Ball::rational(&angle, precision), precision).exp_pi_i();
        }
        Constant::rational(&angle, precision).exp_pi_i()
    }
}

fn modulus(number: &Ball, precision: i64) -> Ball {
    let [norm, _] = number.mul(&number.conj(), precision).parts();
    norm.pow(&Ball::exact(0.5, 0.0), precision)
}
