//! The options that decide what counts as an error in an evaluation.

use edit_core::Unit;
use hier_align::{Evaluator, Form, WhiteSpace};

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
    /// Converts both texts to lower case.
    pub ignore_case: bool,
    /// Removes punctuation from both texts.
    pub ignore_punctuation: bool,
    /// Replacements `(from, to)` that are applied to both texts.
    pub equivalences: Vec<(String, String)>,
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

    /// Builds the evaluator that these options describe.
    pub fn build(&self) -> Evaluator {
        let mut evaluator = self.preset.map_or_else(Evaluator::new, |preset| preset());
        if let Some(unit) = self.unit {
            evaluator = evaluator.unit(unit);
        }
        evaluator.adjust(|mut normalization| {
            if let Some(form) = self.form {
                normalization = normalization.form(form);
            }
            if let Some(white_space) = self.white_space {
                normalization = normalization.white_space(white_space);
            }
            for (from, to) in &self.equivalences {
                normalization = normalization.equivalent(from, to);
            }
            normalization.ignore_case(self.ignore_case).ignore_punctuation(self.ignore_punctuation)
        })
    }
}
