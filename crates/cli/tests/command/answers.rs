//! Text and JSON.

use serde_json::json;

use crate::program::{DELANNOY, answers, diagwalk, piped, printed};

#[test]
fn the_json_has_the_documented_shape() {
    let questions = "--terms 3 --nth 5 --equation --ode --recurrence --asymptotics \
                     --check n*a(n)=(4*n-2)*a(n-1)";
    let term = json!({
        "constant": ["0.56418958354775628695", "0"],
        "base": ["4", "0"],
        "exponent": "-1/2",
        "log_power": 0,
        "base_polynomial": ["-4", "1"],
        "closed_form": "1/sqrt(pi)",
    });
    let expected = json!({
        "input": "Diagonal of 1/(1 - x - y): the coefficients of x^n*y^n",
        "terms": ["1", "2", "6"],
        "nth": "252",
        "equation": {
            "bidegree": [1, 2], "coefficients": [["1"], [], ["-1", "4"]],
            "minimal": true, "proof": "certified",
        },
        "ode": {
            "order": 1, "degree": 1, "coefficients": [["2"], ["-1", "4"]],
            "minimal": true, "proof": "certified",
        },
        "recurrence": {
            "order": 1, "degree": 1, "coefficients": [["0", "1"], ["2", "-4"]], "initial": ["1"],
            "minimal": true, "proof": "certified",
        },
        "asymptotics": {"terms": [term], "proof": "certified"},
        "check": {"claim": "n*a(n) - (4*n - 2)*a(n-1) = 0", "holds": true, "from": 1},
    });
    assert_eq!(answers("diagonal", "1/(1-x-y)", questions), expected);
    assert_eq!(
        answers("diagonal", "1/(1-x-y)", "--ode --mod 7")["ode"]["coefficients"],
        json!([["2"], ["6", "4"]])
    );
    let summary = answers("walks", "-9,1,10", "--kind meanders");
    assert_eq!(summary["expected"]["equation"]["bidegree"][1], 92378);
    assert_eq!(answers("diagonal", "1", "--terms 0")["terms"], json!([]));
}

#[test]
fn residues_and_roots_are_in_a_lone_variable() {
    let found = answers("residues", "1/(x^4+1)", "");
    assert_eq!(found["input"], "Residues z in x of 1/(1 + x^4)");
    assert_eq!(
        found["polynomial"]["coefficients"],
        json!([["1"], [], [], [], ["256"]])
    );
    let found = answers("composed-product", "t^2-2", "--count 2");
    assert_eq!(found["polynomial"]["coefficients"], json!([["2"], ["1"]]));
}

#[test]
fn names_in_the_output_differ_from_the_input() {
    assert!(printed("diagonal", "1/(1-f-t)", "--equation").contains("(4*z - 1)*g^2 + 1 = 0"));
    let recurrence = printed("diagonal", "1/(1-a-n)", "--recurrence");
    assert!(recurrence.contains("m*b(m) - 2*(2*m - 1)*b(m-1) = 0"));
    assert!(printed("residues", "1/(z^2-u)", "").contains("4*u*w^2 - 1"));
}

#[test]
fn a_base_near_one_is_kept() {
    let options = "--kind bridges --asymptotics --digits 3";
    assert!(printed("walks", "-1:0.24,0:0.5,1:0.26", options).contains("* 0.9996^n *"));
    assert!(printed("walks", "-1:0.25,0:0.5,1:0.25", options).contains("~ 0.564 * n^(-1/2)"));
}

#[test]
fn close_bases_are_told_apart_and_each_bounds_the_remainder() {
    // The terms of the first pair of poles stop at n^3, and those of the second at n^0.
    let input = "1/(1-x+x^2)^5+1/(1-10001/10000*x+x^2)^2";
    let text = printed("algebraic", input, "--expansion 2 --digits 3");
    assert!(text.contains("(0.50005 + 0.866*i)^n"), "{text}");
    assert!(text.contains("|^n * n^3)"), "{text}");
}

#[test]
fn terms_that_can_cancel_are_not_called_equivalent() {
    for (subcommand, input, options, remainder) in [
        ("walks", "-1,1", "--kind bridges", "o(2^n * n^(-1/2))"),
        ("algebraic", "1/(1+x^2)", "", "o(|1*i|^n)"),
    ] {
        let text = printed(subcommand, input, &format!("{options} --asymptotics"));
        assert!(!text.contains('~') && text.contains(remainder), "{text}");
        let latex = printed(
            subcommand,
            input,
            &format!("{options} --asymptotics --format latex"),
        );
        assert!(
            !latex.contains("\\sim") && latex.contains("+ o("),
            "{latex}"
        );
    }
}

#[test]
fn every_encoding_reads_the_same() {
    let text = "# Delannoy\r\n1/(1 − x − y\r− x·y)\r\n";
    let marked = format!("\u{feff}{text}");
    let utf16 = |text: &str, unit: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(unit).collect();
    let files: [Vec<u8>; 5] = [
        marked.clone().into_bytes(),
        utf16(&marked, u16::to_le_bytes),
        utf16(&marked, u16::to_be_bytes),
        utf16(text, u16::to_le_bytes),
        marked
            .chars()
            .flat_map(|c| u32::from(c).to_le_bytes())
            .collect(),
    ];
    let command = &mut diagwalk("diagonal", "-", "--nth 3 --format bfile");
    for bytes in files {
        assert_eq!(piped(command, &bytes).stdout, b"3 63\n");
    }
    let latin = piped(command, b"x\xb7y");
    assert!(String::from_utf8_lossy(&latin.stderr).contains("UTF-8"));
}

#[test]
fn streamed_terms_come_in_order_on_any_number_of_threads() {
    let bfile = |options| printed("diagonal", DELANNOY, &format!("--format bfile {options}"));
    let on_one = bfile("--terms 4000 --threads 1");
    assert!(on_one == bfile("--terms 4000 --threads 5"));
    assert!(on_one.ends_with(&bfile("--nth 3999")));
    for (n, line) in on_one.lines().enumerate() {
        assert!(line.starts_with(&format!("{n} ")));
    }
}
