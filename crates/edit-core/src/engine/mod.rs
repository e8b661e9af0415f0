//! The building blocks of a [`Metric`](crate::Metric), shared by the crates of this workspace.
//!
//! This module is not part of the stable interface. Everything here works on interned symbols and
//! has no type parameter for text, so it is compiled once.
//!
//! | Job | Items |
//! |---|---|
//! | What a metric implements | [`Kernel`] for a pair, [`Index`] for a dictionary, [`Scan`] for a text |
//! | Dictionary search with one entry in each SIMD lane | [`LaneIndex`], [`LaneKernel`], [`Batches`] |
//! | Cost lookup for those lanes | [`byte_profile`], [`FloatProfile`] |
//! | Results and cutoffs | [`Hits`], [`widen_cutoff`], [`within`], [`SelfJoin`] |
//! | Dynamic programming | [`myers`], [`rewind`], [`Traceback`] |
//! | Data | [`Costs`], [`Strings`], [`Trie`], [`Distinct`] |
//! | Rules for text | [`characters`], [`hyphenation`], [`lines`], [`blocks()`] |
//! | Hardware | [`parallel`], [`simd`] |

mod batches;
mod blocks;
pub mod byte_profile;
pub mod characters;
mod checkpoint;
mod costs;
mod cutoff;
mod distinct;
mod filtered_index;
mod float_profile;
mod hits;
pub mod hyphenation;
mod lane_index;
pub mod lines;
mod match_masks;
pub mod myers;
pub mod parallel;
mod rules;
mod self_join;
pub mod simd;
mod strings;
mod traits;
mod trie;

pub(crate) use batches::MAX_BATCHED_LEN;
pub use batches::{Batch, Batches, STRIP};
pub use blocks::blocks;
pub use checkpoint::{rewind, rewind_bytes};
pub use costs::Costs;
pub(crate) use costs::{Substitutions, fast_min};
pub use cutoff::{CUTOFF_TOLERANCE, ROUNDING_MARGIN, widen_cutoff, within};
pub use distinct::Distinct;
pub(crate) use filtered_index::FilteredIndex;
pub use float_profile::FloatProfile;
pub use hits::Hits;
pub use lane_index::{LaneIndex, LaneKernel, LaneResults, MAX_LANES};
pub(crate) use match_masks::{MatchMasks, QueryMasks, WORD_BITS};
pub(crate) use rules::{CostMap, Rules, Transpositions};
pub use self_join::SelfJoin;
pub use strings::Strings;
pub use traits::{EndVisitor, Index, Kernel, Preprocessor, Scan, Shard};
pub use trie::{Node, Trie};

pub use crate::script::Traceback;
