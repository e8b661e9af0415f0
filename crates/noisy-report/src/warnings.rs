//! Diagnostics in the words of a front end, and the summary of warnings that repeat.

use std::collections::BTreeMap;
use std::fmt;

use noisy_io::diagnostic::{Diagnostic, Kind, Spelling};
use serde::{Deserialize, Serialize};

/// The number of like warnings that are shown in full.
const MAX_SHOWN: usize = 5;

/// A diagnostic whose options a front end has spelled.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Message {
    kind: Kind,
    /// The problem and the hint, which like warnings share.
    statement: String,
    /// The whole message, with its place and its details.
    text: String,
}

impl Message {
    /// Words `diagnostic` with the options of one front end.
    pub fn new(diagnostic: &Diagnostic, spelling: &impl Spelling) -> Self {
        let (statement, text) = (diagnostic.statement(spelling), diagnostic.to_text(spelling));
        Self { kind: diagnostic.kind, statement, text }
    }

    /// Returns a message that has no place and no hint.
    pub fn plain(kind: Kind, text: String) -> Self {
        Self { kind, statement: text.clone(), text }
    }
}

impl fmt::Display for Message {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.text)
    }
}

impl std::error::Error for Message {}

/// Counts like warnings, which are those that differ only in their places and their details.
#[derive(Debug, Default)]
pub struct WarningCounter {
    counts: BTreeMap<(Kind, String), usize>,
}

impl WarningCounter {
    /// Counts `warning`, and returns `true` if it is among the first few like it.
    pub fn admit(&mut self, warning: &Message) -> bool {
        let count = self.counts.entry((warning.kind, warning.statement.clone())).or_default();
        *count += 1;
        *count <= MAX_SHOWN
    }

    /// Returns one line for each set of like warnings of which some were not admitted, and starts counting again.
    pub fn take_summaries(&mut self) -> Vec<String> {
        let counts = std::mem::take(&mut self.counts).into_iter();
        let held_back = counts.filter(|&(_, count)| count > MAX_SHOWN);
        let summary =
            |((_, statement), count)| format!("{} more like this: {statement}", count - MAX_SHOWN);
        held_back.map(summary).collect()
    }
}

/// Returns the first few of each set of like `warnings`, and then a count of the others.
pub fn summarize_warnings(warnings: &[Message]) -> Vec<String> {
    let mut counter = WarningCounter::default();
    let admitted = warnings.iter().filter(|warning| counter.admit(warning));
    let mut shown = Vec::from_iter(admitted.map(Message::to_string));
    shown.extend(counter.take_summaries());
    shown
}

#[cfg(test)]
mod tests {
    use noisy_io::diagnostic::Setting;

    use super::*;

    #[test]
    fn punctuation_in_a_place_or_in_details_does_not_separate_like_warnings() {
        let warning = |number| {
            let diagnostic = Diagnostic::new(Kind::Pairing, "ids are missing")
                .at(format!("take {number}: a.trn"))
                .details(format!("u{number} (old)"));
            Message::new(&diagnostic, &|_: &Setting| None)
        };
        let shown = summarize_warnings(&Vec::from_iter((0..7).map(warning)));
        assert_eq!(
            shown[4..],
            ["take 4: a.trn: ids are missing (u4 (old))", "2 more like this: ids are missing"]
        );
    }
}
