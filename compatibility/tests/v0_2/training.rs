//! The training of a corrector, with and without truth. The texts in `stored` are random sentences of
//! a few phrases. In `pairs.tsv` h is misread as b and rn as m, and in `noisy.txt` h as b and e as c.

use std::ops::ControlFlow;
use std::sync::LazyLock;

use noisy_correct::{Corrector, NoisySample, Outcome, Progress, Report};

use crate::assert_close;
use crate::correction::{OBSERVED, TRUTH};

const CLEAN: &str = include_str!("stored/clean.txt");
const NOISY: &str = include_str!("stored/noisy.txt");

struct Trained {
    corrector: Corrector,
    report: Report,
    steps: Vec<Progress>,
}

static WITH_PAIRS: LazyLock<Trained> = LazyLock::new(|| {
    let pairs = include_str!("stored/pairs.tsv").lines().map(|row| row.split_once('\t').unwrap());
    let mut steps = Vec::new();
    let (corrector, report) = Corrector::trainer()
        .text("They left the shore in the rain.")
        .words(["lantern"])
        .on_progress(|step| {
            steps.push(step);
            ControlFlow::Continue(())
        })
        .train(pairs.chain([("", "")]))
        .unwrap();
    Trained { corrector, report, steps }
});

static WITH_NO_TRUTH: LazyLock<Trained> = LazyLock::new(|| {
    let (first, second) = NOISY.split_at(NOISY[..3000].rfind('\n').unwrap() + 1);
    let mut sample = NoisySample::new(7);
    sample.push_text(first);
    sample.push(&second[..100]);
    sample.push(&second[100..]);
    sample.end_text();
    let mut steps = Vec::new();
    let (corrector, report) = Corrector::trainer()
        .text(CLEAN)
        .noisy(sample)
        .on_progress(|step| {
            steps.push(step);
            ControlFlow::Continue(())
        })
        .train_without_pairs()
        .unwrap();
    Trained { corrector, report, steps }
});

#[test]
fn the_example_of_the_readme() {
    let truth = "the ships left the harbour when the tide turned, and the men went home";
    let pairs = (0..20).map(|line| (truth, truth.replacen("th", "tb", line % 4)));
    let corrector = Corrector::train(pairs).unwrap();
    assert_eq!(corrector.correct("tbe men left tbe harbour"), "the men left the harbour");
}

#[test]
fn pairs_teach_the_errors() {
    let corrector = &WITH_PAIRS.corrector;
    assert_eq!(corrector.correct(OBSERVED), TRUTH);
    let errors = corrector.channel().errors();
    assert!(errors.iter().any(|error| error.from == "rn" && error.to == "m"));
}

#[test]
fn the_report_describes_the_pairs() {
    let Trained { corrector, report, .. } = &*WITH_PAIRS;
    assert_eq!((report.pairs, &report.skipped[..]), (61, &[60][..]));
    assert!((1..=report.truth_characters).contains(&report.truth_characters_used));
    assert!((1..=report.text_characters).contains(&report.text_characters_used));
    assert_eq!(report.text_characters_shared, 0);
    assert!(report.passes > 0 && !report.sides_seem_swapped && report.noisy.is_none());
    assert_eq!(report.min_confidence, corrector.min_confidence());

    let held_out = report.held_out.as_ref().unwrap();
    assert!(held_out.errors_after < held_out.errors_before);
    assert!(held_out.errors_before < held_out.characters);
    assert!(held_out.right_words_broken < held_out.right_words);
    assert!(held_out.changes_to_truth < held_out.words);
    let remaining = held_out.errors_after as f64 / held_out.errors_before as f64;
    assert_close(held_out.errors_removed(), 1.0 - remaining);
}

#[test]
fn progress_names_each_step() {
    let has = |is_step: fn(&Progress) -> bool| WITH_PAIRS.steps.iter().any(is_step);
    assert!(has(|step| matches!(step, Progress::Channel { .. })));
    assert!(has(|step| matches!(step, Progress::LanguageModel)));
    assert!(has(
        |step| matches!(step, Progress::CrossValidation { done, total, .. } if done <= total)
    ));
    assert!(has(|step| matches!(step, Progress::Reranker)));
    assert!(WITH_NO_TRUTH.steps.iter().any(|step| matches!(step, Progress::NoisyText { .. })));
}

#[test]
fn noisy_text_teaches_the_errors_with_no_truth() {
    let Trained { corrector, report, .. } = &*WITH_NO_TRUTH;
    assert_eq!(corrector.correct(&TRUTH.replace("the little", "tbe little")), TRUTH);
    assert_eq!((report.pairs, &report.held_out), (0, &None));

    let noisy = report.noisy.as_ref().unwrap();
    assert_eq!(noisy.outcome, Outcome::Learned);
    assert!((1..=noisy.characters).contains(&noisy.characters_used));
    assert!((0.5..=1.0).contains(&noisy.known_word_share));
    assert!(noisy.passes > 0 && noisy.errors_found > 0);
}

#[test]
fn a_saved_corrector_is_loaded() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("ocr.model");
    for corrector in [&WITH_PAIRS.corrector, &WITH_NO_TRUTH.corrector] {
        corrector.save(&path).unwrap();
        assert_eq!(&Corrector::load(&path).unwrap(), corrector);
        assert_eq!(&Corrector::from_bytes(&corrector.to_bytes().unwrap()).unwrap(), corrector);
    }
}
