//! The steps of training, in order.

use std::fmt;
use std::ops::{ControlFlow, Range};

use dvhmm::{Counts, DEFAULT_SMOOTHING, Dvhmm, Pair};
use edit_core::engine::parallel;

use super::clean_text::CleanText;
use super::counting::{self, corpus_of};
use super::pieces::{Piece, cut};
use super::report::{Progress, Report};
use super::validation::{Fold, choose_threshold, predictions};
use crate::corrector::{Corrector, Parameters};
use crate::error::Error;
use crate::language::MixtureWeights;
use crate::model::Models;
use crate::rerank;

const FOLDS: usize = 5;

/// The least truth and the fewest errors that training accepts.
const MIN_CHARACTERS: usize = 500;
const MIN_ERRORS: usize = 10;

/// The most pieces of the pairs that are learned from, which is about 5 million characters.
const MAX_PIECES: usize = 100_000;

/// Beyond that, an even sample is taken, in runs of this many pieces.
const SAMPLED_RUN_LEN: usize = 100;

/// The most pieces of one fold that are corrected in cross-validation.
const MAX_HELD_OUT_PIECES: usize = 3000;

type Callback<'a> = Box<dyn FnMut(Progress) -> ControlFlow<()> + Send + 'a>;

/// Trains a [`Corrector`]. Made by [`Corrector::trainer`].
#[must_use]
pub struct Trainer<'a> {
    clean_text: CleanText,
    on_progress: Callback<'a>,
}

impl Corrector {
    /// Returns a [`Trainer`], which also takes clean text and a word list.
    pub fn trainer<'a>() -> Trainer<'a> {
        Trainer {
            clean_text: CleanText::default(),
            on_progress: Box::new(|_| ControlFlow::Continue(())),
        }
    }

    /// Learns a corrector from `(truth, observed)` pairs alone.
    ///
    /// # Errors
    ///
    /// Returns the errors of [`Trainer::train`].
    pub fn train(pairs: impl IntoIterator<Item: Pair<Text = str>>) -> Result<Self, Error> {
        Ok(Self::trainer().train(pairs)?.0)
    }
}

impl<'a> Trainer<'a> {
    /// Adds clean text in the language of the pairs. Call this once for each document, or for each batch
    /// of its lines.
    ///
    /// Beyond 32 million characters, an even sample of the text is kept. Passages that are also in the
    /// truth of the pairs are left out, since they would spoil cross-validation.
    pub fn text(mut self, text: &str) -> Self {
        self.clean_text.push_text(text);
        self
    }

    /// Adds a list of correct words.
    pub fn words(mut self, words: impl IntoIterator<Item: AsRef<str>>) -> Self {
        for word in words {
            self.clean_text.push_word(word.as_ref());
        }
        self
    }

    /// Calls `callback` before each step. If it returns [`ControlFlow::Break`], training stops with
    /// [`Error::Interrupted`].
    pub fn on_progress(
        mut self,
        callback: impl FnMut(Progress) -> ControlFlow<()> + Send + 'a,
    ) -> Self {
        self.on_progress = Box::new(callback);
        self
    }

    /// Trains on `(truth, observed)` pairs of running text: lines, paragraphs or pages, in the order of
    /// their documents. A pair's weight, if it has one, applies to the channel alone. Beyond about 5 million
    /// characters of truth, an even sample of the pairs is used.
    ///
    /// The result does not depend on the number of threads.
    ///
    /// # Errors
    ///
    /// - [`Error::TooLittleData`] if the truths have under 500 characters, or the pairs under 10 errors.
    /// - [`Error::Model`] if a weight is invalid, or if the channel cannot be trained.
    /// - [`Error::Interrupted`] if the progress callback stops the training.
    pub fn train(
        &mut self,
        pairs: impl IntoIterator<Item: Pair<Text = str>>,
    ) -> Result<(Corrector, Report), Error> {
        let mut report = Report::default();
        let pieces = pieces_of(pairs, &mut report)?;
        let channel = self.train_channel(&pieces, &mut report)?;

        self.report_progress(Progress::LanguageModel)?;
        (report.text_characters, report.text_characters_used) = self.clean_text.characters();
        let truth = String::from_iter(pieces.iter().map(|piece| &piece.truth[..]));
        let (background, shared) = self.clean_text.learn(&truth);
        report.text_characters_in_pairs = shared;

        let fold_range =
            |fold: usize| fold * pieces.len() / FOLDS..(fold + 1) * pieces.len() / FOLDS;
        let held_out = |fold: usize| {
            let pieces = &pieces[fold_range(fold)];
            &pieces[..pieces.len().min(MAX_HELD_OUT_PIECES)]
        };
        let fold_channels = fold_channels(&channel, &pieces, fold_range)?;
        let fold_models = parallel::map(FOLDS, |fold| {
            let Range { start, end } = fold_range(fold);
            let others = Vec::from_iter(pieces[..start].iter().chain(&pieces[end..]));
            counting::learn(&others, &fold_channels[fold])
        });
        let models = |fold: usize, weights| Models {
            background: &background,
            in_domain: &fold_models[fold],
            weights,
        };
        let initial_weights = MixtureWeights::default();
        let predictions = parallel::map(FOLDS, |fold| {
            predictions(models(fold, &initial_weights), held_out(fold))
        });
        let weights = MixtureWeights::fit(&predictions.concat());

        let mut folds = Vec::new();
        for fold in 0..FOLDS {
            self.report_progress(Progress::CrossValidation { done: fold, total: FOLDS })?;
            folds.push(Fold::new(models(fold, &weights), fold, held_out(fold)));
        }
        self.report_progress(Progress::Reranker)?;
        let reranker = rerank::fit(&Vec::from_iter(folds.iter().flat_map(Fold::examples)), FOLDS);
        (report.min_confidence, report.held_out) = choose_threshold(&folds, &reranker);

        let in_domain = counting::learn(&Vec::from_iter(&pieces), &channel);
        let parameters = Parameters {
            background,
            in_domain,
            weights,
            reranker,
            min_confidence: report.min_confidence,
        };
        Ok((Corrector::new(channel, parameters), report))
    }

