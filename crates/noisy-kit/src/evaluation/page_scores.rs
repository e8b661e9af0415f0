//! The scores of one page or utterance, and their JSON form.

use hier_align::Scores;
use serde::{Deserialize, Serialize};
use serde_json::{Value, json};

/// The fields of [`Scores`] that the alignment of sentences and tokens gives, and its own `exact`.
const ALIGNMENT_FIELDS: [&str; 6] =
    ["sentences", "tokens", "tags", "sentence_changes", "token_changes", "exact"];

/// Removes from the JSON of some scores the fields that were not computed for the rates alone.
pub(super) fn remove_alignment_fields(json: &mut Value) {
    if let Some(fields) = json.as_object_mut() {
        fields.retain(|name, _| !ALIGNMENT_FIELDS.contains(&&name[..]));
    }
}

/// The side of a pair that has no text.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "lowercase")]
pub enum EmptySide {
    /// The truth alone.
    Truth,
    /// The observed text alone.
    Observed,
    /// Both texts.
    Both,
}

/// The name and the scores of one page, without its text.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct PageScores {
    /// The name under which the page is reported.
    pub name: String,
    /// The page's error counts.
    #[serde(flatten)]
    pub scores: Scores,
    /// True if the alignment of sentences and tokens is proven optimal.
    pub exact: bool,
    /// True if the page was too long to be aligned whole, and its numbers of errors are not proven minimal.
    #[serde(default)]
    pub upper_bounds: bool,
    /// True if sentences and tokens were not asked for.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub rates_only: bool,
}

impl PageScores {
    /// Says which side has no text.
    pub fn empty_side(&self) -> Option<EmptySide> {
        match (self.scores.characters.truth, self.scores.characters.observed) {
            (0, 0) => Some(EmptySide::Both),
            (0, _) => Some(EmptySide::Truth),
            (_, 0) => Some(EmptySide::Observed),
            _ => None,
        }
    }

    /// Returns the fields that users are given.
    pub fn to_json(&self) -> Value {
        let mut json = json!(self);
        json["empty"] = json!(self.empty_side());
        if self.rates_only {
            remove_alignment_fields(&mut json);
        }
        json
    }
}
