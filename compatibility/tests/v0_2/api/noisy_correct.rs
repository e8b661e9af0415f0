//! The public items of `noisy-correct`.

use std::fmt::{Debug, Display};
use std::iter::Sum;
use std::ops::{ControlFlow, Range};
use std::path::Path;

use dvhmm::Dvhmm;
use noisy_correct::{
    Alternative, Change, Corrector, Error, HeldOut, NoisySample, NoisyText, Outcome, Pair, Part,
    Progress, Quality, Report, Spelling, Stream, Trainer,
};
use serde::Serialize;
use serde::de::DeserializeOwned;

mod reexports {
    use noisy_correct::{Pair, dvhmm};

    fn same_crate(model: dvhmm::Dvhmm) -> ::dvhmm::Dvhmm {
        model
    }
}

mod alternative_type {
    use super::*;

    fn fields(this: Alternative) {
        let _: String = this.text;
        let _: f64 = this.confidence;
    }
    implements!(Alternative: Clone + Debug + PartialEq + Serialize + DeserializeOwned + Send + Sync);
}

mod change_type {
    use super::*;

    fn fields(this: Change) {
        let _: usize = this.line;
        let _: Range<usize> = this.range;
        let _: String = this.observed;
        let _: String = this.corrected;
        let _: f64 = this.confidence;
        let _: Vec<Alternative> = this.alternatives;
    }
    implements!(Change: Clone + Debug + PartialEq + Serialize + DeserializeOwned + Send + Sync);
}

mod corrector_type {
    use super::*;

    implements!(Corrector: Clone + PartialEq + Debug + Send + Sync);
    fn channel(this: &Corrector) -> &Dvhmm {
        this.channel()
    }
    fn min_confidence(this: &Corrector) -> f64 {
        this.min_confidence()
    }
    fn with_min_confidence(this: Corrector, min_confidence: f64) -> Result<Corrector, Error> {
        this.with_min_confidence(min_confidence)
    }
    fn keep(this: Corrector, words: impl IntoIterator<Item: AsRef<str>>) -> Corrector {
        this.keep(words)
    }
    fn quality(this: &Corrector, text: &str) -> Quality {
        this.quality(text)
    }
    fn line_qualities(this: &Corrector, text: &str) -> Vec<Quality> {
        this.line_qualities(text)
    }
    fn save(this: &Corrector, path: impl AsRef<Path>) -> Result<(), dvhmm::Error> {
        this.save(path)
    }
    fn load(path: impl AsRef<Path>) -> Result<Corrector, dvhmm::Error> {
        Corrector::load(path)
    }
    fn to_bytes(this: &Corrector) -> Result<Vec<u8>, dvhmm::Error> {
        this.to_bytes()
    }
    fn from_bytes(bytes: &[u8]) -> Result<Corrector, dvhmm::Error> {
        Corrector::from_bytes(bytes)
    }
    fn correct(this: &Corrector, text: &str) -> String {
        this.correct(text)
    }
    fn changes(this: &Corrector, text: &str) -> Vec<Change> {
        this.changes(text)
    }
    fn stream(this: &Corrector) -> Stream<'_> {
        this.stream()
    }
    fn trainer<'a>() -> Trainer<'a> {
        Corrector::trainer()
    }
    fn train(pairs: impl IntoIterator<Item: Pair<Text = str>>) -> Result<Corrector, Error> {
        Corrector::train(pairs)
    }
}

mod error_type {
    use super::*;

    /// These patterns allow a variant to gain fields.
    #[allow(clippy::unneeded_struct_pattern)]
    fn variants(this: Error) {
        match this {
            Error::TooLittleData { characters, errors, min_characters, min_errors, .. } => {
                let _: (usize, usize, usize, usize) =
                    (characters, errors, min_characters, min_errors);
            }
            Error::NoCleanText { .. } => {}
            Error::NoNoisyText { .. } => {}
            Error::Interrupted { .. } => {}
            Error::Model(value) => drop::<dvhmm::Error>(value),
            _ => {}
        }
    }
    implements!(Error: Debug + std::error::Error + Display + From<dvhmm::Error> + Send + Sync);
}

mod held_out_type {
    use super::*;

    fn fields(this: HeldOut) {
        let _: usize = this.characters;
        let _: usize = this.errors_before;
        let _: usize = this.errors_after;
        let _: usize = this.right_words;
        let _: usize = this.right_words_broken;
        let _: usize = this.words;
        let _: usize = this.changes_to_truth;
    }
    implements!(HeldOut: Clone + Debug + Default + PartialEq + Eq + Serialize + DeserializeOwned + Send + Sync);
    fn errors_removed(this: &HeldOut) -> f64 {
        this.errors_removed()
    }
}

mod noisy_sample_type {
    use super::*;

    implements!(NoisySample: Clone + Default + Debug + Send + Sync);
    fn new(seed: u64) -> NoisySample {
        NoisySample::new(seed)
    }
    fn push_text(this: &mut NoisySample, text: &str) {
        this.push_text(text)
    }
    fn push(this: &mut NoisySample, piece: &str) {
        this.push(piece)
    }
    fn end_text(this: &mut NoisySample) {
        this.end_text()
    }
}

