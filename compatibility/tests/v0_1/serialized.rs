//! The names and values that serde writes and reads for the public types.

use constrained_gt::{Constrained, Constraints, EditCounts};
use dvhmm::{Dvhmm, Objective, Topology};
use edit_core::{Classic, CostTable, EditKind, Find, Levenshtein, Metric, Unit};
use hier_align::{Evaluator, Summary};
use serde::Serialize;
use serde::de::DeserializeOwned;
use serde_json::Value;
use transducer_em::{Conditional, Corpus, Stop};
use tree_match::Finder;

/// Returns whether `actual` has every field of `expected`. It may have others too.
fn contains(actual: &Value, expected: &Value) -> bool {
    match (actual, expected) {
        (Value::Number(actual), Value::Number(expected)) => {
            let (actual, expected) = (actual.as_f64().unwrap(), expected.as_f64().unwrap());
            (actual - expected).abs() <= 1e-6 * expected.abs().max(1.0)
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

/// Returns the JSON that the release wrote for the value called `name`.
fn released(name: &str) -> Value {
    let mut rows = include_str!("stored/serialized.tsv").lines();
    let json = rows.find_map(|row| row.strip_prefix(name)?.strip_prefix('\t'));
    serde_json::from_str(json.unwrap()).unwrap()
}

fn assert_written(name: &str, value: impl Serialize) {
    let (actual, expected) = (serde_json::to_value(value).unwrap(), released(name));
    assert!(contains(&actual, &expected), "{name} was\n{expected}\nand is now\n{actual}");
}

fn assert_written_and_read<T: Serialize + DeserializeOwned>(name: &str, value: T) {
    assert_written(name, value);
    assert_written(name, serde_json::from_value::<T>(released(name)).unwrap());
}

#[test]
fn edit_core_types() {
    use Classic::{Damerau, Hamming, Indel, Lcs, Osa};
    use EditKind::{Delete, Insert, Match, Replace, Substitute, Transpose};

    assert_written_and_read("Classic", [Levenshtein, Osa, Damerau, Hamming, Indel, Lcs]);
    assert_written_and_read("Unit", [Unit::Char, Unit::Grapheme, Unit::Word]);
    assert_written_and_read("EditKind", [Match, Substitute, Insert, Delete, Transpose, Replace]);
    assert_written_and_read("Script", Levenshtein.align("at", "it").unwrap());
    assert_written_and_read("Match", Levenshtein.dictionary(["cat"]).nearest("cot").unwrap());
    assert_written_and_read("edit_core::Occurrence", Levenshtein.find("cat", "a cot").unwrap());
}

#[test]
fn constrained_gt_types() {
    let constraints = Constraints::new().insertions(1..=3).deletions(2..).transpositions(0..=0);
    assert_written_and_read("Constraints", constraints);
    assert_written_and_read("EditCounts", EditCounts::of(&Levenshtein.align("at", "it").unwrap()));
    let metric = Constrained::builder(&CostTable::default()).build().unwrap();
    assert_written_and_read("Expected", metric.estimate([("cat", "cart"), ("at", "at")]).unwrap());
}

#[test]
fn transducer_em_types() {
    let corpus = Corpus::from_pairs([("old", "o1d")]).unwrap();
    let (_, report) = Conditional::trainer().max_passes(1).train(&corpus).unwrap();
    assert_written_and_read("Report", report);
    assert_written_and_read(
        "Stop",
        [Stop::Converged, Stop::HeldOut, Stop::MaxPasses, Stop::Interrupted],
    );
}

#[test]
fn dvhmm_types() {
    let model: Dvhmm = Dvhmm::from_bytes(include_bytes!("stored/dvhmm.model")).unwrap();
    assert_written_and_read("dvhmm::Confusion", model.errors().remove(0));
    assert_written_and_read("Objective", [Objective::Conditional, Objective::Joint]);
    assert_written_and_read("Topology", [Topology::dvhmm4(), Topology::dvhmm6()]);
    let corpus = Corpus::from_pairs([("rn", "m")]).unwrap();
    let (counts, _) = model.expected_counts(&corpus).unwrap();
    let stored: dvhmm::Counts = serde_json::from_value(released("dvhmm::Counts")).unwrap();
    assert!((stored.get("rn", "m") - counts.get("rn", "m")).abs() < 1e-9);
}

#[test]
fn tree_match_types() {
    let finder = Finder::new(["harbour"], &Levenshtein).unwrap();
    assert_written("tree_match::Occurrence", finder.find("the harbonr"));
    assert_written("Term", finder.bag("the harbonr").terms());
}

#[test]
fn hier_align_types() {
    let evaluation = hier_align::evaluate("Go on.", "Go an.").unwrap();
    assert_written("Evaluation", &evaluation);
    assert_written_and_read("Scores", evaluation.scores);
    assert_written_and_read("Alignment", evaluation.alignment.clone());
    assert_written_and_read("Confusions", evaluation.confusions());
    assert_written("hier_align::Confusion", evaluation.confusions().characters.commonest());
    let summary = Summary::new([evaluation.scores, evaluation.scores]);
    assert_written_and_read("Estimate", summary.estimate(|scores| scores.words.rate()));
    assert_written("Pairs", Evaluator::new().compare("Go on.", "Go an.").pairs());
}
