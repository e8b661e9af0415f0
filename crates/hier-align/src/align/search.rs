//! The optimum of the nested programs, in one program over pairs of token boundaries.
//!
//! A path there is a list of token groups. It is an alignment if it passes a sentence boundary of
//! both sides often enough for the limit. To end a group of sentences at each such place is never
//! worse than to go on, so all that a path must remember is where its current group began.
//!
//! A path is dropped once its cost and the [`Bound`] pass a budget. The budget grows until a path
//! arrives, so nothing better, and nothing that ties, was dropped.

use std::ops::Range;

use super::bound::{Block, Bound};
use super::groups::Groups;
use super::side::Side;
use super::{Key, Problem, Step, entangled};
use crate::Error;

/// For the bound, and again for the paths.
const MOST_BYTES: usize = 400 << 20;

const NONE: u32 = u32::MAX;

#[derive(Clone, Copy)]
struct Path {
    key: Key,
    /// The sentences before its current group.
    closed: [u32; 2],
    /// The path that it extends, and by how many tokens.
    back: u32,
    shape: [u8; 2],
    /// Another path to the same place.
    next: u32,
}

impl Path {
    /// Whether it does at least as well as `other`, whatever follows.
    fn covers(&self, other: &Self) -> bool {
        self.key <= other.key
            && self.closed[0] >= other.closed[0]
            && self.closed[1] >= other.closed[1]
    }
}

/// One side's part of a stretch, whose ends count as sentence boundaries. By token boundary:
struct Part {
    /// The symbols that are left.
    left: Vec<usize>,
    /// The sentences that have begun.
    begun: Vec<u32>,
    boundary: Vec<bool>,
}

impl Part {
    fn new(side: &Side, tokens: &Range<usize>) -> Self {
        let places = || tokens.start..=tokens.end;
        let begun = |at: usize| {
            if at == tokens.start {
                0
            } else {
                side.sentence_of[at - 1] + 1 - side.sentence_of[tokens.start]
            }
        };
        Self {
            left: places().map(|at| side.starts[tokens.end] - side.starts[at]).collect(),
            begun: places().map(|at| begun(at) as u32).collect(),
            boundary: places()
                .map(|at| at == tokens.start || at == tokens.end || side.is_boundary(at))
                .collect(),
        }
    }
}

struct Search<'a> {
    problem: &'a Problem<'a>,
    first: [usize; 2],
    parts: [Part; 2],
    bound: Bound,
    /// Unused unless costs are units.
    groups: Groups,
    paths: Vec<Path>,
    /// For the rows that a step can reach: each column's first path, and the columns that have one.
    rows: Vec<(Vec<u32>, Range<usize>)>,
}

