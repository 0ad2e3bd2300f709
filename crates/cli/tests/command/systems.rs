//! Output for other systems. PARI/GP reads its own, and Python's parser reads Sage's.

use std::process::Command;

use crate::program::{DELANNOY, piped, printed};

/// All that a program prints for this input.
fn run(program: &str, arguments: &[&str], input: &str) -> String {
    let output = piped(Command::new(program).args(arguments), input.as_bytes());
    String::from_utf8_lossy(&[output.stdout, output.stderr].concat())
        .trim()
        .into()
}

fn gp(input: &str) -> String {
    run("gp", &["-q", "-f", "-s", "100M", "-D", "lines=0"], input)
}

/// What `gp` prints for the test, after reading our output.
fn pari(subcommand: &str, input: &str, options: &str, test: &str) -> String {
    let script = printed(subcommand, input, &format!("{options} --format pari"));
    gp(&format!("{script}\nprint({test})\n"))
}

fn assert_python_compiles(script: &str) {
    let program = "import sys; compile(sys.stdin.read().replace('^', '**'), 'sage', 'exec')";
    assert_eq!(run("python3", &["-c", program], script), "");
}

#[test]
fn pari_confirms_what_it_is_given() {
    let questions = "--terms 60 --equation --ode --recurrence --asymptotics";
    let test = "[subst(equation, f, Ser(terms, t)) == 0, ode(Ser(terms, t)) == 0, \
                initial == terms[1..#initial], \
                vector(40, k, recurrence(i -> terms[i + 1], #initial + k - 1)) == 0, \
                abs(asymptotics(59) / terms[60] - 1) < 0.2]";
    for (subcommand, input, options) in [
        ("diagonal", DELANNOY, ""),
        ("diagonal", "1/(1-x/2-y-x^2)", "--slope 1,2"),
        ("walks", "-2,1,2", "--kind excursions"),
    ] {
        let found = pari(subcommand, input, &format!("{options} {questions}"), test);
        assert_eq!(found, "[1, 1, 1, 1, 1]", "{input}");
    }
    for (subcommand, input, options, test) in [
        (
            "sequence",
            "a(n) = a(n-1) + 1/n",
            "--initial 0 --expansion 4",
            "abs(asymptotics(100) - sum(k = 1, 100, 1/k)) < 1e-10",
        ),
        (
            "walks",
            "-1,0,1:3",
            "--kind meanders --terms 9 --equation",
            "radicals - Ser(terms, t) == 0",
        ),
        (
            "walks",
            "-1,0,1",
            "--kind excursions --asymptotics",
            "abs(constant - asymptotics(1) / 3) < 1e-18",
        ),
        (
            "telescope",
            "1/(y^3-y-x)",
            "--certificate",
            "telescoper(1/(y^3-y-x)) == deriv(certificate, y)",
        ),
    ] {
        assert_eq!(pari(subcommand, input, options, test), "1", "{test}");
    }
}

#[test]
fn pari_confirms_answers_with_parameters() {
    let questions = "--parameters u,I --terms 12 --equation --ode --recurrence";
    let test = "[subst(equation, f, Ser(terms, t)) == 0, ode(Ser(terms, t)) == 0, \
                initial == terms[1..#initial], \
                vector(5, k, recurrence(i -> terms[i + 1], #initial + k - 1)) == 0]";
    for (subcommand, input, options) in [
        ("diagonal", "(1 - u*x)/(I - x - y - u*x*y)", ""),
        ("walks", "-1:u-1, 0:-I/2, 1:u", "--kind meanders"),
    ] {
        // A series in PARI has its coefficients in later variables.
        let script = printed(
            subcommand,
            input,
            &format!("{options} {questions} --format pari"),
        );
        let found = gp(&format!("f; t;\n{script}\nprint({test})\n"));
        assert_eq!(found, "[1, 1, 1, 1]", "{input}");
        let script = printed(
            subcommand,
            input,
            &format!("{options} {questions} --format sage"),
        );
        assert_python_compiles(&script);
    }
    let function = "(1+u*y)/(y^3-u*y-x*v+v)";
    let test = format!("telescoper({function}) == deriv(certificate, y)");
    let options = "--parameters u,v --certificate";
    assert_eq!(pari("telescope", function, options, &test), "1");
}

#[test]
fn pari_takes_renamed_variables() {
    for (input, renamed) in [
        ("I = 1 + x I^2", "I0"),
        ("θ = 1 + x θ^2", "theta0"),
        (r"\gamma = 1 + \theta \gamma^2", "gamma0"),
        (r"\lambda = 1 + x \lambda^2", "lambda"),
    ] {
        let test = format!("poldegree(equation, {renamed})");
        assert_eq!(
            pari("algebraic", input, "--equation --ode", &test),
            "2",
            "{input}"
        );
    }
    let test = "telescoper(1/(I00-I0^2-I0^3)) == deriv(certificate, I0)";
    assert_eq!(
        pari("telescope", "1/(I-I0^2-I0^3)", "--certificate", test),
        "1"
    );
}

#[test]
fn other_systems_get_names_that_they_can_read() {
    let questions = "--equation --ode --asymptotics --format";
    let output = |format| {
        printed(
            "algebraic",
            r"\lambda = 1 + θ \lambda^2",
            &format!("{questions} {format}"),
        )
    };
    assert_python_compiles(&output("sage"));
    let latex = output("latex");
    let displays: Vec<&str> = latex
        .lines()
        .filter(|line| !line.starts_with('%'))
        .collect();
    assert!(displays.iter().all(|line| line.is_ascii()), "{latex}");
    assert!(displays[0].contains(r"\theta \lambda^{2}"), "{latex}");
    let maple = output("maple");
    assert!(
        maple.contains("\nequation0 := ") && maple.contains("\nconstant0 := "),
        "{maple}"
    );
}

#[test]
fn latex_has_no_e_in_its_numbers() {
    let latex = printed(
        "diagonal",
        "10^-10/(1-x-y)",
        "--asymptotics --digits 3 --format latex",
    );
    assert!(
        latex.contains(r"\[ 5.64 \cdot 10^{-11} \approx "),
        "{latex}"
    );
    assert!(
        latex
            .lines()
            .all(|line| line.starts_with('%') || !line.contains("e-11"))
    );
}

#[test]
fn long_sums_do_not_overflow_a_parser() {
    let polynomial = "y - (1 - x^30000)/(1 - x)";
    assert_python_compiles(&printed(
        "composed-sum",
        polynomial,
        "--count 1 --format sage",
    ));
    let value = pari(
        "composed-sum",
        polynomial,
        "--count 1",
        "substvec(polynomial, [x, z], [1, 0])",
    );
    assert_eq!(value, "-30000");
    // Here it is the rows that are many.
    let polynomial = "(1 - y^4000)/(1 - y)";
    assert_python_compiles(&printed(
        "composed-sum",
        polynomial,
        "--count 1 --format sage",
    ));
    let value = pari(
        "composed-sum",
        polynomial,
        "--count 1",
        "subst(polynomial, z, 1)",
    );
    assert_eq!(value, "4000");
    let length = pari("diagonal", "1/(1-xy)", "--terms 30000", "#terms");
    assert_eq!(length, "30000");
}
