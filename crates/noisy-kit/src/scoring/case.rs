//! Ignoring case: in texts, in the costs of their edits, and in the ranges of an edit script.

use std::borrow::Cow;
use std::collections::{BTreeMap, HashSet};

use edit_core::Script;
use edit_core::engine::characters::fold_case;

/// Returns `text`, with its case folded if `ignore_case` is set.
pub(super) fn folded(text: &str, ignore_case: bool) -> Cow<'_, str> {
    if ignore_case { text.chars().map(fold_case).collect() } else { text.into() }
}

/// Moves the ranges of a script of the folded texts to the texts themselves. Folding keeps the number of
/// characters, but not that of their bytes.
pub(super) fn unfold_ranges(script: &mut Script, truth: &str, observed: &str) {
    let [in_truth, in_observed] = [truth, observed].map(|text| {
        let starts = text
            .char_indices()
            .flat_map(|(at, c)| std::iter::repeat_n(at, fold_case(c).len_utf8()));
        Vec::from_iter(starts.chain([text.len()]))
    });
    for edit in script.edits_mut() {
        edit.truth = in_truth[edit.truth.start]..in_truth[edit.truth.end];
        edit.observed = in_observed[edit.observed.start]..in_observed[edit.observed.end];
    }
}

/// Gives the lower-case form of each listed edit that edit's cost, unless the form is listed itself or already
/// costs less. No cost rises, so no match is lost.
pub(super) fn add_lower_case_costs(costs: &mut Vec<(String, String, f64)>) {
    let listed: HashSet<_> = costs.iter().map(|(from, to, _)| (from.clone(), to.clone())).collect();
    let mut added = BTreeMap::new();
    for (from, to, cost) in costs.iter() {
        let [from, to] = [from, to].map(|text| folded(text, true).into_owned());
        let is_single_edit = from.chars().count() <= 1 && to.chars().count() <= 1;
        let default = if is_single_edit { 1.0 } else { f64::INFINITY };
        let edit = (from, to);
        if edit.0 != edit.1 && *cost < default && !listed.contains(&edit) {
            let least = added.entry(edit).or_insert(*cost);
            *least = cost.min(*least);
        }
    }
    costs.extend(added.into_iter().map(|((from, to), cost)| (from, to, cost)));
}
