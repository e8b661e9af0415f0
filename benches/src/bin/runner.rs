//! Runs our side of one workload on request, for `cargo xtask bench --against`.
//!
//! That command copies this file into the other commit and builds it there. So it may use only what the
//! library of every commit has: `cases`, `Case`, and a `Workload`'s `size` and `run`.
//!
//! The arguments are a workload's name and, optionally, the folder of the outside data sets. Once the
//! workload is prepared, the program prints its size as a line of JSON, or `null` if there is no such
//! workload. For each line that it then reads, it does one checked run, and prints the seconds and a hash of
//! the answer.

use std::hash::{DefaultHasher, Hasher};
use std::path::PathBuf;
use std::{env, io};

use anyhow::{Context, Result};
use serde_json::json;

fn main() -> Result<()> {
    let mut arguments = env::args_os().skip(1);
    let name = arguments.next().context("give the name of a workload")?;
    let data = arguments.next().map(PathBuf::from);
    let cases = noisy_benches::cases(data.as_deref());
    let Some(case) = cases.iter().find(|case| name == case.name) else {
        println!("null");
        return Ok(());
    };
    let mut workload = (case.prepare)()?;
    println!("{}", workload.size);
    for request in io::stdin().lines() {
        request?;
        let run = workload.run().context("the answer is not the oracle's")?;
        // A sample is enough to notice other inputs, and a matrix has millions of numbers.
        let mut hasher = DefaultHasher::new();
        for &number in run.answer.iter().step_by(1 + run.answer.len() / 10_000) {
            hasher.write_u32((number as f32).to_bits());
        }
        println!("{}", json!([run.time.as_secs_f64(), hasher.finish()]));
    }
    Ok(())
}
