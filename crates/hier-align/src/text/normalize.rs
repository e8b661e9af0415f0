//! Text normalisation, which removes the differences that should not count as errors.

use std::borrow::Cow;

use edit_core::engine::characters::fold_case;
use unicode_normalization::{UnicodeNormalization, is_nfc};

use super::phrases::PhraseTable;
use super::punctuation::remove_punctuation;

/// A Unicode normal form.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Form {
    /// The text is not normalised.
    Unchanged,
    /// Canonical composition: accents are composed with their letters.
    #[default]
    Nfc,
    /// Canonical decomposition: accents are separated from their letters.
    Nfd,
    /// Compatibility composition: like NFC, but ligatures, the long s and similar variants also
    /// become plain letters.
    Nfkc,
}

impl Form {
    fn apply(self, text: Cow<'_, str>) -> Cow<'_, str> {
        match self {
            Self::Unchanged => text,
            _ if text.is_ascii() => text,
            Self::Nfc if is_nfc(&text) => text,
            Self::Nfc => text.nfc().collect(),
            Self::Nfd => text.nfd().collect(),
            Self::Nfkc => text.nfkc().collect(),
        }
    }
}

/// The treatment of white space.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum WhiteSpace {
    /// Replaces each run of white space with one space, and trims both ends of the text.
    #[default]
    Collapse,
    /// Trims both ends of the text.
    Trim,
    /// Removes all white space. Words are still split where it was.
    Remove,
    /// Leaves white space unchanged.
    Keep,
}

/// Returns `true` if `text` is ASCII, and its only white space is single spaces between words.
fn is_collapsed_ascii(text: &str) -> bool {
    let bytes = text.as_bytes();
    // The folds have no early exit, so that they are vectorised.
    let is_printable = bytes.iter().fold(true, |all, byte| all & (b' '..=b'~').contains(byte));
    let neighbours = bytes.iter().zip(bytes.iter().skip(1));
    let has_double_space = neighbours.fold(false, |any, (&a, &b)| any | (a == b' ' && b == b' '));
    is_printable && !has_double_space && !text.starts_with(' ') && !text.ends_with(' ')
}

/// Joins the parts of `text` that are not white space with `separator`.
fn join_words(text: &str, separator: &str) -> String {
    let mut joined = String::with_capacity(text.len());
    for word in text.split_whitespace() {
        if !joined.is_empty() {
            joined += separator;
        }
        joined += word;
    }
    joined
}

impl WhiteSpace {
    pub(crate) fn apply(self, text: Cow<'_, str>) -> Cow<'_, str> {
        match (self, text) {
            (Self::Keep, text) => text,
            (Self::Collapse, text) if is_collapsed_ascii(&text) => text,
            (Self::Collapse, text) => join_words(&text, " ").into(),
            (Self::Remove, text) => join_words(&text, "").into(),
            (Self::Trim, Cow::Borrowed(text)) => text.trim().into(),
            (Self::Trim, Cow::Owned(text)) => text.trim().to_owned().into(),
        }
    }
}

/// The normalisation that is applied to both texts before they are compared. The default is NFC and
/// collapsed white space.
///
/// The steps run in this order: the Unicode form, case, the equivalences in the order in which they
/// were added, punctuation, the word equivalences, and white space. Both sides of an equivalence go
/// through the steps before it, so one that is written in lower case holds for capitals too.
///
/// ```
/// let loose = hier_align::Normalization::new().ignore_case(true).ignore_punctuation(true);
/// assert_eq!(loose.equivalent_words("um", "").apply(" Um, Miſs  Lee—here!\n"), "miss lee here");
/// ```
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[must_use]
pub struct Normalization {
    form: Form,
    white_space: WhiteSpace,
    ignore_case: bool,
    ignore_punctuation: bool,
    equivalences: Vec<(String, String)>,
    word_equivalences: Vec<(String, String)>,
    /// The `equivalences`, after the steps that precede them.
    replacements: Vec<(String, String)>,
    /// The `word_equivalences`, after the steps that precede them.
    phrases: PhraseTable,
}

impl Normalization {
    /// Creates the default normalisation.
    pub fn new() -> Self {
        Self::default()
    }

    /// Sets the Unicode normal form.
    pub fn form(self, form: Form) -> Self {
        Self { form, ..self }.with_new_replacements()
    }

    /// Sets the treatment of white space.
    pub fn white_space(self, white_space: WhiteSpace) -> Self {
        Self { white_space, ..self }
    }

    /// If `true`, maps all cases of a letter to one lower-case letter. `ς` and `σ` become equal, and
    /// so do `I`, `i` and the Turkish `İ` and `ı`.
    pub fn ignore_case(self, ignore_case: bool) -> Self {
        Self { ignore_case, ..self }.with_new_replacements()
    }

