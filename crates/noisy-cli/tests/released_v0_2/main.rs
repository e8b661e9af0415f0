//! The commands, flags, TSV columns and JSON fields that the second release adds.
//!
//! This folder is never edited; see `compatibility/README.md`.
//!
//! Each file of `transcripts` is run from top to bottom in a scratch folder. That has a copy of
//! `inputs`, and of the texts, pages and correctors in `compatibility/tests/v0_2/stored`.
//!
//! | A line that starts with | Is |
//! |---|---|
//! | `# ` | A comment |
//! | `$ noisy ` | A command that must succeed. Spaces separate its arguments, and `< FILE` or `> FILE` may follow them |
//! | `$ exists ` | A file that must have been written |
//! | `$ holds ` | A file, and a word that it must contain |
//! | Anything else | A line that the last command must print |
//!
//! The output may have more than the transcript: columns after the old ones, JSON fields, and
//! figures of `eval`. Numbers are compared with a tolerance.
//!
//! | In a transcript | Stands for |
//! |---|---|
//! | `*` | Any one value |
//! | `0..1` | A number in that range, ends included |
//! | `"..."` | The remaining items of a JSON array |
//! | `{"each": ITEM}` | A JSON array whose items, if it has any, all match `ITEM` |

// A later deprecation, lint or style must not force an edit.
#![cfg_attr(rustfmt, rustfmt::skip)]
#![allow(warnings, clippy::all, clippy::pedantic)]

use std::fs::{self, File};
use std::path::Path;
use std::process::{Command, Stdio};

use serde_json::Value;

const FOLDER: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/released_v0_2");
const STORED: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/../../compatibility/tests/v0_2/stored");

fn copy_folder(from: &Path, to: &Path) {
    fs::create_dir_all(to).unwrap();
    for entry in fs::read_dir(from).unwrap() {
        let source = entry.unwrap().path();
        let target = to.join(source.file_name().unwrap());
        if source.is_dir() {
            copy_folder(&source, &target);
        } else {
            fs::copy(&source, &target).unwrap();
        }
    }
}

/// Runs a command that must succeed, and returns what it printed and did not redirect.
fn run(folder: &Path, arguments: &str) -> String {
    let mut command = Command::new(env!("CARGO_BIN_EXE_noisy"));
    command.current_dir(folder).stdin(Stdio::null());
    let mut words = arguments.split(' ');
    while let Some(word) = words.next() {
        match word {
            "<" => command.stdin(File::open(folder.join(words.next().unwrap())).unwrap()),
            ">" => command.stdout(File::create(folder.join(words.next().unwrap())).unwrap()),
            _ => command.arg(word),
        };
    }
    let output = command.output().unwrap();
    let messages = String::from_utf8_lossy(&output.stderr);
    assert!(output.status.success(), "noisy {arguments} failed:\n{messages}");
    String::from_utf8(output.stdout).unwrap()
}

fn numbers_match(expected: f64, actual: f64) -> bool {
    expected == actual || (expected - actual).abs() <= 1e-6 * expected.abs().max(1.0)
}

/// Returns whether `expected` is a range such as `0..1` that contains `actual`.
fn range_matches(expected: &str, actual: f64) -> bool {
    expected.split_once("..").is_some_and(|(low, high)| match (low.parse(), high.parse()) {
        (Ok(low), Ok(high)) => (low..=high).contains(&actual),
        _ => false,
    })
}

fn json_matches(expected: &Value, actual: &Value) -> bool {
    match (expected, actual) {
        (Value::String(wildcard), _) if wildcard == "*" => true,
        (Value::String(range), Value::Number(actual)) => {
            range_matches(range, actual.as_f64().unwrap())
        }
        (Value::Object(expected), Value::Array(actual)) => expected
            .get("each")
            .is_some_and(|item| actual.iter().all(|new| json_matches(item, new))),
        (Value::Number(expected), Value::Number(actual)) => {
            numbers_match(expected.as_f64().unwrap(), actual.as_f64().unwrap())
        }
        (Value::Object(expected), Value::Object(actual)) => {
            expected.iter().all(|(name, expected)| match actual.get(name) {
                Some(Value::Array(figures)) if name == "figures" => {
                    let mut expected = expected.as_array().unwrap().iter();
                    expected.all(|old| figures.iter().any(|figure| json_matches(old, figure)))
                }
                Some(actual) => json_matches(expected, actual),
                None => false,
            })
        }
        (Value::Array(expected), Value::Array(actual)) => {
            let is_prefix = expected.last().is_some_and(|last| last == "...");
            let length = expected.len() - usize::from(is_prefix);
            (actual.len() == length || is_prefix && actual.len() > length)
                && expected[..length].iter().zip(actual).all(|(old, new)| json_matches(old, new))
        }
        _ => expected == actual,
    }
}

