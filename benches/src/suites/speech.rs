//! The error rates of real utterances, from Python.

use std::collections::HashMap;

use anyhow::Result;
use noisy_data::files;
use serde_json::{Value, json};

use super::external;
use crate::{Case, Tolerance, Workload, peers};

pub const EXTERNAL: &[Case] = &[
    Case { name: "python/speech-wer", prepare: wer },
    Case { name: "python/speech-evaluate", prepare: evaluate },
];

/// The character and word error rates of the recogniser, from the counts that the data set publishes.
const RATES: [f64; 2] = [39_683.0 / 416_899.0, 12_262.0 / 75_707.0];

/// Returns the number of utterances, and a function from the name of a package to the arguments of its peer.
fn utterances() -> Result<((u64, &'static str), impl Fn(&str) -> Value)> {
    let read = |name| files::read(&external(&format!("speech/{name}.text")));
    let (reference, recognised) = (read("reference")?, read("microsoft")?);
    let split = |line: &str| {
        let (id, words) = line.split_once(' ').unwrap_or((line, ""));
        (id.to_owned(), words.to_owned())
    };
    let by_id: HashMap<_, _> = recognised.lines().map(split).collect();
    let pair = |(id, words): (String, String)| (words, by_id[&id].clone());
    let (truths, observed): (Vec<_>, Vec<_>) = reference.lines().map(split).map(pair).unzip();
    let size = (truths.len() as u64, "utterances");
    Ok((
        size,
        move |package: &str| json!({ "truths": truths, "observed": observed, "package": package }),
    ))
}

fn wer() -> Result<Workload> {
    let (size, arguments) = utterances()?;
    let ours = peers::package("speech.wer", arguments("noisy_text"));
    Ok(Workload::new(size, ours, Tolerance::Relative(1e-12), [(0, RATES[1])])
        .against("werx", Some(2.0), peers::python("speech.wer", arguments("werx")))
        .against("kaldialign", Some(5.0), peers::python("speech.wer", arguments("kaldialign"))))
}

fn evaluate() -> Result<Workload> {
    let (size, arguments) = utterances()?;
    let ours = peers::package("speech.both_rates", arguments("noisy_text"));
    let theirs = peers::python("speech.both_rates", arguments("jiwer"));
    Ok(Workload::new(size, ours, Tolerance::Relative(1e-12), RATES.into_iter().enumerate())
        .against("jiwer, two rates", Some(1.0), theirs))
}
