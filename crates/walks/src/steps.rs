//! Weighted sets of steps.
//!
//! A step (a, b) has the *advance* a, which it adds to the length, and the *rise* b. The paper has
//! only *ordinary* sets, whose advances are all 1. As in its Section 6, -u⁻ and u⁺ are the extreme
//! rises. S(t, y) is the sum of the weights times tᵃyᵇ, which is tΓ(y) for an ordinary set.
//!
//! A set is *normalized* once its rises are divided by their gcd, and its advances by theirs, and
//! both are within the limit, so that they can be negated and multiplied with no overflow.

use std::collections::BTreeMap;
use std::fmt;

use diagwalk_modular::engine::Description;
use diagwalk_poly::limits::{MAX_DEGREE, binomial, check_degree, check_input_size, gcd};
use diagwalk_poly::{Error, Rational, Result};

/// Integer steps with nonzero rational weights. A walk counts as the product of its weights.
///
/// `parse` reads lists (`-1,0,0,1`), sets, ranges (`-2..2`), weights (`-1:1/2, 1:1/2`), plane
/// vectors (`(1,2),(2,-1)`), named steps (`U=(1,1), H=(2,0)`) and Laurent polynomials (`y + 1/y`).
///
/// ```
/// use diagwalk_walks::StepSet;
///
/// assert_eq!("y/2 + 2 + 1/y".parse::<StepSet>()?, "{-1, 0, 0, 1:0.5}".parse()?);
/// # Ok::<(), diagwalk_walks::Error>(())
/// ```
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct StepSet {
    /// The rises with their weights, by increasing rise and then advance.
    steps: Vec<(i64, Rational)>,
    /// The advance of each.
    advances: Vec<u64>,
}

/// One step of a set, with a weight of some type.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Step<W> {
    pub(crate) advance: usize,
    pub(crate) rise: i64,
    pub(crate) weight: W,
}

/// The altitude that a step gains or loses for its advance.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Slope {
    height: i64,
    advance: i64,
}

impl Slope {
    /// The most altitude that such steps cover within this length.
    pub(crate) fn over(self, length: i64) -> i64 {
        (length * self.height).div_euclid(self.advance)
    }

    pub(crate) fn ratio(self) -> f64 {
        self.height as f64 / self.advance as f64
    }
}

impl StepSet {
    /// Steps that each advance by 1. The weights of a repeated step add up.
    ///
    /// # Errors
    /// If no step is left with a nonzero weight.
    ///
    /// ```
    /// use diagwalk_walks::StepSet;
    ///
    /// let set = StepSet::new([(1, 1.into()), (-1, 1.into()), (1, 2.into())])?;
    /// assert_eq!(set.steps(), [(-1, 1.into()), (1, 3.into())]);
    /// assert_eq!(set.to_string(), "{-1, 1:3}");
    /// # Ok::<(), diagwalk_walks::Error>(())
    /// ```
    pub fn new(steps: impl IntoIterator<Item = (i64, Rational)>) -> Result<Self> {
        let vectors = steps.into_iter().map(|(rise, weight)| ((1, rise), weight));
        Self::from_vectors(vectors)
    }

    /// Steps (a, b), which add a to the length of a walk and b to its altitude. The weights of a
    /// repeated step add up.
    ///
    /// # Errors
    /// If an a is 0, or no step is left with a nonzero weight.
    ///
    /// ```
    /// use diagwalk_walks::StepSet;
    ///
    /// let schroeder = StepSet::from_vectors([(1, 1), (1, -1), (2, 0)].map(|v| (v, 1.into())))?;
    /// assert_eq!(schroeder, "U=(1,1), D=(1,-1), H=(2,0)".parse()?);
    /// assert_eq!(schroeder.to_string(), "{(1,-1), (2,0), (1,1)}");
    /// # Ok::<(), diagwalk_walks::Error>(())
    /// ```
    pub fn from_vectors(steps: impl IntoIterator<Item = ((u64, i64), Rational)>) -> Result<Self> {
        let set = Self::merged(steps);
        if set.steps.is_empty() {
            return Err(Error::Invalid(
                "the step set is empty: there are no steps with a nonzero weight".into(),
            ));
        }
        if set.advances.contains(&0) {
            return Err(Error::Invalid(
                "a step (a, b) must advance: its a has to be at least 1".into(),
            ));
        }
        Ok(set)
    }

    /// Sorted, with each step once and no weight 0. It may be empty.
    fn merged(steps: impl IntoIterator<Item = ((u64, i64), Rational)>) -> Self {
        let mut merged: BTreeMap<(i64, u64), Rational> = BTreeMap::new();
        for ((advance, rise), weight) in steps {
            *merged.entry((rise, advance)).or_default() += &weight;
        }
        merged.retain(|_, weight| !weight.is_zero());
        let (steps, advances) = merged
            .into_iter()
            .map(|((rise, advance), weight)| ((rise, weight), advance))
            .unzip();
        Self { steps, advances }
    }

