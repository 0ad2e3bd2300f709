//! Equations that are larger than the memory, under `--work`.

use std::fs;
use std::path::Path;
use std::process::{Command, Output};

use tempfile::tempdir;

use crate::program::{PROGRAM, diagwalk, piped, printed};

const FORMATS: [&str; 7] = [
    "text",
    "json",
    "latex",
    "sage",
    "maple",
    "mathematica",
    "pari",
];
const DENSE: &str = "1/(1 + 9y - 5y^2 - 9000001y^3 + 4x + 8000000007xy + xy^2 - 6xy^3 + 5x^2 \
    + 900000000001x^2y + 9x^2y^2 - 2x^2y^3 - 2000003x^3 - 8x^3y - 7x^3y^3)";

/// A request, with a limit that it exceeds without `--work`.
struct Case {
    subcommand: &'static str,
    input: &'static str,
    options: &'static str,
    memory: &'static str,
}

const DIAGONAL: Case = Case {
    subcommand: "diagonal",
    input: DENSE,
    options: "--equation",
    memory: "400K",
};

/// It has over 200 rows, which programs get in groups.
const MANY_ROWS: Case = Case {
    subcommand: "composed-sum",
    input: "7y^10 + 10^30 y^9 + 5y^2 - 10^9",
    options: "--count 5",
    memory: "400K",
};

/// Its bound is far above its coefficients, so it is checked at random primes.
const LOOSE: Case = Case {
    subcommand: "composed-sum",
    input: "(y - 10^9 x)^8 + x y + 1",
    options: "--count 4",
    memory: "1M",
};

const OTHERS: [Case; 7] = [
    LOOSE,
    Case {
        options: "--equation --raw --terms 3",
        ..DIAGONAL
    },
    Case {
        options: "--equation --certify",
        ..DIAGONAL
    },
    Case {
        options: "--equation --mod 7",
        ..DIAGONAL
    },
    // A series in t^3.
    Case {
        subcommand: "walks",
        input: "-4:1000003,-1:77,2:10^9,5:3",
        options: "--kind excursions --equation",
        memory: "2M",
    },
    // A polynomial in x^2, every other row of which is 0.
    Case {
        subcommand: "composed-sum",
        input: "(x^2 + 3) y^8 + 10^20 x^2 y^5 + y - 7",
        options: "--count 4",
        memory: "500K",
    },
    // A product, from factors whose leading coefficients have a common root.
    Case {
        subcommand: "composed-product",
        input: "(6x y^2 + 10^12 y + 2x + 4) (10x y^3 + 10^15 y + x) (x y^2 + 3y + 7x)",
        options: "--count 3",
        memory: "300K",
    },
];

impl Case {
    fn limited(&self, more: &str) -> Command {
        let options = format!("{} --threads 2 --max-memory {}", self.options, self.memory);
        diagwalk(self.subcommand, self.input, &format!("{options} {more}"))
    }

    fn run(&self, work: &Path, more: &str) -> Output {
        piped(self.limited(more).arg("--work").arg(work), b"")
    }

    fn check(&self, work: &Path, format: &str) {
        let format = format!("--format {format}");
        let output = self.run(work, &format);
        assert!(output.status.success(), "{}", messages(&output));
        let options = format!("{} {format}", self.options);
        let plain = printed(self.subcommand, self.input, &options);
        assert!(
            output.stdout == plain.as_bytes(),
            "{} {options}",
            self.input
        );
    }
}

fn messages(output: &Output) -> String {
    String::from_utf8_lossy(&output.stderr).into()
}

#[test]
fn a_refusal_for_memory_points_to_the_disk() {
    for case in [DIAGONAL, MANY_ROWS].iter().chain(&OTHERS) {
        let output = piped(&mut case.limited(""), b"");
        assert_eq!(output.status.code(), Some(3), "{}", case.input);
        let refusal = messages(&output);
        assert!(refusal.contains("(--work), it takes about"), "{refusal}");
    }
}

#[test]
fn every_format_has_the_bytes_of_a_plain_run() {
    for case in [DIAGONAL, MANY_ROWS] {
        let work = tempdir().unwrap();
        for format in FORMATS {
            case.check(work.path(), format);
        }
    }
}

#[test]
fn every_kind_of_equation_has_the_bytes_of_a_plain_run() {
    for case in OTHERS {
        let work = tempdir().unwrap();
        case.check(work.path(), "text");
        case.check(work.path(), "json");
    }
}

#[test]
fn a_probabilistic_answer_says_so_until_it_is_certified() {
    let work = tempdir().unwrap();
    for (more, standing) in [("", "(probabilistic;"), ("--certify", "(certified)")] {
        let text = String::from_utf8(LOOSE.run(work.path(), more).stdout).unwrap();
        assert!(text.contains(standing), "{more}");
    }
}

#[test]
fn a_part_goes_on_to_the_next_question() {
    let work = tempdir().unwrap();
    // The telescoper fits within this limit, and the equation does not.
    let case = Case {
        memory: "700K",
        ..DIAGONAL
    };
    let output = case.run(work.path(), "--ode --raw --part 2/3");
    assert!(output.status.success() && output.stdout.is_empty());
    assert!(messages(&output).contains("(composed polynomial"));
    let lifts = fs::read_dir(work.path()).unwrap();
    let mut names = lifts.map(|lift| lift.unwrap().file_name().into_string().unwrap());
    assert!(names.any(|name| name.starts_with("telescoper-")));
    DIAGONAL.check(work.path(), "text");
}

#[test]
fn an_equation_that_has_to_be_factored_is_refused_with_that_reason() {
    let case = Case {
        subcommand: "diagonal",
        input: "1/((1 - 10^9 x - y - 7x^2 - y^2 + x^2 y^2) (1 - x - 10^9 y + 3x^2 + 5y^2))",
        options: "--equation",
        memory: "1M",
    };
    let output = case.run(tempdir().unwrap().path(), "");
    assert_eq!(output.status.code(), Some(3));
    assert!(messages(&output).contains("has to be factored"));
}

#[test]
fn a_failure_on_the_way_keeps_the_old_file() {
    let work = tempdir().unwrap();
    let answer = work.path().join("answer");
    fs::write(&answer, "old").unwrap();
    // Each image fits in a file of this size, and the answer does not.
    let script = "trap '' XFSZ; ulimit -f 200; exec \"$@\"";
    let mut limited = Command::new("sh");
    limited.args(["-c", script, "sh", PROGRAM]);
    limited.args(DIAGONAL.limited("--work").get_args());
    let output = piped(limited.arg(work.path()).arg("-o").arg(&answer), b"");
    assert_eq!(output.status.code(), Some(4));
    assert!(messages(&output).contains("cannot write to"));
    assert_eq!(fs::read_to_string(&answer).unwrap(), "old");
}
