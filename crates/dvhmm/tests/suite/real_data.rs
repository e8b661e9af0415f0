//! Training on public data that is not part of the repository.

use dvhmm::edit_core::Keep;
use dvhmm::{Dvhmm, Metric};

#[test]
#[ignore = "reads ../shared/data"]
fn errors_of_several_letters_are_learned_from_real_ocr() {
    let path = concat!(env!("CARGO_MANIFEST_DIR"), "/../../../shared/data/old-books");
    let table = std::fs::read_to_string(format!("{path}/ocropus-train.tsv")).unwrap();
    let lines: Vec<_> = table.lines().map(|line| line.split_once('\t').unwrap()).collect();
    let model = Dvhmm::train(&lines).unwrap();
    assert!(model.errors()[..60].iter().any(|e| e.from.len() == 1 && e.to.chars().count() == 2));

    let (truths, observed): (Vec<&str>, Vec<&str>) = lines.iter().copied().step_by(80).unzip();
    let found = model.dictionary(&truths).search_many(&observed, Keep::all().best(1));
    assert!(found.iter().enumerate().all(|(line, best)| best[0].index == line));
}
