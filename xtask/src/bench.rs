//! `cargo xtask bench`: passes its arguments to the program in `benches/`. That is a separate crate
//! so that xtask does not depend on the libraries that it compares with ours.

use std::ffi::OsString;
use std::process::{Command, ExitCode};

use anyhow::{Context, Result};

use noisy_data::files;

#[derive(Debug, clap::Args)]
pub struct Options {
    #[arg(trailing_var_arg = true, allow_hyphen_values = true)]
    arguments: Vec<OsString>,
}

pub fn run(options: &Options) -> Result<ExitCode> {
    let status = Command::new(std::env::var_os("CARGO").unwrap_or_else(|| "cargo".into()))
        .args(["run", "--release", "--package", "noisy-benches", "--manifest-path"])
        .arg(files::workspace().join("Cargo.toml"))
        .arg("--")
        .args(&options.arguments)
        .status()
        .context("cannot run cargo")?;
    Ok(ExitCode::from(status.code().and_then(|code| u8::try_from(code).ok()).unwrap_or(2)))
}
