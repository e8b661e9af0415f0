//! The noisy-channel decoder, which finds the likeliest truths of a segment of observed text.
//!
//! The cost of a truth is `-ln p(truth) - ln p(observed | truth)`, by the language model and by the
//! cheapest alignment in the channel.
//!
//! | Module | Holds |
//! |---|---|
//! | `search_space` | The search space: the steps that are possible at each position |
//! | `bursts` | The lower cost of an edit that follows another |
//! | `shortlist` | A cheap ranking of the edits at each position |
//! | `beam` | The beam search, which builds a lattice |
//! | `stack` | Its hypotheses at one position, and their pruning |
//! | `lattice` | The division of the lattice into regions, and the n best readings of each |
//! | `constraints` | The readings that are never proposed |
//! | `region` | The output |
//! | `reference` | The exhaustive search that the tests compare with |
//! | `segments` | The division of a text into segments that are decoded separately |

mod beam;
mod bursts;
mod constraints;
mod lattice;
#[cfg(test)]
mod reference;
mod region;
mod search_space;
mod segments;
mod shortlist;
mod stack;

pub(crate) use beam::find_regions;
pub(crate) use bursts::channel_cost;
pub(crate) use region::{Reading, Region, best_text};
pub(crate) use search_space::SearchSpace;
pub(crate) use segments::segments;
pub(crate) use shortlist::Shortlists;
