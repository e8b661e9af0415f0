//! A test on real OCR output that is not part of the repository.

use std::collections::HashSet;

use tree_match::{Dvhmm, Finder};

#[test]
#[ignore = "reads ../shared/data"]
fn default_bound_gives_high_recall_and_precision_on_real_ocr() {
    let folder = concat!(env!("CARGO_MANIFEST_DIR"), "/../../../shared/data/old-books");
    let [train, test, words] = ["ocropus-train.tsv", "ocropus-test.tsv", "search-words.txt"]
        .map(|file| std::fs::read_to_string(format!("{folder}/{file}")).unwrap());
    let model = Dvhmm::train(train.lines().map(|line| line.split_once('\t').unwrap())).unwrap();
    let finder = Finder::new(words.lines(), &model).unwrap();
    let (mut relevant, mut found, mut correct) = (0, 0, 0);
    for (truth, observed) in test.lines().map(|line| line.split_once('\t').unwrap()) {
        let detected: HashSet<&str> =
            finder.bag(observed).terms().iter().map(|term| term.word).collect();
        relevant += words.lines().filter(|word| truth.contains(word)).count();
        correct += detected.iter().filter(|word| truth.contains(**word)).count();
        found += detected.len();
    }
    assert!(
        100 * correct >= 97 * relevant && 100 * correct >= 90 * found,
        "{correct} {relevant} {found}"
    );
}
