//! The use of a corrector. Only plain corrections of ordinary words are frozen.

use std::sync::LazyLock;

use noisy_correct::{Corrector, Quality};

use crate::assert_close;

pub const TRUTH: &str =
    "The old farmer walked through the little garden.\nHer mother turned to the shore.\n";
pub const OBSERVED: &str =
    "The old farmer walked through tbe little garden.\nHer mother tumed to the shore.\n";

static CORRECTOR: LazyLock<Corrector> =
    LazyLock::new(|| Corrector::from_bytes(include_bytes!("stored/pairs.model")).unwrap());

#[test]
fn errors_are_corrected_and_every_other_byte_stays() {
    assert_eq!(CORRECTOR.correct(OBSERVED), TRUTH);
    assert_eq!(CORRECTOR.correct(TRUTH), TRUTH);
    assert_eq!(CORRECTOR.correct(""), "");
    assert_eq!(
        CORRECTOR.correct("  Her mother turned to tbe nor-\r\nthern market.\r\n"),
        "  Her mother turned to the nor-\r\nthern market.\r\n"
    );
}

#[test]
fn changes_have_their_places() {
    let changes = CORRECTOR.changes(OBSERVED);
    let listed = Vec::from_iter(changes.iter().map(|change| {
        (change.line, change.range.clone(), &change.observed[..], &change.corrected[..])
    }));
    assert_eq!(listed, [(1, 30..33, "tbe", "the"), (2, 60..65, "tumed", "turned")]);
    for change in &changes {
        assert!(change.confidence > CORRECTOR.min_confidence() && change.confidence <= 1.0);
    }
}

#[test]
fn a_threshold_of_one_changes_nothing() {
    let corrector = CORRECTOR.clone().with_min_confidence(1.0).unwrap();
    assert_eq!(corrector.min_confidence(), 1.0);
    assert_eq!(corrector.correct(OBSERVED), OBSERVED);
}

#[test]
fn kept_words_stay_in_any_case() {
    let corrector = CORRECTOR.clone().keep(["TUMED"]);
    assert_eq!(corrector.correct(OBSERVED), OBSERVED.replace("tbe", "the"));
}

#[test]
fn a_stream_corrects_texts_that_come_in_pieces() {
    let mut stream = CORRECTOR.stream();
    let mut parts = stream.push(&OBSERVED[..31]);
    parts.extend(stream.push(&OBSERVED[31..]));
    stream.end_text();
    parts.extend(stream.push(TRUTH));
    parts.extend(stream.finish());

    for (index, (text, count)) in [(OBSERVED, 2), (TRUTH, 0)].into_iter().enumerate() {
        let (mut observed, mut corrected, mut changes) = (String::new(), String::new(), 0);
        for part in parts.iter().filter(|part| part.text_index == index) {
            assert_eq!(part.start, observed.len());
            observed += &part.observed;
            corrected += &part.corrected;
            changes += part.changes.len();
            assert_eq!(part.is_last, observed == text);
        }
        assert_eq!((&observed[..], &corrected[..], changes), (text, TRUTH, count));
    }
}

#[test]
fn quality_ranks_noisy_text_below_its_truth() {
    let quality = CORRECTOR.quality(OBSERVED);
    assert_eq!(quality.characters, 78);
    assert_close(quality.cer().unwrap(), quality.errors / 78.0);
    assert!(quality.cer() > CORRECTOR.quality(TRUTH).cer());
    assert_eq!(CORRECTOR.quality("").cer(), None);

    let lines = CORRECTOR.line_qualities(OBSERVED.trim_end());
    assert_eq!(Vec::from_iter(lines.iter().map(|line| line.characters)), [48, 30]);
    let sum: Quality = lines.iter().copied().sum();
    assert_eq!(sum.characters, 78);
    assert_close(sum.errors, lines[0].errors + lines[1].errors);
}
