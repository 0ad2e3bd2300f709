//! Runs the manual's scripts for Slurm and for GNU parallel, and compares their answers.
//!
//! The cluster has one node, which is this machine. Its daemons listen on loopback, keep all their
//! files in a temporary directory, and end with this command.

use std::fs;
use std::net::{TcpListener, ToSocketAddrs};
use std::path::Path;
use std::process::{Child, Command, Stdio};
use std::thread::sleep;
use std::time::{Duration, Instant};

use crate::shell::{self, Outcome, output, run};
use crate::workspace;

const MANUAL: &str = "docs/long-runs.md";
const PACKAGES: &str = "munge slurmctld slurmd slurm-client parallel";
const PROGRAMS: [&str; 5] = ["munged", "slurmctld", "slurmd", "sbatch", "parallel"];
/// Its equation takes a few dozen primes.
const FUNCTION: &str = "1/(1 - 5x - 2y + 7x^2 y^3 - 4x^4 + 9y^4 + 3x y^2 + 8x^4 y^4)";
const TIME_LIMIT: Duration = Duration::from_secs(120);
const POLL: Duration = Duration::from_millis(200);

/// A process that ends when this is dropped.
struct Daemon(Child);

impl Daemon {
    fn start(command: &mut Command) -> Outcome<Self> {
        Ok(Self(command.stdout(Stdio::null()).spawn()?))
    }
}

impl Drop for Daemon {
    fn drop(&mut self) {
        // It may have ended already.
        let _ = self.0.kill();
        let _ = self.0.wait();
    }
}

pub fn check() -> Outcome<()> {
    for program in PROGRAMS {
        if !shell::succeeds(&format!("command -v {program}")) {
            return Err(format!("{program} is not on the path; Debian needs {PACKAGES}").into());
        }
    }
    let program = workspace::build("diagwalk")?;
    let plain = output(Command::new(&program).args(["diagonal", FUNCTION, "--equation"]))?;
    let temporary = tempfile::tempdir()?;
    let root = temporary.path();
    std::os::unix::fs::symlink(program, root.join("diagwalk"))?;
    let _daemons = start_slurm(root)?;
    for tool in ["sbatch", "parallel"] {
        let directory = root.join(tool);
        fs::create_dir(&directory)?;
        fs::write(directory.join("function.txt"), FUNCTION)?;
        let mut shell = in_cluster("sh", root);
        run(shell.current_dir(&directory).args(["-ec", &script(tool)?]))?;
        wait_for("the jobs to end", || {
            Ok(output(in_cluster("squeue", root).arg("--noheader"))?.is_empty())
        })?;
        if fs::read_to_string(directory.join("equation.txt"))
            .ok()
            .as_ref()
            != Some(&plain)
        {
            return Err(format!("the script for {tool} does not give the plain answer").into());
        }
        println!("the script for {tool} gives the plain answer");
    }
    check_array(&root.join("sbatch"))
}

/// The final job would give the answer even if every part had failed, so their logs are read too.
fn check_array(directory: &Path) -> Outcome<()> {
    let mut parts = 0;
    for entry in fs::read_dir(directory)? {
        let entry = entry?;
        // Slurm names the log of a task slurm-JOB_TASK.out.
        if entry.file_name().to_string_lossy().contains('_') {
            let log = fs::read_to_string(entry.path())?;
            if !log.contains("has stored its share") {
                return Err(format!("a part of the array has failed: {log}").into());
            }
            parts += 1;
        }
    }
    if parts == 0 {
        return Err("no part of the array has run".into());
    }
    println!("all {parts} parts of the array have stored their shares");
    Ok(())
}

/// The block of the manual that calls this tool.
fn script(tool: &str) -> Outcome<String> {
    let manual = fs::read_to_string(shell::root().join(MANUAL))?;
    let mut blocks = manual.split("```").filter_map(|b| b.strip_prefix("sh\n"));
    let found = blocks.find(|block| block.contains(&format!("{tool} ")));
    Ok(found
        .ok_or(format!("{MANUAL} has no script for {tool}"))?
        .into())
}

/// A command that finds this cluster and this build, and no other.
fn in_cluster(program: &str, root: &Path) -> Command {
    let path = std::env::var("PATH").unwrap_or_default();
    let mut command = Command::new(program);
    command.env("SLURM_CONF", root.join("slurm.conf"));
    command.env("PARALLEL_HOME", root);
    command.env("PATH", format!("{}:{path}", root.display()));
    command
}

fn start_slurm(root: &Path) -> Outcome<[Daemon; 3]> {
    fs::write(root.join("slurm.conf"), configuration(root)?)?;
    let file = |option: &str| format!("--{option}={}", root.join(option).display());
    let key = root.join("key-file");
    run(Command::new("mungekey").arg("--keyfile").arg(key))?;
    let files = ["key-file", "socket", "pid-file", "seed-file"].map(file);
    // Without the force, it wants a directory that every user can enter.
    let munge = Daemon::start(
        Command::new("munged")
            .args(["--foreground", "--force"])
            .args(files),
    )?;
    wait_for("munged", || Ok(root.join("socket").exists()))?;
    let controller = Daemon::start(in_cluster("slurmctld", root).arg("-D"))?;
    let node = Daemon::start(in_cluster("slurmd", root).args(["-D", "-N", "node"]))?;
    wait_for("the node", || {
        let state = in_cluster("sinfo", root).arg("--noheader").output()?;
        Ok(String::from_utf8_lossy(&state.stdout).contains("idle "))
    })?;
    Ok([node, controller, munge])
}

fn configuration(root: &Path) -> Outcome<String> {
    let host = output(&mut Command::new("hostname"))?.trim().to_string();
    // Told not to listen everywhere, the daemons listen at the address of this name.
    if !(&host[..], 0)
        .to_socket_addrs()?
        .all(|at| at.ip().is_loopback())
    {
        return Err(format!("the host name {host} has an address that is not loopback").into());
    }
    let address = (&host[..], 0).to_socket_addrs()?.find(|at| at.is_ipv4());
    let address = address.ok_or("the host name has no IPv4 address")?.ip();
    let user = output(Command::new("id").arg("-un"))?.trim().to_string();
    let listeners = [
        TcpListener::bind((address, 0))?,
        TcpListener::bind((address, 0))?,
    ];
    let controller_port = listeners[0].local_addr()?.port();
    let node_port = listeners[1].local_addr()?.port();
    let root = root.display();
    Ok(format!(
        "ClusterName=diagwalk
SlurmctldHost={host}({address})
SlurmctldPort={controller_port}
SlurmdPort={node_port}
CommunicationParameters=NoInAddrAny,NoCtldInAddrAny
SlurmUser={user}
SlurmdUser={user}
AuthInfo=socket={root}/socket
StateSaveLocation={root}/state
SlurmdSpoolDir={root}/spool
SlurmctldPidFile={root}/slurmctld.pid
SlurmdPidFile={root}/slurmd.pid
SlurmctldDebug=error
SlurmdDebug=error
ProctrackType=proctrack/linuxproc
MpiDefault=none
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU
SchedulerParameters=batch_sched_delay=0
SlurmdParameters=config_overrides
NodeName=node NodeHostname={host} NodeAddr={address} CPUs=64
PartitionName=all Nodes=node Default=YES
"
    ))
}

fn wait_for(what: &str, is_ready: impl Fn() -> Outcome<bool>) -> Outcome<()> {
    let start = Instant::now();
    while !is_ready()? {
        if start.elapsed() > TIME_LIMIT {
            return Err(format!("gave up waiting for {what}").into());
        }
        sleep(POLL);
    }
    Ok(())
}
