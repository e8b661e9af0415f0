//! Guessing the legacy encoding of bytes that are not UTF-8, and judging the guess.

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::{Encoding, WINDOWS_1252};
use hier_align::edit_core::engine::characters::{is_unspaced_script, is_word_character};

/// With fewer bytes outside ASCII, only the commonest legacy encoding, windows-1252, is believed.
const MIN_EVIDENCE_BYTES: usize = 8;

/// The characters outside ASCII that are not letters, and yet stand between letters in ordinary text.
const WORD_JOINERS: &str = "’‘´–—‐·…“”«»\u{a0}\u{ad}\u{3000}\u{5be}\u{5f3}\u{5f4}\u{60c}\u{200c}";

/// Returns the likeliest legacy encoding of `bytes`.
pub(crate) fn guess_charset(bytes: &[u8]) -> &'static Encoding {
    let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
    detector.feed(bytes, false);
    detector.guess(None, Utf8Detection::Deny)
}

/// Returns `true` if `bytes` are more likely UTF-8 that is damaged, cut short or mixed with another encoding.
fn looks_like_damaged_utf8(bytes: &[u8]) -> bool {
    let mut valid = 0;
    let mut invalid = 0;
    for chunk in bytes.utf8_chunks() {
        valid += chunk.valid().chars().filter(|c| !c.is_ascii()).count();
        invalid += usize::from(!chunk.invalid().is_empty());
    }
    // Double-byte encodings have valid sequences by chance, but seldom one between two ASCII letters.
    let has_valid_word = bytes.windows(4).any(|window| {
        matches!(window, [before, 0xc3, 0x80..=0xbf, after]
            if before.is_ascii_lowercase() && after.is_ascii_lowercase())
    });
    let is_cut_short = invalid == 1 && matches!(bytes, [.., 0xc2..=0xc5] | [.., 0xe2, 0x80]);
    valid >= invalid || (has_valid_word && 10 * valid >= invalid) || is_cut_short
}

/// Returns `true` if over a fifth of the characters outside ASCII are out of place: control characters,
/// capitals after small letters, and symbols inside words.
fn looks_garbled(text: &str) -> bool {
    let characters = Vec::from_iter([' '].into_iter().chain(text.chars()).chain([' ']));
    let mut count = 0;
    let mut misplaced = 0;
    for window in characters.windows(3).filter(|window| !window[1].is_ascii()) {
        let [before, c, after] = [window[0], window[1], window[2]];
        let is_symbol =
            !is_word_character(c) && !is_unspaced_script(c) && !WORD_JOINERS.contains(c);
        count += 1;
        misplaced += usize::from(
            c.is_control()
                || (c.is_uppercase() && before.is_lowercase())
                || (is_symbol && before.is_alphabetic() && after.is_alphabetic()),
        );
    }
    5 * misplaced > count
}

/// Returns `true` if there is too little reason to believe that `bytes` are in the encoding `guess`.
pub(crate) fn is_doubtful(guess: &'static Encoding, bytes: &[u8]) -> bool {
    let text = guess.decode_without_bom_handling(bytes).0;
    let has_evidence = bytes.iter().filter(|byte| !byte.is_ascii()).count() >= MIN_EVIDENCE_BYTES
        || text == WINDOWS_1252.decode_without_bom_handling(bytes).0;
    !has_evidence || looks_like_damaged_utf8(bytes) || looks_garbled(&text)
}
