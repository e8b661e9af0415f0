//! Removes from the clean text the passages that are also in the truth of the pairs.
//!
//! The language model would otherwise know the held-out pairs by heart. The reranker would learn to trust
//! it blindly, and the reported figures would be too good.
//!
//! **Method.** Rabin–Karp matching of fixed-length windows.
//!
//! **Complexity.** Linear in the lengths of both texts.

use foldhash::HashSet;

/// A shared passage is found if it has at least `WINDOW_LEN + STRIDE` symbols.
const WINDOW_LEN: usize = 32;
const STRIDE: usize = 8;

const BASE: u64 = 0x9e37_79b9_7f4a_7c15;

/// Returns the polynomial hash of each window of `text`.
fn window_hashes(text: &[char]) -> impl Iterator<Item = u64> {
    let leaving_weight = BASE.wrapping_pow(WINDOW_LEN as u32);
    let hashes = (0..text.len()).scan(0u64, move |hash, at| {
        let leaving = at.checked_sub(WINDOW_LEN).map_or(0, |at| u64::from(text[at]));
        *hash = (hash.wrapping_mul(BASE).wrapping_add(text[at].into()))
            .wrapping_sub(leaving.wrapping_mul(leaving_weight));
        Some(*hash)
    });
    hashes.skip(WINDOW_LEN - 1)
}

/// Removes from `text` the passages that it shares with `truth`, and returns how many symbols they had.
pub(super) fn remove_shared_passages(text: &mut Vec<char>, truth: &[char]) -> usize {
    let known = HashSet::from_iter(window_hashes(truth).step_by(STRIDE));
    let mut is_shared = vec![false; text.len()];
    for (start, _) in window_hashes(text).enumerate().filter(|(_, hash)| known.contains(hash)) {
        is_shared[start..start + WINDOW_LEN].fill(true);
    }
    let mut flags = is_shared.iter();
    text.retain(|_| flags.next() == Some(&false));
    is_shared.len() - text.len()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_long_shared_passage_is_removed_and_a_short_one_is_kept() {
        let shared = "It was a bright cold day in April, and the clocks were striking.";
        let mut text = Vec::from_iter(format!("First. {shared} Then a bright cold day.").chars());
        let removed = remove_shared_passages(&mut text, &Vec::from_iter(shared.chars()));
        assert_eq!(removed, shared.len());
        assert_eq!(String::from_iter(text), "First.  Then a bright cold day.");
    }
}
