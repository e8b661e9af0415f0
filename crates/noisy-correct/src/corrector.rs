//! The public corrector: its options, and the correction of one block of text.

use std::fmt;
use std::sync::Arc;

use dvhmm::Dvhmm;
use dvhmm::transducer_em::engine::invalid_option;

use crate::change::{Change, Source, rounded};
use crate::error::Error;
use crate::language::MixtureWeights;
use crate::model::{Background, InDomain, Models};
use crate::passes::decode;
use crate::quality::{Quality, Regression, line_features};
use crate::rerank::{Reranker, decide};
use crate::settings::CorrectionSettings;
use crate::text::{ProtectedWords, Symbols};

/// Everything that training learns, apart from the DVHMM.
#[derive(PartialEq)]
pub(crate) struct Parameters {
    pub background: Background,
    pub in_domain: InDomain,
    pub weights: MixtureWeights,
    pub reranker: Reranker,
    /// The default threshold.
    pub min_confidence: f64,
    pub quality: Regression,
    pub settings: CorrectionSettings,
}

impl Parameters {
    pub fn models(&self) -> Models<'_> {
        Models {
            background: &self.background,
            in_domain: &self.in_domain,
            weights: &self.weights,
            settings: &self.settings,
        }
    }
}

/// Corrects running text. [`Corrector::trainer`] learns one from pairs and clean text.
///
/// Clones share the model, so they are cheap.
#[derive(Clone)]
pub struct Corrector {
    channel: Arc<Dvhmm>,
    pub(crate) parameters: Arc<Parameters>,
    min_confidence: f64,
    protected_words: Arc<ProtectedWords>,
}

impl Corrector {
    pub(crate) fn new(channel: Dvhmm, parameters: Parameters) -> Self {
        Self {
            channel: channel.into(),
            min_confidence: parameters.min_confidence,
            parameters: parameters.into(),
            protected_words: Arc::default(),
        }
    }

    /// Returns the model of the errors, which can also score, search and corrupt text.
    pub fn channel(&self) -> &Dvhmm {
        &self.channel
    }

    /// Returns the threshold: a change is made only if its confidence is above it.
    pub fn min_confidence(&self) -> f64 {
        self.min_confidence
    }

    /// Replaces the threshold that training chose. With 1, nothing is changed. A change with a confidence
    /// of 0.1 or less is never made.
    ///
    /// # Errors
    ///
    /// Fails unless `min_confidence` is from 0 to 1.
    pub fn with_min_confidence(self, min_confidence: f64) -> Result<Self, Error> {
        if !(0.0..=1.0).contains(&min_confidence) {
            return Err(invalid_option("min_confidence", min_confidence, "from 0 to 1").into());
        }
        Ok(Self { min_confidence, ..self })
    }

    /// Adds words or phrases that are never changed. They match whole words, in any case.
    #[must_use]
    pub fn keep(mut self, words: impl IntoIterator<Item: AsRef<str>>) -> Self {
        let protected_words = Arc::make_mut(&mut self.protected_words);
        for word in words {
            protected_words.insert(word.as_ref());
        }
        self
    }

    /// Returns the changes to a block, which is the concatenation of `texts`. Their offsets count from the
    /// start of the block, and their lines are not set.
    pub(crate) fn block_changes<'a>(
        &self,
        block: &str,
        texts: impl IntoIterator<Item = &'a str>,
    ) -> Vec<Change> {
        if self.min_confidence == 1.0 {
            return Vec::new();
        }
        let Parameters { in_domain, reranker, .. } = &*self.parameters;
        let settings = &self.parameters.settings.reranker;
        let mut symbols = Symbols::of_texts(texts);
        self.protected_words.protect(&mut symbols);
        let source = Source {
            text: block,
            symbols: &symbols,
            edits: &in_domain.edits,
            min_alternative_confidence: settings.min_alternative_confidence,
        };
        decode(self.parameters.models(), &symbols, |candidates| {
            let probabilities = reranker.probabilities(&candidates.features, 0.0, settings);
            let observed = &symbols.chars[candidates.range.clone()];
            let decision = decide(observed, &candidates.readings, &probabilities, settings)?;
            (rounded(decision.confidence) > self.min_confidence)
                .then(|| source.change(&candidates, &probabilities, decision))
        })
    }
}

/// Estimating the quality of text.
impl Corrector {
    /// Estimates how many errors `text` has. Text that the engine left out altogether cannot be noticed.
    pub fn quality(&self, text: &str) -> Quality {
        self.line_qualities(text).into_iter().sum()
    }

    /// Returns the quality of each line of `text`. A line ends in LF, in CR LF or in CR alone.
    pub fn line_qualities(&self, text: &str) -> Vec<Quality> {
        let (regression, settings) = (&self.parameters.quality, &self.parameters.settings.quality);
        let lines = line_features(self.parameters.models(), regression.baseline, text).into_iter();
        lines
            .map(|line| Quality {
                characters: line.characters,
                errors: regression.errors(&line, settings),
            })
            .collect()
    }
}

/// Two correctors are equal if they have the same model. Their options are not compared.
impl PartialEq for Corrector {
    fn eq(&self, other: &Self) -> bool {
        self.channel == other.channel && self.parameters == other.parameters
    }
}

impl fmt::Debug for Corrector {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Parameters { background, in_domain, .. } = &*self.parameters;
        f.debug_struct("Corrector")
            .field("ngrams", &(background.characters.len() + in_domain.characters.len()))
            .field("words", &background.words.unigrams.len().max(in_domain.words.unigrams.len()))
            .field("min_confidence", &self.min_confidence)
            .finish_non_exhaustive()
    }
}
