//! The channel as the decoder uses it: a table of edits, indexed by what was observed.
//!
//! The costs are those of the DVHMM's [memoryless approximation](Dvhmm::cost_table). From each is
//! subtracted the cost of reading its observed side correctly. Every path through a text loses the same
//! amount by that, and leaving a symbol unchanged then costs 0.

use std::collections::BTreeMap;
use std::ops::Deref;

use dvhmm::{Dvhmm, MAX_LENGTH};

use crate::settings::ChannelSettings;

/// One side of an edit.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub(crate) struct Side {
    chars: [char; MAX_LENGTH],
    len: u8,
}

impl FromIterator<char> for Side {
    /// Takes at most [`MAX_LENGTH`] symbols.
    fn from_iter<I: IntoIterator<Item = char>>(chars: I) -> Self {
        let mut side = Self::default();
        for (slot, c) in side.chars.iter_mut().zip(chars) {
            *slot = c;
            side.len += 1;
        }
        side
    }
}

impl Deref for Side {
    type Target = [char];

    #[inline(always)]
    fn deref(&self) -> &[char] {
        &self.chars[..usize::from(self.len).min(MAX_LENGTH)]
    }
}

/// An error of the channel, in which `truth` is read as `observed`.
#[derive(Clone, Copy, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub(crate) struct Edit {
    pub truth: Side,
    pub observed: Side,
    pub cost: f32,
    /// The expected number of occurrences in the training pairs.
    pub count: f32,
}

/// The index of an edit in its table.
pub(crate) type EditId = u32;

/// Edits, sorted by their first observed symbol and then by cost. Deletions come first.
#[derive(Clone, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub(crate) struct EditTable {
    pub edits: Vec<Edit>,
}

impl EditTable {
    pub fn new(mut edits: Vec<Edit>) -> Self {
        edits.sort_by(|a, b| {
            a.observed.first().cmp(&b.observed.first()).then(a.cost.total_cmp(&b.cost))
        });
        Self { edits }
    }

    /// Returns the edits of `model`, which was trained on pairs whose truths are `truth`.
    pub fn of(model: &Dvhmm, truth: &[char], settings: &ChannelSettings) -> Self {
        let table = model.cost_table();
        let mut counts: BTreeMap<(String, String), f64> =
            model.errors().into_iter().map(|error| ((error.from, error.to), error.count)).collect();
        if model.alphabet().len() <= settings.max_dense_alphabet {
            let mut occurrences = BTreeMap::new();
            for &symbol in truth {
                *occurrences.entry(symbol).or_insert(0) += 1;
            }
            let truth_sides =
                occurrences.into_iter().map(|(symbol, count)| (symbol.to_string(), count));
            for (from, occurrences) in truth_sides.chain([(String::new(), truth.len())]) {
                for to in model.alphabet().iter().chain([""]).filter(|&to| to != from) {
                    let probability = table.cost(&from, to).map_or(0.0, |cost| (-cost).exp());
                    if occurrences as f64 * probability >= settings.min_expected_count {
                        counts.entry((from.clone(), to.into())).or_default();
                    }
                }
            }
        }
        let match_cost = |c: char| table.cost(c.to_string(), c.to_string()).unwrap_or(0.0);
        let edits = counts.into_iter().filter_map(|((from, to), count)| {
            let cost = table.cost(&from, &to)? - to.chars().map(match_cost).sum::<f64>();
            let edit = Edit {
                truth: from.chars().collect(),
                observed: to.chars().collect(),
                cost: cost as f32,
                count: count as f32,
            };
            (edit.cost <= settings.max_edit_cost).then_some(edit)
        });
        Self::new(edits.collect())
    }

    /// Returns the edits whose observed side starts with `first`, cheapest first. `None` asks for the
    /// deletions, whose observed side is empty.
    #[inline]
    pub fn starting_with(&self, first: Option<char>) -> impl Iterator<Item = (EditId, &Edit)> {
        let first_of = |edit: &Edit| edit.observed.first().copied();
        let start = self.edits.partition_point(|edit| first_of(edit) < first);
        (start as EditId..)
            .zip(&self.edits[start..])
            .take_while(move |(_, edit)| first_of(edit) == first)
    }

    #[inline]
    pub fn get(&self, id: EditId) -> &Edit {
        &self.edits[id as usize]
    }
}
