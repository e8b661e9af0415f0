//! Texts that are long enough to be cut into pieces.

use hier_align::{Evaluator, pieces};
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;

/// Returns sentences of random words, of at least `len` bytes in all.
fn random_text(len: usize, letters: &[char], space: &str) -> String {
    let mut rng = ChaCha8Rng::seed_from_u64(len as u64);
    let mut text = String::new();
    while text.len() < len {
        for _ in 0..rng.random_range(2..9) {
            text.push(letters[rng.random_range(0..letters.len())]);
        }
        text += if rng.random_range(0..12) == 0 { "." } else { "" };
        text += space;
    }
    text
}

fn latin_text(len: usize) -> String {
    random_text(len, &Vec::from_iter('a'..='z'), " ")
}

/// Deletes, doubles or replaces every `period`-th character.
fn with_errors(text: &str, period: usize) -> String {
    let mut observed = String::new();
    for (index, c) in text.chars().enumerate() {
        match (index % period, index / period % 3) {
            (0, 0) => {}
            (0, 1) => observed.extend([c, c]),
            (0, _) => observed.push('e'),
            _ => observed.push(c),
        }
    }
    observed
}

/// Checks that the pieces cover both texts, and returns the length of the longest side of any.
fn longest_piece(truth: &str, observed: &str) -> usize {
    let pieces = pieces(truth, observed);
    let (truths, observed_pieces): (String, String) = pieces.iter().copied().unzip();
    assert!(truths == truth && observed_pieces == observed);
    pieces.iter().map(|(truth, observed)| truth.len().max(observed.len())).max().unwrap()
}

#[test]
fn the_rates_of_the_pieces_are_those_of_the_whole() {
    let han = Vec::from_iter('\u{4e00}'..'\u{4f00}');
    let repeated = "The same line again and again. ".repeat(140_000);
    for truth in [latin_text(4_300_000), random_text(4_300_000, &han, ""), repeated] {
        let observed = with_errors(&truth, 4999);
        let evaluator = Evaluator::new();
        let scores = evaluator.rates(&truth, &observed).scores;
        let pairs = [(truth, observed)];
        assert_eq!(scores.characters.rate(), evaluator.cer(&pairs));
        assert_eq!(scores.words.rate(), evaluator.wer(&pairs));
    }
}

#[test]
fn rates_are_called_exact_only_with_a_proof() {
    let truth = latin_text(4_300_000);
    let rates = Evaluator::new().rates(&truth, &truth.replace("abc", "ab#"));
    assert!(!rates.upper_bounds);
    assert_eq!(rates.scores.characters.errors, truth.matches("abc").count());
    assert!(Evaluator::new().rates(&truth, &truth.replace("abc", "acb")).upper_bounds);
}

#[test]
fn pieces_correspond_through_noise_and_around_a_gap() {
    let truth = latin_text(1_500_000);
    let (start, end) = (&truth[..400_000], &truth[700_000..]);
    let observed = with_errors(&[start, end].concat(), 40).to_uppercase();
    for (a, b) in [(&truth, &observed), (&observed, &truth)] {
        let pieces = pieces(a, b);
        let unequal = pieces.iter().filter(|(a, b)| a.len().abs_diff(b.len()) > 10);
        assert!(pieces.len() > 20 && unequal.count() == 1);
        assert!(longest_piece(a, b) < 400_000);
    }
}

#[test]
fn texts_without_anchors_are_still_cut() {
    let truth = latin_text(1_500_000);
    for observed in [latin_text(1_200_000), String::new()] {
        assert!(longest_piece(&truth, &observed) < 300_000);
    }
    assert_eq!(pieces("short", "text"), [("short", "text")]);
}
