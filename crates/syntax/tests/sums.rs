//! The spellings of a binomial sum, and what is refused.

use diagwalk_syntax::sums::{is_claim, statement};

fn reading(text: &str) -> String {
    let read = statement(text).unwrap_or_else(|error| panic!("{}", error.render(text)));
    let printed = read.to_string();
    assert_eq!(statement(&printed).unwrap().to_string(), printed);
    printed
}

#[test]
fn every_system_spells_the_same_sum() {
    for text in [
        "Sum_{k=0..n} binomial(n,k)^2",
        "%F A000984 a(n) = Sum_{k = 0..n} C(n, k)^2. - _A. Name_, Jan 01 2001",
        "Conjecture: a(n) = sum{k=0..n, C(n,k)^2}",
        "Sum(k=0..n, binom(n,k)^2)",
        "Sum{k=0..n} (n choose k)^2",
        "$a_n = \\sum_{k=0}^n \\binom{n}{k}^2$",
        "\\displaystyle\\sum\\limits^{n}_{k=0} {n \\choose k}^{2}",
        "∑_{k=0..n} \\dbinom nk²",
        "a := n -> add(binomial(n, k)^2, k = 0 .. n);",
        "seq(sum(binomial(n, k)^2, k=0..n), n=0..20);",
        "a[n_] := Sum[Binomial[n, k]^2, {k, 0, n}]",
        "Table[Sum[Binomial[n, k]^2, {k, 0, n}], {n, 0, 20}]",
        "(PARI) a(n) = sum(k=0, n, binomial(n, k)^2) \\\\ _A. Name_, Jan 01 2001",
        "Sum[Binomial[n, k]^2, {k, 0, n}] (* the central binomials *)",
        "add(binomial(n, k)^2, k=0..n); # the central binomials",
        "{a(n) = sum(k=0, n, binomial(n, k)^2)}",
        "sum(binomial(n, k)**2, k, 0, n)",
        "Sum(binomial(n, k)**2, (k, 0, n))",
        "sum(binomial(n, k)^2 for k in (0..n))",
        "def a(n): return sum([comb(n, k)**2 for k in range(n + 1)])",
    ] {
        assert_eq!(
            reading(text),
            "a(n) = Sum_{k=0..n} binomial(n, k)^2",
            "{text}"
        );
    }
}

#[test]
fn the_reading_shows_what_is_meant() {
    for (text, expected) in [
        ("Sum[k, {k, n}]", "Sum_{k=1..n} k"),
        ("sum(k for k in range(n))", "Sum_{k=0..n - 1} k"),
        ("sum(k=0, 3*n\\2, k)", "Sum_{k=0..floor((3*n)/2)} k"),
        ("Sum_{k=0..[n/2]} k", "Sum_{k=0..floor(n/2)} k"),
        (
            "\\sum_{k=\\lceil n/2 \\rceil}^\\infty k",
            "Sum_{k=ceiling(n/2)..infinity} k",
        ),
        ("Sum_k C(n,k)", "Sum_{k=-infinity..infinity} binomial(n, k)"),
        ("Sum_{i,j=0..n} ij", "Sum_{i=0..n, j=0..n} i*j"),
        ("Sum_{0<j<=k<=n} j", "Sum_{0 < j, j <= k, k <= n} j"),
        (
            "Sum_{i+j=n, j>0} i",
            "Sum_{i=0..infinity, i + j = n, 0 < j} i",
        ),
        (
            "Sum_{k=max(0,n-5)..min(n,9)} k",
            "Sum_{k=max(0, n - 5)..min(n, 9)} k",
        ),
        ("Sum_{k=0..n} k - 2^k", "Sum_{k=0..n} (k - 2^k)"),
        (
            "Sum_{k=0..n} k - Sum_{k=0..n} 1",
            "(Sum_{k=0..n} k) - (Sum_{k=0..n} 1)",
        ),
        ("1/n Sum_{k=1..n} k", "1/n*(Sum_{k=1..n} k)"),
        ("A001764(n)", "(3*n)!/(n!*(2*n + 1)!)"),
        ("Multinomial[n, n, 1]", "(n + n + 1)!/(n!*n!*1!)"),
        ("[x^n] (1+x)^n + x", "[x^n] ((1 + x)^n + x)"),
        (
            "SeriesCoefficient[(1+z)^n, {z, 0, 2n}]",
            "[z^(2*n)] (1 + z)^n",
        ),
        (
            "Sum_{i+j=n, i<=j} j",
            "Sum_{i=0..infinity, j=0..infinity, i + j = n, i <= j} j",
        ),
        (
            "Sum_{i+j<=n} j",
            "Sum_{i=0..infinity, j=0..infinity, i + j <= n} j",
        ),
        (
            "Sum_{-n<=i<=j, i+j=0} j",
            "Sum_{-n <= i, i <= j, i + j = 0} j",
        ),
        ("Sum_{i<=n, j<=n} j", "Sum_{i <= n, j <= n} j"),
        ("[x^n][y^n] (x+y)^(2n)", "[x^n*y^n] (x + y)^(2*n)"),
        ("n!//(n+1)", "floor(n!/(n + 1))"),
        ("polcoef((1+z)^n, n, z)", "[z^n] (1 + z)^n"),
        ("polcoef((1+x)^n, n)", "[x^n] (1 + x)^n"),
        (
            "a(0) = a_1 = 1; a(n) = n! (n > 1)",
            "n! for n >= 2, a(0) = 1, a(1) = 1",
        ),
    ] {
        assert_eq!(reading(text), format!("a(n) = {expected}"));
    }
}

