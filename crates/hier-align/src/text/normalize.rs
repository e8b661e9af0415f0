//! Which differences do not count.

use unicode_normalization::{UnicodeNormalization, is_nfc};

use super::is_punctuation;

/// A Unicode normal form.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Form {
    /// The text as it is given.
    Unchanged,
    /// Accents are composed with their letters.
    #[default]
    Nfc,
    /// They are decomposed.
    Nfd,
    /// As NFC, and ligatures, the long s and the like become plain letters.
    Nfkc,
}

/// What is done to white space.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum WhiteSpace {
    /// Each run is one space, and there is none at the ends.
    #[default]
    Collapse,
    /// There is none at the ends.
    Trim,
    /// There is none at all.
    Remove,
    /// Nothing.
    Keep,
}

/// What is done to both texts before they are compared: the form, then the equivalences in their
/// order, then case, punctuation and white space. The default is NFC and collapsed white space.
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
    /// The default.
    pub fn new() -> Self {
        Self::default()
    }

    /// The Unicode form.
    pub fn form(self, form: Form) -> Self {
        Self { form, ..self }
    }

    /// The treatment of white space.
    pub fn white_space(self, white_space: WhiteSpace) -> Self {
        Self { white_space, ..self }
    }

    /// Whether the text is put in lower case.
    pub fn ignore_case(self, ignore_case: bool) -> Self {
        Self { ignore_case, ..self }
    }

    /// Whether what Unicode calls punctuation is removed.
    pub fn ignore_punctuation(self, ignore_punctuation: bool) -> Self {
        Self { ignore_punctuation, ..self }
    }

    /// Replaces each `from` with `to`. An empty `from` replaces nothing.
    pub fn equivalent(mut self, from: impl Into<String>, to: impl Into<String>) -> Self {
        self.equivalences.push((from.into(), to.into()));
        self
    }

    fn formed(&self, text: String) -> String {
        match self.form {
            Form::Unchanged => text,
            _ if text.is_ascii() => text,
            Form::Nfc if is_nfc(&text) => text,
            Form::Nfc => text.nfc().collect(),
            Form::Nfd => text.nfd().collect(),
            Form::Nfkc => text.nfkc().collect(),
        }
    }

    /// `text` as it is compared.
    pub fn apply(&self, text: &str) -> String {
        let mut text = self.formed(text.into());
        for (from, to) in &self.equivalences {
            let possible = !from.is_empty()
                && (from.is_ascii() || self.form == Form::Nfkc || !text.is_ascii());
            if let Some(from) =
                possible.then(|| self.formed(from.clone())).filter(|from| text.contains(from))
            {
                text = self.formed(text.replace(&from, to));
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
