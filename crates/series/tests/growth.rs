//! Claims `a(n) ~ formula`, against classical formulas and against random binomial series.

use diagwalk_series::{Claim, Control, Error, Proof, Result, Sequence, Series, Verdict};
use diagwalk_tests::families::read;
use diagwalk_tests::random::config;
use proptest::prelude::*;

const CATALAN: &str = "x y^2 - y + 1";
const ONES: &str = "(1 - x) y - 1";
/// C(n, n/2) for even n, and 0 for odd n.
const BRIDGES: &str = "(1 - 4x^2) y^2 - 1";
/// 1, 3, 1, 3, …
const ALTERNATING: &str = "(1 - x^2) y - 1 - 3x";

/// The root that starts at 1.
fn series(equation: &str) -> Series {
    Series::root_of(&read(equation), &[1.into()], &Control::new()).unwrap()
}

fn check(series: &Series, claim: &str) -> Result<Verdict> {
    series.check(&claim.parse()?, &Control::new())
}

/// "proved", the digits that agree, or the ratio.
fn summary(verdict: Verdict) -> String {
    assert_eq!(verdict.holds(), verdict.ratio().is_none());
    assert_eq!(
        verdict.proof() == Proof::Certified,
        verdict.digits().is_none()
    );
    match (verdict.digits(), verdict.ratio()) {
        (Some(digits), _) => format!("{digits} digits"),
        (_, Some(ratio)) => ratio.to_string(),
        _ => "proved".into(),
    }
}

fn assert_verdicts(equation: &str, cases: &[(&str, &str)]) {
    let series = series(equation);
    for (formula, expected) in cases {
        let verdict = check(&series, &format!("a(n) ~ {formula}"));
        let verdict = verdict.unwrap_or_else(|error| panic!("{formula}: {error}"));
        assert_eq!(summary(verdict), *expected, "{formula}");
    }
}

#[test]
fn constants_are_compared_exactly_where_they_can_be() {
    assert_verdicts(
        CATALAN,
        &[
            ("4^n/(sqrt(Pi)*n^(3/2))", "proved"),
            ("2^(2n + 1/2)/((n + 1)*sqrt(2*Pi*n + 7))", "proved"),
            ("-2*4^n/(Gamma(-1/2)*n^1.5)", "proved"),
            (
                "4^n*Gamma(1/6)*2^(1/3)/(sqrt(3)*Gamma(1/3)^2*n^(3/2))",
                "proved",
            ),
            ("(2*phi^2 - 2*phi + 2)^n*sqrt(sin(Pi/2)/Pi/n^3)", "proved"),
            ("exp(n*log(4))/sqrt(Pi*n^3)", "50 digits"),
            ("(1 + 10^(-12))*4^n/sqrt(Pi*n^3)", "tends to 1 - 1e-12"),
            ("(1 - 10^(-500))*4^n/sqrt(Pi*n^3)", "tends to 1 + 1e-500"),
            (
                "(4 + 10^(-500))^n/sqrt(Pi*n^3)",
                "behaves like (1 - 2.5e-501)^n",
            ),
            ("4^n/n^(3/2)", "tends to 0.5641895835"),
            (
                "5^n*log(n)/sqrt(Pi*n)",
                "behaves like 0.8^n * n^(-1) * log(n)^(-1)",
            ),
        ],
    );
    assert_verdicts(
        ONES,
        &[("-1", "tends to -1"), ("Pi/Gamma(1/2)^2", "proved")],
    );
}

