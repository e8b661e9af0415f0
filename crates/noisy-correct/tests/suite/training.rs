//! Training: its inputs, its report and its refusals.

use std::ops::ControlFlow;

use noisy_correct::{Corrector, Error, Progress};

use crate::support::{pairs, sides};

#[test]
fn the_report_counts_the_held_out_errors_and_names_skipped_pairs() {
    let mut pairs = pairs(60, 7);
    let (truth, observed) = sides(&pairs);
    pairs.insert(3, ("Nothing was read.".into(), " ".into()));
    let (corrector, report) = Corrector::trainer().train(&pairs).unwrap();
    assert_eq!((report.pairs, &report.skipped[..]), (61, &[3][..]));
    let held_out = report.held_out.unwrap();
    assert_eq!(held_out.errors_before, edit_core::levenshtein(&truth, &observed));
    assert_eq!(held_out.words, truth.split_whitespace().count());
    assert!(held_out.errors_removed() > 0.5);
    assert_eq!(corrector.min_confidence(), report.min_confidence);
}

#[test]
fn the_model_does_not_depend_on_the_number_of_threads() {
    let train = |threads| {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
        pool.install(|| Corrector::train(pairs(30, 8)).unwrap().to_bytes().unwrap())
    };
    assert!(train(1) == train(3));
}

#[test]
fn clean_text_that_repeats_the_pairs_is_left_out() {
    let pairs = pairs(30, 9);
    let truth = sides(&pairs).0;
    let (_, report) = Corrector::trainer().text(&truth).train(&pairs).unwrap();
    assert!(report.text_characters_shared > report.text_characters * 95 / 100);
}

#[test]
fn too_little_data_and_an_interruption_are_errors() {
    let without_errors = pairs(50, 10).into_iter().map(|(truth, _)| (truth.clone(), truth));
    for pairs in [Vec::new(), pairs(3, 10), without_errors.collect()] {
        assert!(matches!(Corrector::train(pairs), Err(Error::TooLittleData { .. })));
    }
    let stops: [fn(Progress) -> bool; 2] = [
        |step| matches!(step, Progress::Channel { passes: 2, .. }),
        |step| step == Progress::Reranker,
    ];
    for stops_at in stops {
        let callback =
            |step| if stops_at(step) { ControlFlow::Break(()) } else { ControlFlow::Continue(()) };
        let result = Corrector::trainer().on_progress(callback).train(pairs(30, 10));
        assert!(matches!(result, Err(Error::Interrupted)));
    }
}
