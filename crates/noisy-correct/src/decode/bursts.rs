//! Burst errors: an edit costs less if another one comes just before it.
//!
//! A blot or a faint patch spoils several symbols together, as when `in` is read as `111`. A memoryless
//! channel charges each of them in full, and so never proposes such a correction. As in the Gilbert–Elliott
//! channel, errors are therefore more probable for a few symbols after an error.

use crate::channel::{EditId, EditTable};

/// The number of unchanged symbols since the last edit, up to [`NO_BURST`].
pub(super) type Gap = u8;

/// A burst is over after this many unchanged symbols.
pub(super) const NO_BURST: Gap = 3;

/// The share of its cost that an edit is spared, for each [`Gap`] within a burst.
#[derive(Clone, Copy, Debug)]
pub(crate) struct BurstDiscounts(pub [f32; NO_BURST as usize]);

impl BurstDiscounts {
    /// The discounts of correction. They were chosen on the training parts of five collections of real OCR.
    pub const DEFAULT: Self = Self([0.5, 0.2, 0.1]);

    /// Returns the amount that is taken off an edit's `cost` after `gap` unchanged symbols.
    #[inline(always)]
    pub fn discount(&self, cost: f32, gap: usize) -> f32 {
        self.0.get(gap).map_or(0.0, |share| share * cost.max(0.0))
    }

    /// Returns the cost in the channel of the `undone` edits, each of which is given with its position.
    pub fn channel_cost<'a>(
        &self,
        table: &EditTable,
        undone: impl IntoIterator<Item = &'a (usize, EditId)>,
    ) -> f32 {
        let mut total = 0.0;
        let mut previous_end = None;
        for &(at, id) in undone {
            let edit = table.get(id);
            let discount = previous_end.map_or(0.0, |end| self.discount(edit.cost, at - end));
            total += edit.cost - discount;
            previous_end = Some(at + edit.observed.len());
        }
        total
    }
}
