//! Peak memory, measured in a process that does nothing else.

use std::process::{Command, Stdio};
use std::{env, fs};

use anyhow::{Context, Result, ensure};
use noisy_benches::Case;

/// Prepares and runs `case` in this process, then prints its peak in megabytes, if the system says.
pub fn report(case: &Case) -> Result<()> {
    (case.prepare)()?.run()?;
    let status = fs::read_to_string("/proc/self/status").unwrap_or_default();
    let peak = status.lines().find_map(|line| line.strip_prefix("VmHWM:")?.strip_suffix("kB"));
    if let Some(kibibytes) = peak {
        println!("{}", kibibytes.trim().parse::<f64>()? * 1024.0 / 1e6);
    }
    Ok(())
}

/// The peak resident megabytes of a new process that runs `case`, inputs included.
pub fn peak(case: &Case) -> Result<Option<f64>> {
    let mut command = Command::new(env::current_exe()?);
    let output = command.args(["--peak-of", case.name]).stderr(Stdio::inherit()).output();
    let output = output.context("cannot start the process that measures memory")?;
    ensure!(output.status.success(), "the process that measures memory failed");
    Ok(str::from_utf8(&output.stdout)?.trim().parse().ok())
}
