//! Sources that supply less than an algebraic series does.

use std::sync::Arc;

use diagwalk_poly::cost;
use diagwalk_series::source::{
    Algebraic, Annihilator, Arithmetic, Cost, Differential, Envelope, Function, Multiple, Sink,
    Size, SmallRoots, Source, Supplies,
};
use diagwalk_series::{
    Control, DifferentialOperator, Error, Integer, Poly, Proof, Proved, Rational, Result, Series,
};
use diagwalk_tests::families::read;
use diagwalk_tests::naive;

const REFUSAL: &str = "these numbers have only their terms";
/// The sum is predicted to cost so much past this index that a recurrence takes over.
const SUMMED_MAX: usize = 2000;

/// Σ C(n, k)² C(n + k, k)².
fn apery_number(n: usize) -> Rational {
    let mut sum = Integer::default();
    let mut root = Integer::one();
    for k in 0..=n {
        sum.add_product(&root, &root);
        root *= &Integer::from((n - k) * (n + k + 1));
        root = root.div_exact(&Integer::from((k + 1) * (k + 1))).unwrap();
    }
    sum.into()
}

fn apery_numbers(count: usize, stride: usize) -> Vec<Rational> {
    (0..count).map(|n| apery_number(n * stride)).collect()
}

/// The Apéry numbers, whose series is transcendental.
enum Apery {
    WithOperator,
    TermsOnly,
}

impl Apery {
    fn series(self) -> Series {
        Series::from_source(Arc::new(self), 1)
    }
}

impl Source for Apery {
    fn terms(&self, count: usize, _: &Control, sink: Sink) -> Result<()> {
        assert!((1..=SUMMED_MAX).contains(&count), "{count} sums");
        for n in 0..count {
            sink(apery_number(n))?;
        }
        Ok(())
    }

    fn cost(&self, count: usize, _: Arithmetic) -> Cost {
        Cost {
            work: cost::DIAGONAL_INTEGER * (count as f64).powi(3),
            bytes: count as f64,
        }
    }

    fn growth(&self) -> f64 {
        5.1
    }

    fn supplies(&self) -> Supplies<'_> {
        match self {
            Self::WithOperator => Supplies::Differential(self),
            Self::TermsOnly => Supplies::TermsOnly(REFUSAL),
        }
    }
}

impl Differential for Apery {
    fn ode(&self, _: &Control) -> Result<Annihilator> {
        Ok(Annihilator::Known(Proved::certified(apery_operator())))
    }

    fn ode_size(&self) -> Result<Size> {
        Ok(Size::new(4.0, 3.0, 8.0, cost::NONE))
    }
}

fn apery_operator() -> DifferentialOperator {
    DifferentialOperator::new(vec![
        Poly::from([-5, 1]),
        Poly::from([1, -112, 7]),
        Poly::from([0, 3, -153, 6]),
        Poly::from([0, 0, 1, -34, 1]),
    ])
}

/// The errors of the questions that need a polynomial or an envelope.
fn algebraic_refusals(series: &Series) -> Vec<Error> {
    let control = Control::new();
    vec![
        series.equation(&control).unwrap_err(),
        series.equation_mod(101, &control).unwrap_err(),
        series.raw_equation(&control).unwrap_err(),
        series.raw_equation_mod(101, &control).unwrap_err(),
        series.equation_size().unwrap_err(),
    ]
}

#[test]
fn terms_come_from_the_definition_or_the_operator() {
    let control = Control::new();
    let expected = apery_numbers(200, 1);
    assert_eq!(expected[..4], [1, 5, 73, 1445].map(Rational::from));
    for count in [0, 5, 200] {
        let series = || Apery::WithOperator.series();
        assert_eq!(series().terms(count, &control).unwrap(), expected[..count]);
        for prime in [2, 7, 1_000_003] {
            let residues = series().terms_mod(count, prime, &control).ok();
            assert_eq!(residues, naive::reduce(&expected[..count], prime));
        }
    }
}

#[test]
fn distant_terms_come_from_the_operator() {
    let control = Control::new();
    let series = Apery::WithOperator.series();
    assert_eq!(series.nth(2500, &control), Ok(apery_number(2500)));
    // Gessel's congruence: modulo p, the term is the product of those at the digits of its index.
    let prime = 50_021;
    let distant = series.nth(prime as usize + 2, &control).unwrap();
    assert_eq!(naive::reduce(&[distant], prime), Some(vec![5 * 73]));
    assert_eq!(
        series.nth_mod(prime as usize + 3, prime, &control),
        Ok(5 * 1445)
    );
}

#[test]
fn an_operator_of_lowest_order_is_given_as_it_is_known() {
    let control = Control::new();
    let series = Apery::WithOperator.series();
    for ode in [series.raw_ode(&control), series.ode(&control)] {
        assert_eq!(ode, Ok(Proved::certified(apery_operator())));
    }
    assert_eq!(
        series
            .recurrence(&control)
            .unwrap()
            .value()
            .operator()
            .order(),
        2
    );
}

#[test]
fn strides_have_equations_that_are_not_called_minimal() {
    let control = Control::new();
    for stride in [1, 2, 3] {
        let series = Apery::WithOperator.series().stride(stride).unwrap();
        let expected = apery_numbers(60, stride);
        assert_eq!(series.terms(60, &control).unwrap(), expected);
        assert_eq!(series.nth(59, &control).unwrap(), expected[59]);
        let ode = series.ode(&control).unwrap();
        assert!(!ode.is_minimal() && !ode.value().is_zero());
        assert!(ode.value().apply(&expected).iter().all(Rational::is_zero));
        for recurrence in [
            series.recurrence(&control).unwrap(),
            series.quick_recurrence(&control).unwrap(),
            series.raw_recurrence(&control).unwrap(),
        ] {
            assert!(!recurrence.is_minimal());
            let unrolled: Vec<Rational> = recurrence.value().terms().take(60).collect();
            assert_eq!(unrolled, expected);
        }
    }
}

