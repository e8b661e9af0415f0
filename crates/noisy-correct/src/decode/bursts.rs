//! Burst errors: an edit costs less if another one comes just before it.
//!
//! A blot or a faint patch spoils several symbols together, as when `in` is read as `111`. A memoryless
//! channel charges each of them in full, and so never proposes such a correction. As in the Gilbert–Elliott
//! channel, errors are therefore more probable for a few symbols after an error.

use crate::channel::{EditId, EditTable};
use crate::settings::DecoderSettings;

/// The number of unchanged symbols since the last edit, up to [`NO_BURST`].
pub(super) type Gap = u8;

/// A burst is over after this many unchanged symbols. The settings have a discount for each shorter gap.
pub(super) const NO_BURST: Gap = 3;

/// Returns the amount that is taken off an edit's `cost` after `gap` unchanged symbols.
#[inline(always)]
pub(super) fn discount(settings: &DecoderSettings, cost: f32, gap: usize) -> f32 {
    let shares: &[f32; NO_BURST as usize] = &settings.burst_discounts;
    shares.get(gap).map_or(0.0, |share| share * cost.max(0.0))
}

/// Returns the cost in the channel of the `undone` edits, each of which is given with its position.
pub(crate) fn channel_cost<'a>(
    settings: &DecoderSettings,
    table: &EditTable,
    undone: impl IntoIterator<Item = &'a (usize, EditId)>,
) -> f32 {
    let mut total = 0.0;
    let mut previous_end = None;
    for &(at, id) in undone {
        let edit = table.get(id);
        total +=
            edit.cost - previous_end.map_or(0.0, |end| discount(settings, edit.cost, at - end));
        previous_end = Some(at + edit.observed.len());
    }
    total
}
