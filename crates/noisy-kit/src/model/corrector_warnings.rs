//! The warnings that a user gets after training a corrector.

use noisy_correct::Report;

use crate::limits::MIN_RELIABLE_EDITS;

/// Shared passages are mentioned if they are more than this share of the truth of the pairs.
const NOTABLE_OVERLAP: f64 = 0.05;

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
    let shared = report.text_characters_in_pairs;
    if shared as f64 > NOTABLE_OVERLAP * report.truth_characters as f64 {
        warnings.push(format!(
            "{shared} characters of the clean text were left out, because the pairs have them too"
        ));
    }
    let held_out = &report.held_out;
    if held_out.errors_before < MIN_RELIABLE_EDITS {
        warnings.push(format!("too little data: the pairs contain {} errors, and a reliable model needs a few hundred", held_out.errors_before));
    }
    if held_out.errors_after >= held_out.errors_before {
        warnings.push("the corrector did not improve the held-out pairs: give it more pairs of running text, and clean text in their language".into());
    }
    warnings
}
