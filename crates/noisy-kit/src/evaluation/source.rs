//! One of the two files of an evaluation.

use std::collections::HashMap;

use noisy_io::diagnostic::{Diagnostic, Kind, Remedy};
use noisy_io::{DocumentOptions, Format, Input, Page, Utterance};

use crate::error::Result;

/// A file that has been read.
#[derive(Clone, Debug)]
pub struct Source {
    /// The name of the file, for messages.
    pub name: String,
    /// Its contents.
    pub page: Page,
    /// True if the user named no format for it.
    pub format_was_detected: bool,
}

impl Source {
    pub(super) fn may_be_kaldi(&self) -> bool {
        self.format_was_detected && self.page.format == Format::Text
    }

    /// Parses the file again as Kaldi's `text`, if it may be that.
    pub(super) fn into_kaldi(self) -> Result<Self> {
        if !self.may_be_kaldi() {
            return Ok(self);
        }
        let mut options = DocumentOptions::new();
        options.format = Some(Format::Kaldi);
        let page = Input::from_bytes(&self.name, self.page.into_text()).document(&options)?;
        Ok(Self { page, ..self })
    }

    /// Returns the lines. Those of an OCR format or of subtitles are the lines of their extracted text.
    pub(super) fn lines(&self) -> Vec<&str> {
        self.page.text().lines().collect()
    }

    /// Returns the utterances by their ids.
    pub(super) fn index<'a>(
        &self,
        utterances: &'a [Utterance],
    ) -> Result<HashMap<&'a str, &'a Utterance>> {
        let mut by_id = HashMap::with_capacity(utterances.len());
        for utterance in utterances {
            if let Some(first) = by_id.insert(&utterance.id[..], utterance) {
                let problem =
                    format!("the id {:?} is repeated from line {}", utterance.id, first.line);
                let format = self.page.format.name();
                let error = Diagnostic::new(Kind::Pairing, problem)
                    .remedy("give each utterance its own id")
                    .remedy(Remedy::new(format!("name the format if it is not {format}")));
                return Err(error.at(&self.name).on_line(utterance.line).into());
            }
        }
        Ok(by_id)
    }
}
