//! What a corrector changes, and what it must leave alone.

use edit_core::levenshtein;
use noisy_correct::Corrector;
use rand::seq::IndexedRandom;
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;

use crate::support::{CORRECTOR, misread, pairs, replay, sides};

#[test]
fn most_errors_of_unseen_text_are_removed_and_its_truth_is_unchanged() {
    let (truth, observed) = sides(&pairs(100, 2));
    let corrected = CORRECTOR.correct(&observed);
    assert!(10 * levenshtein(&truth, &corrected) < levenshtein(&truth, &observed));
    assert_eq!(replay(&observed, &CORRECTOR.changes(&observed)), corrected);
    assert_eq!(CORRECTOR.correct(&truth), truth);
}

#[test]
fn letters_splits_merges_and_punctuation_are_mended() {
    let observed = "Tbe old fa rmer tumed tothe 1ittle garden after dinner,\nHer mother had seen";
    let truth = "The old farmer turned to the little garden after dinner.\nHer mother had seen";
    assert_eq!(CORRECTOR.correct(observed), truth);
}

#[test]
fn layout_numbers_and_unknown_symbols_stay_as_they_were() {
    let template =
        "\u{feff}\t The cafe\u{301} owner  walked\r\n\r\n    through {} § 1848 ☃\u{a0}garden \x0c";
    assert_eq!(CORRECTOR.correct(&template.replace("{}", "tbe")), template.replace("{}", "the"));
    for blank in ["", " ", "\n\n"] {
        assert_eq!(CORRECTOR.correct(blank), blank);
    }
}

#[test]
fn a_hyphenated_word_is_corrected_as_a_whole_and_stays_hyphenated() {
    let text = "Her mother walked through the nor-\r\n  tbem market in the morning.";
    let changes = CORRECTOR.changes(text);
    let texts = Vec::from_iter(changes.iter().map(|change| [&change.observed, &change.corrected]));
    assert_eq!(texts, [["nor-\r\n  tbem", "nor-\r\n  thern"]]);
}

#[test]
fn the_threshold_selects_among_the_same_changes() {
    let observed = sides(&pairs(60, 3)).1;
    let above =
        |threshold| CORRECTOR.clone().with_min_confidence(threshold).unwrap().changes(&observed);
    let mut all = above(0.0);
    let mut confidences = Vec::from_iter(all.iter().map(|change| change.confidence));
    confidences.sort_by(f64::total_cmp);
    let threshold = confidences[confidences.len() / 4];
    all.retain(|change| change.confidence > threshold);
    assert_eq!(above(threshold), all);
    assert_eq!(above(1.0), []);
    for invalid in [-0.1, 1.1, f64::NAN] {
        assert!(CORRECTOR.clone().with_min_confidence(invalid).is_err());
    }
}

#[test]
fn protected_words_are_kept_in_any_case_and_across_a_hyphen() {
    let text = "Her motber tumed to the other bam. Her MOTBER, her mot-\nber had seen tbe shore";
    let corrector = CORRECTOR.clone().keep(["Motber", "other bam", "tum", ""]);
    let expected = text.replace("tumed", "turned").replace("tbe ", "the ");
    assert_eq!(corrector.correct(text), expected);
}

#[test]
fn a_name_that_recurs_is_kept_while_the_errors_around_it_are_mended() {
    // The name looks just like a misreading of "Northern".
    let (truth, observed) = sides(&pairs(60, 6));
    let [truth, observed] =
        [truth, observed].map(|text| text.replace('\n', " Nortbem had seen the shore.\n"));
    let corrected = CORRECTOR.correct(&observed);
    assert_eq!(corrected.matches("Nortbem").count(), truth.lines().count());
    assert!(5 * levenshtein(&truth, &corrected) < levenshtein(&truth, &observed));
}

#[test]
fn a_script_without_spaces_is_corrected_across_line_ends() {
    let clauses = [
        "今天天气很好，",
        "我们已经到了学校，",
        "他自己去买东西，",
        "这个问题未解决。",
        "周末大家一起吃饭。",
    ];
    let mut random = ChaCha8Rng::seed_from_u64(4);
    let truths =
        (0..120).map(|_| String::from_iter((0..3).map(|_| *clauses.choose(&mut random).unwrap())));
    let errors = [("已", "己", 0.3), ("未", "末", 0.3), ("天", "夭", 0.1), ("大", "太", 0.2)];
    let corrector = Corrector::train(misread(truths.collect(), &errors, 4)).unwrap();
    let observed = "我们己\n经到了学校，他自己去买东西，这个问题末解决。周末大家一起吃饭。";
    let changes = corrector.changes(observed);
    let texts = Vec::from_iter(changes.iter().map(|change| [&change.observed, &change.corrected]));
    assert_eq!(texts, [["己", "已"], ["末", "未"]]);
}

#[test]
fn any_text_keeps_its_lines_and_its_indentation() {
    let tokens = [
        "tbe", "bam", "a", ",", " ", " ", " ", "  ", "\t", "\n", "\r\n", "-", "-\n", "¬",
        "\u{301}", "é", "己", "1", "\0",
    ];
    let corrector = CORRECTOR.clone().with_min_confidence(0.0).unwrap().keep(["a bam"]);
    let layout = |text: &str| {
        Vec::from_iter(text.split('\n').map(|line| {
            (
                line.len() - line.trim_start().len(),
                line.trim().is_empty(),
                line.len() - line.trim_end().len(),
            )
        }))
    };
    let mut random = ChaCha8Rng::seed_from_u64(5);
    for _ in 0..200 {
        let text = String::from_iter(
            (0..random.random_range(0..300)).map(|_| *tokens.choose(&mut random).unwrap()),
        );
        let corrected = replay(&text, &corrector.changes(&text));
        assert_eq!(layout(&corrected), layout(&text), "{text:?}\n{corrected:?}");
    }
}
