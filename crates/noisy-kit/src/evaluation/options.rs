//! The options that decide what counts as an error in an evaluation.

use edit_core::Unit;
use edit_core::engine::characters::{is_han_or_kana, is_unspaced_script};
use hier_align::{Evaluator, Form, WhiteSpace, Words};
use noisy_io::diagnostic::{Diagnostic, Kind, Remedy, Setting};

/// The number of characters that are examined to tell if a truth has spaces between its words.
const SCRIPT_SAMPLE_LEN: usize = 10_000;

/// Creates an evaluator that counts errors as another tool does.
type Preset = fn() -> Evaluator;

/// A user's options for an [`Evaluator`]. An option that is `None` keeps the value of the preset.
#[derive(Clone, Debug, Default)]
pub struct EvaluatorOptions {
    /// The evaluator to start from. The default is [`Evaluator::new`].
    pub preset: Option<Preset>,
    /// What counts as one character.
    pub unit: Option<Unit>,
    /// The Unicode normalisation form.
    pub form: Option<Form>,
    /// How white space is normalised.
    pub white_space: Option<WhiteSpace>,
    /// Folds the case of both texts.
    pub ignore_case: bool,
    /// Removes punctuation from both texts.
    pub ignore_punctuation: bool,
    /// Replacements `(from, to)` that are applied to both texts.
    pub equivalences: Vec<(String, String)>,
    /// Replacements `(from, to)` of whole words and phrases.
    pub word_equivalences: Vec<(String, String)>,
    /// How the texts are split into words.
    pub split_words: Option<Words>,
}

impl EvaluatorOptions {
    /// The presets, by the name of the tool that each imitates.
    pub const PRESETS: [(&str, Preset); 2] =
        [("jiwer", Evaluator::like_jiwer), ("dinglehopper", Evaluator::like_dinglehopper)];

    /// The Unicode normalisation forms, by name.
    pub const FORMS: [(&str, Form); 4] = [
        ("nfc", Form::Nfc),
        ("nfd", Form::Nfd),
        ("nfkc", Form::Nfkc),
        ("unchanged", Form::Unchanged),
    ];

    /// The ways to normalise white space, by name.
    pub const WHITE_SPACE: [(&str, WhiteSpace); 4] = [
        ("collapse", WhiteSpace::Collapse),
        ("trim", WhiteSpace::Trim),
        ("remove", WhiteSpace::Remove),
        ("keep", WhiteSpace::Keep),
    ];

    /// The ways to split words, by name.
    pub const SPLIT_WORDS: [(&str, Words); 3] =
        [("space", Words::WhiteSpace), ("unicode", Words::Unicode), ("mixed", Words::Mixed)];

    /// Returns a warning if words are split at spaces by default, and `truths` have few spaces between theirs.
    pub fn word_splitting_warning<'a>(
        &self,
        truths: impl Iterator<Item = &'a str>,
    ) -> Option<Diagnostic> {
        if self.split_words.is_some() || self.preset.is_some() {
            return None;
        }
        let [mut han, mut other_unspaced, mut runs, mut words] = [0; 4];
        let mut previous = ' ';
        for c in truths.flat_map(|truth| truth.chars().chain([' '])).take(SCRIPT_SAMPLE_LEN) {
            han += usize::from(is_han_or_kana(c));
            other_unspaced += usize::from(is_unspaced_script(c) && c < '\u{2e80}');
            runs += usize::from(is_unspaced_script(c) && !is_unspaced_script(previous));
            words += usize::from(previous.is_whitespace() && !c.is_whitespace());
            previous = c;
        }
        // A text that has been split already has about two Han characters or five Thai ones in a word.
        let remedy = if han > 3 * runs && 10 * han > words {
            Remedy::pass(Setting::MixedWords).words("to count each Han or kana character as a word")
        } else if other_unspaced > 12 * runs && other_unspaced > words {
            Remedy::new("use the character error rate")
        } else {
            return None;
        };
        let problem = "the truth has few spaces between its words, so the word error rate counts whole phrases";
        Some(Diagnostic::new(Kind::UnreliableFigure, problem).remedy(remedy))
    }

    /// Builds the evaluator that these options describe.
    pub fn build(&self) -> Evaluator {
        let mut evaluator = self.preset.map_or_else(Evaluator::new, |preset| preset());
        if let Some(unit) = self.unit {
            evaluator = evaluator.unit(unit);
        }
        if let Some(rule) = self.split_words {
            evaluator = evaluator.words(rule);
        }
        evaluator.adjust(|normalization| {
            let mut normalization = normalization
                .ignore_case(self.ignore_case)
                .ignore_punctuation(self.ignore_punctuation);
            if let Some(form) = self.form {
                normalization = normalization.form(form);
            }
            if let Some(white_space) = self.white_space {
                normalization = normalization.white_space(white_space);
            }
            for (from, to) in &self.equivalences {
                normalization = normalization.equivalent(from, to);
            }
            for (from, to) in &self.word_equivalences {
                normalization = normalization.equivalent_words(from, to);
            }
            normalization
        })
    }
}
