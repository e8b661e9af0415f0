//! The edits that EM tries before it has learned them: every edit of one symbol, and the longer edits that
//! the words of the collection suggest. Each is given as its truth side and its observed side.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use foldhash::HashMap;

use crate::channel::Side;
use crate::settings::CandidateSettings;
use crate::text::words;

/// Returns the symbols of `text`, the most frequent first.
fn by_frequency(text: &[char]) -> Vec<char> {
    let mut counts = BTreeMap::new();
    for &symbol in text {
        *counts.entry(symbol).or_insert(0usize) += 1;
    }
    let mut symbols = Vec::from_iter(counts.keys().copied());
    symbols.sort_by_key(|symbol| Reverse(counts[symbol]));
    symbols
}

/// Returns the substitutions, deletions and insertions among the symbols of `observed`.
///
/// The truth side may be only a symbol that the collection has too. One that it never has is no part of
/// its spelling, or is always misread, and the two cannot be told apart.
pub(super) fn short_edits(observed: &[char], settings: &CandidateSettings) -> Vec<[Side; 2]> {
    let symbols = by_frequency(observed);
    let sides = |max_symbols: usize| {
        symbols.iter().take(max_symbols).map(|&c| Side::from_iter([c])).chain([Side::default()])
    };
    let edits = sides(settings.max_truth_symbols).flat_map(|truth| {
        sides(settings.max_observed_symbols).map(move |observed| [truth, observed])
    });
    edits.filter(|[truth, observed]| truth != observed).collect()
}

/// Returns the edits with a side of two symbols that may be frequent in `text`.
///
/// As two edits of one symbol, `h` read as `li` would cost too much ever to be found. But it turns
/// many words of the text that are known into words that are not: `the` and `tlie`, `which` and `wliich`.
pub(super) fn longer_edits(
    text: &[char],
    is_known: impl Fn(&[char]) -> bool,
    settings: &CandidateSettings,
) -> Vec<[Side; 2]> {
    let mut counts = BTreeMap::new();
    for word in words(text)
        .filter(|word| (settings.min_word_len..=settings.max_word_len).contains(&word.len()))
    {
        *counts.entry(word).or_insert(0u32) += 1;
    }
    let (known, unknown): (Vec<_>, Vec<_>) =
        counts.into_iter().partition(|(word, _)| is_known(word));
    let mut fillers: HashMap<_, Vec<_>> = HashMap::default();
    for (word, count) in known {
        for (rest, gap) in gaps(word) {
            fillers.entry(rest).or_default().push((gap, count));
        }
    }

    // Each unknown word has one vote. It is shared among the known words that are one edit away, in
    // proportion to their counts.
    let mut votes = BTreeMap::new();
    for (word, _) in unknown {
        let edits = gaps(word).flat_map(|(rest, observed)| {
            fillers
                .get(&rest)
                .into_iter()
                .flatten()
                .map(move |&(truth, count)| (truth, observed, count))
        });
        let edits = Vec::from_iter(edits);
        let total: u32 = edits.iter().map(|edit| edit.2).sum();
        for (truth, observed, count) in edits {
            let is_minimal = truth.first() != observed.first() && truth.last() != observed.last();
            if is_minimal && truth.len() + observed.len() > 2 {
                *votes.entry((truth, observed)).or_insert(0.0) +=
                    f64::from(count) / f64::from(total);
            }
        }
    }
    let supported = votes.into_iter().filter(|&(_, votes)| votes >= settings.min_votes);
    let side = |chars: &[char]| Side::from_iter(chars.iter().copied());
    supported.map(|((truth, observed), _)| [truth, observed].map(side)).collect()
}

/// Returns each way to take one or two adjacent symbols out of `word`: the rest of it, and those symbols.
fn gaps(word: &[char]) -> impl Iterator<Item = ([&[char]; 2], &[char])> {
    let ranges = (1..=2).flat_map(|len| (len..=word.len()).map(move |end| end - len..end));
    ranges.map(|gap| ([&word[..gap.start], &word[gap.end..]], &word[gap]))
}
