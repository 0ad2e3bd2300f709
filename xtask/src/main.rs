//! Everything that is automated in this workspace, as `cargo xtask COMMAND`.
//!
//! FLINT is rebuilt for each profile and target directory, so every command uses `--release`. Each
//! also builds with the same features, and so reuses what the others built: see `features`.

mod bench;
mod cluster;
mod columns;
mod features;
mod fuzz;
mod homebrew;
mod imports;
mod install;
mod install_python;
mod lint;
mod python;
mod setup;
mod shell;
mod workspace;

use std::process::{Command, ExitCode};

use clap::{Parser, ValueEnum};

use setup::Need;
use shell::{Outcome, cargo, run};

/// The exit status that stands for the program's if a signal ends it.
const KILLED: u8 = 4;

#[derive(Parser)]
#[command(bin_name = "cargo xtask")]
enum Task {
    /// Build the diagwalk program, and run it with these arguments
    #[command(disable_help_flag = true)]
    Run {
        #[arg(allow_hyphen_values = true)]
        arguments: Vec<String>,
    },
    /// Run all the tests and the manual's examples, or only `cargo test` with these arguments
    Test {
        #[arg(allow_hyphen_values = true)]
        arguments: Vec<String>,
    },
    /// Build the wheel, and run only its tests; arguments go to pytest
    TestPython {
        #[arg(allow_hyphen_values = true)]
        arguments: Vec<String>,
    },
    /// Build the Python package and the command as one wheel, in target/wheels
    Wheel,
    /// Check imports, line lengths and features, and run rustfmt, clippy, rustdoc, ruff and mypy
    Lint,
    /// Fail if the source files of a crate import each other in a cycle
    Imports {
        /// Only the crates whose root file has this in its path
        filter: Option<String>,
    },
    /// Recompute the paper's tables, and fail on a mismatch
    ReproduceTables {
        /// Add the rows that the paper only conjectures
        #[arg(long)]
        extended: bool,
    },
    /// Run the criterion benchmarks
    Bench {
        /// Only those whose name matches
        filter: Option<String>,
        /// Alternate with this revision, and fail on a clear regression
        #[arg(long, value_name = "REV")]
        against: Option<String>,
        /// Run each once, without measuring
        #[arg(long, conflicts_with = "against")]
        once: bool,
    },
    /// Print the times that the cost table predicts beside the measured ones
    Costs {
        /// Run each job once, only to show that it works
        #[arg(long)]
        once: bool,
    },
    /// Time the program beside each installed peer, and check that the answers agree
    Compare {
        /// Only the jobs whose name contains this
        filter: Option<String>,
    },
    /// Time every question on seeded small inputs of every source, and print the slowest kinds
    Cliffs {
        /// Only the kinds whose name contains this, such as `walks` or `--ode`
        #[arg(allow_hyphen_values = true)]
        filter: Option<String>,
    },
    /// Measure the methods for walks, and redraw the plots in docs/
    Plots,
    /// Install the program, the crates and the Python package outside the checkout, in every way
    CheckInstall {
        /// Only this route
        route: Option<Route>,
    },
    /// Run the manual's scripts for GNU parallel and for Slurm, on a cluster of this one machine
    CheckCluster,
    /// Fuzz the reading of text
    Fuzz {
        /// What to fuzz
        #[arg(default_value = "syntax")]
        target: fuzz::Target,
        /// How long to go on
        #[arg(long, default_value = "60")]
        seconds: u32,
    },
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
enum Route {
    /// The wheel, where there is no Rust
    Wheel,
    /// The Python package from the path and from git
    Pip,
    /// The program and the crates
    Cargo,
}

impl Task {
    fn needs(&self) -> &'static [Need] {
        match self {
            Self::Imports { .. } => &[],
            Self::Fuzz { target, .. } if *target == fuzz::Target::Syntax => &[],
            Self::Test { .. } => &[Need::Flint, Need::Pari, Need::Python],
            Self::Lint | Self::TestPython { .. } | Self::Wheel | Self::CheckInstall { .. } => {
                &[Need::Flint, Need::Python]
            }
            Self::Compare { .. } => &[Need::Flint, Need::Pari, Need::Time],
            _ => &[Need::Flint],
        }
    }
}

fn main() -> ExitCode {
    match perform(Task::parse()) {
        Ok(status) => status,
        Err(message) => {
            eprintln!("error: {message}");
            ExitCode::FAILURE
        }
    }
}

fn perform(task: Task) -> Outcome<ExitCode> {
    setup::ensure(task.needs())?;
    match task {
        Task::Run { arguments } => return run_program(&arguments),
        Task::Test { arguments } => {
            run(cargo(&["test", "--release", "--workspace"]).args(&arguments))?;
            if arguments.is_empty() {
                python::test(&[])?;
            }
        }
        Task::TestPython { arguments } => python::test(&arguments)?,
        Task::Wheel => println!("{}", shell::relative(&python::wheel()?)),
        Task::Lint => lint::check()?,
        Task::Imports { filter } => imports::check(filter.as_deref())?,
        Task::ReproduceTables { extended } => {
            run(tool("tables")?.args(extended.then_some("--extended")))?;
        }
        Task::Bench {
            filter,
            against,
            once,
        } => match against {
            Some(revision) => bench::against(&revision, filter.as_deref())?,
            None if once => bench::once(filter.as_deref())?,
            None => bench::measure(filter.as_deref())?,
        },
        Task::Costs { once } => run(tool("costs")?.args(once.then_some("--once")))?,
        Task::Compare { filter } => {
            let program = workspace::build("diagwalk")?;
            run(tool("compare")?.arg(program).args(filter))?;
        }
        Task::Cliffs { filter } => {
            let program = workspace::build("diagwalk")?;
            run(tool("cliffs")?.arg(program).args(filter))?;
        }
        Task::Plots => run(&mut tool("plots")?)?,
        Task::CheckInstall { route } => check_install(route)?,
        Task::CheckCluster => cluster::check()?,
        Task::Fuzz { target, seconds } => fuzz::run(target, seconds)?,
    }
    Ok(ExitCode::SUCCESS)
}

fn check_install(only: Option<Route>) -> Outcome<()> {
    for &route in Route::value_variants() {
        match route {
            _ if only.is_some_and(|only| only != route) => {}
            Route::Wheel => install_python::from_wheel()?,
            Route::Pip => install_python::from_source()?,
            Route::Cargo => install::check()?,
        }
    }
    Ok(())
}

/// Runs diagwalk in the caller's directory, and hands on its exit status.
fn run_program(arguments: &[String]) -> Outcome<ExitCode> {
    let program = workspace::build("diagwalk")?;
    let status = Command::new(program).args(arguments).status()?;
    Ok(status.code().map_or(KILLED, |code| code as u8).into())
}

/// Builds one of the workspace's programs, and gives the command that runs it from the root.
fn tool(name: &str) -> Outcome<Command> {
    Ok(shell::command(workspace::build(name)?))
}
