//! `--parameters` and `--triangle`.

use serde_json::json;

use crate::program::{answers, diagwalk, piped, printed};

const MOTZKIN: &str = "-1:a, 0:b, 1:1";
const EXCURSIONS: &str = "--kind excursions --parameters a,b";
const NARAYANA: &str = "A(x,y) = 1 + x*A(x,y)*(A(x,y) + y - 1)";

#[test]
fn every_question_has_its_json() {
    let questions = "--terms 3 --nth 4 --equation --ode --recurrence --check c(n)=b*c(n-1)";
    let mut command = diagwalk("walks", MOTZKIN, &format!("{EXCURSIONS} {questions}"));
    let output = piped(command.arg("--format=json"), b"");
    assert_eq!(output.status.code(), Some(1));
    let found: serde_json::Value = serde_json::from_slice(&output.stdout).unwrap();
    let input = "Excursions with steps {-1:a, 0:b, 1} (for generic values of a, b)";
    assert_eq!(found["input"], input);
    let standing = json!({"names": ["a", "b"], "proof": "probabilistic"});
    assert_eq!(found["parameters"], standing);
    assert_eq!(found["terms"], json!(["1", "b", "b^2 + a"]));
    assert_eq!(found["nth"], "b^4 + 6*a*b^2 + 2*a^2");
    let equation = json!([["1"], ["-1", "b"], ["0", "0", "a"]]);
    assert_eq!(found["equation"]["coefficients"], equation);
    assert_eq!(found["equation"]["minimal"], true);
    assert_eq!(found["ode"]["order"], 2);
    assert_eq!(found["recurrence"]["initial"], json!(["1", "b"]));
    assert_eq!(found["check"]["fails_at"], 2);
    for key in ["equation", "ode", "recurrence", "check"] {
        assert_eq!(found[key]["proof"], "probabilistic");
    }
}

#[test]
fn the_modifiers_apply() {
    let dyck = |options: &str| answers("walks", "-1:a, 1:b", &format!("{EXCURSIONS} {options}"));
    let found = dyck("--stride 2 --terms 5 --recurrence --mod 7");
    let terms = json!(["1", "a*b", "2*a^2*b^2", "5*a^3*b^3", "0"]);
    assert_eq!(found["terms"], terms);
    let rows = json!([["1", "1"], ["2*a*b", "3*a*b"]]);
    assert_eq!(found["recurrence"]["coefficients"], rows);

    let degree = |options: &str| {
        let options = format!("--parameters a --equation {options}");
        answers("diagonal", "1/((1 - a*x - y)*(1 - x))", &options)["equation"]["bidegree"][1]
            .clone()
    };
    assert_eq!(degree(""), 2);
    let plain = answers("diagonal", "1/((1 - 77*x - y)*(1 - x))", "--equation --raw");
    assert_eq!(degree("--raw"), plain["equation"]["bidegree"][1]);
}

#[test]
fn the_single_algorithms_take_parameters() {
    let rows = |subcommand, input, options: &str| {
        let found = answers(subcommand, input, &format!("--parameters a,b {options}"));
        found["polynomial"]["coefficients"].clone()
    };
    let cubic = "y^3 + a*y + b";
    let sums = json!([["-b"], ["a"], [], ["1"]]);
    assert_eq!(rows("composed-sum", cubic, "--count 2"), sums);
    let products = json!([["-b^2"], [], ["-a"], ["1"]]);
    assert_eq!(rows("composed-product", cubic, "--count 2"), products);
    let residue = json!([["-1"], ["a - b"]]);
    assert_eq!(rows("residues", "1/((y-a)*(y-b))", "--at y-a"), residue);
    let found = answers("telescope", "1/(x*y*(1-x-y) - a*t)", "--parameters a");
    assert_eq!(found["telescoper"]["order"], 2);
}

#[test]
fn a_triangle_is_in_every_format() {
    let triangle = |format: &str| {
        let options = format!("--parameters y --terms 3 --triangle --format {format}");
        printed("algebraic", NARAYANA, &options)
    };
    assert_eq!(
        triangle("bfile --offset 1"),
        "1 1\n2 0\n3 1\n4 0\n5 1\n6 1\n"
    );
    for (format, rows) in [
        ("text", "\n  1\n  0, 1\n  0, 1, 1\n"),
        (
            "json",
            r#""triangle": [["1"], ["0", "1"], ["0", "1", "1"]]"#,
        ),
        (
            "latex",
            r"\begin{array}{l} 1 \\ 0, 1 \\ 0, 1, 1 \end{array}",
        ),
        ("sage", "triangle = [[1], [0, 1], [0, 1, 1]]"),
        ("maple", "triangle := [[1], [0, 1], [0, 1, 1]];"),
        ("mathematica", "triangle = {{1}, {0, 1}, {0, 1, 1}};"),
        ("pari", "triangle = [[1], [0, 1], [0, 1, 1]];"),
    ] {
        assert!(triangle(format).contains(rows), "{}", triangle(format));
    }
}