#[test]
fn questions_about_algebraic_series_are_refused() {
    for stride in [1, 2] {
        let series = Apery::WithOperator.series().stride(stride).unwrap();
        for error in algebraic_refusals(&series) {
            assert!(matches!(error, Error::Invalid(_)));
            assert!(error.to_string().contains("not known to be algebraic"));
        }
    }
}

#[test]
fn a_source_with_terms_alone_refuses_in_its_own_words() {
    let control = Control::new();
    for stride in [1, 2] {
        let series = Apery::TermsOnly.series().stride(stride).unwrap();
        assert_eq!(series.terms(50, &control), Ok(apery_numbers(50, stride)));
        let mut errors = algebraic_refusals(&series);
        errors.push(series.check(&read("a(n) = a(n-1)"), &control).unwrap_err());
        errors.push(series.ode(&control).unwrap_err());
        errors.push(series.raw_ode(&control).unwrap_err());
        errors.push(series.ode_size().unwrap_err());
        errors.push(series.recurrence(&control).unwrap_err());
        for error in errors {
            assert_eq!(error, Error::Invalid(REFUSAL.into()));
        }
    }
}

/// a(n) = n, where any one term is free.
struct Indices;

impl Source for Indices {
    fn terms(&self, count: usize, _: &Control, sink: Sink) -> Result<()> {
        (0..count).try_for_each(|n| sink(Integer::from(n).into()))
    }

    fn term(&self, index: usize, _: &Control) -> Option<Result<Rational>> {
        Some(Ok(Integer::from(index).into()))
    }

    fn cost(&self, _: usize, _: Arithmetic) -> Cost {
        Cost {
            work: cost::NONE,
            bytes: 0.0,
        }
    }

    fn growth(&self) -> f64 {
        0.0
    }

    fn supplies(&self) -> Supplies<'_> {
        Supplies::TermsOnly(REFUSAL)
    }
}

#[test]
fn an_index_past_a_word_is_refused() {
    let control = Control::new();
    let whole = Series::from_source(Arc::new(Indices), 1);
    let even = whole.stride(2).unwrap();
    let half = usize::MAX / 2;
    assert_eq!(even.nth(half, &control), Ok(Integer::from(2 * half).into()));
    assert!(matches!(even.nth(half + 1, &control), Err(Error::Limit(_))));
    for (series, index) in [(even, half + 1), (whole, usize::MAX)] {
        let refused = series.nth_mod(index, 101, &control);
        assert!(matches!(refused, Err(Error::Limit(_))));
    }
}

/// Dyck paths, from a source whose answers are probabilistic, and wrong, unless it must certify.
enum Doubtful {
    /// It has small roots, and its equation is in doubt.
    Equation,
    /// It has none, and its terms are in doubt.
    Terms,
}

const DYCK_PATHS: &str = "x^2 y^2 - y + 1";

impl Source for Doubtful {
    fn terms(&self, count: usize, control: &Control, sink: Sink) -> Result<()> {
        if !control.certify() {
            return Err(Error::Invalid("these terms would be in doubt".into()));
        }
        let paths = Series::root_of(&read(DYCK_PATHS), &[], control)?;
        paths.for_each_term(count, control, sink)
    }

    fn cost(&self, _: usize, _: Arithmetic) -> Cost {
        Cost {
            work: cost::NONE,
            bytes: 0.0,
        }
    }

    fn growth(&self) -> f64 {
        1.0
    }

    fn supplies(&self) -> Supplies<'_> {
        Supplies::Algebraic(self)
    }
}

impl Differential for Doubtful {
    fn ode(&self, _: &Control) -> Result<Annihilator> {
        Ok(Annihilator::Resolvent)
    }

    fn ode_size(&self) -> Result<Size> {
        Ok(Size::new(3.0, 2.0, 8.0, cost::NONE))
    }
}

impl Algebraic for Doubtful {
    fn equation(&self, control: &Control) -> Result<Multiple> {
        let equation = match self {
            Self::Equation if !control.certify() => {
                Proved::new(read("x^2 y^2 - y + 2"), Proof::Probabilistic)
            }
            _ => Proved::certified(read(DYCK_PATHS)),
        };
        Ok(Multiple::Known(equation.with_minimal(true)))
    }

    fn equation_size(&self) -> Result<Size> {
        Ok(Size::new(2.0, 2.0, 2.0, cost::NONE))
    }

    fn small_roots(&self) -> Result<Option<SmallRoots>> {
        let Self::Equation = self else {
            return Ok(None);
        };
        let function = Function::Quotient {
            scale: Integer::one(),
            shift: 0,
            centre: 0,
            order: 0,
        };
        SmallRoots::new(&read("y - x - x y^2"), |_| 1, function).map(Some)
    }

    fn envelope(&self, control: &Control) -> Result<Envelope> {
        Envelope::of_roots(&read(DYCK_PATHS), control)
    }
}

#[test]
fn certified_asymptotics_rest_on_nothing_probabilistic() {
    let control = Control::new();
    let claim = "a(n) ~ 2^n*sqrt(8/Pi)/n^(3/2) for even n".parse().unwrap();
    for source in [Doubtful::Equation, Doubtful::Terms] {
        let series = Series::from_source(Arc::new(source), 1);
        let verdict = series.check(&claim, &control).unwrap();
        assert!(verdict.holds());
        assert_eq!(verdict.proof(), Proof::Certified);
        let expansion = series.expansion(2, 10, &control).unwrap();
        assert_eq!(expansion.proof(), Proof::Certified);
    }
}
