//! Lopresti's equations 1 to 7.
//!
//! `reference` has them as they are printed. `search` finds the same optimum in one pass over pairs
//! of token boundaries, of which `bound` rules out nearly all. `book` cuts long documents first.

mod aligner;
mod book;
mod bound;
mod groups;
mod prices;
mod reference;
mod search;
mod side;
mod tree;

pub use aligner::{Aligner, Method};
pub use tree::{Alignment, SentenceGroup, Shape, TokenGroup};

use self::prices::Prices;
use self::side::Side;

/// The most truth and observed units in one group.
type Limit = (usize, usize);

/// Two documents and the rules of their alignment.
struct Problem<'a> {
    truth: Side<'a>,
    observed: Side<'a>,
    prices: Prices,
    sentences: Limit,
    tokens: Limit,
}

/// A group of so many truth and observed tokens. A list of these is an alignment: its groups of
/// sentences end wherever both sides end a sentence together.
#[derive(Clone, Copy, Debug)]
struct Step {
    truth: usize,
    observed: usize,
    cost: i64,
}

/// What is minimised: the cost, then the sentences inside splits and merges, then such tokens.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
struct Key {
    cost: i64,
    sentences: u32,
    tokens: u32,
}

/// The units that a group has inside a split or a merge.
fn entangled(truth: usize, observed: usize) -> u32 {
    if truth > 0 && observed > 0 && truth + observed > 2 { (truth + observed) as u32 } else { 0 }
}