#[test]
fn no_letter_of_an_answer_is_a_parameter() {
    let options = "--kind bridges --parameters t,f,n --recurrence --equation";
    let text = printed("walks", "-1:t, 0:f, 1:n", options);
    assert!(text.contains("g(z) = sum of a(m)*z^m"), "{text}");
    let text = printed(
        "algebraic",
        "1/(1 - alpha x)",
        "--parameters alpha --ode --format latex",
    );
    assert!(
        text.contains(r"(\alpha x - 1) f'(x) + \alpha f(x) = 0"),
        "{text}"
    );
}

#[test]
fn an_input_on_standard_input_is_read_once() {
    let mut command = diagwalk("walks", "-", &format!("{EXCURSIONS} --nth 2"));
    let output = piped(&mut command, b"# Motzkin\r\n-1:a\r\n0:b\r\n1:1\r\n");
    let text = String::from_utf8(output.stdout).unwrap();
    assert!(text.ends_with("c(2) = b^2 + a\n"), "{text}");
}

#[test]
fn a_refusal_names_its_cause() {
    let function = "1/(1 - a*x - b*y)";
    for (subcommand, input, options, cause) in [
        ("walks", MOTZKIN, "--kind bridges", "--parameters"),
        ("walks", "a/x + x", "--kind bridges", "--parameters"),
        (
            "walks",
            "(1,0):a, (-1,0)",
            "--kind bridges --dimension 2",
            "--parameters",
        ),
        ("algebraic", "y = 1 + u*x*y^2", "", "--parameters"),
        (
            "algebraic",
            "A = 1 + u*x*B^2, B = 1 + x*A",
            "",
            "--parameters",
        ),
        ("algebraic", NARAYANA, "", "--parameters"),
        (
            "algebraic",
            "A(x,y) = 1/(1-x-2y)",
            "--parameters y --check A(y,x)=1/(1-x-2y)",
            "same places",
        ),
        (
            "algebraic",
            "A(x,y) = 1/(1-x-2y)",
            "--parameters y --check f(y,x)=1/(1-x-2y)",
            "same places",
        ),
        (
            "telescope",
            "1/(x^2-y)",
            "--parameters y",
            "fewer than two variables",
        ),
        (
            "sum",
            "Sum_{k=0..n} C(n,k)/(k+a)",
            "--parameters a --ode",
            "no binomial absorbs",
        ),
        ("sequence", "a(n) = u*a(n-1)", "--initial 1", "--parameters"),
        ("sum", "Sum_{k=0..n} u^k", "", "--parameters"),
        (
            "diagonal",
            function,
            "--parameters a,b --asymptotics",
            "--asymptotics",
        ),
        (
            "diagonal",
            function,
            "--parameters a,b --check c(n)~n",
            "asymptotic",
        ),
        (
            "diagonal",
            function,
            "--parameters a,b --certify",
            "--certify",
        ),
        (
            "diagonal",
            function,
            "--parameters a,c",
            "`c` does not occur",
        ),
        ("diagonal", function, "--parameters a,b --vars x,a", "both"),
        (
            "diagonal",
            function,
            "--parameters a,b --terms 3 --triangle",
            "one parameter",
        ),
        (
            "diagonal",
            function,
            "--parameters a,b --terms 3 --format bfile",
            "--triangle",
        ),
        (
            "diagonal",
            "1/(1-x-y)",
            "--terms 3 --triangle",
            "--parameters",
        ),
        (
            "diagonal",
            "1/(a-x-y)",
            "--parameters a --terms 3 --triangle",
            "denominator",
        ),
        (
            "diagonal",
            "a/(7-x-y)",
            "--parameters a --terms 3 --mod 7",
            "divisible by 7",
        ),
        (
            "diagonal",
            "1/(a-a-x-y)",
            "--parameters a",
            "pole at the origin",
        ),
        (
            "algebraic",
            "(y-a)*(y-b) = x",
            "--parameters a,b",
            "can be a or b",
        ),
    ] {
        let output = piped(&mut diagwalk(subcommand, input, options), b"");
        let message = String::from_utf8_lossy(&output.stderr);
        assert!(message.contains(cause), "{input} {options}: {message}");
        assert_eq!(output.status.code(), Some(2), "{input} {options}");
    }
}
