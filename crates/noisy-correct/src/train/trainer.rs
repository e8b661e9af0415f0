//! The steps of training, in order.

use std::fmt;
use std::ops::ControlFlow;

use dvhmm::{Dvhmm, Pair};

use super::clean_text::CleanText;
use super::counting::corpus_of;
use super::fitting::{Fitted, TrainingData};
use super::pairs::{check_size, seem_swapped, segment_pairs_of};
use super::report::{Outcome, Progress, Report};
use super::segment_pairs::SegmentPair;
use super::unsupervised::{self, Known, NoisySample, synthetic_pairs, vocabulary};
use crate::corrector::{Corrector, Parameters};
use crate::error::Error;
use crate::model::Background;
use crate::settings::Settings;
use crate::text::Symbols;

type Callback<'a> = Box<dyn FnMut(Progress) -> ControlFlow<()> + Send + 'a>;

fn report_progress(callback: &mut Callback, progress: Progress) -> Result<(), Error> {
    if callback(progress).is_break() { Err(Error::Interrupted) } else { Ok(()) }
}

/// What training takes from a [`NoisySample`].
struct Noisy {
    symbols: Symbols,
    seed: u64,
    /// The number of characters that were given, and the number that are used.
    characters: (usize, usize),
}

/// Trains a [`Corrector`]. Made by [`Corrector::trainer`].
#[must_use]
pub struct Trainer<'a> {
    clean_text: CleanText,
    noisy: Option<NoisySample>,
    on_progress: Callback<'a>,
    settings: Settings,
}

