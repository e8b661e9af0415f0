//! The evaluation of one page, which is a truth document and its observed copy.

use hier_align::{Document, Error, Evaluation, Evaluator, Scores};
use serde::{Deserialize, Serialize};

/// The name and the scores of one page, without its text.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct PageScores {
    /// The name under which the page is reported.
    pub name: String,
    /// The page's error counts.
    #[serde(flatten)]
    pub scores: Scores,
    /// True if the alignment of sentences and tokens is proven optimal. The error rates are exact
    /// either way.
    pub exact: bool,
}

impl PageScores {
    /// Returns the warning for a page whose sentences and tokens could not be aligned.
    pub fn alignment_warning(&self, reason: &Error) -> String {
        format!(
            "{}: only error rates are reported, because sentences and tokens could not be aligned: {reason}",
            self.name
        )
    }
}

/// The scores of one page, together with the alignment that they come from.
pub struct PageEvaluation {
    /// The page's scores. If `details` is an error, they have no sentence, token or tag counts.
    pub page: PageScores,
    /// The aligned documents, or the reason why their sentences and tokens could not be aligned.
    pub details: Result<Evaluation, Error>,
}

impl PageEvaluation {
    /// Evaluates a page. If its sentences and tokens cannot be aligned, its character and word error
    /// rates are still computed.
    pub fn new(name: String, evaluator: &Evaluator, truth: Document, observed: Document) -> Self {
        let truth_text = truth.text().to_owned();
        let observed_text = observed.text().to_owned();
        let details = evaluator.evaluate_documents(truth, observed);
        let (scores, exact) = match &details {
            Ok(evaluation) => (evaluation.scores, evaluation.alignment.exact),
            Err(_) => (evaluator.compare(&truth_text, &observed_text).scores, false),
        };
        Self { page: PageScores { name, scores, exact }, details }
    }
}
