//! Answers with symbolic parameters, and their formulas.

use diagwalk_parameters::{Coefficient, Recurrence, Relation};
use diagwalk_poly::multivariate::{MultiPoly, Term};
use diagwalk_poly::text::Style;
use diagwalk_poly::{Integer, Proved, Rational, Result};

/// A polynomial of more terms than this is not factored.
const FACTORED_TERMS_MAX: usize = 500;

/// An answer that holds for generic values of the parameters.
#[derive(Debug)]
pub enum Generic {
    /// The first terms.
    Terms(Vec<Coefficient>),
    /// The same in one parameter, each as its numbers from the constant term up.
    Triangle(Vec<Vec<Rational>>),
    /// One term.
    Nth {
        /// Its index.
        index: usize,
        /// Its value.
        value: Coefficient,
    },
    /// A polynomial that vanishes on the series.
    Equation(Proved<Relation>),
    /// A differential equation for the series.
    Ode(Proved<Relation>),
    /// A recurrence for its terms.
    Recurrence(Proved<Recurrence>),
    /// A polynomial with given roots.
    Polynomial(Proved<Relation>),
    /// A telescoper.
    Telescoper(Proved<Relation>),
    /// The numerator and the denominator of its certificate.
    Certificate([Relation; 2]),
}

/// Writes polynomials whose coefficients have parameters. Each text has its sign in front.
pub(crate) struct Formulas<'a> {
    pub(crate) style: Style,
    /// The parameters, as the format spells them.
    pub(crate) names: &'a [String],
}

impl Formulas<'_> {
    /// A polynomial in `variable` times a factor. An empty factor is 1.
    pub(crate) fn times(&self, row: &[Coefficient], variable: &str, factor: &str) -> String {
        let mut terms = row.iter().enumerate().filter(|(_, own)| !own.is_zero());
        let Some((power, first)) = terms.next_back() else {
            return "0".into();
        };
        if terms.next().is_none() {
            let power = self.style.power(variable, power);
            return self.scaled(first, &self.join(&[&power, factor]));
        }
        if factor.is_empty() {
            return self.collected(row, variable);
        }
        if !first.is_negative() {
            return self.join(&[&format!("({})", self.collected(row, variable)), factor]);
        }
        let negated: Vec<Coefficient> = row.iter().map(Coefficient::negated).collect();
        format!("-{}", self.times(&negated, variable, factor))
    }

    /// The same with the polynomial factored, if it is short.
    pub(crate) fn factored_times(
        &self,
        row: &[Coefficient],
        variable: &str,
        factor: &str,
    ) -> String {
        let length: usize = row.iter().map(|own| own.parts()[0].term_count()).sum();
        let factors = (1..=FACTORED_TERMS_MAX)
            .contains(&length)
            .then(|| factors(row));
        let Some(Ok(factors)) = factors else {
            return self.times(row, variable, factor);
        };
        let mut number = Integer::one();
        let mut texts = Vec::new();
        for (mut own, times) in factors {
            if own.last().is_some_and(Coefficient::is_negative) {
                own = own.iter().map(Coefficient::negated).collect();
                number *= &Integer::from(-1).pow(times);
            }
            let [first, _] = own[0].parts();
            if own.len() == 1 && first.total_degree() == 0 {
                number *= &first.constant_term().pow(times);
                continue;
            }
            let terms: usize = own.iter().map(|own| own.parts()[0].term_count()).sum();
            let mut base = self.collected(&own, variable);
            // A factor that is only square-free can be a product.
            if terms > 1
                || times > 1 && own.len() - 1 + own[own.len() - 1].parts()[0].total_degree() > 1
            {
                base = format!("({base})");
            }
            texts.push(((own.len(), terms), self.style.power(&base, times)));
        }
        texts.sort();
        let parts: Vec<&str> = texts
            .iter()
            .map(|(_, text)| &text[..])
            .chain([factor])
            .collect();
        self.style.product(&number, &parts)
    }

    /// A polynomial in two variables, collected by powers of the second.
    pub(crate) fn bivariate(&self, relation: &Relation, [first, second]: [&str; 2]) -> String {
        let rows = relation.coefficients().iter().enumerate().rev();
        let nonzero = rows.filter(|(_, row)| !row.is_empty());
        let term =
            |(j, row): (usize, &Vec<_>)| self.times(row, first, &self.style.power(second, j));
        self.style.sum(nonzero.map(term).collect())
    }

    /// The sum of each coefficient times its power, from the highest down.
    fn collected(&self, row: &[Coefficient], variable: &str) -> String {
        let terms = row
            .iter()
            .enumerate()
            .rev()
            .filter(|(_, own)| !own.is_zero());
        let term = |(power, own)| self.scaled(own, &self.style.power(variable, power));
        self.style.sum(terms.map(term).collect())
    }

    /// A polynomial in the parameters times a factor.
    fn scaled(&self, coefficient: &Coefficient, factor: &str) -> String {
        if factor.is_empty() {
            return coefficient.text(self.style, self.names);
        }
        if coefficient.is_negative() {
            return format!("-{}", self.scaled(&coefficient.negated(), factor));
        }
        match coefficient.text(self.style, self.names) {
            text if text == "1" => factor.into(),
            text if coefficient.parts()[0].term_count() == 1 => self.join(&[&text, factor]),
            text => self.join(&[&format!("({text})"), factor]),
        }
    }

    /// The product of the factors that are not empty, which is empty if all are.
    fn join(&self, factors: &[&str]) -> String {
        if factors.iter().all(|factor| factor.is_empty()) {
            return String::new();
        }
        self.style.product(&Integer::one(), factors)
    }
}

/// The factors of a polynomial that is not 0, with their multiplicities.
fn factors(row: &[Coefficient]) -> Result<Vec<(Vec<Coefficient>, usize)>> {
    let count = row[0].parts()[0].variables();
    let mut terms = Vec::new();
    for (power, coefficient) in row.iter().enumerate() {
        for mut term in coefficient.parts()[0].terms() {
            term.exponents.push(power);
            terms.push(term);
        }
    }
    let mut rows = Vec::new();
    for (factor, times) in MultiPoly::from_terms(count + 1, terms).factors()? {
        let mut by_power: Vec<Vec<Term>> = vec![Vec::new(); factor.degrees()[count] + 1];
        for mut term in factor.terms() {
            let power = term.exponents.remove(count);
            by_power[power].push(term);
        }
        let coefficient = |terms| row[0].with_numerator(MultiPoly::from_terms(count, terms));
        rows.push((by_power.into_iter().map(coefficient).collect(), times));
    }
    Ok(rows)
}