impl Corrector {
    /// Returns a [`Trainer`], which also takes clean text and a word list.
    pub fn trainer<'a>() -> Trainer<'a> {
        Trainer {
            clean_text: CleanText::default(),
            noisy: None,
            on_progress: Box::new(|_| ControlFlow::Continue(())),
            settings: Settings::default(),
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
    /// truth of the pairs or in the noisy text are left out, since they would spoil cross-validation.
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

    /// Sets the noisy text to learn from: text of the same engine, whose truth is not known.
    ///
    /// Training then needs no pairs, but it needs clean [`text`](Self::text). [`Report::noisy`] tells what
    /// was learned.
    pub fn noisy(self, sample: NoisySample) -> Self {
        Self { noisy: Some(sample), ..self }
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

    /// Replaces the default settings. They are not checked.
    #[doc(hidden)]
    pub fn settings(self, settings: Settings) -> Self {
        Self { settings, ..self }
    }

    /// Trains on `(truth, observed)` pairs of running text: lines, paragraphs or pages, in the order of
    /// their documents. A pair's weight, if it has one, applies to the channel alone. Beyond about 5 million
    /// characters of truth, an even sample of the pairs is used.
    ///
    /// The result does not depend on the number of threads.
    ///
    /// # Errors
    ///
    /// - [`Error::TooLittleData`] if there is no noisy text, and the truths have under 500 characters or the
    ///   pairs under 10 errors.
    /// - [`Error::NoNoisyText`] if the noisy text is blank, and [`Error::NoCleanText`] if it is all that
    ///   there is to learn from.
    /// - [`Error::Model`] if a weight is invalid, or if the channel cannot be trained.
    /// - [`Error::Interrupted`] if the progress callback stops the training.
    pub fn train(
        &mut self,
        pairs: impl IntoIterator<Item: Pair<Text = str>>,
    ) -> Result<(Corrector, Report), Error> {
        let mut report = Report::default();
        let pairs = segment_pairs_of(pairs, &self.settings.training.pairs, &mut report)?;
        (report.text_characters, report.text_characters_used) = self.clean_text.characters();
        let noisy = self.noisy.as_ref().map(|sample| Noisy {
            symbols: sample.symbols(self.settings.unsupervised.min_copied_line_len),
            seed: sample.seed(),
            characters: sample.characters(),
        });
        let (channel, background, fitted) = match noisy {
            None => {
                check_size(&pairs, &self.settings.training.pairs)?;
                let channel = self.train_channel(&pairs, &mut report)?;
                let background = self.learn_background(&pairs, &[], &mut report)?;
                let (channel, fitted) = self.fit_pairs(&background, &pairs, channel)?;
                (channel, background, fitted)
            }
            Some(noisy) if noisy.symbols.len() == 1 => return Err(Error::NoNoisyText),
            Some(noisy) => {
                let channel = match check_size(&pairs, &self.settings.training.pairs) {
                    Ok(()) => Some(self.train_channel(&pairs, &mut report)?),
                    Err(_) if report.text_characters == 0 => return Err(Error::NoCleanText),
                    Err(_) => None,
                };
                let background =
                    self.learn_background(&pairs, &noisy.symbols.chars, &mut report)?;
                let (channel, fitted) =
                    self.fit_noisy(&background, &pairs, channel, &noisy, &mut report)?;
                (channel, background, fitted)
            }
        };
        let Fitted { in_domain, weights, reranker, min_confidence, quality, held_out } = fitted;
        (report.min_confidence, report.held_out) = (min_confidence, held_out);
        let parameters = Parameters {
            background,
            in_domain,
            weights,
            reranker,
            min_confidence,
            quality,
            settings: self.settings.correction.clone(),
        };
        Ok((Corrector::new(channel, parameters), report))
    }

    /// Trains on the [noisy text](Self::noisy) and the clean text alone.
    ///
    /// # Errors
    ///
    /// Returns the errors of [`train`](Self::train).
    pub fn train_without_pairs(&mut self) -> Result<(Corrector, Report), Error> {
        self.train(std::iter::empty::<(&str, &str)>())
    }

    /// Learns from the clean text, without the passages that `pairs` or the `noisy` text have too.
    fn learn_background(
        &mut self,
        pairs: &[SegmentPair],
        noisy: &[char],
        report: &mut Report,
    ) -> Result<Background, Error> {
        report_progress(&mut self.on_progress, Progress::LanguageModel)?;
        let mut held_out_text = String::from_iter(pairs.iter().map(|pair| &pair.truth[..]));
        held_out_text.extend(noisy);
        let (background, shared) =
            self.clean_text.learn(&held_out_text, &self.settings.training.language);
        report.text_characters_shared = shared;
        report.sides_seem_swapped = seem_swapped(pairs, &background, &self.settings.training.pairs);
        Ok(background)
    }

    fn fit_pairs(
        &mut self,
        background: &Background,
        pairs: &[SegmentPair],
        channel: Dvhmm,
    ) -> Result<(Dvhmm, Fitted), Error> {
        let data = TrainingData {
            channel: &channel,
            pairs,
            estimated: &[],
            synthetic: &[],
            vocabulary: "",
            permits: &|_| true,
            settings: &self.settings,
        };
        let fitted = data.fit(background, |step| report_progress(&mut self.on_progress, step))?;
        Ok((channel, fitted))
    }

    /// `pairs_channel` is the channel of `pairs`, unless they are too few for cross-validation.
    fn fit_noisy(
        &mut self,
        background: &Background,
        pairs: &[SegmentPair],
        pairs_channel: Option<Dvhmm>,
        noisy: &Noisy,
        report: &mut Report,
    ) -> Result<(Dvhmm, Fitted), Error> {
        report_progress(&mut self.on_progress, Progress::NoisyText { passes: 0 })?;
        let known = Known::new(background, pairs, &self.settings);
        let on_progress = &mut self.on_progress;
        let on_pass = |passes| on_progress(Progress::NoisyText { passes });
        let learned = unsupervised::learn(&noisy.symbols, &known, pairs_channel.as_ref(), on_pass)?;
        let summary = report.noisy.insert(learned.report);
        (summary.characters, summary.characters_used) = noisy.characters;
        let has_learned = summary.outcome == Outcome::Learned;
        let pairs = match pairs_channel {
            Some(channel) if !has_learned => return self.fit_pairs(background, pairs, channel),
            Some(_) => pairs,
            None => &[],
        };
        let synthetic_len = (known.weight_of_estimate() * learned.estimated.len() as f64) as usize;
        let data = TrainingData {
            channel: &learned.channel,
            pairs,
            estimated: &learned.estimated,
            synthetic: &synthetic_pairs(
                &learned.estimated[..synthetic_len],
                &learned.channel,
                noisy.seed,
                &self.settings.training.pairs,
            ),
            vocabulary: &vocabulary(
                &learned.estimated,
                noisy.seed,
                &self.settings.unsupervised.synthetic,
            ),
            permits: &|edit| has_learned && known.permits(edit),
            settings: &self.settings,
        };
        let fitted = data.fit(background, |step| report_progress(&mut self.on_progress, step))?;
        Ok((learned.channel, fitted))
    }

    fn train_channel(
        &mut self,
        pairs: &[SegmentPair],
        report: &mut Report,
    ) -> Result<Dvhmm, Error> {
        report_progress(&mut self.on_progress, Progress::Channel { passes: 0 })?;
        let on_progress = &mut self.on_progress;
        let (channel, training) = Dvhmm::trainer()
            .on_pass(|pass| on_progress(Progress::Channel { passes: pass.number }))
            .train(&corpus_of(pairs)?)?;
        if training.stop == dvhmm::Stop::Interrupted {
            return Err(Error::Interrupted);
        }
        report.passes = training.passes.len();
        Ok(channel)
    }
}

impl fmt::Debug for Trainer<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Trainer")
            .field("text_characters", &self.clean_text.characters().0)
            .finish_non_exhaustive()
    }
}