    /// The steps in increasing order, with their weights. Of a step (a, b) this gives b, so a value
    /// comes once for each of its [`advances`](Self::advances).
    pub fn steps(&self) -> &[(i64, Rational)] {
        &self.steps
    }

    /// What each of the [`steps`](Self::steps) adds to the length: the a of (a, b).
    ///
    /// ```
    /// use diagwalk_walks::StepSet;
    ///
    /// assert_eq!("1, -1, (2,0)".parse::<StepSet>()?.advances(), [1, 2, 1]);
    /// # Ok::<(), diagwalk_walks::Error>(())
    /// ```
    pub fn advances(&self) -> &[u64] {
        &self.advances
    }

    /// The steps by increasing rise.
    pub(crate) fn iter(&self) -> impl Iterator<Item = Step<&Rational>> {
        let paired = self.steps.iter().zip(&self.advances);
        paired.map(|((rise, weight), &advance)| Step {
            advance: advance as usize,
            rise: *rise,
            weight,
        })
    }

    /// The bound C(u⁻ + u⁺, u⁻) on the degree of the equation of each kind, where -u⁻ and u⁺ are
    /// the extreme steps, divided by the gcd of all. It saturates, and is exact below 2^45.
    ///
    /// ```
    /// use diagwalk_walks::StepSet;
    ///
    /// assert_eq!("-4, 2, 6".parse::<StepSet>()?.degree_bound(), 10);
    /// # Ok::<(), diagwalk_walks::Error>(())
    /// ```
    pub fn degree_bound(&self) -> u64 {
        let unit = self.unit() as usize;
        let down = self.down() / unit;
        let up = self.up() / unit;
        // The bound is at least 2 to the smaller of the two.
        if down.min(up) >= u64::BITS as usize {
            return u64::MAX;
        }
        binomial(down + up, down) as u64
    }

    /// The gcd of the steps, and 1 for the step 0 alone. It can be 2^63.
    fn unit(&self) -> u64 {
        let mut unit = 0;
        for (step, _) in &self.steps {
            unit = gcd(unit, step.unsigned_abs() as usize);
        }
        unit.max(1) as u64
    }

    /// An altitude divided by the gcd of the steps, or `None` if it is not a multiple of that.
    pub(crate) fn in_units(&self, altitude: i64) -> Option<i64> {
        let unit = self.unit();
        let reachable = altitude.unsigned_abs().is_multiple_of(unit);
        reachable.then(|| divide(altitude, unit))
    }

    /// The gcd of the advances.
    pub(crate) fn pace(&self) -> usize {
        self.iter().fold(0, |pace, step| gcd(pace, step.advance))
    }

    /// Divided by the two gcds, and within the limits.
    pub(crate) fn normalized(&self) -> Result<Self> {
        let unit = self.unit();
        let pace = self.pace() as u64;
        let mut normalized = self.clone();
        for (step, _) in &mut normalized.steps {
            *step = divide(*step, unit);
        }
        for advance in &mut normalized.advances {
            *advance /= pace;
        }
        let longest = normalized.down().max(normalized.up());
        check_degree("the longest step", longest as f64)?;
        if !self.is_ordinary() {
            check_degree("the longest advance", self.longest_advance() as f64)?;
            normalized.check_size()?;
        }
        Ok(normalized)
    }

    /// Refuses a set whose S(t, y), or whose weights as integers, would be too large an input.
    fn check_size(&self) -> Result<()> {
        let longest = self.longest_advance() as f64;
        let weights: Vec<Rational> = self.iter().map(|step| step.weight.clone()).collect();
        let (_, denominator) = Rational::common_denominator(&weights);
        let bits = (longest - 1.0) * denominator.log2();
        // Each step can take a row of S, and a weight of that size.
        let rows = self.steps.len().min(MAX_DEGREE) as f64;
        check_input_size(longest, rows, 0.0)?;
        check_input_size(0.0, rows, bits)
    }

    /// Writes the steps, for the fingerprint of stored images.
    pub(crate) fn describe(&self, data: &mut Description) {
        data.list(&self.steps, |data, (rise, weight)| {
            data.signed(*rise).rational(weight)
        });
        data.words(&self.advances);
    }

    pub(crate) fn longest_advance(&self) -> usize {
        self.iter().map(|step| step.advance).max().unwrap_or(1)
    }

    /// Whether every advance is 1.
    pub(crate) fn is_ordinary(&self) -> bool {
        self.longest_advance() == 1
    }

    /// The steepest fall, for a normalized set. It is 0 if no step goes down.
    pub(crate) fn fall(&self) -> Slope {
        self.steepest(-1)
    }

