//! Beam search over the observed symbols of a segment.
//!
//! **Method.** A position-synchronous Viterbi beam search, as in speech recognition. A hypothesis is a
//! position and a state of the language model. Paths that reach the same hypothesis are recombined, and
//! all their arcs are kept as a lattice.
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

use super::lattice::{Arc, Lattice, Node};
use super::problem::{Problem, Step};

/// How much the cost of each following symbol widens the beam.
const LOOKAHEAD_WEIGHTS: [f32; 6] = [1.0, 1.0, 0.9, 0.8, 0.7, 0.6];

/// The limits of a search. Costs are in nats.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Beam {
    /// The width before text that the language model expects.
    pub min_width: f32,
    pub max_width: f32,
    /// The beam is widened by the amount by which the cost of each following symbol exceeds this.
    pub expected_symbol_cost: f32,
    /// An edit is tried if its estimate leaves the path within this much of the beam.
    pub estimate_margin: f32,
    /// The most hypotheses that are extended from one position.
    pub max_hypotheses: usize,
}

struct Search<'a> {
    problem: &'a Problem<'a>,
    lattice: Lattice,
    /// The hypotheses at each position, counted from the start of the segment.
    stacks: Vec<Vec<u32>>,
    /// The cost of the observed text up to each position, if nothing is changed.
    unchanged_costs: Vec<f32>,
    /// The width of the beam at each position.
    widths: Vec<f32>,
}

/// Returns the lattice of the paths through the segment that stay within `beam`.
pub(crate) fn search(problem: &Problem, beam: Beam) -> Lattice {
    let segment = problem.segment.clone();
    let mut search = Search::new(problem, beam);
    let (mut deletions, mut steps, mut after_deletion) = (Vec::new(), Vec::new(), Vec::new());
    for (offset, at) in segment.clone().enumerate() {
        let mut stack = std::mem::take(&mut search.stacks[offset]);
        let Some(best) = search.prune(&mut stack, offset, beam.max_hypotheses) else { continue };

        // The highest cost with which a path may arrive `len` symbols further on.
        let limits: [f32; MAX_STEP_LEN + 1] = std::array::from_fn(|len| {
            let end = (offset + len).min(segment.len());
            best + search.unchanged_costs[end] - search.unchanged_costs[offset] + search.widths[end]
        });
        deletions.clear();
        steps.clear();
        problem.push_unchanged_steps(at, &mut steps);
        let max_estimate = search.widths[offset] + beam.estimate_margin;
        problem.push_edit_steps(at, max_estimate, &mut deletions, &mut steps);

        after_deletion.clear();
        for &from in &stack {
            let deficit = search.lattice.nodes[from as usize].forward - best;
            for step in deletions.iter().take_while(|step| deficit + step.estimate <= max_estimate)
            {
                search.extend(from, at, step, limits[0], &mut after_deletion);
            }
        }
        search.prune(&mut after_deletion, offset, beam.max_hypotheses);
        for &from in stack.iter().chain(&after_deletion) {
            let deficit = search.lattice.nodes[from as usize].forward - best;
            for step in steps.iter().take_while(|step| deficit + step.estimate <= max_estimate) {
                // The best hypothesis is always extended unchanged, so that some path reaches the end.
                let is_kept = from == stack[0] && step.edit.is_none();
                let limit = if is_kept { f32::INFINITY } else { limits[step.len] };
                if search.lattice.nodes[from as usize].forward + step.cost <= limit {
                    let mut target = std::mem::take(&mut search.stacks[offset + step.len]);
                    search.extend(from, at, step, limit, &mut target);
                    search.stacks[offset + step.len] = target;
                }
            }
        }
    }
    let Search { mut lattice, stacks, .. } = search;
    for &last in &stacks[segment.len()] {
        let node = &mut lattice.nodes[last as usize];
        node.backward = problem.final_cost(node.context);
    }
    lattice.compute_backward_costs();
    lattice
}

/// The most symbols that a step reads: the longest side of an edit, and the space of a hyphenation.
const MAX_STEP_LEN: usize = dvhmm::MAX_LENGTH + 1;

impl<'a> Search<'a> {
    fn new(problem: &'a Problem<'a>, beam: Beam) -> Self {
        let Problem { symbols, segment, language, .. } = problem;
        let initial_context = problem.initial_context();
        let mut context = initial_context;
        let end = symbols.len().min(segment.end + LOOKAHEAD_WEIGHTS.len());
        let symbol_costs = Vec::from_iter((segment.start..end).map(|at| {
            match (symbols.is_layout(at), symbols.chars[at]) {
                (false, symbol) => language.advance(&mut context, symbol),
                (true, ' ') => 0.0,
                (true, _) => problem.hyphenation_cost_at(at + 1),
            }
        }));
        let mut unchanged_costs = vec![0.0];
        for (offset, cost) in symbol_costs.iter().enumerate() {
            unchanged_costs.push(unchanged_costs[offset] + cost);
        }
        let widths = (0..=segment.len()).map(|offset| {
            let following = symbol_costs[offset..].iter().zip(LOOKAHEAD_WEIGHTS);
            let excess: f32 = following
                .map(|(cost, weight)| weight * (cost - beam.expected_symbol_cost).max(0.0))
                .sum();
            (beam.min_width + excess).min(beam.max_width)
        });
        let mut stacks = vec![Vec::new(); segment.len() + 1];
        stacks[0].push(0);
        let lattice = Lattice { nodes: vec![Node::new(initial_context, 0.0)], arcs: Vec::new() };
        Self { problem, lattice, stacks, unchanged_costs, widths: widths.collect() }
    }

    /// Sorts `stack` by cost, drops what is outside the beam, and returns the lowest cost.
    fn prune(&self, stack: &mut Vec<u32>, offset: usize, max_hypotheses: usize) -> Option<f32> {
        let cost = |node: u32| self.lattice.nodes[node as usize].forward;
        stack.sort_unstable_by(|&a, &b| cost(a).total_cmp(&cost(b)).then(a.cmp(&b)));
        let best = cost(*stack.first()?);
        let within = stack.partition_point(|&node| cost(node) <= best + self.widths[offset]);
        stack.truncate(within.min(max_hypotheses));
        Some(best)
    }

    /// Takes `step` from the hypothesis `from` at the position `at`. Unless the path then costs more than
    /// `limit`, adds its arc, and its hypothesis to `target`.
    #[inline]
    fn extend(&mut self, from: u32, at: usize, step: &Step, limit: f32, target: &mut Vec<u32>) {
        let Lattice { nodes, arcs } = &mut self.lattice;
        let Node { mut context, forward, .. } = nodes[from as usize];
        let mut cost = step.cost;
        for &symbol in step.emitted.iter() {
            if forward + cost > limit {
                return;
            }
            cost += self.problem.language.advance(&mut context, symbol);
        }
        if forward + cost > limit {
            return;
        }
        let has_context = |&node: &u32| -> bool { nodes[node as usize].context == context };
        let to = target.iter().copied().find(has_context).unwrap_or_else(|| {
            nodes.push(Node::new(context, f32::INFINITY));
            target.push(nodes.len() as u32 - 1);
            nodes.len() as u32 - 1
        });
        let reached = &mut nodes[to as usize].forward;
        *reached = reached.min(forward + cost);
        let index = arcs.len() as u32;
        let leaving = &mut nodes[from as usize].arcs;
        *leaving = [if leaving[0] == leaving[1] { index } else { leaving[0] }, index + 1];
        arcs.push(Arc { from, to, cost, at: at as u32, len: step.len as u8, edit: step.edit });
    }
}