    /// If `true`, removes the characters that Unicode classes as punctuation. A dash or an ellipsis
    /// between two words becomes a space, but a hyphen does not.
    pub fn ignore_punctuation(self, ignore_punctuation: bool) -> Self {
        Self { ignore_punctuation, ..self }.with_new_phrases()
    }

    /// Adds an equivalence, which replaces every occurrence of `from` with `to`. An empty `from` is
    /// ignored.
    pub fn equivalent(mut self, from: impl Into<String>, to: impl Into<String>) -> Self {
        let equivalence = (from.into(), to.into());
        self.replacements.extend(self.replacement(&equivalence));
        self.equivalences.push(equivalence);
        self.with_new_phrases()
    }

    /// Adds an equivalence of whole words or phrases. An empty `to` removes them.
    ///
    /// The text is read once from left to right, and the longest phrase that matches is replaced.
    /// A match may have punctuation around it, and any white space between its words.
    pub fn equivalent_words(mut self, from: impl Into<String>, to: impl Into<String>) -> Self {
        let equivalence = (from.into(), to.into());
        let [from, to] = self.phrase(&equivalence);
        self.phrases.insert(&from, to);
        self.word_equivalences.push(equivalence);
        self
    }

    fn replacement(&self, (from, to): &(String, String)) -> Option<(String, String)> {
        let [from, to] = [from, to].map(|text| self.apply_form_and_case(text).into_owned());
        (!from.is_empty()).then_some((from, to))
    }

    fn phrase(&self, (from, to): &(String, String)) -> [String; 2] {
        [from, to].map(|text| join_words(&self.apply_character_steps(text), " "))
    }

    fn with_new_replacements(self) -> Self {
        let replacements = self.equivalences.iter().filter_map(|pair| self.replacement(pair));
        Self { replacements: replacements.collect(), ..self }.with_new_phrases()
    }

    fn with_new_phrases(self) -> Self {
        let mut phrases = PhraseTable::default();
        for [from, to] in self.word_equivalences.iter().map(|pair| self.phrase(pair)) {
            phrases.insert(&from, to);
        }
        Self { phrases, ..self }
    }

    fn apply_form_and_case<'a>(&self, text: &'a str) -> Cow<'a, str> {
        if !self.ignore_case {
            return self.form.apply(text.into());
        } else if text.is_ascii() {
            return text.to_ascii_lowercase().into();
        }
        // Case is folded in composed text, in which `İ` is one letter.
        let composed_form = if self.form == Form::Nfd { Form::Nfc } else { self.form };
        self.form.apply(composed_form.apply(text.into()).chars().map(fold_case).collect())
    }

    /// Applies the steps up to the removal of punctuation.
    fn apply_character_steps<'a>(&self, text: &'a str) -> Cow<'a, str> {
        let mut text = self.apply_form_and_case(text);
        for (from, to) in &self.replacements {
            if text.contains(from) {
                text = self.form.apply(text.replace(from, to).into());
            }
        }
        if self.ignore_punctuation { remove_punctuation(&text).into() } else { text }
    }

    pub(crate) fn apply_all_but_white_space<'a>(&self, text: &'a str) -> Cow<'a, str> {
        self.phrases.replace_in(self.apply_character_steps(text))
    }

    /// Returns `true` if all white space is removed.
    pub(crate) fn removes_white_space(&self) -> bool {
        self.white_space == WhiteSpace::Remove
    }

    /// Returns the text from which words are split. It is the result of [`apply`](Self::apply), except
    /// that white space is collapsed where that would remove it.
    pub(crate) fn apply_for_words<'a>(&self, text: &'a str) -> Cow<'a, str> {
        let rule = if self.removes_white_space() { WhiteSpace::Collapse } else { self.white_space };
        rule.apply(self.apply_all_but_white_space(text))
    }

    /// Turns the result of [`apply_for_words`](Self::apply_for_words) into that of [`apply`](Self::apply).
    pub(crate) fn finish<'a>(&self, text: Cow<'a, str>) -> Cow<'a, str> {
        if self.removes_white_space() { WhiteSpace::Remove.apply(text) } else { text }
    }

    /// Returns `true` if [`apply`](Self::apply) would return `text` as it is.
    pub(crate) fn leaves_unchanged(&self, text: &str) -> bool {
        self.finish(self.apply_for_words(text)) == text
    }

    /// Returns the normalised form of `text`.
    pub fn apply(&self, text: &str) -> String {
        self.finish(self.apply_for_words(text)).into_owned()
    }
}
