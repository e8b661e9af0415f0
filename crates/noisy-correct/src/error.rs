//! The crate's error type.

/// Why a corrector could not be trained or configured. Saving and loading return a [`dvhmm::Error`],
/// as they do for every model file.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The pairs are too few, or have too few errors.
    #[error(
        "there is too little to learn from: the pairs have {characters} characters of truth and {errors} \
         errors, and a corrector needs at least {min_characters} and {min_errors}. Give more pairs: ten \
         pages or more give good results"
    )]
    #[non_exhaustive]
    TooLittleData {
        /// The number of characters in the truths.
        characters: usize,
        /// The number of character errors in the pairs.
        errors: usize,
        /// The least number of characters that training needs.
        min_characters: usize,
        /// The least number of errors that training needs.
        min_errors: usize,
    },

    /// Noisy text was given with no clean text and too few pairs, so nothing tells what the language is like.
    #[error(
        "learning from noisy text needs clean text in the same language: a few novels are enough"
    )]
    NoCleanText,

    /// The noisy text is blank.
    #[error("the noisy text is blank")]
    NoNoisyText,

    /// The progress callback stopped the training.
    #[error("training was interrupted")]
    Interrupted,

    /// An option or a weight is out of range, or the channel could not be trained.
    #[error(transparent)]
    Model(#[from] dvhmm::Error),
}
