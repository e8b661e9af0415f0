//! The general search, which finds all words under any cost model by traversing the text's suffix tree.
//!
//! **Method.** The dynamic program of Takasu (2006), equation 11, over a trie of the words and the suffix
//! tree of the text. `N(W, S, q)` is the minimum cost of a path that has emitted the word prefix `W` (a
//! trie node) with the substring `S` (a suffix tree node), and has paid for the transition into state
//! `q`. A *column* is the set of cells `N(·, S, ·)` for one `S`. The suffix tree is traversed depth first,
//! and only the columns of the current path are stored. We add branch-and-bound pruning with an admissible
//! estimate of the remaining cost, as in A* search, so columns are sparse and most subtrees are skipped.
//!
//! **Complexity.** Each distinct substring that is visited costs time proportional to the unpruned cells
//! of its column and their outgoing edges. Without pruning that is the whole trie, times the states, for
//! every distinct substring up to the maximum match length. A tighter cost bound prunes more.
//!
//! **Invariant.** A cell is pruned only if, for every word below `W`, its cost plus a lower bound on
//! completing that word with any text exceeds the word's cost bound. No cell on the best path of a match
//! is pruned, so every match is found with its exact cost.

mod column;
mod traversal;
mod word_trie;

pub(crate) use column::Cell;
pub(crate) use traversal::{IntervalMatch, Traversal, search, suffix_array};
pub(crate) use word_trie::WordTrie;
