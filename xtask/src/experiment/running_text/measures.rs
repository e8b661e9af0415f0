//! The figures by which a corrected test set is judged.

use std::iter::zip;

use edit_core::engine::parallel;
use edit_core::levenshtein;
use hier_align::{Evaluator, Scores};
use noisy_correct::{Change, Corrector};
use unicode_normalization::UnicodeNormalization;

/// Corrects `texts` in one stream, as `noisy correct` does a folder. Returns each text's result and changes.
pub fn correct_all(corrector: &Corrector, texts: &[&str]) -> (Vec<String>, Vec<Vec<Change>>) {
    let mut stream = corrector.stream();
    let mut parts = Vec::new();
    for text in texts {
        parts.extend(stream.push(text));
        stream.end_text();
    }
    let mut corrected = vec![String::new(); texts.len()];
    let mut changes = vec![Vec::new(); texts.len()];
    for part in parts.into_iter().chain(stream.finish()) {
        corrected[part.text_index] += &part.corrected;
        changes[part.text_index].extend(part.changes);
    }
    (corrected, changes)
}

/// Returns the scores of `noisy eval`, pooled over the texts.
pub fn scores(truths: &[impl AsRef<str> + Sync], texts: &[impl AsRef<str> + Sync]) -> Scores {
    let score = |index: usize| {
        Evaluator::new().compare(truths[index].as_ref(), texts[index].as_ref()).scores
    };
    parallel::map(truths.len(), score).into_iter().sum()
}

/// Returns `text` in NFKC and lower case, with only its letters, digits and white space. Ligatures and
/// quotation marks then earn nothing.
fn folded(text: &str) -> String {
    text.nfkc()
        .flat_map(char::to_lowercase)
        .filter(|c| c.is_alphanumeric() || c.is_whitespace())
        .collect()
}

/// Returns the percentages of the character errors and of the folded word errors in `observed` that are
/// gone from `corrected`.
pub fn errors_removed(truths: &[&str], observed: &[&str], corrected: &[String]) -> [f64; 2] {
    let errors = |texts: &[&str]| {
        let fold = |texts: &[&str]| Vec::from_iter(texts.iter().map(|text| folded(text)));
        [scores(truths, texts).characters.errors, scores(&fold(truths), &fold(texts)).words.errors]
            .map(|errors| errors as f64)
    };
    let before = errors(observed);
    let after = errors(&Vec::from_iter(corrected.iter().map(|text| &text[..])));
    [0, 1].map(|level| 100.0 * (before[level] - after[level]) / before[level])
}

/// Returns the percentage of the words of `truths` that `corrector` changes.
pub fn words_changed(corrector: &Corrector, truths: &[&str]) -> f64 {
    100.0 * scores(truths, &correct_all(corrector, truths).0).words.rate().unwrap_or(0.0)
}

/// Returns the number of errors that `observed` loses if `replacement` is put in the place of `change`.
fn gain(truth: &str, observed: &str, change: &Change, replacement: &str) -> isize {
    let collapsed = |text: &str| Vec::from_iter(text.split_whitespace()).join(" ");
    let errors = |text: &str| levenshtein(&collapsed(truth), &collapsed(text)) as isize;
    errors(observed)
        - errors(
            &[&observed[..change.range.start], replacement, &observed[change.range.end..]].concat(),
        )
}

/// Returns the confidence of each change, and whether that change alone reduces the errors.
pub fn outcomes(truths: &[&str], observed: &[&str], changes: &[Vec<Change>]) -> Vec<(f64, bool)> {
    let outcomes = parallel::map(truths.len(), |index| {
        let reduces =
            |change: &Change| gain(truths[index], observed[index], change, &change.corrected) > 0;
        Vec::from_iter(changes[index].iter().map(|change| (change.confidence, reduces(change))))
    });
    outcomes.concat()
}

/// Returns the texts that a perfect judge would make, who chooses at each change among the observed text,
/// the correction and its alternatives.
pub fn best_choices(truths: &[&str], observed: &[&str], changes: &[Vec<Change>]) -> Vec<String> {
    parallel::map(truths.len(), |index| {
        let mut text = observed[index].to_owned();
        // Later changes come first, so that the offsets of earlier ones stay valid.
        for change in changes[index].iter().rev() {
            let others = change.alternatives.iter().map(|alternative| &alternative.text);
            let options = Vec::from_iter(others.chain([&change.corrected, &change.observed]));
            let gains = options.iter().map(|option| gain(truths[index], &text, change, option));
            if let Some((best, _)) = zip(&options, gains).max_by_key(|&(_, gain)| gain) {
                text.replace_range(change.range.clone(), best);
            }
        }
        text
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_ligature_counts_as_characters_but_not_as_a_word() {
        let removed = errors_removed(&["the fine day"], &["tbe ﬁne dav"], &["the ﬁne dav".into()]);
        assert_eq!(removed, [25.0, 50.0]);
    }
}