fn row_matches(expected: &str, actual: &str, delimiter: char) -> bool {
    let mut cells = actual.split(delimiter);
    expected.split(delimiter).all(|expected| {
        cells.next().is_some_and(|actual| match (expected.parse(), actual.parse()) {
            (Ok(expected), Ok(actual)) => numbers_match(expected, actual),
            (_, Ok(actual)) if range_matches(expected, actual) => true,
            _ => expected == "*" || expected == actual,
        })
    })
}

fn output_matches(arguments: &str, expected: &[&str], output: &str) -> bool {
    let has = |flag| arguments.split(' ').any(|word| word == flag);
    let line_matches = |expected: &str, actual: &str| {
        if has("--json") {
            let expected = serde_json::from_str(expected).unwrap();
            serde_json::from_str(actual).is_ok_and(|actual| json_matches(&expected, &actual))
        } else {
            row_matches(expected, actual, if has("--csv") { ',' } else { '\t' })
        }
    };
    let actual: Vec<&str> = output.lines().collect();
    if has("eval") && expected.first().is_some_and(|row| row.starts_with("cer\t")) {
        // The rows up to `wer` keep their places. New figures may come anywhere after it.
        let fixed = expected.iter().position(|row| row.starts_with("wer")).map_or(0, |at| at + 1);
        let mut later = actual.iter().skip(fixed);
        return actual.len() >= fixed
            && expected[..fixed].iter().zip(&actual).all(|(old, new)| line_matches(old, new))
            && expected[fixed..].iter().all(|old| later.any(|new| line_matches(old, new)));
    }
    expected.len() == actual.len()
        && expected.iter().zip(&actual).all(|(old, new)| line_matches(old, new))
}

fn replay(name: &str) {
    let scratch = tempfile::tempdir().unwrap();
    copy_folder(&Path::new(FOLDER).join("inputs"), scratch.path());
    copy_folder(Path::new(STORED), scratch.path());
    let transcript = fs::read_to_string(format!("{FOLDER}/transcripts/{name}.txt")).unwrap();
    let mut lines =
        transcript.lines().filter(|line| !line.is_empty() && !line.starts_with("# ")).peekable();
    while let Some(line) = lines.next() {
        if let Some(file) = line.strip_prefix("$ exists ") {
            let size = fs::metadata(scratch.path().join(file)).map_or(0, |file| file.len());
            assert!(size > 0, "{file} was not written");
            continue;
        }
        if let Some((file, word)) =
            line.strip_prefix("$ holds ").and_then(|rest| rest.split_once(' '))
        {
            let contents = fs::read_to_string(scratch.path().join(file)).unwrap();
            assert!(contents.contains(word), "{file} lacks {word}:\n{contents}");
            continue;
        }
        let arguments = line.strip_prefix("$ noisy ").unwrap();
        let expected: Vec<&str> =
            std::iter::from_fn(|| lines.next_if(|line| !line.starts_with("$ "))).collect();
        let output = run(scratch.path(), arguments);
        assert!(
            output_matches(arguments, &expected, &output),
            "noisy {arguments}\nThe release printed:\n{}\nThis build prints:\n{output}",
            expected.join("\n")
        );
    }
}

macro_rules! transcripts {
    ($($name:ident),*) => {$(
        #[test]
        fn $name() {
            replay(stringify!($name));
        }
    )*};
}

transcripts!(
    compare,
    correct,
    eval,
    join,
    layout,
    pairs,
    quality,
    similarity,
    train_corrector,
    train_no_truth
);