impl Search<'_> {
    fn size(&self) -> [usize; 2] {
        self.parts.each_ref().map(|part| part.left.len() - 1)
    }

    fn at_least(&self, i: usize, j: usize) -> i64 {
        self.problem.prices.per_edit * self.bound.rest(self.size()[0] - i, self.parts[1].left[j])
    }

    /// Whether two tokens are equal under unit costs. A group that starts or ends with such a pair
    /// costs as much with that pair set apart, and then has fewer tokens inside it.
    #[inline]
    fn is_kept(&self, i: usize, j: usize) -> bool {
        let (Problem { truth, observed, prices, .. }, a, b) =
            (self.problem, self.first[0] + i, self.first[1] + j);
        let (x, y) = (truth.letters(a..a + 1), observed.letters(b..b + 1));
        x[0] == y[0] && x == y && prices.is_unit()
    }

    /// Adds `path` at a place, unless another covers it, and removes those that it covers.
    fn offer(&mut self, (i, j): (usize, usize), path: Path) {
        let count = self.rows.len();
        let (heads, live) = &mut self.rows[i % count];
        let (mut previous, mut at) = (NONE, heads[j]);
        while let Some(&other) = self.paths.get(at as usize) {
            if other.covers(&path) {
                return;
            } else if !path.covers(&other) {
                previous = at;
            } else if previous == NONE {
                heads[j] = other.next;
            } else {
                self.paths[previous as usize].next = other.next;
            }
            at = other.next;
        }
        self.paths.push(Path { next: heads[j], ..path });
        heads[j] = self.paths.len() as u32 - 1;
        *live =
            if live.start == live.end { j..j + 1 } else { live.start.min(j)..live.end.max(j + 1) };
    }

    /// Extends the paths `here` by a group of `k` and `l` tokens.
    #[inline]
    fn extend(
        &mut self,
        here: &[(u32, Path)],
        (i, j): (usize, usize),
        (k, l): (usize, usize),
        budget: i64,
    ) {
        let Problem { truth, observed, prices, sentences, .. } = self.problem;
        let [x, y] = &self.parts;
        let (a, b, lengths) = (
            self.first[0] + i,
            self.first[1] + j,
            [x.left[i] - x.left[i + k], y.left[j] - y.left[j + l]],
        );
        let allowed = budget - self.at_least(i + k, j + l);
        let spare = allowed - here[0].1.key.cost;
        if prices.per_edit * lengths[0].abs_diff(lengths[1]) as i64 > spare {
            return;
        }
        let apart = || prices.distance(truth.letters(a..a + k), observed.letters(b..b + l), spare);
        let Some(cost) = self.groups.distance(lengths[0], l).or_else(apart) else { return };
        let (begun, closes) =
            ([x.begun[i + k], y.begun[j + l]], x.boundary[i + k] && y.boundary[j + l]);
        for &(back, mut path) in here.iter().take_while(|(_, path)| path.key.cost + cost <= allowed)
        {
            let open = [0, 1].map(|side| (begun[side] - path.closed[side]) as usize);
            if open[0] <= sentences.0 && open[1] <= sentences.1 {
                path.key.cost += cost;
                path.key.tokens += entangled(k, l);
                if closes {
                    (path.closed, path.key.sentences) =
                        (begun, path.key.sentences + entangled(open[0], open[1]));
                }
                self.offer((i + k, j + l), Path { back, shape: [k as u8, l as u8], ..path });
            }
        }
    }

    /// The best path within `budget`.
    fn pass(&mut self, budget: i64) -> Result<Option<Path>, Error> {
        let ([n, m], (most_k, most_l), mut here) = (self.size(), self.problem.tokens, Vec::new());
        self.paths.clear();
        self.offer(
            (0, 0),
            Path { key: Key::default(), closed: [0; 2], back: NONE, shape: [0; 2], next: NONE },
        );
        for i in 0..=n {
            let (row, Problem { truth, observed, prices, .. }) =
                (i % self.rows.len(), self.problem);
            self.groups
                .start_truth(truth.letters(self.first[0] + i..self.first[0] + n.min(i + most_k)));
            while let Some(j) = self.rows[row].1.next() {
                let head = std::mem::replace(&mut self.rows[row].0[j], NONE);
                let path = |at: u32| Some((at, *self.paths.get(at as usize)?));
                here.clear();
                here.extend(std::iter::successors(path(head), |(_, last)| path(last.next)));
                here.sort_unstable_by_key(|(_, path)| path.key);
                if here.is_empty() {
                    continue;
                } else if (i, j) == (n, m) {
                    return Ok(Some(here[0].1));
                }
                let (most_k, most_l) = (most_k.min(n - i), most_l.min(m - j));
                let gaps =
                    [(1, 0), (0, 1)].map(|(k, l)| (k <= most_k && l <= most_l).then_some((k, l)));
                let kept = most_k.min(most_l) > 0 && self.is_kept(i, j);
                let (most_k, most_l) = if kept { (1, 1) } else { (most_k, most_l) };
                if prices.is_unit() {
                    self.groups
                        .start_observed(observed, self.first[1] + j..self.first[1] + j + most_l);
                }
                gaps.into_iter()
                    .flatten()
                    .for_each(|shape| self.extend(&here, (i, j), shape, budget));
                for k in 1..=most_k {
                    for l in 1..=most_l {
                        if k + l == 2 || !self.is_kept(i + k - 1, j + l - 1) {
                            self.extend(&here, (i, j), (k, l), budget);
                        }
                    }
                }
            }
            if size_of_val(&self.paths[..]) > MOST_BYTES {
                return Err(Error::TooLarge);
            }
        }
        Ok(None)
    }

    fn steps(&self, last: Path) -> Vec<Step> {
        let paths: Vec<Path> =
            std::iter::successors(Some(last), |path| self.paths.get(path.back as usize).copied())
                .collect();
        let step = |pair: &[Path]| Step {
            truth: pair[0].shape[0].into(),
            observed: pair[0].shape[1].into(),
            cost: pair[0].key.cost - pair[1].key.cost,
        };
        paths.windows(2).rev().map(step).collect()
    }
}

impl Problem<'_> {
    /// The best alignment of these tokens.
    pub(super) fn search(
        &self,
        truth: Range<usize>,
        observed: Range<usize>,
    ) -> Result<Vec<Step>, Error> {
        let (x, y) = (self.truth.letters(truth.clone()), self.observed.letters(observed.clone()));
        if (truth.len() + 1) * (y.len() / 64 + 1) * size_of::<Block>() > MOST_BYTES {
            return Err(Error::TooLarge);
        }
        let lengths = truth.clone().map(|token| self.truth.letters(token..token + 1).len());
        let mut search = Search {
            problem: self,
            first: [truth.start, observed.start],
            parts: [Part::new(&self.truth, &truth), Part::new(&self.observed, &observed)],
            bound: Bound::new(x, lengths, y),
            groups: Groups::default(),
            paths: Vec::new(),
            rows: vec![(vec![NONE; observed.len() + 1], 0..0); self.tokens.0 + 1],
        };
        let (least, mut spare) = (search.at_least(0, 0), 0);
        loop {
            if let Some(last) = search.pass(least + spare)? {
                return Ok(search.steps(last));
            }
            if spare > self.prices.dearest(x.len() + y.len()) {
                return Err(Error::Infeasible);
            }
            spare = 3 * spare + 3 * self.prices.one();
        }
    }
}
