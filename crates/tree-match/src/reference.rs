//! The naive search: the paper's equations 7 and 8 for each word, from each place of the text.

use edit_core::Symbol;

use crate::channel::Channel;
use crate::overlap::{Candidate, best_first};
use crate::reading::{View, is_in_word};
use crate::tape::{Cursor, Tape};
use crate::{Finder, Occurrence, Overlap};

fn transitions(channel: &dyn Channel) -> Vec<Vec<f64>> {
    let all = || 0..=channel.shapes().len();
    all().map(|from| all().map(|to| channel.transition(from, to)).collect()).collect()
}

/// The cost of the best path for all of a word and each prefix of a text, from their lengths and
/// `emission(state, i, j)`, the cost of the emission that ends there.
fn best_paths(
    shapes: &[(usize, usize)],
    transitions: &[Vec<f64>],
    (rows, columns): (usize, usize),
    emission: impl Fn(usize, usize, usize) -> f64,
) -> Vec<f64> {
    let (edge, kept) = (shapes.len(), shapes.iter().fold(0, |most, shape| shape.0.max(most)) + 1);
    let cell = |i: usize, j: usize| (i % kept * (columns + 1) + j) * (edge + 1);
    // The best cost of having emitted so much, and being about to enter each state.
    let mut best = vec![f64::INFINITY; kept * (columns + 1) * (edge + 1)];
    best[..=edge].copy_from_slice(&transitions[edge]);
    for (i, j) in (0..=rows).flat_map(|i| (0..=columns).map(move |j| (i, j))).skip(1) {
        best[cell(i, j)..][..=edge].fill(f64::INFINITY);
        for (state, &(up, left)) in shapes.iter().enumerate() {
            if up <= i && left <= j {
                let path = best[cell(i - up, j - left) + state] + emission(state, i, j);
                for (best, transition) in best[cell(i, j)..].iter_mut().zip(&transitions[state]) {
                    *best = best.min(path + transition);
                }
            }
        }
    }
    (0..=columns).map(|j| best[cell(rows, j) + edge]).collect()
}

fn emission(channel: &dyn Channel, state: usize, truth: &[Symbol], observed: &[Symbol]) -> f64 {
    let (up, left) = channel.shapes()[state];
    match (truth.len().checked_sub(up), observed.len().checked_sub(left)) {
        (Some(i), Some(j)) => channel.emission(state, &truth[i..], &observed[j..]),
        _ => f64::INFINITY,
    }
}

/// The cost of `word` read as itself.
pub(crate) fn perfect(channel: &dyn Channel, word: &[Symbol]) -> f64 {
    let emission = |state, i, j| emission(channel, state, &word[..i], &word[..j]);
    best_paths(channel.shapes(), &transitions(channel), (word.len(), word.len()), emission)
        [word.len()]
}

impl Finder {
    /// [`find`](Self::find) by scoring each word against each stretch of the text: slow, and plain
    /// enough to check the fast paths against.
    #[doc(hidden)]
    pub fn reference_find<'a>(&'a self, source: &'a str) -> Vec<Occurrence<'a>> {
        let (view, channel) = (View::of(source, self.options.reading), &*self.prices.channel);
        let (mut places, characters): (Vec<usize>, Vec<char>) = view.text.char_indices().unzip();
        places.push(view.text.len());
        let text: Vec<Symbol> = characters.iter().map(|&c| self.words.letters.of(c)).collect();
        let inside = |at: usize| characters.get(at).copied().is_some_and(is_in_word);
        let (shapes, transitions, mut found) = (channel.shapes(), transitions(channel), Vec::new());
        for (index, (word, limit)) in self.words.symbols.iter().zip(&self.words.limits).enumerate()
        {
            // Each emission is priced once, and not for each start.
            let cells = (0..=word.len()).flat_map(|i| (0..=text.len()).map(move |j| (i, j)));
            let steps = cells.flat_map(|(i, j)| (0..shapes.len()).map(move |state| (state, i, j)));
            let costs: Vec<f64> = steps
                .map(|(state, i, j)| emission(channel, state, &word[..i], &text[..j]))
                .collect();
            let mut matches = Vec::new();
            for start in 0..text.len() {
                let emission =
                    |state, i, j| costs[(i * (text.len() + 1) + start + j) * shapes.len() + state];
                let size = (word.len(), limit.longest.min(text.len() - start));
                for (end, path) in (start..).zip(best_paths(shapes, &transitions, size, emission)) {
                    if let Some(cost) = limit.admits(path, end - start)
                        && !(self.options.whole_words
                            && (inside(start.wrapping_sub(1)) || inside(end)))
                    {
                        let ragged = u8::from(!inside(start)) + u8::from(!inside(end - 1));
                        matches.push(Candidate {
                            start: places[start],
                            end: places[end],
                            cost,
                            word: index as u32,
                            ragged,
                        });
                    }
                }
            }
            best_first(&mut matches);
            let first = found.len();
            for hit in matches {
                let apart = |other: &Candidate| other.end <= hit.start || hit.end <= other.start;
                if self.options.overlap == Overlap::All || found[first..].iter().all(apart) {
                    found.push(hit);
                }
            }
        }
        Tape { source, base: 0, view: &view }
            .occurrences(found, &self.given, Some(source), &mut Cursor::default())
            .collect()
    }
}
