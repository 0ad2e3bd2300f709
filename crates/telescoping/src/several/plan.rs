//! The search for a basis that is closed under derivatives, and the steps that were needed for it.
//!
//! The integrand is reduced, then the derivative of each column that is left, until no new column
//! appears. If one is in the top level, its derivative is out of reach, and a level is added. That
//! ends, because the quotient by all the relations has finite dimension (Matusevich, Miller and
//! Walther, "Homological methods for hypergeometric families").

use diagwalk_modular::engine::Description;
use diagwalk_poly::cost::{self, Work};
use diagwalk_poly::field::Field;
use diagwalk_poly::{Integer, Result};

use super::columns::Columns;
use super::configuration::Configuration;
use super::echelon::{Echelon, Reduced};
use super::rows::{self, Row};
use super::size::{self, Meter};
use super::symmetry::Symmetry;

/// The relations between two reports of progress.
const ROWS_PER_REPORT: usize = 256;

/// The reduction of one row. Its columns are renumbered: first those of the pivots, in their order,
/// then the basis, then the others.
pub(super) struct Step {
    pub(super) row: Row,
    /// The pivots to reduce by, in order.
    pub(super) used: Vec<u32>,
    /// The columns that are then left, of those that matter, without the step's own pivot.
    pub(super) left: Vec<u32>,
}

/// The part of the elimination that gives the first-order system.
pub(super) struct Plan {
    pub(super) coefficients: Vec<Integer>,
    /// Relations that are linearly independent. The ith has its pivot in column i.
    pub(super) pivots: Vec<Step>,
    /// The integrand, and then the image of each member of the basis under t d/dt.
    pub(super) targets: Vec<Step>,
    /// The number of columns that these rows mention.
    pub(super) columns: usize,
}

/// The columns that are reached from the integrand.
struct Closure {
    basis: Vec<u32>,
    /// The integrand, and then the derivatives of the members of the basis below the top level.
    targets: Vec<Reduced>,
}

impl Plan {
    /// Eliminates modulo a prime. The numerator is not 0.
    pub(super) fn new(
        configuration: &Configuration,
        symmetry: &Symmetry,
        field: &Field,
        meter: &Meter,
    ) -> Result<Self> {
        let mut columns = Columns::new(configuration, symmetry, meter)?;
        let mut echelon = Echelon::new(field, &configuration.coefficients);
        // The relations at so many columns are in the echelon form.
        let mut done = 0;
        loop {
            echelon.widen(columns.count());
            eliminate(configuration, &columns, done, &mut echelon, meter)?;
            done = columns.count_below_top();
            let closure = Closure::new(configuration, &columns, &mut echelon, meter)?;
            if closure.targets.len() > closure.basis.len() {
                return Ok(Self::of_needed(configuration, &columns, &echelon, &closure));
            }
            let reached = closure.basis.len();
            meter.expect(size::forecast(
                configuration,
                columns.counts(),
                reached,
                meter.control,
            ));
            columns.raise()?;
        }
    }

    /// Keeps the pivots that the targets depend on.
    fn of_needed(
        configuration: &Configuration,
        columns: &Columns,
        echelon: &Echelon,
        closure: &Closure,
    ) -> Self {
        let all = echelon.pivots();
        let mut is_needed = vec![false; all.len()];
        for &number in closure.targets.iter().flat_map(|target| &target.used) {
            is_needed[number as usize] = true;
        }
        let mut needed = Vec::new();
        for (number, pivot) in all.iter().enumerate().rev() {
            if is_needed[number] {
                needed.push(pivot);
                for &earlier in &pivot.used {
                    is_needed[earlier as usize] = true;
                }
            }
        }
        needed.reverse();

        let mut numbers = vec![u32::MAX; columns.count()];
        let mut count = 0;
        let pivot_columns = needed.iter().map(|pivot| pivot.columns[0]);
        let kept = needed.iter().copied().chain(&closure.targets);
        let mentioned = kept.flat_map(|reduced| reduced.row.iter().map(|term| term.column));
        for column in pivot_columns.chain(closure.basis.clone()).chain(mentioned) {
            if numbers[column as usize] == u32::MAX {
                numbers[column as usize] = count;
                count += 1;
            }
        }

        let live = (needed.len() + closure.basis.len()) as u32;
        let step = |reduced: &Reduced, left: &[u32]| {
            let mut row = reduced.row.clone();
            for term in &mut row {
                term.column = numbers[term.column as usize];
            }
            let new_number = |&old: &u32| numbers[all[old as usize].columns[0] as usize];
            let left = left.iter().map(|&column| numbers[column as usize]);
            Step {
                row,
                used: reduced.used.iter().map(new_number).collect(),
                left: left.filter(|&column| column < live).collect(),
            }
        };
        let targets = closure.targets.iter();
        Self {
            coefficients: configuration.coefficients.clone(),
            pivots: needed.iter().map(|p| step(p, &p.columns[1..])).collect(),
            targets: targets.map(|t| step(t, &t.columns)).collect(),
            columns: count as usize,
        }
    }

