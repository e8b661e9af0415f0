//! The reranker as a model file holds it, with the name of each feature beside its weights.
//!
//! A feature that the file does not name gets the weight 0. So a release can add a feature, and older files
//! still give the same results.

use serde::{Deserialize, Serialize};

use super::features::{FEATURES, feature_names};
use super::network::{
    BIAS_ROW, HIDDEN_UNITS, Layer, Network, OUTPUT_ROW, ROWS, Reranker, Standardization,
};

/// The greatest magnitude of a stored number. Larger ones could make a score overflow.
const MAX_MAGNITUDE: f32 = 1e6;

#[derive(Serialize, Deserialize)]
pub(crate) struct StoredReranker {
    /// The name of each feature, as `group.feature`.
    pub features: Vec<String>,
    /// The mean of each, and the reciprocal of its standard deviation.
    pub standardization: Vec<[f32; 2]>,
    /// For each network, the weights from each feature to the hidden units. The hidden units' biases follow,
    /// and then their weights in the output.
    pub networks: Vec<Vec<Layer>>,
}

fn full_names() -> Vec<String> {
    feature_names().map(|name| name.join(".")).collect()
}

impl StoredReranker {
    pub fn new(reranker: &Reranker) -> Self {
        Self {
            features: full_names(),
            standardization: reranker.standardization.0.clone(),
            networks: reranker.networks.iter().map(|network| network.weights.clone()).collect(),
        }
    }

    /// Returns the reranker, or what is wrong with it.
    pub fn restore(self) -> Result<Reranker, String> {
        let count = self.features.len();
        let is_sane = |values: &[f32]| values.iter().all(|value| value.abs() <= MAX_MAGNITUDE);
        let is_valid = self.standardization.len() == count
            && is_sane(self.standardization.as_flattened())
            && !self.networks.is_empty()
            && (self.networks.iter())
                .all(|rows| rows.len() == count + 2 && is_sane(rows.as_flattened()));
        if !is_valid {
            return Err("the corrector's reranker is out of range".into());
        }

        let known = full_names();
        let mut rows = Vec::new();
        for name in &self.features {
            let row = known.iter().position(|known| known == name).ok_or_else(|| {
                format!("this release lacks the reranker's feature {name:?}: upgrade to read it")
            })?;
            if rows.contains(&row) {
                return Err(format!("the reranker's feature {name:?} is repeated"));
            }
            rows.push(row);
        }
        let mut standardization = vec![[0.0; 2]; FEATURES];
        for (&row, moments) in rows.iter().zip(self.standardization) {
            standardization[row] = moments;
        }
        rows.extend([BIAS_ROW, OUTPUT_ROW]);
        let networks = self.networks.into_iter().map(|stored| {
            let mut weights = vec![[0.0; HIDDEN_UNITS]; ROWS];
            for (&row, layer) in rows.iter().zip(stored) {
                weights[row] = layer;
            }
            Network { weights }
        });
        Ok(Reranker {
            standardization: Standardization(standardization),
            networks: networks.collect(),
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::settings::RerankerSettings;

    /// Returns a reranker whose score is the sum of `features`, each times its position from 1.
    fn stored(features: &[&str]) -> StoredReranker {
        let linear_unit = |weight: f32| std::array::from_fn(|unit| [weight, 0.0][unit.min(1)]);
        let inputs = (1..=features.len()).map(|position| linear_unit(position as f32));
        StoredReranker {
            features: features.iter().map(|&name| name.into()).collect(),
            standardization: vec![[0.0, 1.0]; features.len()],
            networks: vec![inputs.chain([linear_unit(0.0), linear_unit(1.0)]).collect()],
        }
    }

    #[test]
    fn weights_follow_their_names_and_an_unnamed_feature_has_none() {
        let names = full_names();
        let reranker = stored(&[&names[40], &names[7]]).restore().unwrap();
        let features = std::array::from_fn(|index| index as f32 / 100.0);
        let probabilities = reranker.probabilities(&[features], 0.0, &RerankerSettings::default());
        let score = (probabilities[1] / probabilities[0]).ln();
        assert!((score - (0.40 + 2.0 * 0.07)).abs() < 1e-5, "{score}");
    }

    #[test]
    fn an_unknown_or_repeated_feature_is_named() {
        let error = |features: &[&str]| stored(features).restore().err().unwrap();
        assert!(error(&["words.rhyme"]).contains("\"words.rhyme\": upgrade"));
        assert!(error(&["decoder.log_odds"; 2]).contains("\"decoder.log_odds\" is repeated"));
    }
}