    /// The steepest climb, likewise.
    pub(crate) fn climb(&self) -> Slope {
        self.steepest(1)
    }

    fn steepest(&self, direction: i64) -> Slope {
        let mut steepest = Slope {
            height: 0,
            advance: 1,
        };
        for step in self.iter() {
            let height = direction * step.rise;
            let advance = step.advance as i64;
            if height * steepest.advance > steepest.height * advance {
                steepest = Slope { height, advance };
            }
        }
        steepest
    }

    /// u⁻, which is 0 if no step goes down.
    pub(crate) fn down(&self) -> usize {
        self.steps[0].0.min(0).unsigned_abs() as usize
    }

    /// u⁺, which is 0 if no step goes up.
    pub(crate) fn up(&self) -> usize {
        self.steps[self.steps.len() - 1].0.max(0) as usize
    }

    /// The sum of the weights, which is Γ(1) for an ordinary set.
    pub(crate) fn total(&self) -> Rational {
        let mut total = Rational::default();
        for (_, weight) in &self.steps {
            total += weight;
        }
        total
    }

    /// With every rise 0. If all the weights then cancel, it is the step 0 with the weight 0.
    pub(crate) fn flattened(&self) -> Self {
        let level = Self::merged(self.with_rises(|_| 0));
        if !level.steps.is_empty() {
            return level;
        }
        Self {
            steps: vec![(0, Rational::default())],
            advances: vec![1],
        }
    }

    /// With each rise negated, for a normalized set.
    pub(crate) fn mirrored(&self) -> Self {
        Self::merged(self.with_rises(|rise| -rise))
    }

    fn with_rises(&self, change: fn(i64) -> i64) -> impl Iterator<Item = ((u64, i64), Rational)> {
        let vector = move |step: &Step<_>| (step.advance as u64, change(step.rise));
        self.iter()
            .map(move |step| (vector(&step), step.weight.clone()))
    }

    /// Whether S(t, 1/y) = S(t, y), for a normalized set.
    pub(crate) fn is_symmetric(&self) -> bool {
        *self == self.mirrored()
    }

    /// The length of every bridge is a multiple of this, for a normalized set. It is the index of
    /// the lattice that the steps span, or 1 if they lie on one line.
    pub(crate) fn period(&self) -> usize {
        self.lattice().period
    }

    /// The length of every walk to this altitude is a multiple of this, for a normalized set.
    pub(crate) fn period_at(&self, end: i64) -> usize {
        let Lattice { shear, period } = self.lattice();
        gcd(period, (shear * end).unsigned_abs() as usize)
    }

    /// The k nearest to 0 for which y → tᵏy makes S a function of t^`period`, for a divisor of the
    /// period of a normalized set.
    pub(crate) fn scaling(&self, period: usize) -> i64 {
        let period = period as i64;
        let lowest = -(period - 1) / 2;
        lowest + (-self.lattice().shear - lowest).rem_euclid(period)
    }

    /// The lattice of a normalized set, by Euclid's algorithm on the rises.
    fn lattice(&self) -> Lattice {
        let mut shear = 0i128;
        let mut unit = 0i128;
        let mut period = 0;
        for step in self.iter() {
            let mut advance = step.advance as i128;
            let mut rise = i128::from(step.rise);
            while rise != 0 {
                let quotient = unit / rise;
                shear -= quotient * advance;
                unit -= quotient * rise;
                std::mem::swap(&mut shear, &mut advance);
                std::mem::swap(&mut unit, &mut rise);
            }
            period = gcd(period, advance.unsigned_abs() as usize);
            if period != 0 {
                shear %= period as i128;
            }
        }
        let period = period.max(1);
        Lattice {
            shear: (shear * unit % period as i128) as i64,
            period,
        }
    }
}

/// Every walk of length n to altitude k has n = `shear`·k modulo `period`.
struct Lattice {
    shear: i64,
    period: usize,
}

/// The quotient by a positive `unit`, which need not fit an `i64`. The quotient always does.
fn divide(altitude: i64, unit: u64) -> i64 {
    (i128::from(altitude) / i128::from(unit)) as i64
}

impl std::str::FromStr for StepSet {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        Self::from_vectors(crate::read::steps(text)?)
    }
}

impl fmt::Display for StepSet {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("{")?;
        let is_ordinary = self.is_ordinary();
        for (index, step) in self.iter().enumerate() {
            if index > 0 {
                f.write_str(", ")?;
            }
            if is_ordinary {
                write!(f, "{}", step.rise)?;
            } else {
                write!(f, "({},{})", step.advance, step.rise)?;
            }
            if *step.weight != 1.into() {
                write!(f, ":{}", step.weight)?;
            }
        }
        f.write_str("}")
    }
}
