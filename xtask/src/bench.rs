//! The benchmarks, alone or in turn with those of another revision on the same machine.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::process::Command;

use serde_json::Value;

use crate::shell::{self, Outcome, cargo, output, run};

const BENCHMARK: &str = "algorithms";
/// Each benchmark runs so many times on each side, and more while the new side looks slower.
const ROUNDS: usize = 3;
const MAX_ROUNDS: usize = 12;
/// A regression is a fastest new run that takes this many times as long as the fastest old one.
const CLEAR_RATIO: f64 = 1.2;
/// Only the median is read, and Criterion would spend longer on its error than on the runs.
const FEW_RESAMPLES: &str = "--nresamples=1001";

/// Measures the benchmarks whose name matches.
pub fn measure(filter: Option<&str>) -> Outcome<()> {
    run(cargo_bench().arg("--").args(filter))
}

/// Runs each benchmark whose name matches once, without measuring.
pub fn once(filter: Option<&str>) -> Outcome<()> {
    run(cargo_bench().args(["--", "--test"]).args(filter))
}

/// Compares the working tree with a revision, and fails on a clear regression.
pub fn against(revision: &str, filter: Option<&str>) -> Outcome<()> {
    let scratch = tempfile::tempdir()?;
    let old_program = build_revision(revision, scratch.path())?;
    let new_program = build(&mut cargo_bench())?;
    let common = common_names(&list(&old_program, filter)?, &list(&new_program, filter)?)?;
    let untimed = common.into_iter().map(|name| (name, Times::default()));
    let mut table: BTreeMap<String, Times> = untimed.collect();
    // A shared machine can be slow for a minute. So the two sides take short turns, and the rounds
    // of one benchmark are far apart.
    for round in 1..=MAX_ROUNDS {
        for (name, times) in table.iter_mut().filter(|(_, times)| !times.is_settled()) {
            eprintln!("round {round}: {name}");
            times.old.push(time(&old_program, name)?);
            times.new.push(time(&new_program, name)?);
        }
    }
    print(&table);
    verdict(&table)
}

fn cargo_bench() -> Command {
    let mut bench = cargo(&["bench", "--profile=release", "--workspace"]);
    bench.args(["--bench", BENCHMARK]);
    bench
}

/// Unpacks a revision in `directory`, and builds its benchmarks in this workspace's target
/// directory, so that FLINT is shared.
fn build_revision(revision: &str, directory: &Path) -> Outcome<PathBuf> {
    let archive = directory.join("tree.tar");
    let mut git = shell::command("git");
    git.args(["archive", "--output"]).arg(&archive);
    run(git.args(["--end-of-options", revision]))?;
    // The files get the present time, so that no build of another revision looks up to date.
    let mut tar = shell::command("tar");
    run(tar.arg("-xmf").arg(&archive).current_dir(directory))?;

    let mut bench = cargo_bench();
    bench.current_dir(directory);
    bench.env("CARGO_TARGET_DIR", shell::target());
    // Cargo would take the two trees' crates for the same ones. It keeps the members of a workspace
    // apart if they are compiled through a wrapper, and `env` is one that changes nothing.
    bench.env("RUSTC_WORKSPACE_WRAPPER", "env");
    build(&mut bench)
}

/// Builds the benchmarks, and gives their program.
fn build(bench: &mut Command) -> Outcome<PathBuf> {
    bench.args(["--no-run", "--message-format=json-render-diagnostics"]);
    for line in output(bench)?.lines() {
        if let Ok(message) = serde_json::from_str::<Value>(line)
            && message["target"]["name"] == BENCHMARK
            && let Some(program) = message["executable"].as_str()
        {
            return Ok(program.into());
        }
    }
    Err("Cargo built no benchmark".into())
}

/// The list that a program prints of its benchmarks whose name matches.
fn list(program: &Path, filter: Option<&str>) -> Outcome<String> {
    let mut benchmarks = shell::command(program);
    output(benchmarks.args(["--bench", "--list"]).args(filter))
}

/// The names that are in both lists. No other is worth timing.
fn common_names(old_list: &str, new_list: &str) -> Outcome<Vec<String>> {
    let mut names = Vec::new();
    for line in old_list.lines() {
        let Some(name) = line.strip_suffix(": benchmark") else {
            continue;
        };
        if new_list.lines().any(|other| other == line) {
            names.push(name.into());
        } else {
            eprintln!("{name} is only in the old revision");
        }
    }
    if names.is_empty() {
        return Err("the two revisions have no benchmark in common".into());
    }
    Ok(names)
}

