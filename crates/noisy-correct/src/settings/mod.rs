//! Every tuned constant of the corrector, with its default value.
//!
//! Users tune nothing, so this module is not part of the public interface. It exists for
//! `cargo xtask ablate`, which measures what each heuristic is worth. The values were chosen on the training
//! parts of five collections of real OCR.
//!
//! Costs are in nats, and lengths are in symbols unless their name says otherwise. A constant is not listed
//! here if it affects only the speed, if it limits how much input is read, if it is part of the file format, or
//! if it defines a named feature.

/// Declares a struct of settings, with the default value of each field beside its documentation.
macro_rules! settings {
    ($(#[$attribute:meta])* $name:ident {
        $($(#[$field_attribute:meta])* $field:ident: $type:ty = $default:expr,)*
    }) => {
        $(#[$attribute])*
        #[derive(Clone, Debug, PartialEq)]
        #[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
        #[cfg_attr(feature = "serde", serde(deny_unknown_fields))]
        pub struct $name {
            $($(#[$field_attribute])* pub $field: $type,)*
        }

        impl Default for $name {
            fn default() -> Self {
                Self { $($field: $default,)* }
            }
        }
    };
}

mod correction;
#[cfg(feature = "serde")]
mod ranges;
mod training;
mod unsupervised;

pub use correction::{
    Beam, CacheSettings, CorrectionSettings, DecoderSettings, QualitySettings, RerankerSettings,
};
pub use training::{
    ChannelSettings, LanguageSettings, NetworkSettings, PairSettings, RegressionSettings,
    ThresholdSettings, TrainingSettings, ValidationSettings,
};
pub use unsupervised::{
    CandidateSettings, PenaltySettings, SpellingSettings, SyntheticSettings, UnsupervisedSettings,
};

/// Returns the names that [`NetworkSettings::unused_features`] can have.
pub fn feature_groups() -> impl Iterator<Item = &'static str> {
    crate::rerank::FEATURE_GROUPS.into_iter().map(|(name, _)| name)
}

settings! {
    /// The settings with which a corrector is trained.
    Settings {
        /// The settings that correction needs. They are stored in the model file.
        correction: CorrectionSettings = CorrectionSettings::default(),
        /// The settings of all training.
        training: TrainingSettings = TrainingSettings::default(),
        /// The further settings of training on noisy text.
        unsupervised: UnsupervisedSettings = UnsupervisedSettings::default(),
    }
}
