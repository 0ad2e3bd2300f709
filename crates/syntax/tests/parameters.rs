//! Texts with symbolic parameters.

use diagwalk_syntax::parameters::{Binding, bind};
use diagwalk_syntax::{Result, Steps, function, has_parameter, numbers, relation, steps, sums};

/// The text with values for a, u and alpha.
fn bound(text: &str) -> String {
    let binding = |name: &str| Binding {
        name: name.into(),
        numerator: "7".into(),
        denominator: "2".into(),
    };
    bind(text, &["a", "u", "alpha"].map(binding))
}

fn statements(text: &str) -> Result<String> {
    let formulas = relation(&bound(text), &[])?.formulas;
    let texts: Vec<String> = formulas.iter().map(ToString::to_string).collect();
    Ok(texts.join(", "))
}

#[test]
fn a_parameter_is_a_factor_and_no_variable() {
    for (text, read) in [
        ("1/(1 - ax - uy)", "1/(1 - a*x - u*y)"),
        ("2xau^2", "2*x*a*u^2"),
        ("a(1 + x)^2", "a*(1 + x)^2"),
        ("x(u - 1)", "x*(u - 1)"),
        (r"\frac{\alpha}{u} x + alpha", "(alpha/u)*x + alpha"),
        ("F(x, u, y) = x + u y", "x + u*y"),
    ] {
        let body = function(&bound(text), &[]).unwrap().body;
        assert_eq!(body.to_string(), read);
        assert!(body.names().iter().all(|name| "xy".contains(&name.text)));
    }
}

#[test]
fn a_parameter_is_dropped_from_the_arguments_of_a_series() {
    for (text, read) in [
        ("A(x,u) = 1 + u x A(x,u)^2", "A(x) = 1 + u*x*A(x)^2"),
        ("A(a,u,z) = a + u z A(a,u,z)", "A(z) = a + u*z*A(z)"),
        (
            "P(n,u) = u P(n-1,u), P(0,u) = u",
            "P(n) = u*P(n - 1), P(0) = u",
        ),
        ("A(x) = c(u x)", "A(x) = c(u*x)"),
    ] {
        assert_eq!(statements(text).unwrap(), read);
    }
}

#[test]
fn the_only_sequence_can_share_its_name_with_a_parameter() {
    let read = statements("a(n) = a*a(n-1) + u, a(0) = a");
    assert_eq!(read.unwrap(), "a(n) = a*a(n - 1) + u, a(0) = a");
    let read = statements("a (n) = (a + 1)*a (n-1) + a(2(n-1)), a(-1) = 0.5a");
    assert_eq!(
        read.unwrap(),
        "a(n) = (a + 1)*a(n - 1) + a(2*(n - 1)), a(-1) = (5/10)*a"
    );
    let sum = sums::statement(&bound("a(n) = Sum_{k=0..n} C(n,k) a^k")).unwrap();
    assert_eq!(sum.to_string(), "a(n) = Sum_{k=0..n} binomial(n, k)*a^k");
}

#[test]
fn what_could_be_misread_is_refused() {
    for (text, cause) in [
        ("y = x^a", "an exponent"),
        ("y = (-1)^(2u) x", "an exponent"),
        ("y = 1/xa", "ambiguous"),
        ("y = 1/2a", "ambiguous"),
        ("y = a 2", "ambiguous"),
        ("y = 1 + u(x)", "`u` is a parameter"),
        ("y = u' x", "`u` is a parameter"),
        ("c(n) = a(n-1) c(n-1)", "`a` is a parameter"),
        ("a(n) = u(2n+1) a(n-1)", "`u` is a parameter"),
        ("P_{n}(u) = u P_{n-1}(u) + 1", "after the index"),
        ("a(n) = a(n-u)", "an index"),
        ("c(n) = c(n-u)", "an index"),
        ("y' = y, y(u) = 1", "a point"),
        ("A(x,u) = 1 + x A(x,1)", "same parameters"),
        ("A(x,u) = 1 + x A(x)", "same parameters"),
        ("A(x,u) = 1 + x A(u,x)", "same parameters"),
        ("A(x,u) = 1 + x A(x,a)", "same parameters"),
    ] {
        let error = statements(text).unwrap_err().to_string();
        assert!(error.contains(cause), "{text}: {error}");
    }
}

#[test]
fn a_sum_has_no_parameter_where_it_needs_an_integer() {
    for (text, cause) in [
        ("Sum_{k=0..n} k^u", "an exponent"),
        ("Sum_{k=0..n} C(u,k)", "a binomial"),
        ("Sum_{k=0..n} 1/(k+u)!", "a factorial"),
        ("Sum_{k=0..n+u} C(n,k)", "the range"),
        ("n*floor(u)", "a floor"),
        ("[x^(u*n)] 1/(1-x)", "the monomial"),
        ("Sum_{k=0..n} 2^ku", "ambiguous"),
    ] {
        let error = sums::statement(&bound(text)).unwrap_err().to_string();
        assert!(error.contains(cause), "{text}: {error}");
    }
}

#[test]
fn lists_have_parameters_in_their_weights_and_terms() {
    let Ok(Steps::List(list)) = steps(&bound("-1:a 0:2u, 1")) else {
        panic!("these are a list");
    };
    let weights = list.iter().flat_map(|step| &step.weight);
    assert_eq!(
        Vec::from_iter(weights.map(ToString::to_string)),
        ["a", "2*u"]
    );
    assert_eq!(numbers(&bound("1 u a")).unwrap().len(), 3);
    for (text, cause) in [
        ("-1, u", "a step"),
        ("(a,1), (1,-1)", "a step"),
        ("1:a -1", "ambiguous"),
        ("-1:a, 1:b", "--parameters"),
    ] {
        let error = steps(&bound(text)).unwrap_err().to_string();
        assert!(error.contains(cause), "{text}: {error}");
    }
}

#[test]
fn a_refusal_points_into_the_text_as_it_was_typed() {
    let text = bound("1 + x^u");
    let shown = function(&text, &[]).unwrap_err().render(&text);
    assert!(shown.ends_with("\n  1 + x^u\n        ^"), "{shown}");
}

#[test]
fn a_letter_of_a_word_is_no_use_of_a_parameter() {
    let text = bound("Sum_{k=0..n} Catalan(k) alpha^k");
    let found = ["a", "u", "alpha"].map(|name| has_parameter(&text, name));
    assert_eq!(found, [false, false, true]);
}
