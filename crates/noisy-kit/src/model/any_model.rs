//! One interface to every kind of trained model.

use std::path::Path;
use std::sync::Arc;

use dvhmm::Dvhmm;
use edit_core::{Metric, Unit};
use noisy_correct::Corrector;
use transducer_em::engine::store;
use transducer_em::{Conditional, Error as ModelError, Joint};

use super::kind::ModelKind;
use super::learned_errors::{LearnedError, most_frequent_errors, most_probable_errors};
use super::sampler::Sampler;
use crate::error::{Error, Result};

/// A trained error model of any [`ModelKind`].
#[derive(Clone, Debug, PartialEq)]
pub enum AnyModel {
    /// A stochastic transducer for `p(observed | truth)`.
    Conditional(Conditional),
    /// A stochastic transducer for `p(truth, observed)`.
    Joint(Joint),
    /// A DVHMM of any topology.
    Dvhmm(Dvhmm),
    /// A corrector. Where an error model is needed, its channel is used.
    Corrector(Corrector),
}

/// Evaluates `$body` with `$model` bound to the error model inside an [`AnyModel`], whatever its type.
macro_rules! dispatch {
    ($self:expr, $model:ident => $body:expr) => {
        match $self {
            AnyModel::Conditional($model) => $body,
            AnyModel::Joint($model) => $body,
            AnyModel::Dvhmm($model) => $body,
            AnyModel::Corrector(corrector) => {
                let $model = corrector.channel();
                $body
            }
        }
    };
}

impl AnyModel {
    /// Reads a binary model file or a model's JSON export.
    ///
    /// # Errors
    ///
    /// Returns an error that names `path` if the file cannot be read or [`Self::from_bytes`] fails.
    pub fn load(path: &Path) -> Result<Self> {
        Ok(store::about(path, store::read(path).and_then(|bytes| Self::from_bytes(&bytes)))?)
    }

    /// Parses the contents of a binary model file or of a model's JSON export.
    ///
    /// # Errors
    ///
    /// Fails if `bytes` are neither, are damaged, or hold an invalid model or one of an unknown kind.
    pub fn from_bytes(bytes: &[u8]) -> Result<Self, ModelError> {
        let json = store::as_json(bytes).transpose()?;
        let json = json.as_deref();
        Ok(match &store::kind_of(bytes)?[..] {
            "joint" => {
                Self::Joint(json.map_or_else(|| Joint::from_bytes(bytes), Joint::from_json)?)
            }
            "conditional" => Self::Conditional(
                json.map_or_else(|| Conditional::from_bytes(bytes), Conditional::from_json)?,
            ),
            "dvhmm" | "dvhmm4" | "dvhmm6" => {
                Self::Dvhmm(json.map_or_else(|| Dvhmm::from_bytes(bytes), Dvhmm::from_json)?)
            }
            "corrector" if json.is_some() => {
                return Err(ModelError::Json(
                    "a corrector has no JSON form: give its model file".into(),
                ));
            }
            "corrector" => Self::Corrector(Corrector::from_bytes(bytes)?),
            other => {
                let kinds = ModelKind::ALL.map(|(name, _)| name).join(", ");
                return Err(ModelError::InvalidModel(format!(
                    "the kind {other:?} is not one of {kinds}"
                )));
            }
        })
    }

    /// Serialises the model in the binary file format.
    ///
    /// # Errors
    ///
    /// Fails if the model cannot be encoded.
    pub fn to_bytes(&self) -> Result<Vec<u8>, ModelError> {
        match self {
            Self::Corrector(corrector) => corrector.to_bytes(),
            _ => dispatch!(self, model => model.to_bytes()),
        }
    }

    /// Serialises the model as JSON, without loss. Of a corrector, it serialises the channel alone.
    ///
    /// # Errors
    ///
    /// Fails if the model cannot be encoded.
    pub fn to_json(&self) -> Result<String, ModelError> {
        dispatch!(self, model => model.to_json())
    }

    /// Writes the binary model file. An existing file is replaced only once the new one is complete.
    ///
    /// # Errors
    ///
    /// Fails if the model cannot be encoded or the file cannot be written.
    pub fn save(&self, path: &Path) -> Result<()> {
        Ok(store::about(path, self.to_bytes().and_then(|bytes| store::write(path, &bytes)))?)
    }

