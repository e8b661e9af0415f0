//! The output of real OCR engines for degraded renderings of the embedded prose.

use edit_core::{EditKind, Levenshtein, Metric};

/// The credit for [`READINGS`].
pub const SOURCE: &str = "English prose, model-written for this project, as gocr and Tesseract \
                          read it from degraded renderings";

/// The form feed that separates the pages of a file.
pub const PAGE_BREAK: &str = "\x0c";

/// The prose as it was rendered, with its line and page breaks.
pub const TRUTH: &str = include_str!("../ocr/truth.txt");

/// Each OCR output for [`TRUTH`], after a name that gives the engine and the degradation.
pub const READINGS: [(&str, &str); 5] = [
    ("gocr, clean", include_str!("../ocr/gocr-clean.txt")),
    ("gocr, light", include_str!("../ocr/gocr-light.txt")),
    ("gocr, dark", include_str!("../ocr/gocr-dark.txt")),
    ("gocr, fax", include_str!("../ocr/gocr-fax.txt")),
    ("Tesseract, faded", include_str!("../ocr/tesseract-faded.txt")),
];

/// The output of Lingua::EN::Tagger for [`TRUTH`] and then for the first four [`READINGS`]. Each line
/// is one sentence of `word/TAG` tokens.
pub const TAGGED: [&str; 5] = [
    include_str!("../ocr/truth.tagged"),
    include_str!("../ocr/gocr-clean.tagged"),
    include_str!("../ocr/gocr-light.tagged"),
    include_str!("../ocr/gocr-dark.tagged"),
    include_str!("../ocr/gocr-fax.tagged"),
];

/// Returns the truth and the OCR output of each page, for one of [`READINGS`].
pub fn pages(reading: &'static str) -> Vec<(&'static str, &'static str)> {
    TRUTH.split(PAGE_BREAK).zip(reading.split(PAGE_BREAK)).collect()
}

/// Aligns two texts, and splits both wherever the Levenshtein alignment matches a space with a space.
/// Most of the resulting pairs are one word. Each run of white space is first reduced to one space.
#[expect(clippy::missing_panics_doc, reason = "any two texts have a Levenshtein alignment")]
pub fn word_pairs(truth: &str, observed: &str) -> Vec<(String, String)> {
    let [truth, observed] =
        [truth, observed].map(|text| text.split_whitespace().collect::<Vec<_>>().join(" "));
    let script = Levenshtein.align(&truth, &observed).expect("any two texts have a script");
    let mut pairs = vec![(String::new(), String::new())];
    for edit in script.edits() {
        let (from, to) = (&truth[edit.truth.clone()], &observed[edit.observed.clone()]);
        if edit.kind == EditKind::Match && from == " " {
            pairs.push(Default::default());
        } else if let Some(pair) = pairs.last_mut() {
            pair.0 += from;
            pair.1 += to;
        }
    }
    pairs
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_clean_reading_has_every_line_and_nearly_every_common_letter() {
        let clean = READINGS[0].1;
        for (truth, observed) in pages(clean) {
            let lines = |page: &str| page.lines().filter(|line| !line.trim().is_empty()).count();
            assert!(lines(observed) >= lines(truth), "{observed}");
        }
        for letter in "etaoinshrdlu".chars() {
            let [truth, observed] = [TRUTH, clean].map(|text| text.matches(letter).count());
            assert!(100 * observed >= 98 * truth, "{letter}: {observed} of {truth}");
        }
    }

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
