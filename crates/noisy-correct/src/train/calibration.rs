//! Makes the examples to which the estimate of quality is fitted.

use super::pieces::Piece;
use crate::model::Models;
use crate::quality::{Baseline, Example, line_features};

/// The number of pieces in an example, which makes it about as long as a paragraph.
const PIECES_IN_EXAMPLE: usize = 8;

/// Returns the features and the true number of errors of each passage of `pieces`, which `models` have not
/// seen. A passage that one side lacks leaves no trace, so misaligned pieces are left out.
pub(super) fn examples(models: Models, baseline: Baseline, pieces: &[Piece]) -> Vec<Example> {
    let aligned = Vec::from_iter(pieces.iter().filter(|piece| !piece.is_misaligned));
    let passages = || aligned.chunks(PIECES_IN_EXAMPLE);
    let lines = passages().map(|passage| {
        String::from_iter(passage.iter().map(|piece| piece.observed.replace('\n', " "))) + "\n"
    });
    let features = line_features(models, baseline, &String::from_iter(lines));
    let errors = passages().map(|passage| passage.iter().map(|piece| piece.errors).sum());
    features
        .into_iter()
        .zip(errors)
        .map(|(features, errors)| Example { features, errors })
        .collect()
}
