//! The functions that a user calls.

use diagwalk_modular::engine::{random_field, standard_fields};
use diagwalk_poly::cost::{self, Work};
use diagwalk_poly::field::Field;
use diagwalk_poly::{Control, Error, Poly, Proof, Proved, Result};
use diagwalk_recurrences::DifferentialOperator;

use super::check::{self, Minors};
use super::configuration::Configuration;
use super::cyclic;
use super::integrand::{Cycles, Integrand};
use super::plan::Plan;
use super::size::{Meter, SystemSize};
use super::symmetry::Symmetry;
use super::system::System;

/// After an accident, the elimination is planned again at most this many times.
const MAX_NEW_PLANS: usize = 3;
/// The modulus that the lift of a system takes, beyond twice the bound on its size.
const SPARE_BITS: f64 = 500.0;

/// The reduction of an integrand, planned at one value of t, and so of known size.
///
/// ```
/// use diagwalk_telescoping::several::{Cycles, Integrand, Laurent, Reduction};
/// use diagwalk_telescoping::{Control, Poly};
///
/// // 1/(1 - t (x + 1/x)), whose constant term is 1/sqrt(1 - 4t²).
/// let term = |c: i64, t, x| (c.into(), t, vec![x]);
/// let f = Laurent::from_terms([term(1, 0, 0), term(-1, 1, 1), term(-1, 1, -1)]);
/// let integrand = Integrand::new(Laurent::from_terms([term(1, 0, 0)]), vec![(f, 1)])?;
///
/// let control = Control::new();
/// let reduction = Reduction::new(&integrand, Cycles::All, &control)?;
/// assert_eq!(reduction.order_bound(), 1);
/// let operator = reduction.annihilator(&control)?.into_value();
/// assert_eq!(operator.coefficients(), [Poly::from([0, 4]), Poly::from([-1, 0, 4])]);
/// # Ok::<(), diagwalk_telescoping::Error>(())
/// ```
pub struct Reduction {
    configuration: Configuration,
    symmetry: Symmetry,
    /// `None` if no term of the numerator has a period.
    plan: Option<Plan>,
}

impl Reduction {
    /// Finds the lattice of exponents and the symmetries, and eliminates once.
    ///
    /// # Errors
    /// If the integrand is too large, or has no expansion of the kind that `cycles` asks for.
    pub fn new(integrand: &Integrand, cycles: Cycles, control: &Control) -> Result<Self> {
        Self::metered(integrand, cycles, &Meter::new(cost::ENDLESS, control))
    }

    fn metered(integrand: &Integrand, cycles: Cycles, meter: &Meter) -> Result<Self> {
        let configuration = Configuration::new(integrand, cycles)?;
        let entries = configuration.monomials.len() * (configuration.dimension + 1).pow(2);
        meter.spend(cost::SYMMETRY_ENTRY * entries as f64)?;
        let symmetry = Symmetry::of(&configuration);
        // A fixed prime makes the plan, and so the operator, the same in every run.
        let field = standard_fields().next().unwrap_or_else(random_field);
        Self::planned(configuration, symmetry, &field, meter)
    }

    fn planned(
        configuration: Configuration,
        symmetry: Symmetry,
        field: &Field,
        meter: &Meter,
    ) -> Result<Self> {
        let mut plan = None;
        if !configuration.numerator.is_empty() {
            plan = Some(Plan::new(&configuration, &symmetry, field, meter)?);
        }
        Ok(Self {
            configuration,
            symmetry,
            plan,
        })
    }

    /// The size of the first-order system, which bounds the order of the operator.
    pub fn order_bound(&self) -> usize {
        self.plan.as_ref().map_or(0, Plan::size)
    }

