//! Peak memory, measured in a process that does nothing else.

use std::process::{Command, Stdio};
use std::{env, fs};

use anyhow::{Context, Result, ensure};
use noisy_benches::Case;

/// A field of this process's status in megabytes, if the system reports it.
fn status(field: &str) -> Option<f64> {
    let status = fs::read_to_string("/proc/self/status").ok()?;
    let value = status.lines().find_map(|line| line.strip_prefix(field)?.strip_suffix("kB"))?;
    Some(value.trim().parse::<f64>().ok()? * 1024.0 / 1e6)
}

/// Prepares and runs `case` in this process, then prints its peak and how much of that the run added.
pub fn report(case: &Case) -> Result<()> {
    let mut workload = (case.prepare)()?;
    workload.rivals.clear();
    // This resets the peak, which the preparation has raised. If it fails, the figures can only be too high.
    _ = fs::write("/proc/self/clear_refs", "5");
    let inputs = status("VmRSS:");
    workload.run()?;
    if let Some((peak, inputs)) = status("VmHWM:").zip(inputs) {
        println!("{}", serde_json::json!([peak, peak - inputs]));
    }
    Ok(())
}

/// The peak resident megabytes of a new process that runs `case`: with its inputs, and without.
pub fn peak(case: &Case) -> Result<Option<[f64; 2]>> {
    let mut command = Command::new(env::current_exe()?);
    let output = command
        .args(env::args_os().skip(1))
        .args(["--peak-of", case.name])
        .stderr(Stdio::inherit())
        .output();
    let output = output.context("cannot start the process that measures memory")?;
    ensure!(output.status.success(), "the process that measures memory failed");
    Ok(serde_json::from_slice(&output.stdout).ok())
}
