//! Hierarchical alignment of two documents by sentences, tokens and characters (Lopresti, 2005).
//!
//! At each level the two documents are partitioned into *groups*. A group pairs `k` consecutive truth
//! units with `l` consecutive observed units, so it can be a substitution (1:1), a deletion (1:0), an
//! insertion (0:1), a split, a merge or a regrouping. A token group costs the edit distance between
//! its two sides, each concatenated without separators. A sentence group costs the sum of its token
//! groups. A *symbol* is an interned character, which is a grapheme or a code point.
//!
//! | Module | Job |
//! |---|---|
//! | `aligner`, `alignment` | The public options and the public result |
//! | `problem`, `interned`, `costs`, `group` | The input and output types that the algorithms share |
//! | `reference` | The paper's three nested dynamic programs, as a test oracle |
//! | `exact` | The same optimum, by one pruned dynamic program over token boundaries |
//! | `lower_bound`, `group_distances`, `paths` | The pruning bound, group costs and table of `exact` |
//! | `book` | Cuts long documents into segments, and runs `exact` on each |
//! | `assemble` | Turns a list of token groups into the public result |

mod aligner;
mod alignment;
mod assemble;
mod book;
mod costs;
mod exact;
mod group;
mod group_distances;
mod interned;
mod lower_bound;
mod paths;
mod problem;
mod reference;

pub use aligner::{Aligner, Method};
pub use alignment::{Alignment, SentenceGroup, Shape, TokenGroup};