#[test]
fn marks_that_can_mean_something_else_keep_their_plain_meaning_where_it_is_clear() {
    for (text, plain) in [
        ("Sum_{k=1..n} [1/k]*[k/n]", "Sum_{k=1..n} (1/k)*(k/n)"),
        ("Sum_{k=0..n} (2)^k", "Sum_{k=0..n} 2^k"),
        ("\\sum_{k=0}^n n\\ k", "Sum_{k=0..n} n*k"),
        ("2^{n/2} \\frac{n/2}{n/3}", "2^(n/2)*((n/2)/(n/3))"),
        ("a(n) = {(3^n + 1)/2};", "(3^n + 1)/2"),
        ("multinomial(n, n, 2n)", "Multinomial[n, n, 2n]"),
        ("Multinomial[2n, n, n]", "(2n + n + n)!/((2n)!*n!*n!)"),
        ("3^n - 1^n", "3^n-1^n"),
    ] {
        assert_eq!(reading(text), reading(plain));
    }
}

#[test]
fn what_has_two_readings_or_none_is_refused_under_a_caret() {
    // The bar marks the place of the caret.
    for (marked, cause) in [
        ("Sum_{k=0..n} C(n,k) |- 1", "ambiguous"),
        ("Sum_{k=0..n} 1/k |C(n,k)", "ambiguous"),
        ("Sum_{0<=i,|j<=n} C(i,j)", "ambiguous"),
        ("Sum_{n<=i,|j<=2n} C(i,j)", "ambiguous"),
        ("Sum_{n>=i,|j>=1} C(i,j)", "ambiguous"),
        ("sum_{k=0}^n|-1 C(n,k)", "ambiguous"),
        ("sum_{k=0}^2|n C(2n,k)", "ambiguous"),
        ("Sum_{k=0..n} 2^2|k", "ambiguous"),
        ("\\sum_k \\binom nk^22|^k", "ambiguous"),
        ("|[n/2]*2^n", "ambiguous"),
        ("|{n/2}*2^n", "ambiguous"),
        ("Sum_{k=1..n} |[n/k]", "ambiguous"),
        ("-n|\\2", "ambiguous"),
        ("sum(k=1, n, n |\\ k)", "backslash"),
        ("sum(k=1, n, n|\\k)", "backslash"),
        ("sum(k=0, n, n! |\\ (k+1))", "backslash"),
        ("sum(k=0, n, binomial(n, k)|\\(k+1))", "backslash"),
        ("a(n) = C(2n,n) |(2)", "number of an equation"),
        ("a(n) = n! |[2].", "number of an equation"),
        ("Sum_{k=0..n} |-1^k*C(n,k)", "alternates"),
        ("multinomial(|3*n, n, n, n)", "the total"),
        ("Sum_{k=0..n} multinomial(|n, n-2k, k, k)", "the total"),
        ("Sum_{i+j=n} multinomial(|n, i, j)", "the total"),
        ("C(4n*|+2, n)", "ambiguous"),
        ("a(n+1) = C(n,2)*|a(n)", "only on the left"),
        ("a(n) = |if(n, C(2n,n)/n, 1)", "first terms apart"),
        ("\\sum_{k=0}^|10 k", "ambiguous"),
        ("n|!!", "not read"),
        ("Sum_{k=0..n} |log(k)", "not read"),
        ("Sum_{k=0..n} |C(k)", "not a known function"),
        ("a(n) = Sum_{k=0..n-1} |a(k)", "not a known function"),
        ("Sum_{k=0..|m} k", "neither n nor"),
        ("(Sum_{k=0..n} k)*|k", "neither n nor"),
        ("Sum_{k=0..|k+n} k", "cannot depend"),
        ("Sum_{|n=0..5} n", "already the index"),
        ("Sum_{k=0..n, |k even} k", "expected the range"),
        ("Sum[k, {k, 0, n, |2}]", "a step"),
        ("|Table[n!, {n, 1, 9}]", "from index 0"),
        ("|G.f.: Sum_{k=0..n} k", "not for their series"),
        ("A(|x) = Sum_{k>=0} x^k", "variable of a series"),
        ("a(n) = n! for |k > 0", "range must be"),
        ("a(n) = n!, |b(0) = 1", "is called a"),
    ] {
        let text = marked.replace('|', "");
        let rendered = statement(&text).unwrap_err().render(&text);
        let caret = format!("\n  {}^", " ".repeat(marked.find('|').unwrap()));
        assert!(
            rendered.contains(cause) && rendered.ends_with(&caret),
            "{rendered}"
        );
    }
}

#[test]
fn deep_texts_are_refused() {
    for text in [
        "Sum_{k=0..n} ".repeat(500) + "1",
        "n".to_string() + &"//2".repeat(5000),
        "Catalan(".repeat(60) + "n" + &")".repeat(60),
    ] {
        assert!(statement(&text).unwrap_err().is_limit());
    }
}

#[test]
fn claims_of_other_kinds_are_left_to_their_readers() {
    for text in [
        "a(n) = C(2n,n)",
        "a(n) = A000108(n)",
        "a(n) = [x^n] (1+x)^n",
        "b(m) = m!",
    ] {
        assert!(is_claim(text), "{text}");
    }
    for text in [
        "a(n) = 2^n",
        "C(n) = 4 C(n-1)",
        "A(x) = A000108(x)^2",
        "f(t) = sqrt(1 - t)",
    ] {
        assert!(!is_claim(text), "{text}");
    }
}
