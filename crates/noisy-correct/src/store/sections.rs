//! Format version 2, which is a list of named sections.
//!
//! The type that a binary section holds is part of the format, with the order of its fields, and must not
//! change. Whatever else is to be stored goes into a new section, or into a new field of a JSON section with a
//! default for older files.

use std::collections::BTreeMap;

use dvhmm::transducer_em::engine::store::{SectionReader, SectionWriter};
use dvhmm::{Dvhmm, Error};
use serde::{Deserialize, Serialize};

use super::KIND;
use crate::corrector::Parameters;
use crate::model::{Background, InDomain};
use crate::quality::{Baseline, Regression, WordFeatures};
use crate::rerank::StoredReranker;

/// The single numbers that training learns.
#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct Scalars {
    min_confidence: f64,
    error_rate: f32,
    hyphenation_cost: f32,
}

/// The estimate of quality. A feature that is not named has the weight 0.
#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct StoredQuality {
    pub baseline: Baseline,
    pub weights: BTreeMap<String, f32>,
}

impl StoredQuality {
    fn new(&Regression { baseline, weights }: &Regression) -> Self {
        let names = WordFeatures::NAMES.iter().map(|&name| name.into());
        Self { baseline, weights: names.zip(weights).collect() }
    }

    pub fn restore(mut self) -> Result<Regression, Error> {
        let weights = std::array::from_fn(|index| {
            self.weights.remove(WordFeatures::NAMES[index]).unwrap_or(0.0)
        });
        match self.weights.keys().next() {
            None => Ok(Regression { baseline: self.baseline, weights }),
            Some(name) => Err(Error::InvalidModel(format!(
                "this release lacks the feature {name:?} of quality: upgrade to read it"
            ))),
        }
    }
}

pub(super) fn write(channel: &Dvhmm, parameters: &Parameters) -> Result<Vec<u8>, Error> {
    let Parameters { background, in_domain, weights, reranker, min_confidence, quality, settings } =
        parameters;
    let scalars = Scalars {
        min_confidence: *min_confidence,
        error_rate: in_domain.error_rate,
        hyphenation_cost: in_domain.hyphenation_cost,
    };
    let mut file = SectionWriter::default();
    file.json("settings", settings)?;
    file.json("scalars", &scalars)?;
    file.json("quality", &StoredQuality::new(quality))?;
    file.bytes("channel", &channel.to_bytes()?);
    file.binary("edits", &in_domain.edits)?;
    file.binary("reranker", &StoredReranker::new(reranker))?;
    file.binary("mixture_weights", weights)?;
    file.binary("variant_shares", &in_domain.variant_shares)?;
    file.binary("word_errors", &in_domain.word_errors)?;
    file.binary("in_domain_ngrams", &in_domain.characters)?;
    file.binary("in_domain_words", &in_domain.words)?;
    file.binary("background_ngrams", &background.characters)?;
    file.binary("background_words", &background.words)?;
    file.binary("background_symbols", &background.symbols)?;
    Ok(file.finish(KIND))
}

pub(super) fn read(mut file: SectionReader) -> Result<(Dvhmm, Parameters), Error> {
    let Scalars { min_confidence, error_rate, hyphenation_cost } = file.json("scalars")?;
    let parameters = Parameters {
        background: Background {
            characters: file.binary("background_ngrams")?,
            words: file.binary("background_words")?,
            symbols: file.binary("background_symbols")?,
        },
        in_domain: InDomain {
            characters: file.binary("in_domain_ngrams")?,
            words: file.binary("in_domain_words")?,
            variant_shares: file.binary("variant_shares")?,
            hyphenation_cost,
            error_rate,
            edits: file.binary("edits")?,
            word_errors: file.binary("word_errors")?,
        },
        weights: file.binary("mixture_weights")?,
        reranker: file
            .binary::<StoredReranker>("reranker")?
            .restore()
            .map_err(Error::InvalidModel)?,
        min_confidence,
        quality: file.json::<StoredQuality>("quality")?.restore()?,
        settings: file.json("settings")?,
    };
    let channel = Dvhmm::from_bytes(file.bytes("channel")?)?;
    file.finish()?;
    Ok((channel, parameters))
}
