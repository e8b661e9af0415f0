//! Down the tree, with a row of the lattice for each depth of the current path.
//!
//! Rows run along the query, in vectors. They hold sums over paths, which bound the best path too.

use std::ops::Range;

use edit_core::engine::Share;
use fearless_simd::prelude::*;
use fearless_simd::{dispatch, f64x8};

use super::Search;
use super::profile::{self, LANES, Profile};
use crate::MAX_LENGTH;
use crate::emissions::Observed;
use crate::machine::Machine;

/// Far more than the rounding of a row, in `ln`.
const MARGIN: f64 = 1e-9;

/// Past this cost, a weight that matters could have underflowed, so nothing is pruned.
const DEAREST: f64 = 280.0;

/// The least score that can be kept.
fn least(bound: f64) -> f64 {
    if bound > DEAREST { f64::NEG_INFINITY } else { (-bound - MARGIN).exp() }
}

struct Walk<'a> {
    search: &'a Search,
    machine: &'a Machine,
    profile: Profile<'a>,
    /// For each depth and state, the end included, the weight of entering it at each column.
    entering: Vec<f64>,
    /// For each state, the weight of leaving it at each column of the current row.
    left: Vec<f64>,
    /// The states that emit no truth, and their rows of weights.
    insertions: Vec<(usize, Vec<f64>)>,
    columns: usize,
}

#[inline(always)]
fn vectors<S: Simd>(simd: S, row: &[f64]) -> impl Iterator<Item = f64x8<S>> {
    row.as_chunks::<LANES>().0.iter().map(
        #[inline(always)]
        move |lanes| f64x8::load_array_ref(simd, lanes),
    )
}

/// Fills the row of state `to`. `left` has a row for each state, one vector longer than that.
#[inline(always)]
fn enter<S: Simd>(simd: S, machine: &Machine, to: usize, left: &[f64], row: &mut [f64]) {
    let (vectors, left) = (row.len() / LANES + 1, left.as_chunks::<LANES>().0);
    for (at, cells) in row.as_chunks_mut::<LANES>().0.iter_mut().enumerate() {
        let mut sum = f64x8::splat(simd, 0.0);
        for (from, &transition) in machine.transitions_into(to).iter().enumerate() {
            sum = f64x8::load_array_ref(simd, &left[from * vectors + at]).mul_add(transition, sum);
        }
        *cells = sum.to_array();
    }
}

impl Walk<'_> {
    #[inline(always)]
    fn row(&self, depth: usize, state: usize) -> Range<usize> {
        let start = (depth * (self.machine.edge() + 1) + state) * self.profile.width;
        start..start + self.profile.width
    }

    /// No word at or below `node` scores more.
    #[inline(always)]
    fn most<S: Simd>(
        &self,
        simd: S,
        node: usize,
        depth: usize,
        mut places: [usize; MAX_LENGTH],
    ) -> f64 {
        let (tree, width) = (&self.search.tree, self.profile.width);
        let mut sum = f64x8::splat(simd, 0.0);
        for (crossing, &rest) in
            tree.crossings.iter().zip(&tree.rests[node * tree.crossings.len()..])
        {
            let Some(from) = depth.checked_sub(crossing.known) else { break };
            let place = &mut places[(crossing.known - 1) % MAX_LENGTH];
            let weights = vectors(simd, &self.profile.weights[*place..][..width]);
            let mut dot = f64x8::splat(simd, 0.0);
            for (entering, weight) in
                vectors(simd, &self.entering[self.row(from, crossing.state)]).zip(weights)
            {
                dot = entering.mul_add(weight, dot);
            }
            sum = dot.mul_add(rest, sum);
            *place += width;
        }
        sum.reduce_sum()
    }

    /// Fills the row of `depth`, whose node's profile is at `places`.
    #[inline(always)]
    fn fill<S: Simd>(&mut self, simd: S, depth: usize, mut places: [usize; MAX_LENGTH]) {
        let (machine, width, edge) = (self.machine, self.profile.width, self.machine.edge());
        let (stride, transitions) =
            (width + LANES, machine.transitions.as_slice().expect("it is row-major"));
        self.left.fill(0.0);
        self.left[edge * stride] = f64::from(depth == 0);
        for crossing in
            self.search.tree.crossings.iter().take_while(|crossing| crossing.known <= depth)
        {
            let place = &mut places[(crossing.known - 1) % MAX_LENGTH];
            if crossing.envelope.is_none() {
                let entering = &self.entering[self.row(depth - crossing.known, crossing.state)];
                let left = &mut self.left
                    [crossing.state * stride + machine.states[crossing.state].state.observed..];
                let emitted = vectors(simd, entering)
                    .zip(vectors(simd, &self.profile.weights[*place..][..width]));
                for (left, (entering, weight)) in
                    left.as_chunks_mut::<LANES>().0.iter_mut().zip(emitted)
                {
                    *left = (entering * weight).to_array();
                }
            }
            *place += width;
        }

        let here = self.row(depth, 0).start;
        let entering = &mut self.entering[here..][..(edge + 1) * width];
        // Insertions follow each other along the row, so they are settled first, cell by cell.
        for &(state, _) in &self.insertions {
            enter(simd, machine, state, &self.left, &mut entering[state * width..][..width]);
        }
        for j in 0..self.columns {
            for (from, weights) in &self.insertions {
                let (end, left) = (
                    j + machine.states[*from].state.observed,
                    entering[from * width + j] * weights[j],
                );
                if end < self.columns {
                    self.left[from * stride + end] = left;
                    for &(to, _) in &self.insertions {
                        entering[to * width + end] += left * transitions[from * (edge + 1) + to];
                    }
                }
            }
        }
        for to in (0..=edge).filter(|&to| machine.states.get(to).is_none_or(|s| s.state.truth > 0))
        {
            enter(simd, machine, to, &self.left, &mut entering[to * width..][..width]);
        }
    }

    #[inline(always)]
    fn run<S: Simd>(
        &mut self,
        simd: S,
        share: Share,
        mut bound: f64,
        settle: &mut dyn FnMut(usize) -> f64,
    ) {
        let (tree, mut threshold) = (&self.search.tree, least(bound));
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
            self.fill(simd, depth, places);
            let node = &tree.words.nodes[number];
            for &entry in tree.words.words(node).iter().filter(|_| depth > 0 || share.number == 0) {
                let (handicap, weight) = (
                    tree.handicaps[entry],
                    self.entering[self.row(depth, self.machine.edge())][self.columns - 1],
                );
                let hopeless = handicap == f64::INFINITY || weight * (-handicap).exp() < threshold;
                if !hopeless {
                    bound = settle(entry);
                    threshold = least(bound);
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
    let machine = &*search.score.machine;
    let (profile, rows) = (Profile::new(machine, &search.tree, query), machine.edge() + 1);
    let insertion = |(state, emissions)| {
        let mut weights = vec![0.0; profile.width];
        profile::fill(emissions, &[], query, &mut weights);
        (state, weights)
    };
    let mut walk = Walk {
        insertions: machine
            .states
            .iter()
            .enumerate()
            .filter(|(_, s)| s.state.truth == 0)
            .map(insertion)
            .collect(),
        entering: vec![0.0; (search.tree.depth + 1) * rows * profile.width],
        left: vec![0.0; rows * (profile.width + LANES)],
        columns: query.grams.len(),
        search,
        machine,
        profile,
    };
    dispatch!(search.level, simd => walk.run(simd, share, bound, settle));
}