#[test]
fn a_decimal_is_compared_to_its_own_digits() {
    assert_verdicts(
        CATALAN,
        &[
            ("0.5641895835*4^n/n^1.5", "10 digits"),
            ("0.56418958...*4^n/n^1.5", "8 digits"),
            ("0.56420*4^n/n^1.5", "tends to 1 - 1.84623e-5"),
            ("(1.01 - 1.00)*4^n/n^1.5", "tends to 56.41895835"),
            ("c*4^n/n^(3/2), where c = 0.56419", "5 digits"),
            ("c*4^n/n^(3/2), where c = 0.56419 = 1/sqrt(Pi)", "proved"),
            (
                "0.564189583547756286948079451560772585844050629328998856844085721710*4^n/n^1.5",
                "66 digits",
            ),
            (
                "3.9999^n/sqrt(Pi*n^3)",
                "behaves like (1 + 2.500062502e-5)^n",
            ),
        ],
    );
    assert_verdicts(ONES, &[("1.0", "proved"), ("1.1", "tends to 0.909091")]);
    // The Fibonacci numbers.
    assert_verdicts(
        "(1 - x - x^2) y - 1",
        &[
            ("phi^(n+1)/sqrt(5)", "proved"),
            ("d^(n+1)/sqrt(5), where d = 1.618034", "7 digits"),
            (
                "d^(n+1)/sqrt(5), where d = 1.6... is the root of x^2 = x + 1",
                "proved",
            ),
            ("(phi^(n+1) - (1 - phi)^(n+1))/sqrt(5)", "proved"),
        ],
    );
}

#[test]
fn parts_of_a_formula_may_cancel() {
    assert_verdicts(
        ONES,
        &[
            ("2*sqrt(n)*(sqrt(n + 1) - sqrt(n))", "proved"),
            ("((n + 1)^3 - n^3 - 3n^2)/(3n)", "proved"),
            ("n*(log(n + 1) - log(n))", "proved"),
            ("2^n + 1 - 2^n", "proved"),
            ("log(2^n + n)/(n*log(2))", "50 digits"),
            ("1 + 1/log(n)", "proved"),
        ],
    );
}

#[test]
fn bases_that_balls_do_not_tell_apart_are_not_taken_for_equal() {
    let ones = series(ONES);
    for formula in [
        "1 + (5 + exp(-1000))^n - 5^n",
        "1 + (1 + exp(-1000))^n/n",
        "1 + n*(1 - exp(-1000))^n",
        "1 + (e + 10^(-300))^n - e^n",
        "1 + (d + 10^(-300))^n - d^n, where d = 2.5...",
        "1 + exp(n*(1 + exp(-1000))) - exp(n)",
    ] {
        let refusal = check(&ones, &format!("a(n) ~ {formula}")).expect_err(formula);
        assert!(refusal.to_string().contains("too close"), "{refusal}");
    }
}

#[test]
fn bases_that_are_written_alike_or_are_exact_are_ordered() {
    assert_verdicts(
        ONES,
        &[
            ("1 + e^n - e^n", "proved"),
            ("1 + exp(2*n) - exp(n)^2", "proved"),
            ("1 + 2^(Pi*n) - 2^(Pi*n)", "proved"),
            ("d^n/(d^n + d^n/n), where d = 2.5...", "proved"),
            ("1 + n*(1 - 10^(-300))^n", "proved"),
            ("1 + (1 + 10^(-300))^n/n", "behaves like (1 - 1e-300)^n * n"),
        ],
    );
    assert_verdicts(
        "(1 - 2x) y - 1",
        &[
            ("d^n*(1 + 1/n), where d = 2.000...", "4 digits"),
            ("d^n + (-d)^n/n, where d = 2.000...", "4 digits"),
            ("2*d^n + d^n/n, where d = 2.000...", "tends to 0.5"),
        ],
    );
}