    fn report_progress(&mut self, progress: Progress) -> Result<(), Error> {
        if (self.on_progress)(progress).is_break() { Err(Error::Interrupted) } else { Ok(()) }
    }

    fn train_channel(&mut self, pieces: &[Piece], report: &mut Report) -> Result<Dvhmm, Error> {
        self.report_progress(Progress::Channel(0))?;
        let on_progress = &mut self.on_progress;
        let (channel, training) = Dvhmm::trainer()
            .on_pass(|pass| on_progress(Progress::Channel(pass.number)))
            .train(&corpus_of(pieces)?)?;
        if training.stop == dvhmm::Stop::Interrupted {
            return Err(Error::Interrupted);
        }
        report.passes = training.passes.len();
        Ok(channel)
    }
}

/// Aligns and cuts the pairs, and checks that there is enough to learn from.
fn pieces_of(
    pairs: impl IntoIterator<Item: Pair<Text = str>>,
    report: &mut Report,
) -> Result<Vec<Piece>, Error> {
    let mut pieces = Vec::new();
    for (index, pair) in pairs.into_iter().enumerate() {
        let (truth, observed, weight) = pair.parts();
        report.pairs += 1;
        dvhmm::transducer_em::engine::check_amount("the weight of a pair", weight)?;
        if weight == 0.0 || truth.trim().is_empty() || observed.trim().is_empty() {
            report.skipped.push(index);
        } else {
            pieces.extend(cut(truth, observed, weight));
        }
    }
    report.truth_characters = pieces.iter().map(|piece| piece.truth.chars().count()).sum();

    // Whole runs of pieces are kept, so that most of them keep their context.
    let runs = pieces.len().div_ceil(SAMPLED_RUN_LEN);
    let kept_runs = runs.min(MAX_PIECES / SAMPLED_RUN_LEN);
    let mut runs_of_pieces = (0..).map(|index| index / SAMPLED_RUN_LEN);
    pieces.retain(|_| runs_of_pieces.next().is_some_and(|run| run * kept_runs % runs < kept_runs));
    report.truth_characters_used = pieces.iter().map(|piece| piece.truth.chars().count()).sum();

    let aligned = || pieces.iter().filter(|piece| !piece.is_misaligned);
    let characters =
        aligned().map(|piece| piece.truth.trim_end_matches('\n').chars().count()).sum();
    let errors = aligned().map(|piece| piece.errors).sum();
    if characters < MIN_CHARACTERS || errors < MIN_ERRORS {
        return Err(Error::TooLittleData {
            characters,
            errors,
            min_characters: MIN_CHARACTERS,
            min_errors: MIN_ERRORS,
        });
    }
    Ok(pieces)
}

/// Returns for each fold the channel that is re-estimated from the counts of the other folds.
fn fold_channels(
    channel: &Dvhmm,
    pieces: &[Piece],
    fold_range: impl Fn(usize) -> Range<usize>,
) -> Result<Vec<Dvhmm>, Error> {
    let mut counts: Vec<Option<Counts>> = Vec::new();
    for fold in 0..FOLDS {
        let corpus = corpus_of(&pieces[fold_range(fold)])?;
        counts.push(if corpus.is_empty() {
            None
        } else {
            Some(channel.expected_counts(&corpus)?.0)
        });
    }
    let without = |fold: usize| {
        let mut others = counts[..fold].iter().chain(&counts[fold + 1..]).flatten();
        let Some(mut sum) = others.next().cloned() else { return Ok(channel.clone()) };
        for other in others {
            sum.add(other)?;
        }
        Ok(channel.reestimated(&sum, DEFAULT_SMOOTHING)?)
    };
    (0..FOLDS).map(without).collect()
}

impl fmt::Debug for Trainer<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Trainer")
            .field("text_characters", &self.clean_text.characters().0)
            .finish_non_exhaustive()
    }
}
