//! The lattice that the beam search leaves, and the alternative readings in it.
//!
//! **Method.** The *slack* of an arc is the cost of the best path through it, minus that of the best path
//! of all. A space that every arc with little slack leaves unchanged separates two *regions*, so a region
//! is one word or a few. The n best readings of a region are found by A* search from the best path's
//! hypothesis at its start.
//!
//! **Complexity.** Linear in the number of arcs, plus a bounded search for each region.
//!
//! **Invariant.** The backward costs are exact, so A* meets the readings in order of their best paths.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::ops::Range;

use edit_core::engine::characters::is_unspaced_script;
use foldhash::HashSet;

use super::bursts::Gap;
use super::constraints::is_allowed;
use super::region::{Reading, Region};
use super::search_space::SearchSpace;
use crate::channel::EditId;
use crate::language::Context;
use crate::text::hash_pair;

/// A hypothesis of the beam search.
#[derive(Clone, Copy)]
pub(super) struct Node {
    pub context: Context,
    pub gap: Gap,
    /// The cost of the best path from the start to here.
    pub forward: f32,
    /// The cost of the best path from here to the end.
    pub backward: f32,
    /// The start and the end of a range of arcs that includes all that leave this node.
    pub arcs: [u32; 2],
}

impl Node {
    pub fn new(context: Context, gap: Gap, forward: f32) -> Self {
        Self { context, gap, forward, backward: f32::INFINITY, arcs: [0, 0] }
    }
}

/// A step that reads `len` observed symbols from the position `at`.
#[derive(Clone, Copy)]
pub(super) struct Arc {
    pub from: u32,
    pub to: u32,
    pub cost: f32,
    pub at: u32,
    pub len: u8,
    pub edit: Option<EditId>,
}

impl Arc {
    fn is_match(&self) -> bool {
        self.edit.is_none() && self.len == 1
    }
}

/// Node 0 is the start. Every arc that enters a node comes before those that leave it.
pub(super) struct Lattice {
    pub(super) nodes: Vec<Node>,
    pub(super) arcs: Vec<Arc>,
}

/// A path from the start of a region, as the last of its arcs and the index of the path before it.
struct PartialPath {
    previous: Option<usize>,
    arc: Arc,
    cost: f32,
    /// A hash of the truth symbols so far.
    hash: u64,
}

impl Lattice {
    pub(super) fn compute_backward_costs(&mut self) {
        for arc in self.arcs.iter().rev() {
            let through = arc.cost + self.nodes[arc.to as usize].backward;
            let backward = &mut self.nodes[arc.from as usize].backward;
            *backward = backward.min(through);
        }
    }

    /// Returns the cost of the best path.
    pub(super) fn best_cost(&self) -> f32 {
        self.nodes[0].backward
    }

    fn leaving(&self, node: u32) -> impl Iterator<Item = &Arc> {
        let [start, end] = self.nodes[node as usize].arcs;
        self.arcs[start as usize..end as usize].iter().filter(move |arc| arc.from == node)
    }

    fn best_path(&self) -> impl Iterator<Item = &Arc> {
        let remaining = |arc: &Arc| arc.cost + self.nodes[arc.to as usize].backward;
        let best_arc =
            move |node| self.leaving(node).min_by(|a, b| remaining(a).total_cmp(&remaining(b)));
        std::iter::successors(best_arc(0), move |arc| best_arc(arc.to))
    }

    /// Returns the regions that have another reading within `max_slack` of the best path, with at most
    /// `max_readings` for each.
    pub fn regions(
        &self,
        search_space: &SearchSpace,
        max_readings: usize,
        max_slack: f32,
    ) -> Vec<Region> {
        let (start, settings) = (search_space.segment.start, search_space.settings);
        // By position: the least slack of an arc that reads the symbol other than as a match, and the least
        // slack of an edit that starts there.
        let mut unmatched_slack = vec![f32::INFINITY; search_space.segment.len()];
        let mut edit_slack = unmatched_slack.clone();
        for arc in self.arcs.iter().filter(|arc| !arc.is_match()) {
            let through = self.nodes[arc.from as usize].forward
                + arc.cost
                + self.nodes[arc.to as usize].backward;
            let slack = through - self.best_cost();
            let offset = arc.at as usize - start;
            for least in &mut unmatched_slack[offset..offset + usize::from(arc.len)] {
                *least = least.min(slack);
            }
            if arc.edit.is_some() {
                edit_slack[offset] = edit_slack[offset].min(slack);
            }
        }

        let separator_slack = settings.separator_slack.min(max_slack);
        let mut regions = Vec::new();
        let (mut region_start, mut start_node) = (start, 0);
        for arc in self.best_path().filter(|arc| arc.is_match()) {
            let at = arc.at as usize;
            let symbol = search_space.symbols.chars[at];
            let is_certain = unmatched_slack[at - start] > separator_slack;
            let separates = (symbol == ' ' || is_unspaced_script(symbol))
                && (is_certain || at - region_start >= settings.long_region_len);
            if separates
                || at - region_start >= settings.max_region_len
                || at + 1 == search_space.segment.end
            {
                if edit_slack[region_start - start..=at - start].iter().any(|&s| s <= max_slack) {
                    let range = region_start..at;
                    let region =
                        self.region(search_space, range, start_node, max_readings, max_slack);
                    regions.extend(Some(region).filter(|region| !region.readings.is_empty()));
                }
                (region_start, start_node) = (at + 1, arc.to);
            }
        }
        regions
    }

