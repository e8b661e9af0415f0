//! Text normalisation, which removes the differences that should not count as errors.

use unicode_normalization::{UnicodeNormalization, is_nfc};

use super::punctuation::is_punctuation;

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

/// The treatment of white space.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum WhiteSpace {
    /// Replaces each run of white space with one space, and trims both ends of the text.
    #[default]
    Collapse,
    /// Trims both ends of the text.
    Trim,
    /// Removes all white space.
    Remove,
    /// Leaves white space unchanged.
    Keep,
}

/// The normalisation that is applied to both texts before they are compared. The default is NFC and
/// collapsed white space.
///
/// The steps run in this order: the Unicode form, the equivalences in the order in which they were
/// added, case, punctuation, and white space.
///
/// ```
/// let loose = hier_align::Normalization::new().equivalent("ſ", "s").ignore_case(true).ignore_punctuation(true);
/// assert_eq!(loose.apply(" Miſs  Lee - here!\n"), "miss lee here");
/// ```
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[must_use]
pub struct Normalization {
    form: Form,
    white_space: WhiteSpace,
    ignore_case: bool,
    ignore_punctuation: bool,
    equivalences: Vec<(String, String)>,
}

impl Normalization {
    /// Creates the default normalisation.
    pub fn new() -> Self {
        Self::default()
    }

    /// Sets the Unicode normal form.
    pub fn form(self, form: Form) -> Self {
        Self { form, ..self }
    }

    /// Sets the treatment of white space.
    pub fn white_space(self, white_space: WhiteSpace) -> Self {
        Self { white_space, ..self }
    }

    /// If `true`, converts the text to lower case.
    pub fn ignore_case(self, ignore_case: bool) -> Self {
        Self { ignore_case, ..self }
    }

    /// If `true`, removes the characters that Unicode classes as punctuation.
    pub fn ignore_punctuation(self, ignore_punctuation: bool) -> Self {
        Self { ignore_punctuation, ..self }
    }

    /// Adds an equivalence, which replaces every occurrence of `from` with `to`. An empty `from` is
    /// ignored.
    pub fn equivalent(mut self, from: impl Into<String>, to: impl Into<String>) -> Self {
        self.equivalences.push((from.into(), to.into()));
        self
    }

    fn apply_unicode_form(&self, text: String) -> String {
        match self.form {
            Form::Unchanged => text,
            _ if text.is_ascii() => text,
            Form::Nfc if is_nfc(&text) => text,
            Form::Nfc => text.nfc().collect(),
            Form::Nfd => text.nfd().collect(),
            Form::Nfkc => text.nfkc().collect(),
        }
    }

    /// Returns the normalised form of `text`.
    pub fn apply(&self, text: &str) -> String {
        let mut text = self.apply_unicode_form(text.into());
        for (from, to) in &self.equivalences {
            // A non-ASCII pattern can occur in ASCII text only if NFKC turns it into ASCII.
            let may_occur = from.is_ascii() || self.form == Form::Nfkc || !text.is_ascii();
            if from.is_empty() || !may_occur {
                continue;
            }
            let from = self.apply_unicode_form(from.clone());
            if text.contains(&from) {
                text = self.apply_unicode_form(text.replace(&from, to));
            }
        }
        if self.ignore_case {
            text = text.to_lowercase();
        }
        if self.ignore_punctuation {
            text.retain(|c| !is_punctuation(c));
        }
        match self.white_space {
            _ if !text.contains(char::is_whitespace) => text,
            WhiteSpace::Collapse => text.split_whitespace().collect::<Vec<_>>().join(" "),
            WhiteSpace::Trim => text.trim().into(),
            WhiteSpace::Remove => text.split_whitespace().collect(),
            WhiteSpace::Keep => text,
        }
    }
}
