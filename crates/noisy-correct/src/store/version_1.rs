//! Reads format version 1, which is one sequence of unnamed fields.
//!
//! That version stores neither the settings nor the names of the features. `version_1.json` has those that
//! such files were trained with. Neither it nor the types in this file may change.

use dvhmm::transducer_em::engine::store;
use dvhmm::{Alphabet, Dvhmm, Error};
use serde::Deserialize;
use serde_bytes::ByteBuf;

use super::KIND;
use super::sections::StoredQuality;
use crate::channel::EditTable;
use crate::corrector::Parameters;
use crate::language::{CountTable, MixtureWeights, NgramModel, VariantShares, WordCounts};
use crate::model::{Background, InDomain};
use crate::quality::Baseline;
use crate::rerank::StoredReranker;
use crate::settings::CorrectionSettings;

/// The contents of `version_1.json`.
#[derive(Deserialize)]
struct Implied {
    settings: CorrectionSettings,
    reranker_features: Vec<String>,
    quality_features: [String; 6],
}

#[derive(Deserialize)]
struct Body {
    channel: ByteBuf,
    background_ngrams: NgramModel,
    background_words: WordCounts,
    background_symbols: Vec<char>,
    in_domain_ngrams: NgramModel,
    in_domain_words: WordCounts,
    variant_shares: VariantShares,
    hyphenation_cost: f32,
    error_rate: f32,
    edits: EditTable,
    word_errors: CountTable,
    mixture_weights: MixtureWeights,
    standardization: Vec<[f32; 2]>,
    networks: Vec<Vec<[f32; 32]>>,
    min_confidence: f64,
    quality_baseline: Baseline,
    quality_weights: [f32; 6],
}

pub(super) fn read(bytes: &[u8]) -> Result<(Dvhmm, Parameters), Error> {
    let (_, body): (Alphabet, Body) = store::from_bytes(KIND, bytes)?;
    let implied: Implied =
        serde_json::from_str(include_str!("version_1.json")).expect("the tests read this JSON");
    let reranker = StoredReranker {
        features: implied.reranker_features,
        standardization: body.standardization,
        networks: body.networks,
    };
    let quality = StoredQuality {
        baseline: body.quality_baseline,
        weights: implied.quality_features.into_iter().zip(body.quality_weights).collect(),
    };
    let parameters = Parameters {
        background: Background {
            characters: body.background_ngrams,
            words: body.background_words,
            symbols: body.background_symbols,
        },
        in_domain: InDomain {
            characters: body.in_domain_ngrams,
            words: body.in_domain_words,
            variant_shares: body.variant_shares,
            hyphenation_cost: body.hyphenation_cost,
            error_rate: body.error_rate,
            edits: body.edits,
            word_errors: body.word_errors,
        },
        weights: body.mixture_weights,
        reranker: reranker.restore().map_err(Error::InvalidModel)?,
        min_confidence: body.min_confidence,
        quality: quality.restore()?,
        settings: implied.settings,
    };
    Ok((Dvhmm::from_bytes(&body.channel)?, parameters))
}
