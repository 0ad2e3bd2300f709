//! The trees that texts give, and the place of each refusal.

use diagwalk_syntax::{Topic, constant, function, numbers, relation, steps};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

fn body(text: &str) -> String {
    function(text, &[]).unwrap().body.to_string()
}

/// Asserts the cause of a refusal, and the text that its caret points at.
fn assert_refused<T: std::fmt::Debug>(
    result: diagwalk_syntax::Result<T>,
    text: &str,
    cause: &str,
    place: &str,
) {
    let shown = result.expect_err(text).render(text);
    let lines: Vec<&str> = shown.lines().collect();
    let pointed: String = lines[1].chars().skip(lines[2].len() - 1).collect();
    assert!(lines[0].contains(cause), "{shown}");
    assert!(pointed.starts_with(place), "{shown}");
}

#[test]
fn a_bracket_after_a_variable_is_a_factor() {
    for (text, tree) in [
        ("x(1+y)^2", "x*(1 + y)^2"),
        ("u^2(1-v)", "u^2*(1 - v)"),
        ("a + a(1+b)", "a + a*(1 + b)"),
        ("x(xy)^2", "x*(x*y)^2"),
        ("n + n(-1)^n", "n + n*(-1)^n"),
        ("c (1+x)", "c*(1 + x)"),
    ] {
        assert_eq!(body(text), tree);
    }
}

#[test]
fn a_bracket_after_another_name_is_an_argument() {
    for (text, tree) in [
        ("xc(x)^2", "x*c(x)^2"),
        ("c(x + x^2)", "c(x + x^2)"),
        ("y(x^2)", "y(x^2)"),
        ("u(n+1) - 2u (n-1)", "u(n + 1) - 2*u(n - 1)"),
        (r"\mathrm{c}\left(x\right)", "c(x)"),
        ("diff(diff(y, x), x$2)", "y'''(x)"),
    ] {
        assert_eq!(body(text), tree);
    }
}

#[test]
fn marks_that_can_mean_something_else_are_refused() {
    for (text, cause, place) in [
        ("(2) A(x) = 1 + x*A(x)^2", "number of an equation", "(2)"),
        (
            "A satisfies: (2) -x = A^2 - A",
            "number of an equation",
            "(2)",
        ),
        (
            "(1) A = 1 + x*B. (2) B = A^2",
            "number of an equation",
            "(2)",
        ),
        ("a(n) = 2*a(n-1) + 1 (3)", "number of an equation", "(3)"),
        (
            "a(n) = 2*a(n-1) [3], a(0) = 1",
            "number of an equation",
            "[3]",
        ),
        (
            r"y = 1 + x y^2 \qquad (3.1)",
            "number of an equation",
            "(3.1)",
        ),
        ("a(n) = a(n-1) + [n/2]", "floor", "[n/2]"),
        ("a(n) = [3*a(n-1)/2]", "floor", "[3"),
        ("a(n) = a(n-1) + {n/2}", "fractional part", "{n/2}"),
        (r"a(n) = 6*a(n-1) \ n", "backslash", r"\ n"),
        ("a(n) = n*a(n-1) + -1^n", "alternates", "-1^n"),
        ("a(n) = a(n-1) + (-1^(n+1))", "alternates", "-1^"),
        ("a(n) = (4n*+2)*a(n-1)", "ambiguous", "+2"),
        ("a_n = 2a_n-1 + 1", "another term", "-1"),
        ("a_n+1 = 2a_n", "another term", "+1"),
        ("a(n) = a(n-1) + 2^2n", "exponent", "2n"),
        ("y = (1-4x)^-3/2", "exponent", "3/2"),
        ("a(0) = 0.1(6)", "repeating digits", "(6)"),
        ("a(n) = a(n-1) + binomial(n, 2)", "binomial sum", "binomial"),
    ] {
        assert_refused(relation(text, &[]), text, cause, place);
    }
}

#[test]
fn the_same_marks_keep_their_plain_meaning_where_it_is_clear() {
    for (text, tree) in [
        ("(1) A = 1 + x*A^2", "1*A = 1 + x*A^2"),
        ("(2)x + (3) y = x^(2) y", "2*x + 3*y = x^2*y"),
        ("a(n) = n (2)^n - 1^n", "a(n) = n*2^n - 1^n"),
        ("a (2) = 3, a(n) = a(n-1)", "a(2) = 3"),
        ("a_{n+1} = 2a_n+1", "a(n + 1) = 2*a(n) + 1"),
        ("a(n) = n^2n + 2^2 n", "a(n) = n^2*n + 2^2*n"),
        ("y = (1+x)^3/2 + 0.05", "y = (1 + x)^3/2 + 5/100"),
        ("y = [1 + x/2]^2", "y = (1 + x/2)^2"),
        ("a(n) = [(n-1)/n]*a(n-1)", "a(n) = ((n - 1)/n)*a(n - 1)"),
        (r"y = 1 + x\ y^{2}", "y = 1 + x*y^2"),
    ] {
        assert_eq!(relation(text, &[]).unwrap().formulas[0].to_string(), tree);
    }
}

#[test]
fn a_signature_can_have_an_address_or_no_date() {
    for signature in [
        "- _Ann Name_",
        "- _Ann Name_.",
        "- _Ann Name_ in her 1990 dissertation",
        "[Bob Other in his 1990 dissertation]",
        "- Ann Name (ann.name(AT)example.org), Jan 01 2001",
    ] {
        assert_eq!(body(&format!("1/(1 - x). {signature}")), "1/(1 - x)");
    }
    for ending in [
        "- _Z x_",
        "- X Y in his 1990 dissertation",
        "- _Ann Name_ + x",
    ] {
        assert!(function(&format!("1/(1 - x) {ending}"), &[]).is_err());
    }
}

