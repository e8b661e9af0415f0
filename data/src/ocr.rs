//! What real OCR engines read from worn printings of the prose.

use edit_core::{EditKind, Levenshtein, Metric};

/// The credit for [`READINGS`].
pub const SOURCE: &str = "English prose, model-written for this project, as gocr and Tesseract \
                          read it from degraded renderings";

/// What separates the pages of a file.
pub const PAGE_BREAK: &str = "\x0c";

/// The prose as it was printed, in lines and pages.
pub const TRUTH: &str = include_str!("../ocr/truth.txt");

/// The engine with the state of the pages, and what it read.
pub const READINGS: [(&str, &str); 5] = [
    ("gocr, clean", include_str!("../ocr/gocr-clean.txt")),
    ("gocr, light", include_str!("../ocr/gocr-light.txt")),
    ("gocr, dark", include_str!("../ocr/gocr-dark.txt")),
    ("gocr, fax", include_str!("../ocr/gocr-fax.txt")),
    ("Tesseract, faded", include_str!("../ocr/tesseract-faded.txt")),
];

/// The truth and gocr's four readings after Lingua::EN::Tagger: `word/TAG`, a sentence to a line.
pub const TAGGED: [&str; 5] = [
    include_str!("../ocr/truth.tagged"),
    include_str!("../ocr/gocr-clean.tagged"),
    include_str!("../ocr/gocr-light.tagged"),
    include_str!("../ocr/gocr-dark.tagged"),
    include_str!("../ocr/gocr-fax.tagged"),
];

/// Each page's truth beside its part of `reading`.
pub fn pages(reading: &'static str) -> Vec<(&'static str, &'static str)> {
    TRUTH.split(PAGE_BREAK).zip(reading.split(PAGE_BREAK)).collect()
}

/// Both texts, cut wherever a cheapest script matches white space. Most pairs are one word.
pub fn word_pairs(truth: &str, observed: &str) -> Vec<(String, String)> {
    let [truth, observed] =
        [truth, observed].map(|text| text.split_whitespace().collect::<Vec<_>>().join(" "));
    let script = Levenshtein.align(&truth, &observed).expect("any two texts have a script");
    let mut pairs = vec![(String::new(), String::new())];
    for edit in script.edits() {
        let (from, to) = (&truth[edit.truth.clone()], &observed[edit.observed.clone()]);
        match pairs.last_mut().filter(|_| (edit.kind, from) != (EditKind::Match, " ")) {
            Some(pair) => *pair = (pair.0.clone() + from, pair.1.clone() + to),
            None => pairs.push(Default::default()),
        }
    }
    pairs
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_reading_has_every_page_and_pairs_end_at_shared_spaces() {
        for (name, reading) in READINGS {
            assert_eq!(
                reading.matches(PAGE_BREAK).count(),
                TRUTH.matches(PAGE_BREAK).count(),
                "{name}"
            );
        }
        let pairs = word_pairs("in a\nbarn door", "ina bam door");
        let expected = [("in a", "ina"), ("barn", "bam"), ("door", "door")];
        assert_eq!(pairs, expected.map(|(a, b)| (a.into(), b.into())));
    }
}
