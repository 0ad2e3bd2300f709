//! `--work` and `--part`.

use std::collections::BTreeMap;
use std::fs;
use std::os::unix::fs::MetadataExt;
use std::path::{Path, PathBuf};
use std::process::{Command, Output, Stdio};

use tempfile::tempdir;

use crate::program::{DELANNOY, PROGRAM, diagwalk, piped, printed};

const DENSE: &str =
    "1/(1+9y-5y^2-9y^3+4x+8xy+xy^2-6xy^3+5x^2+9x^2y+9x^2y^2-2x^2y^3-2x^3-8x^3y-7x^3y^3)";

/// A request, with the kinds of lift that it stores.
struct Case {
    subcommand: &'static str,
    input: &'static str,
    options: &'static str,
    kinds: &'static [&'static str],
}

/// Their images are committed in `tests/stored`, and every later release has to use them.
const COMMITTED: [Case; 2] = [
    Case {
        subcommand: "composed-sum",
        input: "y^4 + 123456789 x y + 10^20 x - 7",
        options: "--count 2",
        kinds: &["composed"],
    },
    Case {
        subcommand: "telescope",
        input: "1/(y^3 + 1234567 x y - 10^9 + x)",
        options: "",
        kinds: &["pencil", "telescoper"],
    },
];

const OTHERS: [Case; 11] = [
    Case {
        subcommand: "diagonal",
        input: DENSE,
        options: "--equation --recurrence",
        kinds: &["composed", "guess"],
    },
    Case {
        subcommand: "walks",
        input: "-3,1,3",
        options: "--kind excursions --terms 300 --method telescoping",
        kinds: &["walk-terms"],
    },
    Case {
        subcommand: "walks",
        input: "-2:1001,1,2:77",
        options: "--kind meanders --end 1 --equation",
        kinds: &["walk-equation"],
    },
    Case {
        subcommand: "constant-term",
        input: "1000003 x + 1/x + 77 y + 1/y + x y",
        options: "--ode",
        kinds: &["system", "annihilator"],
    },
    Case {
        subcommand: "algebraic",
        input: "A = 1 + 1000003 x B^2, B = 1 + 77777 x A B",
        options: "--equation",
        kinds: &["elimination"],
    },
    Case {
        subcommand: "algebraic",
        input: "(1 - 10^20 x)^(1/3) + (1 + 10^9 x)^(1/3)",
        options: "--equation",
        kinds: &["norm"],
    },
    Case {
        subcommand: "telescope",
        input: "1/((y^2 + 10^20 x y - 3)^2 (y + 10^9 x + 1))",
        options: "--certificate",
        kinds: &["cofactor"],
    },
    Case {
        subcommand: "diagonal",
        input: "1/(1 - 10^20 x - y - 7 x^2 y^3)",
        options: "--asymptotics",
        kinds: &["resultant"],
    },
    Case {
        subcommand: "sequence",
        input: "(n + 10^9) a(n) = (77777 n + 1) a(n-1) + 10^20 a(n-2), a(0) = 1, a(1) = 2",
        options: "--stride 3 --ode",
        kinds: &["dependence"],
    },
    Case {
        subcommand: "sum",
        input: "Sum_{k=0..n} C(n,k)^3 * 1000003^k",
        options: "--recurrence",
        kinds: &["dependence"],
    },
    Case {
        subcommand: "algebraic",
        input: "y = 1 + 10^20 u x y^2 + x y",
        options: "--parameters u --terms 8",
        kinds: &["parameters"],
    },
];

impl Case {
    fn command(&self, work: &Path, more: &str) -> Command {
        let options = format!("{} --threads 2 {more}", self.options);
        let mut command = diagwalk(self.subcommand, self.input, &options);
        command.arg("--work").arg(work);
        command
    }

    /// Checks that a run gives the plain answer, and returns its messages.
    fn finish(&self, work: &Path) -> String {
        let output = piped(&mut self.command(work, ""), b"");
        assert!(output.status.success(), "{}: {output:?}", self.input);
        let plain = printed(self.subcommand, self.input, self.options);
        assert!(output.stdout == plain.as_bytes(), "{}", self.input);
        messages(&output)
    }
}

fn messages(output: &Output) -> String {
    String::from_utf8_lossy(&output.stderr).into()
}

/// Each file with its inode, which changes if it is written again.
fn files(work: &Path) -> BTreeMap<PathBuf, u64> {
    let mut files = BTreeMap::new();
    for lift in fs::read_dir(work).unwrap() {
        for file in fs::read_dir(lift.unwrap().path()).unwrap() {
            let file = file.unwrap();
            files.insert(file.path(), file.metadata().unwrap().ino());
        }
    }
    files
}

#[test]
fn every_kind_of_lift_is_stored_and_found_again() {
    for case in COMMITTED.iter().chain(&OTHERS) {
        let work = tempdir().unwrap();
        assert_eq!(case.finish(work.path()), "");
        let stored = files(work.path());
        for kind in case.kinds {
            let is_of_kind = |file: &PathBuf| file.to_string_lossy().contains(&format!("/{kind}-"));
            assert!(stored.keys().any(is_of_kind), "{}: {kind}", case.input);
        }
        assert_eq!(case.finish(work.path()), "");
        assert_eq!(files(work.path()), stored, "{}", case.input);
    }
}

#[test]
fn parts_print_nothing_and_change_no_answer() {
    for case in COMMITTED.iter().chain(&OTHERS) {
        let work = tempdir().unwrap();
        for part in ["--part 3/3", "--part 1/3", "--part 1/3"] {
            let output = piped(&mut case.command(work.path(), part), b"");
            assert!(output.status.success(), "{}: {output:?}", case.input);
            assert!(output.stdout.is_empty());
            assert!(messages(&output).contains("has stored its share"));
        }
        assert!(!files(work.path()).is_empty(), "{}", case.input);
        assert_eq!(case.finish(work.path()), "");
    }
}

