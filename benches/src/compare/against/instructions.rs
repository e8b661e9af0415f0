//! Counts the instructions of one run under Valgrind's Callgrind, which a busy machine does not affect.
//!
//! Every workload starts its clock with `Instant::now` and stops it with `Instant::elapsed`. Callgrind
//! zeroes its count at the first and writes it at the second, so it counts exactly what is timed.

use std::fs;
use std::process::{Command, Stdio};

use anyhow::{Context, Result, ensure};
use noisy_data::files;

use super::build::Build;
use super::process::{Job, Process};

pub fn is_available() -> bool {
    let status = Command::new("valgrind").arg("--version").stdout(Stdio::null()).status();
    status.is_ok_and(|status| status.success())
}

pub fn count(build: &Build, job: Job) -> Result<u64> {
    let folder = tempfile::tempdir()?;
    let profile = folder.path().join("callgrind.out");
    let mut command = Command::new("valgrind");
    command.args(["--quiet", "--tool=callgrind", "--instr-atstart=no"]);
    // The name of the type depends on the scheme by which the standard library's symbols are mangled.
    for instant in ["<std::time::Instant>", "std::time::Instant"] {
        command.arg(format!("--zero-before={instant}::now"));
        command.arg(format!("--dump-before={instant}::elapsed"));
    }
    command.arg(format!("--callgrind-out-file={}", profile.display())).arg(build.runner());
    let mut process = Process::start(command, build, job)?;
    process.wait_until_prepared()?;

    // Counting is ten times slower than Valgrind alone, so it starts only after the preparation.
    let mut control = Command::new("vgdb");
    let output =
        control.arg(format!("--pid={}", process.id())).args(["instrumentation", "on"]).output();
    let output = output.context("cannot run vgdb, which comes with Valgrind")?;
    ensure!(output.status.success(), "vgdb: {}", String::from_utf8_lossy(&output.stderr).trim());
    process.run()?;
    drop(process);

    // The dumps are numbered from 1, and the last is that of the run.
    let dumps = (1..).map(|number| profile.with_extension(format!("out.{number}")));
    let last = dumps.take_while(|path| fs::exists(path).unwrap_or(false)).last();
    let dump = files::read(&last.context("Callgrind did not see the workload read its clock")?)?;
    let total = dump.lines().find_map(|line| line.strip_prefix("totals:")?.trim().parse().ok());
    total.filter(|&total| total > 0).context("Callgrind counted no instruction")
}
