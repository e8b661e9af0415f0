//! The model file of a corrector. `docs/model-file.md` describes the format.

mod sections;
mod version_1;

use std::path::Path;

use dvhmm::Error;
use dvhmm::transducer_em::engine::store;

use crate::corrector::{Corrector, Parameters};

/// The kind of model, as the header of a model file names it.
const KIND: &str = "corrector";

/// Returns what is wrong with `parameters`, if using them could panic or give a result that is not a number.
/// The reranker is checked when it is restored.
fn fault_of(parameters: &Parameters) -> Option<String> {
    let Parameters {
        background,
        in_domain,
        weights,
        reranker: _,
        min_confidence,
        quality,
        settings,
    } = parameters;
    let is_cost = |cost: f32| cost.abs() <= 1e3;
    let are_edits_valid = in_domain.edits.edits.iter().all(|edit| {
        let writes_layout = edit.truth.iter().any(|&c| c.is_whitespace() && c != ' ');
        is_cost(edit.cost) && (0.0..=f32::MAX).contains(&edit.count) && !writes_layout
    });
    let checks = [
        (background.characters.is_valid() && in_domain.characters.is_valid(), "language model"),
        (
            in_domain.variant_shares.0.iter().all(|share| (0.0..=1.0).contains(share)),
            "language model",
        ),
        (weights.0.as_flattened().iter().all(|weight| (1e-6..=1e6).contains(weight)), "mixture"),
        (are_edits_valid && is_cost(in_domain.hyphenation_cost), "table of edits"),
        ((1e-9..=1.0).contains(&in_domain.error_rate), "error rate"),
        ((0.0..=1.0).contains(min_confidence), "threshold"),
        (quality.is_valid(), "estimate of quality"),
    ];
    let invalid = checks.into_iter().find(|(is_valid, _)| !is_valid).map(|(_, name)| name.into());
    invalid.or_else(|| settings.check().err().map(|name| format!("setting {name}")))
}

/// Saving and loading. The file holds what training learned, and not the options that were set later.
impl Corrector {
    /// Writes the model file. An existing file at `path` is replaced atomically.
    ///
    /// # Errors
    ///
    /// Returns an error that names `path` if the file cannot be written.
    pub fn save(&self, path: impl AsRef<Path>) -> Result<(), Error> {
        let path = path.as_ref();
        store::about(path, self.to_bytes().and_then(|bytes| store::write(path, &bytes)))
    }

    /// Reads a model file.
    ///
    /// # Errors
    ///
    /// Returns an error that names `path` if the file cannot be read or [`from_bytes`](Self::from_bytes) fails.
    pub fn load(path: impl AsRef<Path>) -> Result<Self, Error> {
        let path = path.as_ref();
        store::about(path, store::read(path).and_then(|bytes| Self::from_bytes(&bytes)))
    }

    /// Returns the bytes that [`save`](Self::save) would write.
    ///
    /// # Errors
    ///
    /// Fails if the channel cannot be serialised.
    pub fn to_bytes(&self) -> Result<Vec<u8>, Error> {
        sections::write(self.channel(), &self.parameters)
    }

    /// Reads a corrector from the bytes of a model file.
    ///
    /// # Errors
    ///
    /// Fails if the bytes are not a model file, are truncated or damaged, need a later release, or hold
    /// another kind of model.
    pub fn from_bytes(bytes: &[u8]) -> Result<Self, Error> {
        let (channel, parameters) = match store::SectionReader::new(KIND, bytes)? {
            Some(reader) => sections::read(reader)?,
            None => version_1::read(bytes)?,
        };
        if let Some(fault) = fault_of(&parameters) {
            return Err(Error::InvalidModel(format!("the corrector's {fault} is out of range")));
        }
        Ok(Self::new(channel, parameters))
    }
}
