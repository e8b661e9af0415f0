//! The character language model as other crates use it.

use std::fmt;

use dvhmm::transducer_em::engine::invalid_option;

use super::estimate::{MAX_TEXT_LEN, estimate};
use super::ngram::{MAX_ORDER, NgramModel, State};
use crate::error::Error;

/// A character n-gram model with interpolated modified Kneser–Ney smoothing, of the kind that a
/// [`Corrector`](crate::Corrector) uses.
///
/// Characters are taken as they are given, with no normalisation. A cost is `-ln` of a probability. The
/// shortest context backs off to a uniform distribution over 1,000 characters, so every cost is finite.
///
/// ```
/// use noisy_correct::LanguageModel;
///
/// let model = LanguageModel::train(["the ships left the harbour", "when the tide turned"])?;
/// assert!(model.cost("the tide") < model.cost("tbe tide"));
///
/// // A history is cheap to copy, so several continuations can share it.
/// let history = model.history("left th");
/// assert!(history.cost("e") < history.cost("c"));
/// # Ok::<(), noisy_correct::Error>(())
/// ```
#[derive(Clone, PartialEq)]
pub struct LanguageModel(NgramModel);

/// Trains a [`LanguageModel`]. Made by [`LanguageModel::trainer`].
#[derive(Clone, Debug)]
#[must_use]
pub struct LanguageModelTrainer {
    order: usize,
    max_ngrams: usize,
}

/// What a [`LanguageModel`] remembers of the text so far. Made by [`LanguageModel::history`].
#[derive(Clone, Copy, Debug)]
pub struct History<'a> {
    model: &'a LanguageModel,
    state: State,
}

impl LanguageModel {
    /// Returns a trainer, with the order 7 and at most a million n-grams.
    pub fn trainer() -> LanguageModelTrainer {
        LanguageModelTrainer { order: 7, max_ngrams: 1_000_000 }
    }

    /// Trains a model with the defaults of [`trainer`](Self::trainer).
    ///
    /// # Errors
    ///
    /// Returns the errors of [`LanguageModelTrainer::train`].
    pub fn train(texts: impl IntoIterator<Item: AsRef<str>>) -> Result<Self, Error> {
        Self::trainer().train(texts)
    }

    /// Returns the cost of `text`, with no context before it.
    pub fn cost(&self, text: &str) -> f64 {
        self.history("").push_str(text)
    }

    /// Returns the history after `text`.
    pub fn history(&self, text: &str) -> History<'_> {
        History { model: self, state: text.chars().fold(0, |state, c| self.0.next(state, c).1) }
    }
}

impl LanguageModelTrainer {
    /// Sets the length of the longest n-grams, from 1 to 12.
    pub fn order(self, order: usize) -> Self {
        Self { order, ..self }
    }

    /// Sets the most n-grams that are kept. The rarest are pruned, but single characters never are. An n-gram
    /// takes 17 bytes.
    pub fn max_ngrams(self, max_ngrams: usize) -> Self {
        Self { max_ngrams, ..self }
    }

    /// Trains on `texts`, which are joined by line feeds. With no text, the model is the uniform distribution.
    ///
    /// # Errors
    ///
    /// Returns [`Error::Model`] if the order is out of range, or if the texts have over 2²⁷ characters.
    pub fn train(
        &self,
        texts: impl IntoIterator<Item: AsRef<str>>,
    ) -> Result<LanguageModel, Error> {
        if !(1..=MAX_ORDER).contains(&self.order) {
            return Err(invalid_option("order", self.order as f64, "from 1 to 12").into());
        }
        let mut characters = Vec::new();
        for (index, text) in texts.into_iter().enumerate() {
            characters.extend((index > 0).then_some('\n').into_iter().chain(text.as_ref().chars()));
            if characters.len() > MAX_TEXT_LEN {
                let count = characters.len() as f64;
                return Err(
                    invalid_option("the number of characters", count, "at most 2^27").into()
                );
            }
        }
        Ok(LanguageModel(estimate(&characters, self.order, self.max_ngrams)))
    }
}

impl History<'_> {
    /// Appends `character`, and returns its cost.
    pub fn push(&mut self, character: char) -> f64 {
        let probability;
        (probability, self.state) = self.model.0.next(self.state, character);
        -f64::from(probability.max(f32::MIN_POSITIVE)).ln()
    }

    /// Appends `text`, and returns its cost.
    pub fn push_str(&mut self, text: &str) -> f64 {
        text.chars().fold(0.0, |cost, character| cost + self.push(character))
    }

    /// Returns the cost that `text` would have if it were appended.
    pub fn cost(mut self, text: &str) -> f64 {
        self.push_str(text)
    }
}

impl fmt::Debug for LanguageModel {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("LanguageModel").field("ngrams", &self.0.len()).finish_non_exhaustive()
    }
}
