//! The three nested programs, as they are printed.

use std::ops::Range;

use edit_core::Symbol;

use super::{Key, Limit, Problem, Step, entangled};

/// Equations 4 and 6: the best way to group `n` truth units with `m` observed ones.
fn groups(
    (n, m): (usize, usize),
    limit: Limit,
    price: impl Fn(Range<usize>, Range<usize>) -> Option<Key>,
) -> Option<(Key, Vec<[Range<usize>; 2]>)> {
    let mut best: Vec<Vec<Option<(Key, Limit)>>> = vec![vec![None; m + 1]; n + 1];
    best[0][0] = Some(Default::default());
    for (i, j) in (0..=n).flat_map(|i| (0..=m).map(move |j| (i, j))) {
        let shapes = (1..=limit.0).flat_map(|k| (1..=limit.1).map(move |l| (k, l)));
        for (k, l) in shapes.chain([(1, 0), (0, 1)]).filter(|&(k, l)| k <= i && l <= j) {
            if let Some(((a, _), b)) = best[i - k][j - l].zip(price(i - k..i, j - l..j)) {
                let key = Key {
                    cost: a.cost + b.cost,
                    sentences: a.sentences + b.sentences,
                    tokens: a.tokens + b.tokens,
                };
                best[i][j] = best[i][j].filter(|old| old.0 <= key).or(Some((key, (k, l))));
            }
        }
    }
    let (mut i, mut j, mut groups) = (n, m, Vec::new());
    while i + j > 0 {
        let (k, l) = best[i][j]?.1;
        groups.insert(0, [i - k..i, j - l..j]);
        (i, j) = (i - k, j - l);
    }
    Some((best[n][m]?.0, groups))
}

/// Equations 1 and 2, with unit costs.
fn levenshtein(x: &[Symbol], y: &[Symbol]) -> i64 {
    let mut row: Vec<i64> = (0..=y.len() as i64).collect();
    for a in x {
        let mut diagonal = row[0];
        row[0] += 1;
        for (j, b) in y.iter().enumerate() {
            let best = (diagonal + i64::from(a != b)).min(row[j].min(row[j + 1]) + 1);
            diagonal = std::mem::replace(&mut row[j + 1], best);
        }
    }
    row[y.len()]
}

impl Problem<'_> {
    /// Equation 5.
    fn dist1(&self, truth: Range<usize>, observed: Range<usize>) -> Option<i64> {
        let (x, y) = (self.truth.letters(truth), self.observed.letters(observed));
        if self.prices.is_unit() {
            Some(levenshtein(x, y))
        } else {
            self.prices.distance(x, y, i64::MAX)
        }
    }

    /// Equation 7, for groups of sentences.
    fn dist2(&self, truth: Range<usize>, observed: Range<usize>) -> Option<(Key, Vec<Step>)> {
        let [(x, n), (y, m)] =
            [(&self.truth, &truth), (&self.observed, &observed)].map(|(side, sentences)| {
                let [start, end] = [sentences.start, sentences.end]
                    .map(|number| side.sentence_of.partition_point(|&own| own < number));
                (start, end - start)
            });
        let cost = |a: &Range<usize>, b: &Range<usize>| {
            self.dist1(x + a.start..x + a.end, y + b.start..y + b.end)
        };
        let price = |a: Range<usize>, b: Range<usize>| {
            Some(Key { cost: cost(&a, &b)?, sentences: 0, tokens: entangled(a.len(), b.len()) })
        };
        let (key, groups) = groups((n, m), self.tokens, price)?;
        let steps = groups
            .iter()
            .map(|[a, b]| Some(Step { truth: a.len(), observed: b.len(), cost: cost(a, b)? }));
        Some((
            Key { sentences: entangled(truth.len(), observed.len()), ..key },
            steps.collect::<Option<_>>()?,
        ))
    }

    pub(super) fn reference(&self) -> Option<Vec<Step>> {
        let counts =
            (self.truth.document.sentences().len(), self.observed.document.sentences().len());
        let (_, groups) = groups(counts, self.sentences, |a, b| Some(self.dist2(a, b)?.0))?;
        groups
            .into_iter()
            .try_fold(Vec::new(), |steps, [a, b]| Some([steps, self.dist2(a, b)?.1].concat()))
    }
}
