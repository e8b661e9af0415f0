//! Correction of public data that is not part of the repository.

use edit_core::levenshtein;
use noisy_correct::Corrector;

use crate::support::sides;

#[test]
#[ignore = "reads ../shared/data"]
fn polytonic_greek_is_corrected_without_any_clean_text() {
    let [train, test] = ["train", "test"].map(|name| {
        let folder = concat!(env!("CARGO_MANIFEST_DIR"), "/../../../shared/data/running-text");
        let table = std::fs::read_to_string(format!("{folder}/zonaras-grc/{name}.tsv")).unwrap();
        let rows = table.lines().map(|line| line.split_once('\t').unwrap());
        Vec::from_iter(rows.map(|(truth, observed)| (truth.to_owned(), observed.to_owned())))
    });
    let corrector = Corrector::train(&train).unwrap();
    let (truth, observed) = sides(&test);
    let errors = |text: &str| levenshtein(&truth, text) as f64;
    assert!(errors(&corrector.correct(&observed)) < 0.6 * errors(&observed));
    assert!(corrector.changes(&truth).len() * 1000 <= 3 * truth.split_whitespace().count());
}
