//! A composed sum or product over Z, from its images, or modulo one prime.
//!
//! This is the polynomial of Theorem 12, in Section 4 of the paper, for any number of polynomials
//! at once. The paper counts operations in one field. Over Z, a result with coefficients of at most
//! h bits costs h/50 images and their Chinese remaindering.

use diagwalk_modular::engine::{self, Description, Footprint, LazyBiPoly, PRIME_BITS, Task};
use diagwalk_poly::cost::{self, Work};
use diagwalk_poly::field::Field;
use diagwalk_poly::limits::{bytes_text, gcd};
use diagwalk_poly::{BiPoly, Control, Error, Proof, Proved, Result};
use rayon::prelude::*;

use crate::part::{Operation, Part};
use crate::plan::{CHEAPER, Plan};
use crate::{content, galois, height, image};

/// The memory of a lift, for each word of its images.
const BYTES_PER_WORD: f64 = 10.0;
/// The advice that comes with a refusal over Z.
const CHEAPER_THAN_LIFT: &str = "a differential equation (--ode) is far smaller, \
    and an equation modulo a large prime (--mod) often is";
/// What a refusal calls the way to the disk.
const WORK: &str = "a directory for its images (--work)";

/// The polynomial with a root for each choice of one set from every part.
pub struct Composition {
    /// The x of the plan stands for x^`period`.
    plan: Plan,
    period: usize,
}

impl Composition {
    /// Plans the polynomial.
    ///
    /// # Errors
    /// If it would be over the memory limit even modulo a prime.
    pub fn new(operation: Operation, mut parts: Vec<Part>, control: &Control) -> Result<Self> {
        let mut period = 0;
        for part in &parts {
            period = gcd(period, part.poly.period_x());
        }
        let period = period.max(1);
        for part in &mut parts {
            part.poly = part.poly.map_rows(|row| row.section(0, period));
        }
        let plan = Plan::new(operation, parts, 1, control)?;
        Ok(Self { plan, period })
    }

    /// The polynomial for the sums of one root of each P(ωx, y), where P is `poly` and ω runs over
    /// the roots of unity of this order. Its x stands for x^`order`.
    ///
    /// # Errors
    /// If `poly` is free of y, or as [`Composition::new`].
    pub fn conjugate_sum(poly: &BiPoly, order: usize, control: &Control) -> Result<Self> {
        let plan = Plan::new(Operation::Sum, vec![Part::new(poly, 1)?], order, control)?;
        Ok(Self { plan, period: 1 })
    }

    /// The primitive result over Z.
    ///
    /// # Errors
    /// If it would be over a limit.
    pub fn exact(&self, control: &Control) -> Result<Proved<BiPoly>> {
        // A hopeless request is refused before its height is bounded, which also takes time.
        self.afford(1.0, control)?;
        let bits = height::bound(&self.plan);
        self.afford(bits, control)?;
        self.lift(bits, control)
    }

    /// The same result, which stays in the directory of the control if it does not fit in memory.
    ///
    /// # Errors
    /// If it would be over a limit even so.
    pub fn lazy(&self, control: &Control) -> Result<Proved<LazyBiPoly>> {
        if self.plan.conjugates > 1 {
            return Ok(self.exact(control)?.map(LazyBiPoly::from));
        }
        // A hopeless request is refused before its height is bounded, which also takes time.
        let least = self
            .memory(1.0)
            .min(self.footprint(1.0).memory_with_disk(control));
        let even_so = format!("that is so even with {WORK}; {CHEAPER}");
        control.afford(&self.shape(), least, lift_work(&self.plan, 1.0), &even_so)?;

        let bits = height::bound(&self.plan);
        let footprint = self.footprint(bits);
        let in_memory = self.memory(bits);
        let with_disk = footprint.memory_with_disk(control);
        let limit = control.memory_limit() as f64;
        let is_tight = in_memory.max(footprint.memory()) > limit;
        let disk_helps = is_tight && (with_disk <= limit || with_disk < in_memory);
        if disk_helps && control.work().is_some() {
            self.afford_lift(bits, with_disk, control)?;
            let image = |field: &Field| image::image(&self.plan, field, &control.silent());
            let describe = |data: &mut Description| self.plan.describe(data);
            let lifted = engine::lift_to_disk(control, task(&describe), bits, image)?;
            return Ok(lifted.map(|poly| poly.inflate(self.period)));
        }
        match self
            .afford(bits, control)
            .and_then(|()| self.lift(bits, control))
        {
            Err(Error::Limit(refusal)) if disk_helps => Err(Error::Limit(format!(
                "{refusal}; with {WORK}, it takes about {} of memory and {} of disk",
                bytes_text(with_disk),
                bytes_text(footprint.disk())
            ))),
            outcome => Ok(outcome?.map(LazyBiPoly::from)),
        }
    }

    /// The primitive result, whose coefficients have at most so many bits.
    fn lift(&self, bits: f64, control: &Control) -> Result<Proved<BiPoly>> {
        let image = |field: &Field| image::image(&self.plan, field, &control.silent());
        let describe = |data: &mut Description| self.plan.describe(data);
        let task = task(&describe);
        let rows = if self.plan.conjugates > 1 {
            // Only some primes have the roots of unity, so there is no check at random ones.
            Proved::certified(engine::lift_bounded(control, task, &[bits], image)?)
        } else {
            engine::lift_integers(control, task, bits, image)?
        };
        Ok(rows.map(|rows| self.inflate(BiPoly::new(rows).primitive())))
    }