    /// Returns the name of the model's kind, as listed in [`ModelKind::ALL`].
    pub fn kind(&self) -> &'static str {
        match self {
            Self::Conditional(_) => "conditional",
            Self::Joint(_) => "joint",
            Self::Dvhmm(model) => model.topology().kind(),
            Self::Corrector(_) => "corrector",
        }
    }

    /// Returns the DVHMM, if the model is one or has one as its channel.
    pub(crate) fn dvhmm(&self) -> Option<&Dvhmm> {
        match self {
            Self::Dvhmm(model) => Some(model),
            Self::Corrector(corrector) => Some(corrector.channel()),
            Self::Conditional(_) | Self::Joint(_) => None,
        }
    }

    /// Returns the corrector, with this threshold if one is given, and with these protected words.
    ///
    /// # Errors
    ///
    /// Fails if the model is of another kind, or if the threshold is not from 0 to 1.
    pub fn corrector(&self, min_confidence: Option<f64>, keep: &[String]) -> Result<Corrector> {
        let Self::Corrector(corrector) = self else {
            return Err(Error::NotACorrector { kind: self.kind() });
        };
        let min_confidence = min_confidence.unwrap_or(corrector.min_confidence());
        Ok(corrector.clone().with_min_confidence(min_confidence)?.keep(keep))
    }

    /// Returns what the model treats as one symbol.
    pub fn unit(&self) -> Unit {
        dispatch!(self, model => model.alphabet().unit())
    }

    /// Returns the number of symbols in the model's alphabet.
    pub fn alphabet_size(&self) -> usize {
        dispatch!(self, model => model.alphabet().len())
    }

    /// Returns a clone of the model as a metric, for pairs and dictionaries.
    pub(crate) fn to_metric(&self) -> Arc<dyn Metric + Send + Sync> {
        dispatch!(self, model => Arc::new(model.clone()))
    }

    /// Returns the model in the form that text search takes.
    pub(crate) fn as_scoring(&self) -> &dyn tree_match::Scoring {
        dispatch!(self, model => model)
    }

    /// Returns the `top` most frequent errors of a DVHMM, or the most probable of a transducer.
    pub fn errors(&self, top: usize) -> Vec<LearnedError> {
        match self {
            Self::Conditional(model) => most_probable_errors(model.operations(), top),
            Self::Joint(model) => most_probable_errors(model.operations(), top),
            Self::Dvhmm(model) => most_frequent_errors(model, top),
            Self::Corrector(corrector) => most_frequent_errors(corrector.channel(), top),
        }
    }

    /// Returns a sampler of noisy copies. The same seed and texts give the same copies.
    pub fn sampler(&self, seed: u64) -> Sampler<'_> {
        dispatch!(self, model => {
            let mut sampler = model.sampler(seed);
            Sampler(Box::new(move |truth| sampler.sample(truth)))
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn json_may_be_utf16_and_an_unknown_kind_is_named() {
        let model = AnyModel::Conditional(Conditional::train([("cörn", "com")]).unwrap());
        let json = model.to_json().unwrap();
        for order in [u16::to_le_bytes, u16::to_be_bytes] {
            let bytes = Vec::from_iter(format!("\u{feff}{json}").encode_utf16().flat_map(order));
            assert_eq!(AnyModel::from_bytes(&bytes).unwrap(), model);
            assert!(AnyModel::from_bytes(&bytes[..bytes.len() - 1]).is_err());
        }
        let error =
            AnyModel::from_bytes(json.replace("conditional", "hmm").as_bytes()).unwrap_err();
        assert!(error.to_string().contains("\"hmm\" is not one of dvhmm, conditional"));
    }

    #[test]
    fn the_top_errors_are_a_prefix_of_the_full_list() {
        let model = AnyModel::Conditional(
            Conditional::train([("modern", "rnodem"), ("bad", "bad")]).unwrap(),
        );
        let top_errors =
            |top| Vec::from_iter(model.errors(top).into_iter().map(|e| (e.from, e.to)));
        let all = top_errors(usize::MAX);
        assert!(all.len() > 50);
        for top in [0, 1, 7, 30] {
            assert_eq!(top_errors(top), all[..top]);
        }
    }
}