    /// Finds the best readings of `range`, by A* search from `start_node`.
    fn region(
        &self,
        search_space: &SearchSpace,
        range: Range<usize>,
        start_node: u32,
        max_readings: usize,
        max_slack: f32,
    ) -> Region {
        let observed = &search_space.symbols.chars[range.clone()];
        let start = self.nodes[start_node as usize];
        let mut region = Region {
            range: range.clone(),
            context: start.context,
            readings: Vec::new(),
            is_changed: false,
            unchanged_slack: f32::INFINITY,
        };
        let mut paths: Vec<PartialPath> = Vec::new();
        let mut queue = BinaryHeap::new();
        let mut visited = HashSet::default();
        let mut complete_paths = 0;
        // The path to extend, its last node, its cost and its hash.
        let mut current = Some((None, start_node, 0.0, 0));
        for _ in 0..search_space.settings.max_expansions {
            if let Some((previous, node, cost_so_far, hash_so_far)) = current.take() {
                for &arc in self.leaving(node) {
                    let cost = cost_so_far + arc.cost;
                    let slack = cost + self.nodes[arc.to as usize].backward - start.backward;
                    let reads_separator = arc.at as usize + usize::from(arc.len) > range.end;
                    if slack <= max_slack && (!reads_separator || arc.is_match()) {
                        let hash = truth_of(search_space, &arc)
                            .fold(hash_so_far, |hash, c| hash_pair(hash, c.into()));
                        // The bits of non-negative floats are ordered as their values are. Among equals,
                        // the newest path goes first.
                        queue.push((Reverse(slack.max(0.0).to_bits()), paths.len()));
                        paths.push(PartialPath { previous, arc, cost, hash });
                    }
                }
            }
            let Some((Reverse(slack), index)) = queue.pop() else { break };
            let PartialPath { arc, cost, hash, .. } = paths[index];
            let is_complete = arc.at as usize == range.end && arc.len > 0;
            // Only the first path with each text is kept, at each node and at the end.
            if !visited.insert((if is_complete { u32::MAX } else { arc.to }, hash)) {
                continue;
            }
            if !is_complete {
                current = Some((Some(index), arc.to, cost, hash));
                continue;
            }
            let reading =
                reading_of(search_space, &paths, paths[index].previous, f32::from_bits(slack));
            if reading.text == observed {
                region.unchanged_slack = reading.slack;
            } else if is_allowed(search_space, &range, &reading.text) {
                region.is_changed |= complete_paths == 0;
                region.readings.push(reading);
            }
            complete_paths += 1;
            if complete_paths > max_readings || region.readings.len() == max_readings {
                break;
            }
        }
        region
    }
}

/// Returns the truth symbols that `arc` writes, layout included.
fn truth_of<'a>(search_space: &SearchSpace<'a>, arc: &Arc) -> impl Iterator<Item = char> + use<'a> {
    let edit = arc.edit.map(|id| search_space.edits.get(id));
    let unchanged_start = arc.at as usize + edit.map_or(0, |edit| edit.observed.len());
    let unchanged =
        &search_space.symbols.chars[unchanged_start..arc.at as usize + usize::from(arc.len)];
    edit.map_or(&[][..], |edit| &edit.truth).iter().chain(unchanged).copied()
}

fn reading_of(
    search_space: &SearchSpace,
    paths: &[PartialPath],
    last: Option<usize>,
    slack: f32,
) -> Reading {
    let indices = std::iter::successors(last, |&index| paths[index].previous);
    let mut arcs = Vec::from_iter(indices.map(|index| &paths[index].arc));
    arcs.reverse();
    Reading {
        edits: arcs.iter().filter_map(|arc| Some((arc.at as usize, arc.edit?))).collect(),
        text: arcs.iter().flat_map(|arc| truth_of(search_space, arc)).collect(),
        slack,
    }
}
