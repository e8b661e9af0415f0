//! A running `runner`, with one workload prepared.

use std::io::{BufRead, BufReader, Write};
use std::path::Path;
use std::process::{Child, ChildStdout, Command, Stdio};

use anyhow::{Context, Result, ensure};
use serde::de::DeserializeOwned;

use super::build::Build;

/// A workload, as the `runner` is told it.
#[derive(Clone, Copy)]
pub struct Job<'a> {
    pub name: &'a str,
    /// The folder of the outside data sets.
    pub data: Option<&'a Path>,
}

pub struct Process {
    child: Child,
    output: BufReader<ChildStdout>,
}

impl Process {
    /// Starts `command`, which is the `runner` of `build` or a program that runs it. It returns at once.
    pub fn start(mut command: Command, build: &Build, job: Job) -> Result<Self> {
        command.arg(job.name).args(job.data).env("CARGO_TARGET_DIR", &build.target);
        let child = command.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn();
        let mut child = child.with_context(|| format!("cannot run {:?}", command.get_program()))?;
        Ok(Self { output: BufReader::new(child.stdout.take().expect("it is piped")), child })
    }

    pub fn id(&self) -> u32 {
        self.child.id()
    }

    /// Waits until the workload is prepared, and returns its size, or `None` if the build lacks it.
    pub fn wait_until_prepared(&mut self) -> Result<Option<u64>> {
        self.reply()
    }

    /// Returns the seconds of one run, and a hash of its answer.
    pub fn run(&mut self) -> Result<(f64, u64)> {
        writeln!(self.child.stdin.as_mut().expect("it is piped"))?;
        self.reply()
    }

    fn reply<T: DeserializeOwned>(&mut self) -> Result<T> {
        let mut line = String::new();
        ensure!(self.output.read_line(&mut line)? > 0, "the workload stopped with the error above");
        serde_json::from_str(&line).with_context(|| format!("the workload printed {line:?}"))
    }
}

impl Drop for Process {
    fn drop(&mut self) {
        // `wait` closes the child's standard input, which makes it exit.
        _ = self.child.wait();
    }
}