#[test]
fn statements_keep_their_parts() {
    let text = "%F A999999 Recurrence: For 2 < n, a(n) = a(n-1). a_0 = a_1 = 1 and a(2) = 3. \
                - _A. Name_ and _B. van Other_, Jan 01 2001 (End)";
    let read = relation(text, &[]).unwrap();
    let formulas: Vec<String> = read.formulas.iter().map(ToString::to_string).collect();
    assert_eq!(formulas, ["a(n) = a(n - 1)", "a0 = a1 = 1", "a(2) = 3"]);
    assert_eq!(read.topic, Some(Topic::Sequence));
    assert_eq!(read.ranges[0].first, 3);
}

#[test]
fn nothing_is_passed_over() {
    for (text, cause, place) in [
        ("E.g.f. A(x) satisfies A = 1 + x A", "e.g.f.", "E.g.f."),
        ("Conjecture: egf: 1/(1-x)", "e.g.f.", "egf"),
        ("A(x)/x satisfies y = 1 + x y", "satisfies", "satisfies"),
        ("a(0) = 5 satisfies a(n) = a(n-1)", "satisfies", "satisfies"),
        ("The sequence satisfies a(n) = 1", "word", "The"),
        ("a(n) ~ -1", "--asymptotics", "~"),
        (r"a(n) \sim n", "--asymptotics", r"\sim"),
        ("(1-x)*y\" = 2*y'", "quotation", "\""),
        ("(1-x)*y” = 2*y'", "quotation", "”"),
        ("$y$ + $1$ = x", "unexpected", "+"),
        ("(1-x)*Dx + 2", "operator", "Dx"),
        ("a(n) = 1 for n odd", "range", "n odd"),
        ("a(n) = 1 for 0 <= n <= 9", "lower bound", "0"),
        ("a(n) = 1 for n < 9", "lower bound", "n <"),
        ("a(n) = 1 for n > 2 + k", "unexpected", "+"),
        ("a(n) = 1 if a(0) = 1", "range", "a(0)"),
        ("a(n) = 1 (mod 2)", "word", "mod"),
        ("a(n) = 1,5", "decimals", ","),
        ("a(n) = 1 (End) + n", "words", "(End)"),
        ("a(n) = 1 - n, Jan 01 2001", "word", "Jan"),
        ("G.f. = 1 + x + ...", "dots", "..."),
        ("x²^3", "unexpected", "^"),
        ("2ⁿ", "character", "ⁿ"),
        ("c^(2)(x)", "ambiguous", "(x)"),
    ] {
        assert_refused(relation(text, &[]), text, cause, place);
    }
}

#[test]
fn a_table_is_not_taken_for_one_list() {
    for (text, place) in [
        ("-1 1\n0 2\n1 1", "0 2"),
        ("-1\t0.5\r\n1\t0.5\r\n", "1"),
        ("1 1 1\n2 0 3", "2 0 3"),
    ] {
        assert_refused(steps(text), text, "table", place);
        assert_refused(numbers(text), text, "table", place);
    }
    for text in ["-1\n0\n1", "-2 -1\n1", "1 2 3 4\n5 6 7 8", "-2, -1,\n1, 2"] {
        assert!(steps(text).is_ok() && numbers(text).is_ok(), "{text}");
    }
    for text in ["-2:1 -1:3\n1:3 2:1", "(1,1) (1,-1)\n(2,0) (3,0)"] {
        assert!(steps(text).is_ok(), "{text}");
    }
}

#[test]
fn lists_of_numbers() {
    for text in [
        "1, -1/2, 3",
        "1 -1/2 3",
        "1\n-1/2\n3\n",
        "[1, -1/2, 3, ...]",
        "(1; -1/2; 3)",
        r#"["1", "-1/2", "3"]"#,
    ] {
        let items: Vec<String> = numbers(text)
            .unwrap()
            .iter()
            .map(|n| n.to_string())
            .collect();
        assert_eq!(items, ["1", "-1/2", "3"], "{text}");
    }
    for (text, cause, place) in [
        ("1, 2 -3", "ambiguous", "-3"),
        ("1 - 2", "ambiguous", "- 2"),
        ("1,000", "separators", "000"),
        ("0,5; 1,5", "semicolons", ";"),
        ("1,,2", "missing", ",2"),
        ("1, ..., 5", "dots", "..."),
    ] {
        assert_refused(numbers(text), text, cause, place);
    }
}

const FRAGMENTS: &str =
    r#"([-+*/^()\[\]{}=.,;:_'"$<> xyan12²−]|\\frac|\\text|diff| for |\PC){0,14}"#;

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 3000,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn any_text_is_a_tree_that_reads_back_or_has_a_caret(text in FRAGMENTS) {
        if let Err(error) = relation(&text, &[]) {
            prop_assert!(text.trim().is_empty() || error.render(&text).ends_with('^'));
        }
        if let Ok(tree) = constant(&text) {
            // A fraction in one token comes back as a quotient, so the second printing is stable.
            let printed = constant(&tree.to_string()).map(|tree| tree.to_string());
            if let Ok(printed) = printed {
                prop_assert_eq!(constant(&printed).unwrap().to_string(), printed);
            }
        }
    }
}