    /// A primitive operator in t and d/dt that annihilates the integrals.
    ///
    /// Its order need not be the lowest.
    ///
    /// # Errors
    /// If the computation is over a limit, or is cancelled.
    pub fn annihilator(&self, control: &Control) -> Result<Proved<DifferentialOperator>> {
        let Some(plan) = &self.plan else {
            return Ok(identity(Proof::Certified));
        };
        self.system_size().afford(control)?;
        let mut found = operator(plan, control)?;
        for _ in 0..MAX_NEW_PLANS {
            if found.is_some() {
                break;
            }
            let meter = Meter::new(cost::ENDLESS, control);
            let plan = Plan::new(&self.configuration, &self.symmetry, &random_field(), &meter)?;
            found = operator(&plan, control)?;
        }
        let Some(found) = found else {
            return Err(Error::Internal("the reduction fails its own check".into()));
        };
        let stride = self.configuration.stride;
        if stride == 1 {
            return Ok(found);
        }
        let words = (found.value().order() + 1) * (found.value().degree() + 1) * stride;
        control.afford_memory("the operator", 8.0 * words as f64, "")?;
        Ok(found.map(|operator| operator.inflate(stride)))
    }

    /// The likely size of the first-order system.
    fn system_size(&self) -> SystemSize {
        let Some(plan) = &self.plan else {
            return SystemSize::default();
        };
        let minors = Minors::of(plan);
        SystemSize::usual(
            plan.size(),
            plan.pivots.len(),
            minors.degree as f64,
            minors.bits,
        )
    }
}

// Shared among the diagwalk crates.
#[doc(hidden)]
impl Reduction {
    /// As [`Reduction::new`], but `None` as soon as the work of that is over the budget.
    pub fn within(
        integrand: &Integrand,
        cycles: Cycles,
        budget: Work,
        control: &Control,
    ) -> Result<Option<Self>> {
        let meter = Meter::new(budget, control);
        match Self::metered(integrand, cycles, &meter) {
            Err(Error::Limit(_)) if meter.is_exhausted() => Ok(None),
            outcome => outcome.map(Some),
        }
    }

    /// The rough degree of the operator.
    pub fn predicted_degree(&self) -> f64 {
        self.system_size().operator_degree() * self.configuration.stride as f64
    }

    /// The rough bits of its coefficients.
    pub fn predicted_bits(&self) -> f64 {
        self.system_size().operator_bits()
    }

    /// The rough work of [`Reduction::annihilator`], if it is not asked to certify.
    pub fn predicted_work(&self) -> Work {
        let size = self.system_size();
        let replay = self.plan.as_ref().map_or(cost::NONE, Plan::replay_work);
        replay * size.replays() + size.operator_work()
    }
}

/// The operator that a plan leads to, or `None` if an accident has spoiled the plan.
fn operator(plan: &Plan, control: &Control) -> Result<Option<Proved<DifferentialOperator>>> {
    let minors = Minors::of(plan);
    // The entries are quotients of minors, whose factors are within Mignotte's bound.
    let max_bits = 2.0 * (minors.bits + minors.degree as f64) + SPARE_BITS;
    let Some(system) = System::guess(plan, max_bits, control)? else {
        return Ok(None);
    };
    let Some(proof) = check::prove(plan, &system, &minors, control)? else {
        return Ok(None);
    };
    if plan.size() == 0 {
        return Ok(Some(identity(proof)));
    }
    let operator = cyclic::annihilator(&system, plan.size(), control)?;
    Ok(Some(operator.given(proof)))
}

/// The operator 1, for integrals that are 0.
fn identity(proof: Proof) -> Proved<DifferentialOperator> {
    Proved::new(DifferentialOperator::new(vec![Poly::one()]), proof).with_minimal(true)
}

/// A primitive operator in t and d/dt that annihilates the integrals over the given cycles.
///
/// It is [`Reduction::new`] and then [`Reduction::annihilator`]. The [module](super) has an
/// example.
///
/// # Errors
/// As those two.
pub fn annihilator(
    integrand: &Integrand,
    cycles: Cycles,
    control: &Control,
) -> Result<Proved<DifferentialOperator>> {
    Reduction::new(integrand, cycles, control)?.annihilator(control)
}

#[cfg(test)]
mod tests {
    use super::super::integrand::Laurent;
    use super::*;

    /// 1/(1 - t g), for the g with these coefficients and exponents.
    fn powers_of(terms: &[(i64, &[i64])]) -> Integrand {
        let one = (1.into(), 0, vec![0; terms[0].1.len()]);
        let below = terms.iter().map(|&(c, x)| ((-c).into(), 1, x.to_vec()));
        let factor = Laurent::from_terms(below.chain([one.clone()]));
        Integrand::new(Laurent::from_terms([one]), vec![(factor, 1)]).unwrap()
    }

