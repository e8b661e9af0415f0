//! The names and values that serde writes and reads for the new types and fields.

use edit_core::{Levenshtein, Metric};
use hier_align::{Difference, Evaluator};
use noisy_correct::{Change, Outcome, Quality, Report};
use serde::Serialize;
use serde::de::DeserializeOwned;
use serde_json::{Value, json};

/// Returns whether `actual` has every field of `expected`. It may have others too.
fn contains(actual: &Value, expected: &Value) -> bool {
    match (actual, expected) {
        (Value::Number(actual), Value::Number(expected)) => {
            (actual.as_f64().unwrap() - expected.as_f64().unwrap()).abs() <= 1e-6
        }
        (Value::Array(actual), Value::Array(expected)) => {
            actual.len() == expected.len()
                && actual.iter().zip(expected).all(|(new, old)| contains(new, old))
        }
        (Value::Object(actual), Value::Object(expected)) => expected
            .iter()
            .all(|(name, old)| actual.get(name).is_some_and(|new| contains(new, old))),
        _ => actual == expected,
    }
}

#[track_caller]
fn assert_written(value: impl Serialize, released: &Value) {
    let actual = serde_json::to_value(value).unwrap();
    assert!(contains(&actual, released), "it was\n{released}\nand is now\n{actual}");
}

/// Reads JSON of the release, and checks that each of its fields is written again.
#[track_caller]
fn read<T: Serialize + DeserializeOwned>(released: &Value) -> T {
    let value: T = serde_json::from_value(released.clone()).unwrap();
    assert_written(&value, released);
    value
}

#[track_caller]
fn assert_written_and_read<T: Serialize + DeserializeOwned>(value: T, released: Value) {
    assert_written(value, &released);
    read::<T>(&released);
}

#[test]
fn edit_core_types() {
    let pairs = Levenshtein.dictionary(["Smith", "Jones", "Smyth"]).near_duplicates(1.0);
    assert_written_and_read(pairs, json!([{"left": 0, "right": 2, "cost": 1.0}]));
}

#[test]
fn hier_align_types() {
    let words = |observed| Evaluator::new().rates("the mill burned down", observed).scores.words;
    let (right, wrong) = (words("the mill burned down"), words("the mill turned"));
    let released = json!({
        "truth": 4, "observed": 3, "errors": 2, "rate": 0.5,
        "substitutions": 1, "deletions": 1, "insertions": 0
    });
    assert_written_and_read(wrong, released);

    let released = json!({"difference": 0.5, "interval": null, "p": null});
    assert_written_and_read(Difference::new([(wrong, right)]).unwrap(), released);
    let released = json!({"difference": 0.0, "interval": [0.0, 0.0], "p": 1.0});
    assert_written_and_read(Difference::new([(wrong, wrong); 2]).unwrap(), released);
}

#[test]
fn changes_and_qualities() {
    let change: Change = read(&json!({
        "line": 1, "start": 30, "end": 33, "observed": "tbe", "corrected": "the",
        "confidence": 0.75, "alternatives": [{"text": "she", "confidence": 0.125}]
    }));
    assert_eq!((change.range, &change.corrected[..], change.confidence), (30..33, "the", 0.75));
    let alternative = &change.alternatives[0];
    assert_eq!((&alternative.text[..], alternative.confidence), ("she", 0.125));

    let quality: Quality = read(&json!({"characters": 10, "errors": 2.5}));
    assert_eq!(quality.cer(), Some(0.25));
}

#[test]
fn reports() {
    let outcomes = [Outcome::Learned, Outcome::UnknownLanguage, Outcome::TooFewErrors];
    assert_written_and_read(outcomes, json!(["learned", "unknown_language", "too_few_errors"]));

    let report: Report = read(&json!({
        "pairs": 61, "skipped": [60], "truth_characters": 3760, "truth_characters_used": 3700,
        "text_characters": 11058, "text_characters_used": 11000, "text_characters_shared": 2170,
        "sides_seem_swapped": false, "passes": 6, "min_confidence": 0.5,
        "held_out": {
            "characters": 3700, "errors_before": 80, "errors_after": 20, "right_words": 563,
            "right_words_broken": 1, "words": 624, "changes_to_truth": 2
        },
        "noisy": {
            "outcome": "learned", "characters": 7567, "characters_used": 7500,
            "known_word_share": 0.9375, "passes": 3, "errors_found": 78,
            "spellings": [{"from": "i", "to": "y"}]
        }
    }));
    assert_eq!(report.held_out.unwrap().errors_removed(), 0.75);
    let spelling = &report.noisy.unwrap().spellings[0];
    assert_eq!((&spelling.from[..], &spelling.to[..]), ("i", "y"));
}
