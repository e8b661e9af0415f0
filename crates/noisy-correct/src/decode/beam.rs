//! Beam search over the observed symbols of a segment.
//!
//! **Method.** A position-synchronous Viterbi beam search, as in speech recognition. A hypothesis is a
//! position, a state of the language model, and the distance from the last edit. Paths that reach the same
//! hypothesis are recombined, and all their arcs are kept as a lattice.
//!
//! The width of the beam varies. An edit pays for itself only where the observed text that follows is
//! improbable, so the beam is wide before such text and narrow elsewhere.
//!
//! **Complexity.** `O(h e)` queries of the language model at each position, for `h` hypotheses and `e`
//! edits within the beam.
//!
//! **Invariant.** Recombination loses nothing, so with an unlimited beam the best path is the optimum.
//! Pruning is a heuristic, and can lose it. The path that changes nothing always reaches the end, or is
//! pruned in favour of a cheaper one that does.

use super::bursts::{self, NO_BURST};
use super::lattice::{Arc, Lattice, Node};
use super::region::Region;
use super::search_space::{SearchSpace, Step};
use super::stack::Stack;
use crate::settings::Beam;

/// The most symbols that a step reads: the longest side of an edit, and the space of a hyphenation.
const MAX_STEP_LEN: usize = dvhmm::MAX_LENGTH + 1;

struct Search<'a> {
    search_space: &'a SearchSpace<'a>,
    beam: &'a Beam,
    lattice: Lattice,
    /// The hypotheses at each position, counted from the start of the segment.
    stacks: Vec<Stack>,
    /// The cost of the observed text up to each position, if nothing is changed.
    unchanged_costs: Vec<f32>,
}

/// What limits the steps from one position.
struct Limits {
    /// The best hypothesis there.
    best: u32,
    /// The highest cost of a path, with the estimate of its next edit.
    max_estimated_cost: f32,
    /// The highest cost with which a path may arrive, by the number of symbols that its step reads.
    max_costs: [f32; MAX_STEP_LEN + 1],
}

/// Returns the regions of the segment that have other readings within `beam`.
pub(crate) fn find_regions(search_space: &SearchSpace, beam: &Beam) -> Vec<Region> {
    search(search_space, beam).regions(search_space, beam.max_readings, beam.max_slack)
}

/// Returns the lattice of the paths through the segment that stay within `beam`.
pub(super) fn search(search_space: &SearchSpace, beam: &Beam) -> Lattice {
    let mut search = Search::new(search_space, beam);
    let (mut unchanged, mut deletions, mut edits) = (Vec::new(), Vec::new(), Vec::new());
    let mut sources = Vec::new();
    for (offset, at) in search_space.segment.clone().enumerate() {
        sources.clear();
        search.stacks[offset].drain_into(&search.lattice.nodes, &mut sources);
        let Some(&best) = sources.first() else { continue };
        let limits = search.limits(offset, best);
        if sources.len() > 1 {
            let nodes = &search.lattice.nodes;
            search_space
                .language
                .prefetch(sources.iter().map(|&node| nodes[node as usize].context));
        }
        for steps in [&mut unchanged, &mut deletions, &mut edits] {
            steps.clear();
        }
        search_space.push_unchanged_steps(at, &mut unchanged);
        let max_estimate = search.stacks[offset].width + beam.estimate_margin;
        search_space.push_edit_steps(at, max_estimate, &mut deletions, &mut edits);

        // Undoing a deletion reads no symbol, so it adds hypotheses to this position.
        search.extend_all(&sources, offset, &deletions, &limits);
        search.stacks[offset].drain_into(&search.lattice.nodes, &mut sources);
        // The cheap steps go first, so that the next stack can reject more of the edits.
        search.extend_all(&sources, offset, &unchanged, &limits);
        search.extend_all(&sources, offset, &edits, &limits);
    }
    let Search { mut lattice, stacks, .. } = search;
    for &last in stacks[search_space.segment.len()].hypotheses() {
        let node = &mut lattice.nodes[last as usize];
        node.backward = search_space.final_cost(node.context);
    }
    lattice.compute_backward_costs();
    lattice
}

