//! Correction of running text. On outside data, the corrector is that of the ICDAR 2017 pairs and the
//! English prose.

use std::path::{self, PathBuf};
use std::time::SystemTime;

use anyhow::{Result, ensure};
use noisy_correct::Corrector;
use noisy_data::{files, ocr};
use serde_json::json;

use super::external;
use super::noisy_command::{self, folder, write_input};
use crate::{Case, Runner, Tolerance, Workload, peers};

pub const CASES: &[Case] = &[Case { name: "correct/embedded", prepare: embedded }];

pub const EXTERNAL: &[Case] = &[
    Case { name: "correct/passages", prepare: passages },
    Case { name: "correct/passages-two-threads", prepare: two_threads },
    Case { name: "correct/5MB", prepare: || ten_times("\n") },
    Case { name: "correct/5MB-one-line", prepare: || ten_times(" ") },
];

/// The library on the last six of the embedded pages that Tesseract read, after training on the first
/// four. The beam search is approximate, so the check is that one thread gives the text that all do.
fn embedded() -> Result<Workload> {
    let pages = ocr::pages(ocr::READINGS[4].1);
    let corrector = Corrector::trainer().train(&pages[..4])?.0;
    let text = String::from_iter(pages[pages.len() - 6..].iter().map(|page| page.1));
    let checksums = |text: String| Vec::from_iter(text.lines().map(checksum));
    let corrected = corrector.correct(&text);
    ensure!(corrected != text, "the corrector changes nothing");
    let size = (text.chars().count() as u64, "symbols");
    let ours = Runner::new(move || corrector.correct(&text), checksums);
    Ok(Workload::new(size, ours, Tolerance::Exact, checksums(corrected).into_iter().enumerate()))
}

/// Returns the path of the model. The command trains it, unless it has done so since it was built.
fn model() -> Result<PathBuf> {
    let path = folder().join("corrector.model");
    let mut command = noisy_command::command()?;
    let modified = |path: &path::Path| {
        path.metadata().and_then(|file| file.modified()).unwrap_or(SystemTime::UNIX_EPOCH)
    };
    if modified(&path) < modified(command.get_program().as_ref()) {
        let pairs = path::absolute(external("running-text/icdar2017-en/train.tsv"))?;
        let prose = path::absolute(external("prose/en"))?;
        let output = command
            .arg("train")
            .arg(pairs)
            .arg("--text")
            .arg(prose)
            .arg("-o")
            .arg(&path)
            .output()?;
        ensure!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    }
    Ok(path)
}

fn observed(file: &str) -> Result<Vec<String>> {
    let pairs = files::read_pairs(&external(&format!("running-text/icdar2017-en/{file}.tsv")))?;
    Ok(pairs.into_iter().map(|(_, observed)| observed).collect())
}

/// Returns a checksum of `text`, which does not depend on where it was cut into parts.
fn checksum(text: &str) -> f64 {
    text.bytes().map(f64::from).sum()
}

fn correct_command(threads: usize) -> Result<Runner> {
    let arguments = ["correct", "passages.txt", "--model", "corrector.model"];
    noisy_command::on_threads(threads, &arguments, |line| vec![checksum(line[0])])
}

/// The command on the test passages, from its start to its exit. It must print what the library gives.
fn command_workload(threads: usize) -> Result<Workload> {
    let text = observed("test")?.join("\n");
    write_input("passages.txt", &text)?;
    let expected = Corrector::load(model()?)?.correct(&text);
    let size = (text.chars().count() as u64, "symbols");
    Ok(Workload::new(
        size,
        correct_command(threads)?,
        Tolerance::Exact,
        expected.lines().map(checksum).enumerate(),
    ))
}

/// symspellpy makes other corrections, so its check is that it answers every passage.
fn passages() -> Result<Workload> {
    let passages = observed("test")?;
    let check = (Tolerance::Exact, vec![(0, passages.len() as f64)]);
    let peer = peers::python("symspell_compound", json!({ "passages": passages }));
    Ok(command_workload(1)?.against_with_own_oracle("symspellpy", Some(30.0), peer, check))
}

fn two_threads() -> Result<Workload> {
    Ok(command_workload(2)?.against("one thread", Some(1.7), correct_command(1)?))
}

/// Streams `copies` copies of `text`. The answer is the number of bytes that come back as observed.
fn stream(corrector: Corrector, text: String, copies: usize) -> Runner {
    let work = move || {
        let mut stream = corrector.stream();
        let bytes = |parts: Vec<noisy_correct::Part>| {
            parts.iter().map(|part| part.observed.len()).sum::<usize>()
        };
        (0..copies).map(|_| bytes(stream.push(&text))).sum::<usize>() + bytes(stream.finish())
    };
    Runner::new(work, |bytes| vec![bytes as f64])
}

/// Ten copies of the training passages against one. A copy is longer than a block, so no block has the
/// same passage twice.
fn ten_times(separator: &str) -> Result<Workload> {
    let path = model()?;
    let corrector = Corrector::load(&path)?;
    let text = observed("train")?.join(separator) + separator;
    let bytes = text.len() as f64;
    let size = (10 * text.chars().count() as u64, "symbols");
    let workload = Workload::new(
        size,
        stream(corrector.clone(), text.clone(), 10),
        Tolerance::Exact,
        [(0, 10.0 * bytes)],
    );
    let check = (Tolerance::Exact, vec![(0, bytes)]);
    Ok(workload
        .against_with_own_oracle("a tenth", Some(0.0834), stream(corrector, text, 1), check)
        .with_memory_target((path.metadata()?.len() / 1_000_000) as u32 + 200))
}
