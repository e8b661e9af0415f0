//! An evaluator, put together from a user's options.

use edit_core::Unit;
use hier_align::{Evaluator, Form, WhiteSpace};

/// What is left out is as the preset has it.
#[derive(Clone, Debug, Default)]
pub struct Counting {
    pub like: Option<fn() -> Evaluator>,
    pub unit: Option<Unit>,
    pub form: Option<Form>,
    pub white_space: Option<WhiteSpace>,
    pub ignore_case: bool,
    pub ignore_punctuation: bool,
    pub equivalences: Vec<(String, String)>,
}

type Preset = fn() -> Evaluator;

impl Counting {
    pub const PRESETS: [(&str, Preset); 2] =
        [("jiwer", Evaluator::like_jiwer), ("dinglehopper", Evaluator::like_dinglehopper)];
    pub const FORMS: [(&str, Form); 4] = [
        ("nfc", Form::Nfc),
        ("nfd", Form::Nfd),
        ("nfkc", Form::Nfkc),
        ("unchanged", Form::Unchanged),
    ];
    pub const WHITE_SPACE: [(&str, WhiteSpace); 4] = [
        ("collapse", WhiteSpace::Collapse),
        ("trim", WhiteSpace::Trim),
        ("remove", WhiteSpace::Remove),
        ("keep", WhiteSpace::Keep),
    ];

    pub fn evaluator(&self) -> Evaluator {
        let preset = self.like.map_or_else(Evaluator::new, |like| like());
        self.unit.into_iter().fold(preset, Evaluator::unit).adjust(|given| {
            let given = self.form.into_iter().fold(given, |given, form| given.form(form));
            let given =
                self.white_space.into_iter().fold(given, |given, rule| given.white_space(rule));
            let given = self
                .equivalences
                .iter()
                .fold(given, |given, (from, to)| given.equivalent(from, to));
            given.ignore_case(self.ignore_case).ignore_punctuation(self.ignore_punctuation)
        })
    }
}
