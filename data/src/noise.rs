//! Adds random errors to text.

use rand::RngExt;

/// Returns a random one of the first `alphabet_size` lower-case ASCII letters.
///
/// # Panics
///
/// Panics if `alphabet_size` is 0.
pub fn letter(rng: &mut impl RngExt, alphabet_size: u8) -> char {
    char::from(b'a' + rng.random_range(0..alphabet_size))
}

/// Returns `truth` with an error at each character with probability `error_rate`.
///
/// Deletions, insertions and substitutions are equally likely. New characters are drawn from the
/// first `alphabet_size` lower-case ASCII letters, of which there must be from 2 to 26.
///
/// # Panics
///
/// Panics if `error_rate` is not between 0 and 1, or if a letter is drawn and `alphabet_size` is 0.
pub fn corrupt(rng: &mut impl RngExt, truth: &str, error_rate: f64, alphabet_size: u8) -> String {
    let mut observed = String::new();
    for symbol in truth.chars() {
        match rng.random_bool(error_rate).then(|| rng.random_range(0..3)) {
            None => observed.push(symbol),
            Some(0) => {}
            Some(1) => observed.extend([letter(rng, alphabet_size), symbol]),
            Some(_) => {
                observed.extend(
                    std::iter::repeat_with(|| letter(rng, alphabet_size)).find(|&c| c != symbol),
                );
            }
        }
    }
    observed
}
