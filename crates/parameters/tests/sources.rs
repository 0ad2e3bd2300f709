//! At random values of the parameters, the answers are those of the input with these values.

use diagwalk_algebraic::{Definition, Sequence, Variables};
use diagwalk_diagonals::{ConstantTerm, Diagonal, MultivariateDiagonal};
use diagwalk_parameters::{
    BiPoly, Coefficient, Control, DifferentialOperator, Error, Family, Parameters, Rational,
    Relation, Result, Series,
};
use diagwalk_poly::Poly;
use diagwalk_series::ShiftOperator;
use diagwalk_sums::BinomialSum;
use diagwalk_tests::random::config;
use diagwalk_walks::{Kind, StepSet, Walks};
use proptest::prelude::*;
use proptest::sample::select;

const TERMS: usize = 7;

type Read = fn(&str, &Control) -> Result<Series>;

fn walks(text: &str, kind: Kind) -> Result<Series> {
    Walks::new(&text.parse::<StepSet>()?).series(kind)
}

/// An input of each source, with `#` in the place of each weight.
const SOURCES: [(&str, Read); 11] = [
    ("-1:#, 0:#, 1:#", |text, _| walks(text, Kind::Meanders)),
    ("-1:#, 0:#, 2:#", |text, _| walks(text, Kind::Excursions)),
    ("(1,-1):#, (2,0):#, (1,1):#", |text, _| {
        walks(text, Kind::Bridges)
    }),
    ("(1 + #*x)/(# - x - #*y)", |text, _| {
        Diagonal::new(&text.parse()?)?.series()
    }),
    ("1/(1 - #*x - y - z + #*x*y*z)", |text, _| {
        MultivariateDiagonal::new(&text.parse()?)?.series()
    }),
    ("#*x + 1/x + # + #*x^2", |text, _| {
        ConstantTerm::new(&text.parse()?)?.series()
    }),
    ("A = # + x*A*(#*A + #)", definition),
    ("G.f.: #*x + 1/sqrt(1 - #*x + #*x^2)", definition),
    ("A = 1 + #*x*A*B, B = # + x*A", definition),
    ("Sum_{k=0..n} C(n,k)^2*#^k*(k + #)", |text, control| {
        Ok(BinomialSum::read(text, control)?.series().clone())
    }),
    (
        "n*f(n) = (n + #)*f(n-1) + #*f(n-2), f(0) = 1, f(1) = #",
        |text, control| Ok(Sequence::read(text, &[], control)?.series().clone()),
    ),
];

fn definition(text: &str, control: &Control) -> Result<Series> {
    let definition = Definition::read(text, &Variables::inferred(), &[], control)?;
    Ok(definition.series().clone())
}

/// Weights that repeat, cancel, divide, and leave a parameter out.
const WEIGHTS: [&str; 9] = [
    "(p)", "(q)", "(p)", "(1)", "(-p)", "(p - q)", "(1 - p)", "(p*q/2)", "(1/q)",
];

fn at(list: &[Coefficient], values: &[Rational]) -> Vec<Rational> {
    list.iter()
        .map(|own| own.evaluate(values).unwrap())
        .collect()
}

/// The polynomials at integer values, without their common factor and with either sign.
fn rows_at(relation: &Relation, values: &[Rational]) -> Vec<Poly> {
    let row = |row: &Vec<Coefficient>| {
        let numbers = at(row, values).into_iter();
        Poly::new(numbers.map(|own| own.numerator().clone()).collect())
    };
    relation.coefficients().iter().map(row).collect()
}

fn assert_proportional(found: &[Poly], expected: &[Poly]) {
    assert_eq!(found.len(), expected.len());
    let [own, other] = [found, expected].map(|rows| rows[rows.len() - 1].leading().clone());
    for (found, expected) in found.iter().zip(expected) {
        assert_eq!(found.scale(&other), expected.scale(&own));
    }
    assert!(!own.is_zero());
}