/// Runs one benchmark, and gives the nanoseconds that it takes.
fn time(program: &Path, name: &str) -> Outcome<f64> {
    let mut benchmark = shell::command(program);
    benchmark.args(["--bench", "--output-format=bencher", "--discard-baseline"]);
    let mut times = parse(&output(benchmark.args([FEW_RESAMPLES, "--exact", name]))?)?;
    Ok(times.remove(name).ok_or(format!("{name} gave no time"))?)
}

/// Reads lines such as `test NAME ... bench: 1,234 ns/iter (+/- 5)`.
fn parse(report: &str) -> Outcome<BTreeMap<String, f64>> {
    let mut times = BTreeMap::new();
    for line in report.lines() {
        let Some(result) = line.strip_prefix("test ") else {
            continue;
        };
        // To pass over a result would hide a regression.
        let unreadable = || format!("cannot read the result `{line}`");
        let (name, rest) = result.split_once(" ... bench:").ok_or_else(unreadable)?;
        let (number, _) = rest.split_once("ns/iter").ok_or_else(unreadable)?;
        times.insert(name.into(), number.trim().replace(',', "").parse()?);
    }
    Ok(times)
}

/// The nanoseconds of one benchmark, in each round.
#[derive(Default)]
struct Times {
    old: Vec<f64>,
    new: Vec<f64>,
}

impl Times {
    /// Noise only ever adds time, so the fastest runs are compared.
    fn is_regression(&self) -> bool {
        least(&self.new) > CLEAR_RATIO * least(&self.old)
    }

    fn is_settled(&self) -> bool {
        let rounds = self.new.len();
        rounds >= MAX_ROUNDS || rounds >= ROUNDS && !self.is_regression()
    }
}

fn least(times: &[f64]) -> f64 {
    times.iter().copied().fold(f64::INFINITY, f64::min)
}

fn print(table: &BTreeMap<String, Times>) {
    println!("{:<40}      old ms      new ms   ratio", "benchmark");
    for (name, times) in table {
        let old = least(&times.old) / 1e6;
        let new = least(&times.new) / 1e6;
        print!("{name:<40}{old:>12.3}{new:>12.3}{:>8.2}", new / old);
        if times.is_regression() {
            print!("  REGRESSION");
        }
        println!();
    }
}

fn verdict(table: &BTreeMap<String, Times>) -> Outcome<()> {
    match table.values().filter(|times| times.is_regression()).count() {
        0 => Ok(()),
        1 => Err("1 benchmark has regressed".into()),
        count => Err(format!("{count} benchmarks have regressed").into()),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn passes(old: &[f64], new: &[f64]) -> bool {
        let times = Times {
            old: old.to_vec(),
            new: new.to_vec(),
        };
        verdict(&BTreeMap::from([("a".into(), times)])).is_ok()
    }

    #[test]
    fn every_result_is_read_or_refused() {
        let times = parse("x\ntest a/b ... bench:   1,250 ns/iter (+/- 3)").unwrap();
        assert_eq!(times, BTreeMap::from([("a/b".into(), 1250.0)]));
        assert!(parse("test a/b ... an error\nbench: 1 ns/iter (+/- 0)").is_err());
    }

    #[test]
    fn only_the_benchmarks_of_both_revisions_are_timed() {
        let old = "a/10^6: benchmark\n\nb: benchmark\ngone: benchmark\n";
        let new = "b: benchmark\nb2: benchmark\n\na/10^6: benchmark\n";
        assert_eq!(common_names(old, new).unwrap(), ["a/10^6", "b"]);
        assert!(common_names("a: benchmark", "b: benchmark").is_err());
    }

    #[test]
    fn noise_is_no_regression() {
        assert!(!passes(&[100.0, 110.0], &[130.0, 140.0]));
        assert!(passes(&[130.0, 140.0], &[100.0, 110.0]));
        assert!(!passes(&[100.0, 135.0], &[130.0, 140.0]));
        assert!(passes(&[100.0, 101.0], &[105.0, 300.0]));
    }

    #[test]
    fn a_slow_benchmark_runs_again_until_the_last_round() {
        let after = |rounds: usize, new: f64| {
            let old = vec![100.0; rounds];
            let new = vec![new; rounds];
            Times { old, new }.is_settled()
        };
        assert!(!after(ROUNDS - 1, 100.0) && after(ROUNDS, 100.0));
        assert!(!after(ROUNDS, 130.0) && after(MAX_ROUNDS, 130.0));
    }
}
