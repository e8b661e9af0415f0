//! Splitting symbols into words, and hashing words. Model files store these hashes, so the hash
//! function must never change.

use edit_core::engine::characters::{fold_case, is_unspaced_script, is_word_character};

/// Returns the runs of letters, digits and marks in `chars`. In a script without spaces, each
/// character is a word.
pub(crate) fn words(chars: &[char]) -> impl Iterator<Item = &[char]> {
    let joins = |c: char| is_word_character(c) && !is_unspaced_script(c);
    chars.chunk_by(move |&a, &b| joins(a) && joins(b)).filter(|run| is_word_character(run[0]))
}

/// Returns the 64-bit FNV-1a hash of the code points of `chars`.
pub(crate) fn hash_chars(chars: impl IntoIterator<Item = char>) -> u64 {
    const OFFSET_BASIS: u64 = 0xcbf2_9ce4_8422_2325;
    const PRIME: u64 = 0x100_0000_01b3;
    chars.into_iter().fold(OFFSET_BASIS, |hash, c| (hash ^ u64::from(c)).wrapping_mul(PRIME))
}

/// Returns a hash of `word` that ignores case.
pub(crate) fn hash_folded(word: &[char]) -> u64 {
    hash_chars(word.iter().copied().map(fold_case))
}

/// Returns a hash of an ordered pair of hashes.
pub(crate) fn hash_pair(first: u64, second: u64) -> u64 {
    first.rotate_left(23).wrapping_mul(0x9e37_79b9_7f4a_7c15) ^ second
}