fn compare(text: &str, read: Read, [p, q]: [i64; 2]) -> Result<()> {
    let control = &Control::new();
    let parameters = Parameters::new(&["p", "q"])?;
    let family = Family::new(&parameters, |values, control| {
        read(&values.bind(text), control)
    });
    let numeric = text.replace("sqrt", "√").replace('p', &format!("({p})"));
    let series = read(&numeric.replace('q', &format!("({q})")), control)?;
    let values = &[p.into(), q.into()];

    let terms = family.terms(TERMS, control)?.into_value();
    assert_eq!(at(&terms, values), series.terms(TERMS, control)?);
    assert_eq!(family.nth(TERMS - 1, control)?.value(), &terms[TERMS - 1]);

    if series.equation_size().is_ok() {
        let found = rows_at(family.equation(control)?.value(), values);
        let expected: BiPoly = series.equation(control)?.into_value();
        assert_proportional(&found, expected.coefficients());
    }
    let found = rows_at(family.ode(control)?.value(), values);
    let expected: DifferentialOperator = series.ode(control)?.into_value();
    assert_proportional(&found, expected.coefficients());

    let found = family.recurrence(control)?.into_value();
    let expected = series.recurrence(control)?.into_value();
    let operator: &ShiftOperator = expected.operator();
    assert_proportional(&rows_at(found.operator(), values), operator.coefficients());
    let initial = series.terms(found.initial().len(), control)?;
    assert_eq!(at(found.initial(), values), initial);
    Ok(())
}

/// Large enough to be generic.
fn values() -> impl Strategy<Value = [i64; 2]> {
    (1000i64..9000, 10_000i64..90_000).prop_map(|(p, q)| [q, p])
}

proptest! {
    #![proptest_config(config(1))]

    #[test]
    fn every_source_agrees_with_its_specialization(
        weights in proptest::collection::vec(select(&WEIGHTS[..]), 3 * SOURCES.len()),
        values in values(),
    ) {
        let mut weights = weights.into_iter();
        for (pattern, read) in SOURCES {
            let mut text = pattern.to_owned();
            for weight in weights.by_ref().take(3) {
                text = text.replacen('#', weight, 1);
            }
            prop_assert_eq!(compare(&text, read, values), Ok(()), "{}", text);
        }
    }
}

fn family(text: &'static str, read: Read) -> Family<'static> {
    let parameters = Parameters::new(&["p", "q"]).unwrap();
    Family::new(&parameters, move |values, control| {
        read(&values.bind(text), control)
    })
}

#[test]
fn a_sum_can_be_divided_by_a_parameter_and_the_index() {
    let read: Read = |text, control| Ok(BinomialSum::read(text, control)?.series().clone());
    let text = "Sum_{k=0..n} C(n,k)*q^k/(n + p)";
    assert_eq!(compare(text, read, [1009, 5003]), Ok(()));
}

#[test]
fn a_root_whose_sign_depends_on_the_parameters_is_refused() {
    let control = &Control::new();
    for text in [
        "sqrt((p - q)^2 - x)",
        "sqrt((p - q^2)^2 - x)",
        "1/sqrt((1 - x - p)^2 - 4*x*p)",
    ] {
        let outcome = family(text, definition).terms(3, control);
        assert!(matches!(outcome, Err(Error::Undecided(_))), "{text}");
    }
    let root = family("sqrt((1 + p)^2 - q*x)", definition);
    assert_eq!(root.nth(0, control).unwrap().value().to_string(), "p + 1");
}

#[test]
fn a_claim_that_holds_for_some_values_only_is_refuted() {
    let motzkin = family("-1:p, 0:q, 1:1", |text, _| walks(text, Kind::Excursions));
    let check = |claim: &str| {
        let verdict = motzkin.check(&Control::new(), |values, _| values.bind(claim).parse());
        verdict.unwrap().fails_at()
    };
    assert_eq!(check("y = 1 + q t y + p t^2 y^2"), None);
    assert_eq!(check("y = 1 + q t y + q t^2 y^2"), Some(2));
    assert_eq!(check("y = 1 + q t y + p t^2 y^2 + (p - q) t^50"), Some(50));
}

#[test]
fn many_terms_are_refused_from_the_degrees_of_a_few() {
    let motzkin = family("-1:p, 0:q + 1, 1:1", |text, _| {
        walks(text, Kind::Excursions)
    });
    let control = &Control::new().with_memory_limit(1 << 30);
    // These take few points, but their numbers are large.
    let binomials = family("-1:p, 0:p + 1, 1:1", |text, _| walks(text, Kind::Bridges));
    for (outcome, cause) in [
        (
            binomials.terms(2000, control).err(),
            "2000 terms would take",
        ),
        (motzkin.terms(5000, control).err(), "of memory"),
        (motzkin.nth(1_000_000, control).err(), "a degree of"),
    ] {
        assert!(
            matches!(&outcome, Some(Error::Limit(text)) if text.contains(cause)),
            "{outcome:?}"
        );
    }
}
