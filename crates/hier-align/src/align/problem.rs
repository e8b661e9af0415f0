//! The input of the alignment algorithms.

use edit_core::Unit;

use super::costs::IntegerCosts;
use super::group::GroupLimit;
use super::interned::InternedDocument;

/// Two interned documents, with the costs and limits under which they are aligned.
pub(super) struct Problem<'a> {
    pub truth: InternedDocument<'a>,
    pub observed: InternedDocument<'a>,
    /// The unit of text that became one symbol.
    pub unit: Unit,
    pub costs: IntegerCosts,
    pub max_sentences: GroupLimit,
    pub max_tokens: GroupLimit,
}
