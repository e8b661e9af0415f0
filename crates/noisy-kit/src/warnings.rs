//! Sums up warnings of one kind after the first few.

use std::collections::BTreeMap;

/// The number of warnings of each kind that are shown in full.
const SHOWN_PER_KIND: usize = 5;

/// Counts warnings by kind. A warning is written as `file: problem (details)`, and its kind is the problem.
#[derive(Debug, Default)]
pub struct WarningCounter {
    counts: BTreeMap<String, usize>,
}

impl WarningCounter {
    /// Counts `warning`, and returns `true` if it is among the first few of its kind.
    pub fn admit(&mut self, warning: &str) -> bool {
        let problem = warning.split_once(": ").map_or(warning, |(_, problem)| problem);
        let details = problem.rsplit_once(" (").filter(|_| problem.ends_with(')'));
        let count =
            self.counts.entry(details.map_or(problem, |(kind, _)| kind).into()).or_default();
        *count += 1;
        *count <= SHOWN_PER_KIND
    }

    /// Returns one warning for each kind of which some were not admitted, and starts counting again.
    pub fn take_summaries(&mut self) -> Vec<String> {
        let counts = std::mem::take(&mut self.counts).into_iter();
        let held_back = counts.filter(|&(_, count)| count > SHOWN_PER_KIND);
        let summary = |(kind, count)| format!("{} more like this: {kind}", count - SHOWN_PER_KIND);
        held_back.map(summary).collect()
    }
}

/// Returns the first few `warnings` of each kind, and then a count of the others.
pub fn summarize_warnings(warnings: &[String]) -> Vec<String> {
    let mut counter = WarningCounter::default();
    let mut shown =
        Vec::from_iter(warnings.iter().filter(|warning| counter.admit(warning)).cloned());
    shown.extend(counter.take_summaries());
    shown
}