mod noisy_text_type {
    use super::*;

    fn fields(this: NoisyText) {
        let _: Outcome = this.outcome;
        let _: usize = this.characters;
        let _: usize = this.characters_used;
        let _: f64 = this.known_word_share;
        let _: usize = this.passes;
        let _: usize = this.errors_found;
        let _: Vec<Spelling> = this.spellings;
    }
    implements!(NoisyText: Clone + Debug + PartialEq + Serialize + DeserializeOwned + Send + Sync);
}

mod outcome_type {
    use super::*;

    fn variants(this: Outcome) {
        match this {
            Outcome::Learned => {}
            Outcome::UnknownLanguage => {}
            Outcome::TooFewErrors => {}
            _ => {}
        }
    }
    implements!(Outcome: Clone + Copy + Debug + PartialEq + Eq + Serialize + DeserializeOwned + Send + Sync);
}

mod part_type {
    use super::*;

    fn fields(this: Part) {
        let _: usize = this.text_index;
        let _: usize = this.start;
        let _: String = this.observed;
        let _: String = this.corrected;
        let _: Vec<Change> = this.changes;
        let _: bool = this.is_last;
    }
    implements!(Part: Clone + Debug + PartialEq + Send + Sync);
}

mod progress_type {
    use super::*;

    fn variants(this: Progress) {
        match this {
            Progress::Channel { passes, .. } => {
                let _: usize = passes;
            }
            Progress::LanguageModel => {}
            Progress::NoisyText { passes, .. } => {
                let _: usize = passes;
            }
            Progress::CrossValidation { done, total, .. } => {
                let _: (usize, usize) = (done, total);
            }
            Progress::Reranker => {}
            _ => {}
        }
    }
    implements!(Progress: Clone + Copy + Debug + PartialEq + Eq + Send + Sync);
}

mod quality_type {
    use super::*;

    fn fields(this: Quality) {
        let _: usize = this.characters;
        let _: f64 = this.errors;
    }
    implements!(Quality: Clone + Copy + Debug + Default + PartialEq + Sum + Serialize + DeserializeOwned + Send + Sync);
    fn cer(this: &Quality) -> Option<f64> {
        this.cer()
    }
}

mod report_type {
    use super::*;

    fn fields(this: Report) {
        let _: usize = this.pairs;
        let _: Vec<usize> = this.skipped;
        let _: usize = this.truth_characters;
        let _: usize = this.truth_characters_used;
        let _: usize = this.text_characters;
        let _: usize = this.text_characters_used;
        let _: usize = this.text_characters_shared;
        let _: bool = this.sides_seem_swapped;
        let _: usize = this.passes;
        let _: f64 = this.min_confidence;
        let _: Option<HeldOut> = this.held_out;
        let _: Option<NoisyText> = this.noisy;
    }
    implements!(Report: Clone + Debug + Default + PartialEq + Serialize + DeserializeOwned + Send + Sync);
}

mod spelling_type {
    use super::*;

    fn fields(this: Spelling) {
        let _: String = this.from;
        let _: String = this.to;
    }
    implements!(Spelling: Clone + Debug + PartialEq + Eq + Serialize + DeserializeOwned + Send + Sync);
}

mod stream_type {
    use super::*;

    fn implements_traits<'a>(this: Stream<'a>) -> impl Debug + Send + Sync {
        this
    }
    fn push<'a>(this: &mut Stream<'a>, piece: &str) -> Vec<Part> {
        this.push(piece)
    }
    fn end_text<'a>(this: &mut Stream<'a>) {
        this.end_text()
    }
    fn finish<'a>(this: Stream<'a>) -> Vec<Part> {
        this.finish()
    }
}

mod trainer_type {
    use super::*;

    fn implements_traits<'a>(this: Trainer<'a>) -> impl Debug + Send {
        this
    }
    fn text<'a>(this: Trainer<'a>, text: &str) -> Trainer<'a> {
        this.text(text)
    }
    fn words<'a>(this: Trainer<'a>, words: impl IntoIterator<Item: AsRef<str>>) -> Trainer<'a> {
        this.words(words)
    }
    fn noisy<'a>(this: Trainer<'a>, sample: NoisySample) -> Trainer<'a> {
        this.noisy(sample)
    }
    fn on_progress<'a>(
        this: Trainer<'a>,
        callback: impl FnMut(Progress) -> ControlFlow<()> + Send + 'a,
    ) -> Trainer<'a> {
        this.on_progress(callback)
    }
    fn train<'a>(
        this: &mut Trainer<'a>,
        pairs: impl IntoIterator<Item: Pair<Text = str>>,
    ) -> Result<(Corrector, Report), Error> {
        this.train(pairs)
    }
    fn train_without_pairs<'a>(this: &mut Trainer<'a>) -> Result<(Corrector, Report), Error> {
        this.train_without_pairs()
    }
}
