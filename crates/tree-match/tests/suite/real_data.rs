//! Searching real OCR that is not part of the repository.

use std::collections::HashSet;

use tree_match::{Dvhmm, Finder};

#[test]
#[ignore = "reads ../shared/data"]
fn the_default_bound_suits_real_ocr() {
    let folder = concat!(env!("CARGO_MANIFEST_DIR"), "/../../../shared/data/old-books");
    let [train, test, words] = ["ocropus-train.tsv", "ocropus-test.tsv", "search-words.txt"]
        .map(|file| std::fs::read_to_string(format!("{folder}/{file}")).unwrap());
    let model = Dvhmm::train(train.lines().map(|line| line.split_once('\t').unwrap())).unwrap();
    let finder = Finder::new(words.lines(), &model).unwrap();
    let (mut relevant, mut found, mut right) = (0, 0, 0);
    for (truth, observed) in test.lines().map(|line| line.split_once('\t').unwrap()) {
        let here: HashSet<&str> =
            finder.bag(observed).terms().iter().map(|term| term.word).collect();
        relevant += words.lines().filter(|word| truth.contains(word)).count();
        right += here.iter().filter(|word| truth.contains(**word)).count();
        found += here.len();
    }
    assert!(
        100 * right >= 97 * relevant && 100 * right >= 90 * found,
        "{right} {relevant} {found}"
    );
}
