//! Reads the clean text, the word list and the noisy text that a corrector learns from, and trains it.

use std::ops::ControlFlow;

use noisy_correct::{Corrector, NoisySample, Progress, Report, Trainer};
use noisy_io::diagnostic::{Diagnostic, Kind, Remedy, Setting};
use noisy_io::{DocumentOptions, Input};

use crate::error::Result;
use crate::input_files::{Buffering, TextReader};
use crate::model::AnyModel;

/// Passes the text of a document to `consume`, in one piece unless it is streamed. Returns the warnings.
fn read_pieces(
    input: Input,
    buffering: Buffering,
    mut consume: impl FnMut(&str),
) -> Result<Vec<Diagnostic>> {
    let options = DocumentOptions::new();
    if buffering == Buffering::Whole {
        let page = input.document(&options)?;
        consume(page.text());
        return Ok(page.warnings);
    }
    let mut reader = TextReader::new(input, &options)?;
    while let Some(piece) = reader.piece()? {
        consume(&piece);
    }
    Ok(reader.warnings)
}

/// The sample of a collection of noisy text. The parts of a collection can be sampled on different machines.
#[derive(Clone, Debug)]
pub struct NoisyInput {
    sample: NoisySample,
    /// The number of characters that the samples of parts left out before they were added.
    dropped_characters: usize,
}

impl NoisyInput {
    /// Returns an empty sample.
    pub fn new(seed: u64) -> Self {
        Self { sample: NoisySample::new(seed), dropped_characters: 0 }
    }

    /// Adds a whole text.
    pub fn add_text(&mut self, text: &str) {
        self.sample.push_text(text);
    }

    /// Adds the text of a file of any format, and returns the warnings about it.
    ///
    /// # Errors
    ///
    /// Fails if the file cannot be read. Any text that was streamed before the fault stays in the sample, and more
    /// files can be added.
    pub fn add_file(&mut self, input: Input, buffering: Buffering) -> Result<Vec<Diagnostic>> {
        let result = read_pieces(input, buffering, |piece| self.sample.push(piece));
        self.sample.end_text();
        result
    }

    /// Returns the sampled passages, and the number of characters that they were drawn from.
    pub fn to_part(&self) -> (Vec<&str>, usize) {
        (self.sample.blocks(), self.sample.characters().0 + self.dropped_characters)
    }

    /// Adds what [`to_part`](Self::to_part) gave for the next part of the collection, under the same seed. The
    /// result is as if that part's texts had been added here.
    pub fn add_part(&mut self, passages: &[impl AsRef<str>], characters: usize) {
        let before = self.sample.characters().0;
        passages.iter().for_each(|passage| self.add_text(passage.as_ref()));
        self.dropped_characters += characters.saturating_sub(self.sample.characters().0 - before);
    }
}

/// Everything that a corrector learns from, except the pairs.
pub struct CorrectorInputs {
    trainer: Trainer<'static>,
    has_clean_text: bool,
    dropped_noisy_characters: usize,
}

impl Default for CorrectorInputs {
    fn default() -> Self {
        Self { trainer: Corrector::trainer(), has_clean_text: false, dropped_noisy_characters: 0 }
    }
}

impl CorrectorInputs {
    fn update(&mut self, change: impl FnOnce(Trainer<'static>) -> Trainer<'static>) {
        self.trainer = change(std::mem::replace(&mut self.trainer, Corrector::trainer()));
    }

    /// Adds clean text.
    pub fn add_text(&mut self, text: &str) {
        self.has_clean_text |= !text.trim().is_empty();
        self.update(|trainer| trainer.text(text));
    }

    /// Adds the clean text of a file of any format, and returns the warnings about it.
    ///
    /// # Errors
    ///
    /// Fails if the file cannot be read.
    pub fn add_file(&mut self, input: Input, buffering: Buffering) -> Result<Vec<Diagnostic>> {
        if buffering == Buffering::Whole {
            return read_pieces(input, buffering, |text| self.add_text(text));
        }
        // The trainer takes whole words, so the end of a piece waits for the next one.
        let mut text = String::new();
        let warnings = read_pieces(input, buffering, |piece| {
            text += piece;
            let complete = text.trim_end_matches(|c: char| !c.is_whitespace()).len();
            let remainder = text.split_off(if complete == 0 { text.len() } else { complete });
            self.add_text(&std::mem::replace(&mut text, remainder));
        })?;
        self.add_text(&text);
        Ok(warnings)
    }

    /// Checks the clean text, if the user named any. Training can do without it if it `has_pairs`.
    ///
    /// # Errors
    ///
    /// Fails if all that was added is blank.
    pub fn check_clean_text(&self, has_pairs: bool) -> Result<()> {
        if self.has_clean_text {
            return Ok(());
        }
        let mut error = Diagnostic::new(Kind::Empty, "the clean text is blank")
            .remedy(Remedy::new("give some in").setting(Setting::CleanText));
        if has_pairs {
            error =
                error.remedy(Remedy::new("leave it out and pass").setting(Setting::CorrectorKind));
        }
        Err(error.into())
    }

    /// Adds a list of correct words.
    ///
    /// # Errors
    ///
    /// Fails if the list is empty.
    pub fn add_words(&mut self, words: &[String]) -> Result<()> {
        if words.is_empty() {
            return Err(Diagnostic::new(Kind::Empty, "the word list is empty").into());
        }
        self.update(|trainer| trainer.words(words));
        Ok(())
    }

    /// Sets the noisy text.
    pub fn set_noisy(&mut self, noisy: NoisyInput) {
        self.dropped_noisy_characters = noisy.dropped_characters;
        self.update(|trainer| trainer.noisy(noisy.sample));
    }

    /// Trains a corrector on these inputs and on `(truth, observed, weight)` pairs, of which there may be none.
    ///
    /// # Errors
    ///
    /// Returns [`Error::Correction`](crate::Error::Correction) if there is too little to learn from, if a weight
    /// is invalid, or if `on_progress` breaks.
    pub fn train(
        self,
        pairs: &[(String, String, f64)],
        on_progress: impl FnMut(Progress) -> ControlFlow<()> + Send,
    ) -> Result<(AnyModel, Report)> {
        let trainer: Trainer<'_> = self.trainer;
        let (corrector, mut report) = trainer.on_progress(on_progress).train(pairs)?;
        if let Some(noisy) = &mut report.noisy {
            noisy.characters += self.dropped_noisy_characters;
        }
        Ok((AnyModel::Corrector(corrector), report))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_samples_of_the_parts_of_a_collection_add_up_to_its_sample() {
        let pages =
            Vec::from_iter((0..300).map(|page| format!("page {page} has a line\n").repeat(200)));
        let sample_of = |pages: &[String]| {
            let mut sample = NoisyInput::new(7);
            pages.iter().for_each(|page| sample.add_text(page));
            sample
        };
        let mut sum = NoisyInput::new(7);
        for sample in pages.chunks(110).map(sample_of) {
            let (passages, characters) = sample.to_part();
            sum.add_part(&passages, characters);
        }
        assert!(sum.dropped_characters > 0);
        assert_eq!(sum.to_part(), sample_of(&pages).to_part());
    }
}
