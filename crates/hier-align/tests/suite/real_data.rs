//! Tests on scanned books that are not part of the repository.

use std::fs;

use hier_align::{Aligner, Document, Evaluator, Form, Method, Normalization, Scores, Unit};

use crate::alignments::assert_valid;

const DATA: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/../../../shared/data");

fn code_points() -> Evaluator {
    Evaluator::new().unit(Unit::Char).normalization(Normalization::new().form(Form::Unchanged))
}

fn pages() -> Vec<[String; 2]> {
    let names = fs::read_dir(format!("{DATA}/old-books/pages/truth"))
        .unwrap()
        .map(|entry| entry.unwrap().file_name());
    let read = |side, name: &std::ffi::OsString| {
        fs::read_to_string(format!("{DATA}/old-books/pages/{side}/{}", name.display())).unwrap()
    };
    names.map(|name| ["truth", "tesseract"].map(|side| read(side, &name))).collect()
}

#[test]
#[ignore = "reads ../shared/data"]
fn whole_book_has_the_known_error_counts() {
    let [truth, observed] = ["truth", "ocr"]
        .map(|side| fs::read_to_string(format!("{DATA}/huck-finn/{side}.txt")).unwrap());
    let evaluation = code_points().evaluate(&truth, &observed).unwrap();
    let Scores { characters, words, .. } = evaluation.scores;
    assert_eq!(
        [characters.errors, characters.truth, words.errors, words.truth],
        [40_906, 559_438, 23_443, 110_177]
    );
    assert_valid(&evaluation.alignment, &evaluation.truth, &evaluation.observed);
}

#[test]
#[ignore = "reads ../shared/data"]
fn pages_have_the_known_error_counts_and_the_book_method_is_optimal() {
    let pages = pages();
    let scores: Scores =
        pages.iter().map(|[truth, observed]| code_points().compare(truth, observed).scores).sum();
    assert_eq!((scores.characters.errors, scores.characters.truth), (13_207, 488_172));
    let agreeing = pages.iter().filter(|page| {
        let [truth, observed] = page.each_ref().map(Document::from_text);
        let [book, exact] = [Method::Book, Method::Exact]
            .map(|method| Aligner::new().method(method).align(&truth, &observed).unwrap().cost);
        book == exact
    });
    let agreeing = agreeing.count();
    println!("the book method has the optimum on {agreeing} of {} pages", pages.len());
    assert!(100 * agreeing >= 99 * pages.len());
}