#[test]
fn the_ratio_must_tend_to_one_on_every_class_of_indices() {
    assert_verdicts(
        BRIDGES,
        &[
            ("2^n*sqrt(2/(Pi*n))", "tends to 0 for odd n"),
            ("2^n/sqrt(2*Pi*n)", "tends to 2 for even n"),
            ("2^n*sqrt(2/(Pi*n)) for even n", "proved"),
            ("(2^n + (-2)^n)/sqrt(2*Pi*n)", "proved"),
            ("2^n*cos(Pi*n/2)^2*sqrt(2/(Pi*n))", "proved"),
            ("(2^n + (-2)^n)/sqrt(2*Pi*n) + 1", "tends to 0 for odd n"),
            (
                "(2^n - (-2)^n)/sqrt(2*Pi*n)",
                "is a nonzero term over 0 for even n",
            ),
        ],
    );
    assert_verdicts(
        ALTERNATING,
        &[
            ("2", "tends to 0.5 for even n"),
            ("2 - (-1)^n", "proved"),
            ("3/(2 + (-1)^n)", "proved"),
            (
                "c, where c = 1 if n is even and c = 3 if n is odd",
                "proved",
            ),
        ],
    );
    assert_verdicts(
        "(1 + 2x) y - 1",
        &[("(-2)^n", "proved"), ("2^n", "tends to -1 for odd n")],
    );
    // 1, 0, 0, 1, 0, 0, …
    assert_verdicts(
        "(1 - x^3) y - 1",
        &[("(1 + 2*cos(2*Pi*n/3))/3", "50 digits")],
    );
    // The bases are 5 and 3 ± 4i.
    assert_verdicts(
        "(1 - 5x)(1 - 6x + 25x^2) y - 1",
        &[
            ("5/4*5^n", "oscillates without a limit"),
            ("4^n", "is unbounded"),
            ("n*5^n", "tends to 0"),
        ],
    );
    // A second singularity with a lower exponent does not count.
    assert_verdicts("(1 - x)^2 (1 + x) y - 1", &[("n/2", "proved")]);
    assert_verdicts("y - 1 - x", &[("1", "tends to 0")]);
}

#[test]
fn a_claim_about_what_is_left_of_a_cancellation_is_not_decided() {
    // From n = 1 on, the terms are 2^n + 1 for even n, and 1 for odd n.
    let series = series("(1 - 4x^2)(1 - x) y - (1 - x) - x (1 - 4x^2)");
    let refusal = check(&series, "a(n) ~ 1 for odd n").unwrap_err();
    assert!(matches!(refusal, Error::Undecided(_)), "{refusal}");
    assert!(check(&series, "a(n) ~ (2^n + (-2)^n)/2").is_err());
}

#[test]
fn a_base_close_to_that_of_cancelling_terms_refutes_nothing() {
    // The terms are n for odd n, and 1.001^n + n for even n.
    let series = series("(10^6 - 1002001x^2)((1 - x)^2 y - x) - 10^6 (1 - x)^2");
    let refusal = check(&series, "a(n) ~ n*1.00...^n for odd n").unwrap_err();
    assert!(matches!(refusal, Error::Undecided(_)), "{refusal}");
}

#[test]
fn offsets_and_strides_renumber_the_terms() {
    let control = Control::new();
    let shifted = |series: &Series, claim: &str, offset| {
        let claim = claim.parse::<Claim>().unwrap().with_offset(offset).unwrap();
        summary(series.check(&claim, &control).unwrap())
    };
    let catalan = series(CATALAN);
    assert_eq!(
        shifted(&catalan, "a(n) ~ 4^(n-1)/sqrt(Pi*n^3)", 1),
        "proved"
    );
    assert_eq!(
        shifted(&catalan, "a(n) ~ 4^n/sqrt(Pi*n^3)", -2),
        "tends to 16"
    );
    assert_eq!(
        shifted(&series(ALTERNATING), "a(n) ~ 2 + (-1)^n", 1),
        "proved"
    );
    let odd = "a(n) ~ (2^n - (-2)^n)/sqrt(8*Pi*n)";
    assert_eq!(shifted(&series(BRIDGES), odd, 1), "proved");
    let even = series(BRIDGES).stride(2).unwrap();
    assert_eq!(shifted(&even, "a(n) ~ 4^n/sqrt(Pi*n)", 0), "proved");
}

