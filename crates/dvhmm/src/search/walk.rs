//! Down the tree, with a row of the lattice for each depth of the current path.
//!
//! Rows run along the query, in vectors. They hold sums over paths, which bound the best path too.

use std::ops::Range;

use edit_core::engine::Share;
use fearless_simd::prelude::*;
use fearless_simd::{dispatch, f64x8};

use super::Search;
use super::cells::{Cells, LANES, window};
use super::outlook::Outlook;
use super::profile::Profile;
use super::tree::Tree;
use crate::MAX_LENGTH;
use crate::emissions::Observed;
use crate::machine::Machine;

/// Far more than the rounding of a row, in `ln`.
const MARGIN: f64 = 1e-9;

/// Past this cost, a weight that matters could have underflowed, so nothing is pruned.
const DEAREST: f64 = 280.0;

/// So many states are entered in one sweep of the rows that they are entered from.
const TOGETHER: usize = 4;

/// The least score that can be kept.
fn least(bound: f64) -> f64 {
    if bound > DEAREST { f64::NEG_INFINITY } else { (-bound - MARGIN).exp() }
}

/// A state that emits no truth.
struct Insertion {
    state: usize,
    len: usize,
    weights: Vec<f64>,
}

/// `VECTORS` is the length of a row, or 0 if that is known only at run time.
struct Walk<'a, const VECTORS: usize> {
    tree: &'a Tree,
    machine: &'a Machine,
    profile: Profile<'a>,
    outlook: Outlook,
    /// For each depth and state, the end included, the weight of entering it at each column.
    entering: Vec<Cells>,
    /// For each state and the start, the weight of leaving it at each column of the current row.
    left: Vec<Cells>,
    insertions: Vec<Insertion>,
    columns: usize,
}