impl<'a> Search<'a> {
    fn new(search_space: &'a SearchSpace<'a>, beam: &'a Beam) -> Self {
        let SearchSpace { symbols, segment, language, settings, .. } = search_space;
        let initial_context = search_space.initial_context();
        let mut context = initial_context;
        let end = symbols.len().min(segment.end + settings.lookahead_weights.len());
        let symbol_costs = Vec::from_iter((segment.start..end).map(|at| {
            match (symbols.is_layout(at), symbols.chars[at]) {
                (false, symbol) => language.advance(&mut context, symbol),
                (true, ' ') => 0.0,
                (true, _) => search_space.hyphenation_cost_at(at + 1),
            }
        }));
        let mut unchanged_costs = vec![0.0];
        for (offset, cost) in symbol_costs.iter().enumerate() {
            unchanged_costs.push(unchanged_costs[offset] + cost);
        }
        let mut stacks = Vec::from_iter((0..=segment.len()).map(|offset| {
            let following = symbol_costs[offset..].iter().zip(settings.lookahead_weights);
            let excess: f32 = following
                .map(|(cost, weight)| weight * (cost - beam.expected_symbol_cost).max(0.0))
                .sum();
            Stack::new((beam.min_width + excess).min(beam.max_width), beam.max_hypotheses)
        }));
        let mut lattice = Lattice { nodes: Vec::new(), arcs: Vec::new() };
        stacks[0].insert(&mut lattice.nodes, Node::new(initial_context, NO_BURST, 0.0));
        Self { search_space, beam, lattice, stacks, unchanged_costs }
    }

    fn limits(&self, offset: usize, best: u32) -> Limits {
        let cost = self.lattice.nodes[best as usize].forward;
        let max_costs = std::array::from_fn(|len| {
            let end = (offset + len).min(self.search_space.segment.len());
            cost + self.unchanged_costs[end] - self.unchanged_costs[offset] + self.stacks[end].width
        });
        let max_estimated_cost = cost + self.stacks[offset].width + self.beam.estimate_margin;
        Limits { best, max_estimated_cost, max_costs }
    }

    /// Takes each of `steps` from each of the hypotheses `sources`, if it is within the `limits`.
    #[inline(always)]
    fn extend_all(&mut self, sources: &[u32], offset: usize, steps: &[Step], limits: &Limits) {
        let settings = self.search_space.settings;
        for &from in sources {
            let Node { gap, forward, .. } = self.lattice.nodes[from as usize];
            for step in steps {
                let discount = bursts::discount(settings, step.edit_cost, gap.into());
                if forward + step.estimate - settings.estimate_discount_share * discount
                    > limits.max_estimated_cost
                {
                    continue;
                }
                // The best hypothesis is always extended unchanged, so that some path reaches the end.
                let limit = match from == limits.best && step.edit.is_none() {
                    true => f32::INFINITY,
                    false => {
                        limits.max_costs[step.len].min(self.stacks[offset + step.len].max_cost())
                    }
                };
                if forward + step.cost - discount <= limit {
                    self.extend(from, offset, step, step.cost - discount, limit);
                }
            }
        }
    }

    /// Takes `step`, which costs `cost` in the channel, from the hypothesis `from`. Unless the path then costs
    /// more than `limit`, adds its arc and its hypothesis.
    fn extend(&mut self, from: u32, offset: usize, step: &Step, mut cost: f32, limit: f32) {
        let Lattice { nodes, arcs } = &mut self.lattice;
        let Node { mut context, gap, forward, .. } = nodes[from as usize];
        for &symbol in step.emitted.iter() {
            cost += self.search_space.language.advance(&mut context, symbol);
            if forward + cost > limit {
                return;
            }
        }
        let gap = if step.edit.is_some() { 0 } else { (gap + step.len as u8).min(NO_BURST) };
        let to =
            self.stacks[offset + step.len].insert(nodes, Node::new(context, gap, forward + cost));
        let index = arcs.len() as u32;
        let leaving = &mut nodes[from as usize].arcs;
        *leaving = [if leaving[0] == leaving[1] { index } else { leaving[0] }, index + 1];
        let at = (self.search_space.segment.start + offset) as u32;
        arcs.push(Arc { from, to, cost, at, len: step.len as u8, edit: step.edit });
    }
}