/// If this fails, stored work of users would be orphaned. Do not write the directory again.
#[test]
fn the_committed_directory_is_used_as_it_is() {
    let committed = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/stored");
    let work = tempdir().unwrap();
    for file in files(&committed).into_keys() {
        let copy = work.path().join(file.strip_prefix(&committed).unwrap());
        fs::create_dir_all(copy.parent().unwrap()).unwrap();
        fs::copy(file, copy).unwrap();
    }
    let before = files(work.path());
    for case in &COMMITTED {
        assert_eq!(case.finish(work.path()), "");
    }
    assert_eq!(files(work.path()), before);
}

#[test]
fn a_damaged_file_is_named_in_a_warning() {
    let work = tempdir().unwrap();
    let case = &COMMITTED[0];
    case.finish(work.path());
    let file = files(work.path()).into_keys().next().unwrap();
    let bytes = fs::read(&file).unwrap();
    fs::write(&file, &bytes[..bytes.len() - 1]).unwrap();
    let warning = case.finish(work.path());
    assert!(warning.starts_with(&format!("warning: {} is damaged", file.display())));
    assert_eq!(fs::read(&file).unwrap(), bytes);
}

#[test]
fn parameters_use_no_image_of_a_problem_that_is_congruent_modulo_the_first_prime() {
    let work = tempdir().unwrap();
    let case = Case {
        subcommand: "diagonal",
        input: "1/(1 - a x - 10^60 y - x y)",
        options: "--parameters a --equation",
        kinds: &["parameters"],
    };
    piped(&mut case.command(work.path(), "--part 1/2"), b"");
    let congruent = Case {
        input: "1/(1 - a x - (10^60 + 1125899437080577) y - x y)",
        ..case
    };
    assert!(congruent.finish(work.path()).contains("another problem"));
    case.finish(work.path());
}

#[test]
fn a_killed_run_is_taken_up() {
    let work = tempdir().unwrap();
    let case = &OTHERS[0];
    for _ in 0..3 {
        let count = files_so_far(work.path());
        let mut command = case.command(work.path(), "");
        let mut child = command.stdout(Stdio::null()).spawn().unwrap();
        while files_so_far(work.path()) <= count && child.try_wait().unwrap().is_none() {
            std::thread::yield_now();
        }
        child.kill().unwrap();
        child.wait().unwrap();
    }
    assert_eq!(case.finish(work.path()), "");
}

/// The number of files, while they come and go.
fn files_so_far(work: &Path) -> usize {
    let lifts = fs::read_dir(work).unwrap();
    let count = |lift: fs::DirEntry| fs::read_dir(lift.path()).unwrap().count();
    lifts.flatten().map(count).sum()
}

#[test]
fn a_failed_write_is_an_error_that_keeps_what_was_done() {
    let work = tempdir().unwrap();
    let case = &OTHERS[0];
    piped(&mut case.command(work.path(), "--part 1/2"), b"");
    let before = files(work.path());
    // No file may then grow past one block.
    let mut limited = Command::new("sh");
    limited.args([
        "-c",
        "trap '' XFSZ; ulimit -f 1; exec \"$@\"",
        "sh",
        PROGRAM,
    ]);
    let output = piped(limited.args(case.command(work.path(), "").get_args()), b"");
    assert_eq!(output.status.code(), Some(4));
    assert!(messages(&output).contains("the images so far are kept"));
    let after = files(work.path());
    assert!(before.iter().all(|(file, inode)| after[file] == *inode));
    assert!(
        after
            .keys()
            .all(|file| file.extension().unwrap() == "image")
    );
    assert_eq!(case.finish(work.path()), "");
}

#[test]
fn a_summary_does_not_hide_a_failed_write() {
    let work = tempdir().unwrap();
    let mut summary = diagwalk("diagonal", "1/(1 - 10^20 x - y - x y^2)", "--work");
    assert!(piped(summary.arg(work.path()), b"").status.success());
    // A file stands where the directory of the equation would be.
    for lift in fs::read_dir(work.path()).unwrap() {
        let path = lift.unwrap().path();
        if path.to_string_lossy().contains("/composed-") {
            fs::remove_dir_all(&path).unwrap();
            fs::write(&path, "").unwrap();
        }
    }
    assert_eq!(piped(&mut summary, b"").status.code(), Some(4));
}

#[test]
fn a_part_leaves_the_file_of_the_answer_alone() {
    let work = tempdir().unwrap();
    let answer = work.path().join("answer");
    let mut command = COMMITTED[0].command(work.path(), "--part 1/2 --quiet");
    let output = piped(command.arg("-o").arg(&answer), b"");
    assert!(output.status.success() && output.stderr.is_empty() && !answer.exists());
}

#[test]
fn bad_parts_and_directories_are_refused() {
    for (options, status, words) in [
        ("--part 1/2", 2, "--work"),
        ("--work /dev/null --part 0/2", 2, "from 1 to N"),
        ("--work /dev/null --part 3/2", 2, "from 1 to N"),
        ("--work /dev/null --part 2", 2, "I/N"),
        ("--work /dev/null", 4, "cannot keep images in /dev/null"),
    ] {
        let output = piped(&mut diagwalk("diagonal", DELANNOY, options), b"");
        assert_eq!(output.status.code(), Some(status), "{options}");
        assert!(messages(&output).contains(words), "{options}");
    }
}
