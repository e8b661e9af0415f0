//! The advice of a diagnostic, in which options are not yet spelled.

use super::setting::{Setting, Spelling};

#[derive(Clone, Debug, PartialEq, Eq)]
enum Phrase {
    Words(String),
    Setting(Setting),
}

/// One thing that the user can do: a clause of words and settings.
///
/// A string converts to a remedy that names no option, and a [`Setting`] to the advice to pass it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Remedy(Vec<Phrase>);

impl Remedy {
    /// Starts a clause with `words`.
    pub fn new(words: impl Into<String>) -> Self {
        Self(vec![Phrase::Words(words.into())])
    }

    /// Starts a clause that advises passing `setting`.
    pub fn pass(setting: Setting) -> Self {
        Self::new("pass").setting(setting)
    }

    /// Appends `words`.
    #[must_use]
    pub fn words(mut self, words: impl Into<String>) -> Self {
        self.0.push(Phrase::Words(words.into()));
        self
    }

    /// Appends `setting`.
    #[must_use]
    pub fn setting(mut self, setting: Setting) -> Self {
        self.0.push(Phrase::Setting(setting));
        self
    }

    /// Returns the clause, or `None` if the front end lacks one of its settings.
    fn to_text(&self, spelling: &impl Spelling) -> Option<String> {
        let phrases = self.0.iter().map(|phrase| match phrase {
            Phrase::Words(words) => Some(words.clone()),
            Phrase::Setting(setting) => spelling.spell(setting),
        });
        Some(phrases.collect::<Option<Vec<_>>>()?.join(" "))
    }
}

impl From<&str> for Remedy {
    fn from(words: &str) -> Self {
        Self::new(words)
    }
}

impl From<Setting> for Remedy {
    fn from(setting: Setting) -> Self {
        Self::pass(setting)
    }
}

/// The remedies for a problem, of which the user needs one.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Hint {
    /// The case in which the remedies apply, such as `if this is a title`.
    pub condition: Option<String>,
    /// The remedies, the likeliest first.
    pub remedies: Vec<Remedy>,
}

impl Hint {
    /// Returns the text that follows the problem. It is empty if the front end offers none of the remedies.
    pub(super) fn to_text(&self, spelling: &impl Spelling) -> String {
        let clauses = self.remedies.iter().filter_map(|remedy| remedy.to_text(spelling));
        let remedies = match &Vec::from_iter(clauses)[..] {
            [] => return String::new(),
            [only] => only.clone(),
            [others @ .., last] => format!("{}, or {last}", others.join(", ")),
        };
        match &self.condition {
            Some(condition) => format!("; {condition}, {remedies}"),
            None => format!(": {remedies}"),
        }
    }
}
