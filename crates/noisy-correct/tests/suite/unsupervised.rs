//! Training on noisy text, with few pairs or none.

use std::ops::ControlFlow;

use edit_core::{Metric, levenshtein};
use noisy_correct::{Corrector, Error, NoisySample, Outcome, Progress, Report, Trainer};

use crate::support::{misread, pairs, sentences, sides};

fn trainer<'a>(noisy: &str, clean: &str) -> Trainer<'a> {
    let mut sample = NoisySample::default();
    sample.push_text(noisy);
    Corrector::trainer().text(clean).noisy(sample)
}

/// Returns clean text in the made-up language. A filler word is put among its words, so that it shares no
/// passage with a text that is made of the same few sentences.
fn clean_text() -> String {
    let filled = sentences(400, 20).into_iter().enumerate().map(|(number, sentence)| {
        let mut words = Vec::from_iter(sentence.split(' ').map(String::from));
        for at in (1 + number % 4..words.len()).step_by(4).rev() {
            words.insert(at, "so".into());
        }
        words.join(" ") + "\n"
    });
    filled.collect()
}

fn learn(noisy: &str) -> (Corrector, Report) {
    trainer(noisy, &clean_text()).train_without_pairs().unwrap()
}

#[test]
fn the_errors_are_learned_and_removed_with_no_truth() {
    // Every word of this language is frequent, so a misreading that was common would pass for a word.
    let known_errors = [("h", "b", 0.08), ("e", "c", 0.03), ("rn", "m", 0.04)];
    let (truth, observed) = sides(&misread(sentences(300, 21), &known_errors, 21));
    let (corrector, report) = learn(&observed);
    assert_eq!((report.noisy.unwrap().outcome, report.held_out), (Outcome::Learned, None));
    let errors = corrector.channel().errors();
    for (from, to, _) in known_errors {
        assert!(
            errors.iter().take(10).any(|error| error.from == from && error.to == to),
            "{errors:?}"
        );
    }
    let corrected = corrector.correct(&observed);
    assert!(2 * levenshtein(&truth, &corrected) < levenshtein(&truth, &observed));
    assert_eq!(corrector.correct(&truth), truth);
}

#[test]
fn the_collections_spelling_and_symbols_survive_beside_its_errors() {
    let old_spelling = |sentence: String| {
        sentence.replace("ing", "yng").replace("se", "ſe").replace("barn", "barn §")
    };
    let truths = Vec::from_iter(sentences(200, 22).into_iter().map(old_spelling));
    let (truth, observed) = sides(&misread(truths, &[("h", "b", 0.08), ("e", "c", 0.03)], 22));
    let corrector = learn(&observed).0;
    let corrected = corrector.correct(&observed);
    assert!(2 * levenshtein(&truth, &corrected) < levenshtein(&truth, &observed));
    for spelling in ["yng", "ſ", "§"] {
        assert_eq!(
            corrected.matches(spelling).count(),
            truth.matches(spelling).count(),
            "{spelling}"
        );
    }
}

#[test]
fn clean_text_and_another_language_give_a_corrector_that_changes_nothing() {
    let (truth, observed) = sides(&pairs(100, 23));
    let reversed = String::from_iter(observed.chars().rev());
    for (noisy, outcome) in [(&truth, Outcome::TooFewErrors), (&reversed, Outcome::UnknownLanguage)]
    {
        let (corrector, report) = learn(noisy);
        assert_eq!(report.noisy.unwrap().outcome, outcome);
        let corrector = Corrector::from_bytes(&corrector.to_bytes().unwrap()).unwrap();
        let corrector = corrector.with_min_confidence(0.0).unwrap();
        assert_eq!((corrector.changes(noisy), corrector.changes(&observed)), (vec![], vec![]));
    }
}

#[test]
fn pairs_teach_a_consistent_error_and_the_noisy_text_teaches_the_rest() {
    let consistent = [("w", "v", 1.0)];
    let pairs = misread(sentences(40, 24), &consistent, 24);
    let errors = [consistent[0], ("h", "b", 0.08)];
    let observed = sides(&misread(sentences(150, 25), &errors, 25)).1;
    let (corrector, report) = trainer(&observed, &clean_text()).train(&pairs).unwrap();
    assert!(report.held_out.unwrap().errors_removed() > 0.5);
    let corrected = corrector.correct("Her mother valked through tbe corner house");
    assert_eq!(corrected, "Her mother walked through the corner house");
}

#[test]
fn a_ligature_is_learned_for_searches_but_is_not_corrected() {
    let errors = [("st", "ﬆ", 1.0), ("h", "b", 0.08)];
    let corrector = learn(&sides(&misread(sentences(300, 28), &errors, 28)).1).0;
    let cost = |truth: &str| corrector.channel().distance(truth, "maﬆer").unwrap();
    assert!(cost("master") + 5.0 < cost("marker"), "{:?}", corrector.channel().errors());
    assert_eq!(
        corrector.correct("The harbour maﬆer had seen tbe shore"),
        "The harbour maﬆer had seen the shore"
    );
}

#[test]
fn the_model_does_not_depend_on_the_number_of_threads() {
    let observed = sides(&pairs(60, 26)).1;
    let train = |threads| {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
        pool.install(|| learn(&observed).0.to_bytes().unwrap())
    };
    assert!(train(1) == train(3));
}

#[test]
fn a_missing_input_and_an_interruption_are_errors() {
    let observed = sides(&pairs(30, 27)).1;
    assert!(matches!(trainer(" \n", "text").train_without_pairs(), Err(Error::NoNoisyText)));
    assert!(matches!(trainer(&observed, "").train_without_pairs(), Err(Error::NoCleanText)));
    let callback = |step| match step {
        Progress::NoisyText { passes: 1, .. } => ControlFlow::Break(()),
        _ => ControlFlow::Continue(()),
    };
    let result = trainer(&observed, &clean_text()).on_progress(callback).train_without_pairs();
    assert!(matches!(result, Err(Error::Interrupted)));
}

#[test]
fn a_tiny_or_odd_noisy_text_trains_without_a_panic() {
    for noisy in
        ["a", "1848", "the shore", "tbe-\nshore -", "天下", "the shore \0 the shore\u{301}"]
    {
        let corrector = learn(noisy).0;
        assert_eq!(corrector.correct(noisy), noisy);
    }
}
