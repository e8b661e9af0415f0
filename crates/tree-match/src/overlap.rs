//! Choosing among the matches of one word.

use std::cmp::Reverse;

/// Which matches of a word are reported. Those of different words never hide each other.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Overlap {
    /// The cheapest, then the cheapest that does not overlap it, and so on. Of equally cheap ones,
    /// that with more of its two ends on letters or digits comes first, then the one that starts
    /// first, then the longer.
    #[default]
    Best,
    /// Every stretch of text within the bound.
    All,
}

/// A match, in places of the view.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Candidate {
    pub start: usize,
    pub end: usize,
    pub cost: f64,
    pub word: u32,
    /// How many of its two ends are outside any word.
    pub ragged: u8,
}

pub(crate) fn best_first(candidates: &mut [Candidate]) {
    let rank = |c: &Candidate| (c.ragged, c.start, Reverse(c.end));
    candidates
        .sort_unstable_by(|a, b| a.cost.total_cmp(&b.cost).then_with(|| rank(a).cmp(&rank(b))));
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Mark {
    Free,
    Disputed,
    Taken,
}

/// Applies [`Overlap::Best`] to all of one word's candidates that start before `frontier`. Returns
/// those that are chosen, and those whose fate hangs on what starts later.
pub(crate) fn choose(mut candidates: Vec<Candidate>, frontier: usize) -> [Vec<Candidate>; 2] {
    candidates.sort_unstable_by_key(|candidate| candidate.start);
    let (mut chosen, mut undecided, mut marks) = (Vec::new(), Vec::new(), Vec::new());
    let mut rest = &mut candidates[..];
    while let Some(&Candidate { start, mut end, .. }) = rest.first() {
        let touching = rest.iter().take_while(|next| {
            next.start < end && {
                end = end.max(next.end);
                true
            }
        });
        let count = touching.count();
        let cluster = rest.split_off_mut(..count).expect("they were counted in it");
        best_first(cluster);
        marks.clear();
        marks.resize(end - start, Mark::Free);
        for &mut candidate in cluster {
            let marks = &mut marks[candidate.start - start..candidate.end - start];
            if marks.contains(&Mark::Taken) {
                continue;
            } else if candidate.end > frontier || marks.contains(&Mark::Disputed) {
                marks.fill(Mark::Disputed);
                undecided.push(candidate);
            } else {
                marks.fill(Mark::Taken);
                chosen.push(candidate);
            }
        }
    }
    [chosen, undecided]
}