    /// The result over Z reduced modulo a prime, up to a scalar.
    ///
    /// # Errors
    /// If it would be over a limit.
    pub fn modulo(&self, field: &Field, control: &Control) -> Result<Proved<BiPoly>> {
        self.afford_image(control)?;
        if let Some(reduction) = self.reduction_from_image(field, control)? {
            return Ok(reduction);
        }
        match self.lazy(control) {
            Ok(exact) => Ok(exact.with_value(exact.value().modulo(field, control)?)),
            Err(error) => Err(error.before_reduction(field.prime())),
        }
    }

    /// The primitive part of the image at this prime, where that is shown to be the reduction.
    fn reduction_from_image(
        &self,
        field: &Field,
        control: &Control,
    ) -> Result<Option<Proved<BiPoly>>> {
        let Some(mut rows) = image::image(&self.plan, field, control)? else {
            return Ok(None);
        };
        // The content over Z reduces to a divisor of this one.
        let content = content::of_rows(field, &rows);
        let mut proof = Proof::Certified;
        if content.len() != 1 {
            let degree = content::primitive_degree(&rows, &content);
            if !content::confirm_degree(&self.plan, degree, control)? {
                return Ok(None);
            }
            proof = Proof::Probabilistic;
            rows.par_iter_mut().for_each(|row| {
                let (quotient, _) = field.div_rem(row, &content).unwrap_or_default();
                *row = quotient;
            });
        }
        let poly = self.inflate(engine::residues_to_bipoly(rows));
        Ok(Some(Proved::new(poly, proof)))
    }

    /// A sufficient test that the result is irreducible.
    pub fn is_irreducible(&self) -> bool {
        let plan = &self.plan;
        let mut choosing = plan.parts.iter().filter(|part| part.choices() > 1.0);
        let Some(part) = choosing.next() else {
            // The result has a single root.
            return true;
        };
        if choosing.next().is_some() || plan.conjugates != 1 || part.paired {
            return false;
        }
        let has_zero_root = plan.parts.iter().any(|part| part.poly.row(0).is_zero());
        if plan.operation == Operation::Product && has_zero_root {
            return false;
        }
        galois::has_symmetric_group(&self.inflate(part.poly.clone()))
    }

    /// Refuses one image if it would be over a limit.
    fn afford_image(&self, control: &Control) -> Result<()> {
        let degree = self.plan.degree * self.period;
        let roots = self.plan.roots;
        let what = format!("modulo a prime, a polynomial of bidegree up to ({degree}, {roots})");
        // The values are held beside the result.
        let bytes = 8.0 * (self.plan.coefficients() + (degree as f64 + 1.0) * roots as f64);
        control.afford(&what, bytes, lift_work(&self.plan, 1.0), CHEAPER)
    }

    /// Refuses a result with coefficients of `bits` bits if it would be over a limit in memory.
    fn afford(&self, bits: f64, control: &Control) -> Result<()> {
        self.afford_lift(bits, self.memory(bits), control)
    }

    /// The same for a lift that takes so many bytes.
    fn afford_lift(&self, bits: f64, bytes: f64, control: &Control) -> Result<()> {
        let what = format!("{} with coefficients of up to {bits:.0} bits", self.shape());
        let work = lift_work(&self.plan, (bits / PRIME_BITS).ceil());
        control.afford(&what, bytes, work, CHEAPER_THAN_LIFT)
    }

    fn shape(&self) -> String {
        let degree = self.plan.degree * self.period;
        format!(
            "a polynomial of bidegree up to ({degree}, {})",
            self.plan.roots
        )
    }

    /// The bytes of a lift in memory.
    fn memory(&self, bits: f64) -> f64 {
        let primes = (bits / PRIME_BITS).ceil();
        // Each thread at work holds twice an image.
        let threads = rayon::current_num_threads().min(primes as usize);
        let words = self.plan.coefficients() * (primes + 2.0 * threads as f64);
        let degree = self.plan.degree * self.period;
        let result_bytes = 8.0 * (degree as f64 + 1.0) * self.plan.roots as f64;
        BYTES_PER_WORD * words + result_bytes
    }

    fn footprint(&self, bits: f64) -> Footprint {
        Footprint {
            rows: self.plan.roots as f64 + 1.0,
            length: self.plan.degree as f64 + 1.0,
            coefficients: self.plan.coefficients(),
            period: self.period as f64,
            bits,
        }
    }

    /// A polynomial in the x of the plan, as one in the x of the input.
    fn inflate(&self, poly: BiPoly) -> BiPoly {
        if self.period == 1 {
            return poly;
        }
        poly.map_rows(|row| row.inflate(self.period))
    }
}

fn task(describe: &(impl Fn(&mut Description) + Sync)) -> Task<'_> {
    Task::new("composed", "composed polynomial", describe)
}

fn lift_work(plan: &Plan, primes: f64) -> Work {
    cost::COMPOSED_COEFFICIENT * plan.coefficients() * primes
}