    /// The size of the basis.
    pub(super) fn size(&self) -> usize {
        self.targets.len() - 1
    }

    /// Writes the relations and the targets, for the fingerprint of the system's stored images.
    pub(super) fn describe(&self, data: &mut Description) {
        data.list(&self.coefficients, Description::integer);
        data.list(&self.pivots, describe_step);
        data.list(&self.targets, describe_step);
    }

    /// The work of a replay at one value of t.
    pub(super) fn replay_work(&self) -> Work {
        let mut products = 0;
        for step in self.pivots.iter().chain(&self.targets) {
            products += step.row.len() + step.left.len();
            for &pivot in &step.used {
                products += self.pivots[pivot as usize].left.len();
            }
        }
        cost::REPLAY_PRODUCT * products as f64 + cost::REPLAY_PIVOT * self.pivots.len() as f64
    }
}

fn describe_step<'a>(data: &'a mut Description, step: &Step) -> &'a mut Description {
    data.list(&step.row, |data, term| {
        data.word(term.column.into()).word(term.coefficient.into());
        data.signed(term.power).signed(term.factor)
    });
    data.list(&step.used, |data, &pivot| data.word(pivot.into()));
    data.list(&step.left, |data, &column| data.word(column.into()))
}

/// Adds the relations at the columns from `first` up to the top level.
fn eliminate(
    configuration: &Configuration,
    columns: &Columns,
    first: usize,
    echelon: &mut Echelon,
    meter: &Meter,
) -> Result<()> {
    let control = meter.control;
    let stage = format!("relations up to pole order {}", columns.level());
    let new = first..columns.count_below_top();
    let terms = new.len() * configuration.dimension * (configuration.monomials.len() + 1);
    let bytes = (terms * size_of::<rows::Term>()) as f64;
    control.afford_memory(&format!("the {stage}"), bytes, "")?;
    let mut relations = Vec::new();
    for column in new {
        let rows = rows::relations(configuration, columns, column);
        let terms: usize = rows.iter().map(Vec::len).sum();
        meter.spend(cost::PLAN_TERM * terms as f64)?;
        relations.extend(rows);
    }
    relations.sort_by_key(|row| (row[0].column, row.len()));
    let total = relations.len();
    for (index, row) in relations.into_iter().enumerate() {
        if index % ROWS_PER_REPORT == 0 {
            control.advance(&stage, index, total)?;
            control.afford_memory(&format!("the {stage}"), echelon.bytes(), "")?;
        }
        echelon.insert(row);
        meter.spend(echelon.take_work())?;
    }
    Ok(())
}

impl Closure {
    fn new(
        configuration: &Configuration,
        columns: &Columns,
        echelon: &mut Echelon,
        meter: &Meter,
    ) -> Result<Self> {
        let mut is_reached = vec![false; columns.count()];
        let mut basis: Vec<u32> = Vec::new();
        let mut targets = Vec::new();
        let mut row = rows::integrand(configuration, columns);
        loop {
            let reduced = echelon.reduce(row);
            meter.spend(echelon.take_work())?;
            for &column in reduced.columns.iter().rev() {
                if !std::mem::replace(&mut is_reached[column as usize], true) {
                    basis.push(column);
                }
            }
            targets.push(reduced);
            match basis.get(targets.len() - 1) {
                Some(&next) if (next as usize) < columns.count_below_top() => {
                    row = rows::derivative(configuration, columns, next as usize);
                }
                _ => return Ok(Self { basis, targets }),
            }
        }
    }
}
