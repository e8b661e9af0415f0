//! The estimate of a text's error rate.

use edit_core::levenshtein;

use crate::support::{CORRECTOR, pairs, sides};

#[test]
fn the_estimate_follows_the_error_rate() {
    let (truth, observed) = sides(&pairs(100, 30));
    let errors = levenshtein(&truth, &observed) as f64;
    let [clean, noisy] = [&truth, &observed].map(|text| CORRECTOR.quality(text));
    assert!(clean.errors < 0.05 * errors, "{clean:?}");
    assert!((0.8..1.25).contains(&(noisy.errors / errors)), "{noisy:?} for {errors}");
}

#[test]
fn junk_and_another_language_are_bad_and_a_blank_text_is_empty() {
    let junk = "x;l ~~ r1t ,,. iIl|l wq# ee 3a/ ^ mnn ri'. -";
    let dutch =
        "de oude boer liep door de tuin naar het huis en had daar in de morgen de haven gezien";
    for text in [junk, dutch] {
        assert!((0.3..=1.0).contains(&CORRECTOR.quality(text).cer().unwrap()), "{text}");
    }
    for blank in ["", " \n\t\r\n"] {
        assert_eq!(CORRECTOR.quality(blank).cer(), None);
    }
}

#[test]
fn each_line_has_its_own_quality() {
    let text = "\n  Her mother had  seen the shore.\r\n\r\nTbe old fa rmer tumed tothe 1ittle gar-\nden\n ";
    let lines = CORRECTOR.line_qualities(text);
    assert_eq!(Vec::from_iter(lines.iter().map(|line| line.characters)), [0, 30, 0, 39, 3, 0]);
    assert!(lines[1].errors < 2.0 && lines[3].errors > 4.0, "{lines:?}");
    assert_eq!(CORRECTOR.quality(text), lines.into_iter().sum());
}

#[test]
fn lines_may_end_in_a_carriage_return_and_a_page_number_is_no_error() {
    let text = "Her mother had seen tbe shore.\n\n74\n";
    let lines = CORRECTOR.line_qualities(text);
    assert!(lines.len() == 3 && lines[2].errors < 0.01, "{lines:?}");
    assert_eq!(CORRECTOR.line_qualities(&text.replace('\n', "\r")), lines);
    assert_eq!(CORRECTOR.changes("The shore.\r\r\nHer mother had seen tbe shore.")[0].line, 3);
}

#[test]
fn a_text_of_several_blocks_keeps_its_counts() {
    let line = "Her mother had seen the shore. ".repeat(9000);
    let lines = CORRECTOR.line_qualities(&format!("{line}\nthe shore"));
    assert_eq!(Vec::from_iter(lines.iter().map(|line| line.characters)), [line.len() - 1, 9]);
}
