//! The warnings that a user gets after training a corrector.

use noisy_correct::{HeldOut, NoisyText, Outcome, Report};
use noisy_io::diagnostic::{Diagnostic, Kind};

use crate::limits::MIN_RELIABLE_EDITS;

/// Shared passages are mentioned if they are more than this share of the pairs' truth and the noisy text.
const NOTABLE_OVERLAP: f64 = 0.05;

/// With no pairs, less clean text than this is too little.
const MIN_CLEAN_CHARACTERS: usize = 200_000;

fn warning(problem: impl Into<String>) -> Diagnostic {
    Diagnostic::new(Kind::TrainingData, problem)
}

/// Returns a warning for each thing in `report` that was left out or that makes the corrector weak.
/// `locate` names the pair with a given index.
pub fn corrector_warnings(report: &Report, locate: impl Fn(usize) -> String) -> Vec<Diagnostic> {
    let mut warnings = Vec::new();
    if let Some(&first) = report.skipped.first() {
        let others = match report.skipped.len() - 1 {
            0 => String::new(),
            count => format!(", and so were {count} more"),
        };
        let problem =
            format!("this pair was left out because a side is blank or its weight is 0{others}");
        warnings.push(Diagnostic::new(Kind::Skipped, problem).at(locate(first)));
    }
    for (source, used, given) in [
        ("pairs", report.truth_characters_used, report.truth_characters),
        ("clean text", report.text_characters_used, report.text_characters),
    ] {
        if used < given {
            let problem =
                format!("an even sample of the {source} was used: {used} of {given} characters");
            warnings.push(warning(problem));
        }
    }
    if report.sides_seem_swapped {
        let problem = "the truth has more unknown words than the observed text";
        warnings.push(warning(problem).remedy("are they swapped? The truth comes first"));
    }
    let shared = report.text_characters_shared;
    let noisy_characters = report.noisy.as_ref().map_or(0, |noisy| noisy.characters_used);
    if shared as f64 > NOTABLE_OVERLAP * (report.truth_characters + noisy_characters) as f64 {
        let source =
            if report.noisy.is_some() { "the noisy text or the pairs" } else { "the pairs" };
        let problem = format!(
            "{shared} characters of the clean text were left out, because {source} have them too"
        );
        warnings.push(warning(problem));
    }
    let has_pairs = report.held_out.is_some();
    warnings.extend(report.noisy.as_ref().and_then(|noisy| noisy_text_warning(noisy, has_pairs)));
    let has_learned = report.noisy.as_ref().is_some_and(|noisy| noisy.outcome == Outcome::Learned);
    if has_learned && !has_pairs && report.text_characters < MIN_CLEAN_CHARACTERS {
        let problem = format!(
            "too little clean text: with {} characters of it, many errors are missed and estimates of \
             quality are rough",
            report.text_characters
        );
        warnings.push(warning(problem).when("to improve both").remedy("give a few novels' worth"));
    }
    if let Some(HeldOut { errors_before, errors_after, .. }) = report.held_out {
        if errors_before < MIN_RELIABLE_EDITS && !has_learned {
            let problem = format!(
                "too little data: the pairs contain {errors_before} errors, and a reliable model needs a few hundred"
            );
            warnings.push(warning(problem));
        }
        if errors_after >= errors_before {
            let remedy = "give it more pairs of running text, and clean text in their language";
            warnings
                .push(warning("the corrector did not improve the held-out pairs").remedy(remedy));
        }
    }
    warnings
}

fn noisy_text_warning(noisy: &NoisyText, has_pairs: bool) -> Option<Diagnostic> {
    let NoisyText { known_word_share, errors_found, characters_used, .. } = noisy;
    let (cause, condition, remedy) = match noisy.outcome {
        Outcome::Learned => return None,
        Outcome::UnknownLanguage => (
            format!(
                "the clean text seems to be in another language, or is too short: it has {:.0}% of the \
                 noisy text's words, and few of its phrases",
                100.0 * known_word_share
            ),
            "to learn from the noisy text",
            "give a few novels' worth of clean text in its language",
        ),
        _ => (
            format!("only {errors_found} errors were found in {characters_used} characters"),
            "if the text does have errors",
            "give more of it, more clean text, or some pairs",
        ),
    };
    let effect = if has_pairs { "was trained on the pairs alone" } else { "changes nothing" };
    let problem =
        format!("nothing was learned from the noisy text, so the corrector {effect}: {cause}");
    Some(warning(problem).when(condition).remedy(remedy))
}
