//! Builds and times the `noisy` command.

use std::path::PathBuf;
use std::process::Command;
use std::time::Instant;

use anyhow::{Result, ensure};
use noisy_data::files;

use crate::{Run, Runner};

/// Returns the folder in which the command runs.
pub fn folder() -> PathBuf {
    files::target().join("bench/inputs")
}

/// Writes an input for the command.
pub fn write_input(name: &str, contents: impl AsRef<[u8]>) -> Result<()> {
    files::write(&folder().join(name), contents)
}

/// Builds the command, and returns it without arguments.
pub fn command() -> Result<Command> {
    let mut build = Command::new(std::env::var_os("CARGO").unwrap_or_else(|| "cargo".into()));
    build
        .args(["build", "--release", "--quiet", "--package", "noisy-cli"])
        .args(["--package", "workspace-hack"])
        .current_dir(files::workspace());
    ensure!(build.status()?.success(), "the command cannot be built");
    std::fs::create_dir_all(folder())?;
    let mut command = Command::new(files::target().join("release/noisy"));
    command.current_dir(folder());
    Ok(command)
}

/// Times the command with `arguments`, on one thread. `answer` converts each row that it prints.
pub fn noisy(arguments: &[&str], answer: impl Fn(&[&str]) -> Vec<f64> + 'static) -> Result<Runner> {
    on_threads(1, arguments, answer)
}

/// Like [`noisy`], but on `threads` threads.
pub fn on_threads(
    threads: usize,
    arguments: &[&str],
    answer: impl Fn(&[&str]) -> Vec<f64> + 'static,
) -> Result<Runner> {
    let mut command = command()?;
    command.args(arguments).args(["--threads", &threads.to_string()]);
    Ok(Runner::self_timed(move || {
        let start = Instant::now();
        let output = command.output()?;
        let time = start.elapsed();
        ensure!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
        let rows = str::from_utf8(&output.stdout)?.lines();
        Ok(Run {
            time,
            answer: rows.flat_map(|row| answer(&Vec::from_iter(row.split('\t')))).collect(),
        })
    }))
}
