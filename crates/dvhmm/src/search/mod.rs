//! Finds the best entries of a dictionary for a query, without scoring every entry.
//!
//! An entry's *score* is `exp(-cost)`, so a higher score is better.
//!
//! **Method.** Depth-first branch and bound over a trie of the entries. Entries that share a prefix
//! share its rows of the forward algorithm, as in Takasu's word tree (2006). Before a node is visited,
//! the forward weights of its parent are multiplied by an upper bound on the backward weights, as in
//! A* search. If the product is below the score of the worst match kept so far, the node's subtree is
//! pruned. An entry that survives is scored again as a single pair, and that cost is the one reported.
//!
//! **Complexity.** A visited node takes `O(m s²)` time for a query of `m` symbols and `s` states. At
//! worst every node is visited. Memory is `O(m s d)` for a trie of depth `d`, plus a cache of 64 MB.
//!
//! **Invariant.** On every path, exactly one substate emits a node's symbol. The sum over substates and
//! columns therefore covers every path of every entry in the subtree. Bounds are only ever rounded up,
//! so the results are those of a scan of all entries, to the last bit.
//!
//! | Module | Holds |
//! |---|---|
//! | `index` | The entry point: an initial cost bound from the nearest entries by Levenshtein distance, and the choice of lookahead |
//! | `traversal` | The branch-and-bound loop |
//! | `forward`, `insertions` | The forward rows of one node |
//! | `symbol_bound` | The default lookahead |
//! | `length_bound`, `scaling` | The lookahead for a query much longer than the entries, or whose weights would underflow |
//! | `trie`, `confusions`, `layout` | What is computed once for each dictionary |
//! | `profile` | Emission weights against the query, computed once for each query |
//! | `vector` | SIMD vectors of eight columns |

mod confusions;
mod forward;
mod index;
mod insertions;
mod layout;
mod length_bound;
mod profile;
mod scaling;
mod symbol_bound;
mod traversal;
mod trie;
mod vector;

pub(crate) use index::index;
