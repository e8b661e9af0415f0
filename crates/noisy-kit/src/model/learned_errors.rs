//! Listing the errors that a model has learned.

use dvhmm::Dvhmm;
use serde::Serialize;
use transducer_em::Operation;

/// An edit, other than a match, with the probability that a model gives it.
#[derive(Clone, Debug, Serialize)]
pub struct LearnedError {
    /// The true text, which is empty for an insertion.
    pub from: String,
    /// The observed text, which is empty for a deletion.
    pub to: String,
    /// The probability of `to` given `from`. In a joint transducer it is the joint probability.
    pub probability: f64,
    /// The expected count in the training data. It is `None` for a transducer, which stores none.
    pub count: Option<f64>,
}

/// Returns the `top` errors of a DVHMM that have the highest counts.
pub(super) fn most_frequent_errors(model: &Dvhmm, top: usize) -> Vec<LearnedError> {
    let convert = |confusion: dvhmm::Confusion| LearnedError {
        from: confusion.from,
        to: confusion.to,
        probability: confusion.probability,
        count: Some(confusion.count),
    };
    model.errors().into_iter().take(top).map(convert).collect()
}

/// Returns the `top` most probable errors among a transducer's operations. A large alphabet has
/// millions of operations, so only about `2 * top` candidates are held at a time.
pub(super) fn most_probable_errors<'a>(
    operations: impl Iterator<Item = Operation<'a>>,
    top: usize,
) -> Vec<LearnedError> {
    let keep_top = |candidates: &mut Vec<Operation>| {
        candidates.sort_by(|a, b| b.probability.total_cmp(&a.probability));
        candidates.truncate(top);
    };
    let mut candidates = Vec::new();
    let mut threshold = 0.0;
    for operation in operations {
        if operation.probability > threshold && operation.from != operation.to {
            candidates.push(operation);
        }
        if candidates.len() / 2 > top {
            keep_top(&mut candidates);
            threshold = candidates.last().map_or(f64::INFINITY, |last| last.probability);
        }
    }
    keep_top(&mut candidates);
    let convert = |operation: Operation| LearnedError {
        from: operation.from.unwrap_or("").into(),
        to: operation.to.unwrap_or("").into(),
        probability: operation.probability,
        count: None,
    };
    candidates.into_iter().map(convert).collect()
}
