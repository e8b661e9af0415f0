//! Training on public data that is not part of the repository.

use std::fs;

use transducer_em::edit_core::CostTable;
use transducer_em::{Conditional, Metric, Stop};

fn read(name: &str) -> String {
    fs::read_to_string(format!("{}/../../../shared/data/{name}", env!("CARGO_MANIFEST_DIR")))
        .unwrap()
}

fn rows(table: &str) -> Vec<(&str, &str)> {
    table.lines().map(|line| line.split_once('\t').unwrap()).collect()
}

/// Returns the percentage of pairs whose truth ranks first. Tied entries share the credit.
fn accuracy(metric: impl Metric, words: &[&str], pairs: &[(&str, &str)]) -> f64 {
    let dictionary = metric.dictionary(words);
    let credit = |&(truth, observed): &(&str, &str)| {
        let tied = dictionary.within(observed, dictionary.nearest(observed).unwrap().cost);
        tied.iter().filter(|hit| words[hit.index] == truth).count() as f64 / tied.len() as f64
    };
    100.0 * pairs.iter().map(credit).sum::<f64>() / pairs.len() as f64
}

#[test]
#[ignore = "reads ../shared/data"]
fn a_model_of_real_ocr_corrects_far_more_words_than_levenshtein() {
    let [train, test, words] = [
        "old-books/tesseract-train.tsv",
        "old-books/tesseract-test-words.tsv",
        "spelling/words.txt",
    ]
    .map(read);
    let (test, words) = (rows(&test), words.lines().collect::<Vec<_>>());
    let corpus = transducer_em::Corpus::from_pairs(rows(&train)).unwrap();
    let (model, report) = Conditional::trainer().train(&corpus).unwrap();
    assert_eq!((report.stop, report.skipped.len()), (Stop::Converged, 0));
    assert_eq!(format!("{:.1}", accuracy(CostTable::default(), &words, &test)), "43.3");
    let learned = accuracy(&model, &words, &test);
    assert!(learned > 78.0, "{learned}");
}

#[test]
#[ignore = "reads ../shared/data"]
fn latin_names_are_found_from_their_cyrillic_spelling() {
    let table = read("names/translit-en-ru.tsv");
    let names = rows(&table);
    let (test, train): (Vec<_>, Vec<_>) = (0..names.len()).partition(|at| at % 100 == 0);
    let [test, train] =
        [test, train].map(|part| part.iter().map(|&at| names[at]).collect::<Vec<_>>());
    let words: Vec<_> = test.iter().map(|pair| pair.0).collect();
    let found = accuracy(Conditional::train(&train).unwrap(), &words, &test);
    assert!(found > 95.0, "{found}");
}
