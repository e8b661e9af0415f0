//! The warnings that a user gets after training a corrector.

use noisy_correct::{HeldOut, NoisyText, Outcome, Report};

use crate::limits::MIN_RELIABLE_EDITS;

/// Shared passages are mentioned if they are more than this share of the pairs' truth and the noisy text.
const NOTABLE_OVERLAP: f64 = 0.05;

/// With no pairs, less clean text than this is too little.
const MIN_CLEAN_CHARACTERS: usize = 200_000;

/// Returns a warning for each thing in `report` that was left out or that makes the corrector weak.
/// `locate` names the pair with a given index.
pub fn corrector_warnings(report: &Report, locate: impl Fn(usize) -> String) -> Vec<String> {
    let mut warnings = Vec::new();
    if let Some(&first) = report.skipped.first() {
        let others = match report.skipped.len() - 1 {
            0 => String::new(),
            count => format!(", and so were {count} more"),
        };
        warnings.push(format!(
            "{}: this pair was left out because a side is blank or its weight is 0{others}",
            locate(first)
        ));
    }
    for (source, used, given) in [
        ("pairs", report.truth_characters_used, report.truth_characters),
        ("clean text", report.text_characters_used, report.text_characters),
    ] {
        if used < given {
            warnings.push(format!(
                "an even sample of the {source} was used: {used} of {given} characters"
            ));
        }
    }
    if report.sides_seem_swapped {
        warnings.push("the truth has more unknown words than the observed text: are they swapped? The truth comes first".into());
    }
    let shared = report.text_characters_shared;
    let noisy_characters = report.noisy.as_ref().map_or(0, |noisy| noisy.characters_used);
    if shared as f64 > NOTABLE_OVERLAP * (report.truth_characters + noisy_characters) as f64 {
        let source =
            if report.noisy.is_some() { "the noisy text or the pairs" } else { "the pairs" };
        warnings.push(format!(
            "{shared} characters of the clean text were left out, because {source} have them too"
        ));
    }
    let has_pairs = report.held_out.is_some();
    warnings.extend(report.noisy.as_ref().and_then(|noisy| noisy_text_warning(noisy, has_pairs)));
    let has_learned = report.noisy.as_ref().is_some_and(|noisy| noisy.outcome == Outcome::Learned);
    if has_learned && !has_pairs && report.text_characters < MIN_CLEAN_CHARACTERS {
        warnings.push(format!(
            "too little clean text: with {} characters of it, many errors are missed and estimates of \
             quality are rough. Give a few novels' worth",
            report.text_characters
        ));
    }
    if let Some(HeldOut { errors_before, errors_after, .. }) = report.held_out {
        if errors_before < MIN_RELIABLE_EDITS && !has_learned {
            warnings.push(format!("too little data: the pairs contain {errors_before} errors, and a reliable model needs a few hundred"));
        }
        if errors_after >= errors_before {
            warnings.push("the corrector did not improve the held-out pairs: give it more pairs of running text, and clean text in their language".into());
        }
    }
    warnings
}

fn noisy_text_warning(noisy: &NoisyText, has_pairs: bool) -> Option<String> {
    let NoisyText { known_word_share, errors_found, characters_used, .. } = noisy;
    let (cause, advice) = match noisy.outcome {
        Outcome::Learned => return None,
        Outcome::UnknownLanguage => (
            format!(
                "the clean text seems to be in another language, or is too short: it has {:.0}% of the \
                 noisy text's words, and few of its phrases",
                100.0 * known_word_share
            ),
            "Give a few novels' worth of clean text in the language of the noisy text",
        ),
        _ => (
            format!("only {errors_found} errors were found in {characters_used} characters"),
            "If the text does have errors, give more of it, more clean text, or some pairs",
        ),
    };
    let effect = if has_pairs { "was trained on the pairs alone" } else { "changes nothing" };
    Some(format!(
        "nothing was learned from the noisy text, so the corrector {effect}: {cause}. {advice}"
    ))
}
