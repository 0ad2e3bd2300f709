//! Every supported way to install the program or depend on a crate, tried outside the checkout.
//!
//! All share one target directory of their own. FLINT is so built once more, as a dependent gets
//! it: without this workspace's Cargo configuration.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use crate::shell::{self, Outcome, expect, output, run};
use crate::workspace::{self, Member};

/// The minimal polynomial of the diagonal of 1/(1-x-y-xy), in the JSON of the program.
const JSON: &str = r#"[["-1"], [], ["1", "-6", "1"]]"#;
/// The same polynomial, as the libraries print it.
const TEXT: &str = "[-1, 0, 1 - 6*x + x^2]";
/// The files that every package has beside its code.
const PACKAGED_FILES: [&str; 3] = ["README.md", "LICENSE-MIT", "LICENSE-APACHE"];

/// A program that depends on one library.
struct Dependent {
    /// The library's directory in `crates`.
    library: &'static str,
    /// An expression for a series with that minimal polynomial.
    series: &'static str,
}

const DEPENDENTS: [Dependent; 2] = [
    Dependent {
        library: "diagonals",
        series: r#"Diagonal::new(&"1/(1-x-y-x*y)".parse()?)?.series()?"#,
    },
    Dependent {
        library: "walks",
        series: r#"Walks::new(&"-1, 0:3, 1:2".parse()?).series(Kind::Bridges)?"#,
    },
];

/// Tries each way, and checks one answer of what it gives.
pub fn check() -> Outcome<()> {
    let scratch = tempfile::tempdir()?;
    let outside = Outside {
        directory: scratch.path(),
        target: shell::target().join("check-install"),
    };
    outside.forget_own_crates()?;
    let root = shell::root();
    // Packaging is quick, so its faults show before FLINT is built.
    let mut from_packages = outside.package()?;

    let mut from_git = outside.cargo(&["install", "--locked", "diagwalk", "--git"]);
    outside.install("git", from_git.arg(format!("file://{}", root.display())))?;
    let mut from_path = outside.cargo(&["install", "--locked", "--path"]);
    outside.install("path", from_path.arg(root.join("crates/cli")))?;
    for dependent in &DEPENDENTS {
        outside.depend(dependent)?;
    }
    outside.install("packaged", &mut from_packages)
}

/// A directory outside the checkout, and the target directory for what is built there.
struct Outside<'a> {
    directory: &'a Path,
    target: PathBuf,
}

impl Outside<'_> {
    fn cargo(&self, arguments: &[&str]) -> Command {
        let mut cargo = shell::cargo(arguments);
        cargo.current_dir(self.directory);
        cargo.env_remove("CONFIG_SITE");
        cargo.env("CARGO_TARGET_DIR", &self.target);
        cargo
    }

    /// Cargo takes a crate from git for unchanged, so it would use the build of another commit.
    fn forget_own_crates(&self) -> Outcome<()> {
        let Ok(entries) = fs::read_dir(self.target.join("release/.fingerprint")) else {
            return Ok(());
        };
        for entry in entries {
            let entry = entry?;
            if entry.file_name().to_string_lossy().starts_with("diagwalk") {
                fs::remove_dir_all(entry.path())?;
            }
        }
        Ok(())
    }

    /// Runs a `cargo install`, and then the program that it has installed.
    fn install(&self, way: &str, install: &mut Command) -> Outcome<()> {
        let prefix = self.directory.join(way);
        run(install.arg("--root").arg(&prefix))?;
        let mut program = Command::new(prefix.join("bin/diagwalk"));
        program.args(["diagonal", "1/(1-x-y-x*y)", "--equation"]);
        expect(way, &output(program.args(["--format", "json"]))?, JSON)
    }

    /// Writes a program that depends on a library by its path, and runs it.
    fn depend(&self, dependent: &Dependent) -> Outcome<()> {
        let Dependent { library, series } = dependent;
        let path = shell::root().join("crates").join(library);
        let manifest = format!(
            "[package]
            name = 'uses-{library}'
            edition = '2024'
            [dependencies]
            diagwalk-{library} = {{ path = '{}' }}",
            path.display()
        );
        let source = format!(
            r#"use diagwalk_{library}::*;
            fn main() -> Result<()> {{
                let equation = {series}.equation(&Control::new())?;
                println!("{{:?}}", equation.value().coefficients());
                Ok(())
            }}"#
        );
        let package = self.directory.join(library);
        fs::create_dir_all(package.join("src"))?;
        fs::write(package.join("Cargo.toml"), manifest)?;
        fs::write(package.join("src/main.rs"), source)?;
        let printed = output(self.cargo(&["run", "--release"]).current_dir(package))?;
        expect(library, &printed, TEXT)
    }

    /// Packages every member that is published, and gives the command that installs the program
    /// from those packages alone.
    fn package(&self) -> Outcome<Command> {
        let mut members = workspace::members()?;
        members.retain(|member| member.is_published);
        // Cargo's own verification would build FLINT in yet another profile.
        let mut package = self.cargo(&["package", "--no-verify", "--allow-dirty"]);
        package.arg("--manifest-path");
        package.arg(shell::root().join("Cargo.toml"));
        for member in &members {
            package.args(["--package", &member.name]);
        }
        run(&mut package)?;

        let mut install = self.cargo(&["install"]);
        for member in &members {
            let unpacked = self.unpack(member)?;
            let name = &member.name;
            if name == "diagwalk" {
                install.arg("--path").arg(unpacked);
            } else {
                let patch = format!("patch.crates-io.{name}.path='{}'", unpacked.display());
                install.args(["--config", &patch]);
            }
        }
        Ok(install)
    }

    /// Unpacks a member's `.crate` file, and gives its directory.
    fn unpack(&self, member: &Member) -> Outcome<PathBuf> {
        let stem = format!("{}-{}", member.name, member.version);
        let archive = self.target.join(format!("package/{stem}.crate"));
        let mut tar = Command::new("tar");
        run(tar.arg("-xzmf").arg(archive).current_dir(self.directory))?;
        let unpacked = self.directory.join(&stem);
        for file in PACKAGED_FILES {
            if !unpacked.join(file).exists() {
                return Err(format!("{stem} is packaged without {file}").into());
            }
        }
        Ok(unpacked)
    }
}