    fn reduction(integrand: &Integrand, symmetry: Option<Symmetry>, prime: u64) -> Reduction {
        let configuration = Configuration::new(integrand, Cycles::All).unwrap();
        let symmetry = symmetry.unwrap_or_else(|| Symmetry::of(&configuration));
        let control = Control::new();
        let meter = Meter::new(cost::ENDLESS, &control);
        Reduction::planned(configuration, symmetry, &Field::new(prime).unwrap(), &meter).unwrap()
    }

    const LARGE_PRIME: u64 = 1_000_000_007;
    const PENTAGON: &[(i64, &[i64])] = &[
        (1, &[1, 0]),
        (2, &[0, 1]),
        (1, &[-1, 0]),
        (3, &[0, -1]),
        (101, &[1, 1]),
    ];

    #[test]
    fn symmetries_shorten_the_plan_and_keep_the_operator() {
        // Reflections, a rotation of order 3, and the inversion of all the variables at once.
        let octahedron: &[(i64, &[i64])] = &[
            (1, &[1, 0, 0]),
            (1, &[-1, 0, 0]),
            (1, &[0, 1, 0]),
            (1, &[0, -1, 0]),
            (1, &[0, 0, 1]),
            (1, &[0, 0, -1]),
        ];
        let pinwheel: &[(i64, &[i64])] = &[
            (1, &[1, 0]),
            (1, &[0, 1]),
            (1, &[-1, -1]),
            (2, &[2, -1]),
            (2, &[1, 3]),
            (2, &[-3, -2]),
        ];
        let hexagon: &[(i64, &[i64])] = &[
            (1, &[1, 0]),
            (1, &[-1, 0]),
            (2, &[0, 1]),
            (2, &[0, -1]),
            (3, &[1, 1]),
            (3, &[-1, -1]),
        ];
        for terms in [octahedron, pinwheel, hexagon] {
            let with = reduction(&powers_of(terms), None, LARGE_PRIME);
            let without = reduction(&powers_of(terms), Some(Symmetry::default()), LARGE_PRIME);
            let pivots = |reduction: &Reduction| reduction.plan.as_ref().unwrap().pivots.len();
            assert!(pivots(&with) < pivots(&without));
            let operator = |r: &Reduction| r.annihilator(&Control::new()).unwrap().into_value();
            assert_eq!(operator(&with), operator(&without));
        }
    }

    #[test]
    fn a_plan_from_an_unlucky_prime_is_replaced() {
        let integrand = powers_of(PENTAGON);
        let control = Control::new();
        let expected = annihilator(&integrand, Cycles::All, &control).unwrap();
        // A vertex vanishes modulo this prime.
        let spoiled = reduction(&integrand, None, 101);
        assert_eq!(operator(spoiled.plan.as_ref().unwrap(), &control), Ok(None));
        assert_eq!(
            spoiled.annihilator(&control).unwrap().value(),
            expected.value()
        );
    }

    #[test]
    fn both_checks_refuse_a_wrong_system() {
        let plan = reduction(&powers_of(PENTAGON), None, LARGE_PRIME)
            .plan
            .unwrap();
        let mut system = System::guess(&plan, 1e4, &Control::new()).unwrap().unwrap();
        let verdicts = |system: &System| {
            // Loose bounds keep the check that is not asked to certify at random primes.
            let mut minors = Minors::of(&plan);
            let certify = Control::new().with_certify(true);
            let certain = check::prove(&plan, system, &minors, &certify).unwrap();
            minors.bits += 1e6;
            [
                certain,
                check::prove(&plan, system, &minors, &Control::new()).unwrap(),
            ]
        };
        assert_eq!(
            verdicts(&system),
            [Some(Proof::Certified), Some(Proof::Probabilistic)]
        );
        // The error is not seen modulo the first prime.
        let error = Poly::constant(standard_fields().next().unwrap().modulus().into());
        let last = system.numerators.last_mut().unwrap();
        *last = &*last + &error;
        assert_eq!(verdicts(&system), [None, None]);
    }
}
