//! The features of a reading's edits.

use edit_core::engine::characters::fold_case;

use super::{RegionContext, flag, log_count};
use crate::decode::Reading;
use crate::language::CountTable;
use crate::named_features::named_features;
use crate::text::hash_chars;

named_features! {
    /// The first ten count the symbols of each class that the edits remove and add.
    pub(super) EditFeatures {
        spaces_removed,
        digits_removed,
        capitals_removed,
        other_letters_removed,
        marks_removed,
        spaces_added,
        digits_added,
        capitals_added,
        other_letters_added,
        marks_added,
        /// The number of edits.
        count,
        /// The number that change only the case.
        case_changes,
        /// The log count in the pairs of the edit that is rarest there.
        rarest_in_training,
        /// The same in the rest of the block's draft.
        rarest_in_block,
        /// The sum of `ln` of each edit's count in the draft over the count that the channel expects.
        total_surplus,
        /// The least `ln` of the share of an observed side's occurrences that the draft edited likewise.
        least_share,
    }
}

impl RegionContext<'_> {
    /// Returns how often one side of an edit occurs in the text whose short n-grams are `ngrams`.
    pub(super) fn occurrences(&self, ngrams: &CountTable, side: &[char]) -> f32 {
        match side {
            [] => self.search_space.symbols.len() as f32,
            _ => ngrams.get(hash_chars(side.iter().copied().take(2))) as f32,
        }
    }

    /// Returns what kinds of symbol the reading edits, and how common its edits are.
    pub(super) fn edit_features(&self, reading: &Reading) -> EditFeatures {
        let classes: [fn(char) -> bool; 5] = [
            |c| c == ' ',
            char::is_numeric,
            char::is_uppercase,
            |c| c.is_alphabetic() && !c.is_uppercase(),
            |c| c != ' ' && !c.is_alphanumeric(),
        ];
        let mut removed = [0.0; 5];
        let mut added = [0.0; 5];
        let mut case_changes = 0.0;
        let mut rarest_in_training = f32::INFINITY;
        let mut rarest_in_block = u32::MAX;
        let mut total_surplus = 0.0;
        let mut least_share = 0f32;
        for &(_, id) in &reading.edits {
            let edit = self.search_space.edits.get(id);
            for (class, is_in_class) in classes.into_iter().enumerate() {
                let count = |side: &[char], other: &[char]| {
                    side.iter().filter(|&&c| is_in_class(c) && !other.contains(&c)).count() as f32
                };
                removed[class] += count(&edit.observed, &edit.truth);
                added[class] += count(&edit.truth, &edit.observed);
            }
            let folded = |side: &[char]| hash_chars(side.iter().copied().map(fold_case));
            case_changes += flag(folded(&edit.truth) == folded(&edit.observed));
            rarest_in_training = rarest_in_training.min(edit.count);

            let in_block = self.statistics.edit_count_outside(id, &self.range);
            rarest_in_block = rarest_in_block.min(in_block);
            let expected = (-edit.cost).exp().min(1.0)
                * self.occurrences(&self.statistics.draft_ngrams, &edit.truth);
            total_surplus += ((in_block as f32 + 1.0) / (expected + 1.0)).ln();
            let opportunities = self.occurrences(&self.statistics.observed_ngrams, &edit.observed);
            least_share = least_share.min(((in_block as f32 + 0.3) / (opportunities + 3.0)).ln());
        }
        let [
            spaces_removed,
            digits_removed,
            capitals_removed,
            other_letters_removed,
            marks_removed,
        ] = removed;
        let [spaces_added, digits_added, capitals_added, other_letters_added, marks_added] = added;
        EditFeatures {
            spaces_removed,
            digits_removed,
            capitals_removed,
            other_letters_removed,
            marks_removed,
            spaces_added,
            digits_added,
            capitals_added,
            other_letters_added,
            marks_added,
            count: reading.edits.len() as f32,
            case_changes,
            rarest_in_training: rarest_in_training.ln_1p(),
            rarest_in_block: log_count(rarest_in_block),
            total_surplus,
            least_share,
        }
    }
}