#[test]
fn a_series_that_is_not_algebraic_agrees_to_fifty_digits() {
    let relation = "a(n) = a(n-1) + 1/n";
    let harmonic = Sequence::read(relation, &[0.into()], &Control::new()).unwrap();
    let verdict = |claim| check(harmonic.series(), claim).unwrap();
    assert_eq!(verdict("a(n) ~ log(2*n + 1)").digits(), Some(50));
    assert_eq!(
        verdict("a(n) ~ log(n^2)").ratio().unwrap().to_string(),
        "tends to 0.5"
    );
    assert_eq!(
        verdict("a(n) ~ 1").ratio().unwrap().to_string(),
        "behaves like log(n)"
    );
    assert!(!verdict("a(n) ~ (1 + 10^(-49))*log(n)").holds());
    assert!(Sequence::read("a(n) ~ 2^n", &[], &Control::new()).is_err());
}

#[test]
fn agreement_is_no_proof_for_certify() {
    let claim = "a(n) ~ 0.5642*4^n/n^1.5".parse().unwrap();
    let verdict = series(CATALAN).check(&claim, &Control::new().with_certify(true));
    assert!(matches!(verdict, Err(Error::Undecided(_))));
}

#[test]
fn a_formula_without_a_value_is_refused_under_a_caret() {
    let ones = series(ONES);
    for (formula, cause) in [
        ("0", "equivalent to 0"),
        ("1/(1 + (-1)^n)", "divides by 0"),
        ("sqrt(1 - n)", "positive"),
        ("(-8)^(1/3)", "positive"),
        ("(-1)^(n/2)", "not positive"),
        ("2^(n^2)", "multiple of the index"),
        ("n^n", "rational exponent"),
        ("(1 + 1/n)^n", "rational exponent"),
        ("n^1.333...", "rational exponent"),
        ("log(log(n))", "logarithm of a logarithm"),
        ("Gamma(n)", "must not depend"),
        ("Gamma(-2)", "infinite"),
        ("cos(n)", "Pi times"),
        ("cos(Pi*n/1000)", "limit"),
        ("10^(10^100)", "too large"),
        ("log(4) - 2*log(2)", "cancel"),
        ("c, where c = d and d = 2*c", "itself"),
        ("c, where c = 1 if n is even", "parity"),
        ("c, where c = Pi = 3.16", "differs"),
        (
            "d^n, where d = 1.5... is the root of d^2 = 3",
            "no real root",
        ),
    ] {
        let message = check(&ones, &format!("a(n) ~ {formula}"))
            .expect_err(formula)
            .to_string();
        assert!(
            message.contains(cause) && message.ends_with('^'),
            "{formula}: {message}"
        );
    }
}

proptest! {
    #![proptest_config(config(8))]

    /// The terms of (1 - b x)^(-p/q) are equivalent to bⁿ n^(p/q - 1) / Γ(p/q).
    #[test]
    fn a_binomial_series_has_its_formula_and_no_near_one(
        base in prop_oneof![-9..=-1_i64, 1..=9_i64],
        top in 1..8_i64,
        bottom in 1..5_i64,
        shift in -3..4_i64,
    ) {
        let series = series(&format!("(1 - ({base}) x)^{top} y^{bottom} - 1"));
        let power = format!("({top}/{bottom})");
        let formula = format!("({base})^n*(n + ({shift}))^({power} - 1)/Gamma{power}");
        let verdict = |factor: &str| check(&series, &format!("a(n) ~ {factor}*{formula}")).unwrap();
        prop_assert_eq!(summary(verdict("1")), "proved");
        prop_assert_eq!(summary(verdict("4")), "tends to 0.25");
        for factor in ["(1 + 10^(-90))", "(-1)^n", "n^(1/1000)", "log(n)", "(1 + 10^(-90))^n"] {
            prop_assert!(!verdict(factor).holds(), "{}", factor);
        }
    }
}