impl<const VECTORS: usize> Walk<'_, VECTORS> {
    #[inline(always)]
    fn vectors(&self) -> usize {
        if VECTORS > 0 { VECTORS } else { self.columns.div_ceil(LANES) }
    }

    #[inline(always)]
    fn row(&self, depth: usize, state: usize) -> usize {
        (depth * (self.machine.edge() + 1) + state) * self.vectors()
    }

    /// No word at or below `node` scores more.
    #[inline(always)]
    fn most<S: Simd>(
        &mut self,
        simd: S,
        node: usize,
        depth: usize,
        mut places: [usize; MAX_LENGTH],
    ) -> f64 {
        let (tree, vectors) = (self.tree, self.vectors());
        self.outlook.given(simd, tree.below[node], vectors);
        let mut sum = f64x8::splat(simd, 0.0);
        for (crossing, &rest) in
            tree.crossings.iter().zip(&tree.rests[node * tree.crossings.len()..])
        {
            let Some(from) = depth.checked_sub(crossing.known) else { break };
            let place = &mut places[(crossing.known - 1) % MAX_LENGTH];
            let weights = &self.profile.weights[*place..][..vectors];
            let entering = &self.entering[self.row(from, crossing.state)..][..vectors];
            let chances = &self.outlook.chances[crossing.observed * vectors..][..vectors];
            let mut dot = entering[0].load(simd) * weights[0].load(simd) * chances[0].load(simd);
            for at in 1..vectors {
                dot = (entering[at].load(simd) * weights[at].load(simd))
                    .mul_add(chances[at].load(simd), dot);
            }
            sum += dot * f64::from(rest);
            *place += vectors;
        }
        sum.reduce_sum()
    }

    /// Sets `left` for the states that emit some truth.
    #[inline(always)]
    fn emit<S: Simd>(&mut self, simd: S, depth: usize, mut places: [usize; MAX_LENGTH]) {
        let vectors = self.vectors();
        self.left.fill(Cells::default());
        self.left[self.machine.edge() * vectors].0[0] = f64::from(depth == 0);
        for crossing in self.tree.crossings.iter().take_while(|crossing| crossing.known <= depth) {
            let place = &mut places[(crossing.known - 1) % MAX_LENGTH];
            if crossing.envelope.is_none() {
                let entering =
                    &self.entering[self.row(depth - crossing.known, crossing.state)..][..vectors];
                let (weights, mut before) =
                    (&self.profile.weights[*place..][..vectors], f64x8::splat(simd, 0.0));
                for (at, left) in
                    self.left[crossing.state * vectors..][..vectors].iter_mut().enumerate()
                {
                    let emitted = entering[at].load(simd) * weights[at].load(simd);
                    left.0 = window(before, emitted, LANES - crossing.observed).to_array();
                    before = emitted;
                }
            }
            *place += vectors;
        }
    }

    /// Sets `left` for the insertions. They follow each other along the row, so this is cell by cell.
    #[inline(always)]
    fn insert<S: Simd>(&mut self, simd: S, depth: usize) {
        let (machine, vectors, here) = (self.machine, self.vectors(), self.row(depth, 0));
        let entering = &mut self.entering[here..];
        for &Insertion { state, .. } in &self.insertions {
            for at in 0..vectors {
                let mut sum = f64x8::splat(simd, 0.0);
                for (left, &transition) in
                    self.left.chunks_exact(vectors).zip(machine.transitions_into(state))
                {
                    sum += left[at].load(simd) * transition;
                }
                entering[state * vectors + at].0 = sum.to_array();
            }
        }
        for j in 0..self.columns {
            for &Insertion { state: from, len, ref weights } in
                self.insertions.iter().filter(|i| j + i.len < self.columns)
            {
                let left = entering[from * vectors + j / LANES].0[j % LANES] * weights[j];
                let (at, lane) = ((j + len) / LANES, (j + len) % LANES);
                self.left[from * vectors + at].0[lane] = left;
                for &Insertion { state: to, .. } in &self.insertions {
                    entering[to * vectors + at].0[lane] +=
                        left * machine.transitions_from(from)[to];
                }
            }
        }
    }

    /// Fills the row of `depth` from `left`.
    #[inline(always)]
    fn enter<S: Simd>(&mut self, simd: S, depth: usize) {
        let (machine, vectors, here) = (self.machine, self.vectors(), self.row(depth, 0));
        let entering = &mut self.entering[here..][..self.left.len()];
        for (group, rows) in entering.chunks_mut(TOGETHER * vectors).enumerate() {
            for at in 0..vectors {
                let mut sums = [f64x8::splat(simd, 0.0); TOGETHER];
                for (from, left) in self.left.chunks_exact(vectors).enumerate() {
                    let (left, transitions) = (
                        left[at].load(simd),
                        machine.transitions_from(from).as_chunks::<TOGETHER>().0[group],
                    );
                    for to in 0..TOGETHER {
                        sums[to] = left.mul_add(transitions[to], sums[to]);
                    }
                }
                for (row, sum) in rows.chunks_exact_mut(vectors).zip(sums) {
                    row[at].0 = sum.to_array();
                }
            }
        }
    }

    #[inline(always)]
    fn run<S: Simd>(
        &mut self,
        simd: S,
        share: Share,
        bound: f64,
        settle: &mut dyn FnMut(usize) -> f64,
    ) {
        let (tree, last, mut threshold) = (self.tree, self.columns - 1, least(bound));
        let mut open: Vec<Range<usize>> = Vec::with_capacity(tree.depth + 2);
        open.push(0..1);
        while let Some(siblings) = open.last_mut() {
            let (Some(number), depth) = (siblings.next(), open.len() - 1) else {
                open.pop();
                continue;
            };
            if depth == 1 && number % share.of != share.number {
                continue;
            }
            let places = self.profile.places(number, depth);
            if depth > 0 && self.most(simd, number, depth, places) < threshold {
                continue;
            }
            self.emit(simd, depth, places);
            self.insert(simd, depth);
            self.enter(simd, depth);
            let node = &tree.words.nodes[number];
            for &entry in tree.words.words(node).iter().filter(|_| depth > 0 || share.number == 0) {
                let weight = self.entering[self.row(depth, self.machine.edge()) + last / LANES].0
                    [last % LANES];
                if tree.factors[entry] > 0.0 && weight * tree.factors[entry] >= threshold {
                    threshold = least(settle(entry));
                }
            }
            open.push(node.children());
        }
    }
}

/// Gives `settle` each entry of the tree that may be within the bound, which it returns anew.
pub(super) fn walk(
    search: &Search,
    query: &Observed,
    share: Share,
    bound: f64,
    settle: &mut dyn FnMut(usize) -> f64,
) {
    match query.grams.len().div_ceil(LANES) {
        1 => walk_in::<1>(search, query, share, bound, settle),
        2 => walk_in::<2>(search, query, share, bound, settle),
        _ => walk_in::<0>(search, query, share, bound, settle),
    }
}

fn walk_in<const VECTORS: usize>(
    search: &Search,
    query: &Observed,
    share: Share,
    bound: f64,
    settle: &mut dyn FnMut(usize) -> f64,
) {
    let (machine, tree, vectors) =
        (&*search.score.machine, &search.tree, query.grams.len().div_ceil(LANES));
    let (mut profile, row) = (Profile::new(machine, tree, query), (machine.edge() + 1) * vectors);
    let insertions = machine.states.iter().enumerate().filter(|(_, s)| s.state.truth == 0);
    let insertions = insertions.map(|(state, s)| Insertion {
        state,
        len: s.state.observed,
        weights: profile.row(s, &[]).to_vec(),
    });
    let mut walk = Walk::<VECTORS> {
        insertions: insertions.collect(),
        entering: vec![Cells::default(); (tree.depth + 1) * row],
        left: vec![Cells::default(); row],
        outlook: Outlook::new(&tree.explanations, query.symbols, vectors),
        columns: query.grams.len(),
        tree,
        machine,
        profile,
    };
    dispatch!(search.level, simd => walk.run(simd, share, bound, settle));
}
