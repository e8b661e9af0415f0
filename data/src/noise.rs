//! Artificial errors.

use rand::RngExt;

/// One of the first so many small letters.
pub fn letter(rng: &mut impl RngExt, letters: u8) -> char {
    char::from(b'a' + rng.random_range(0..letters))
}

/// `truth` with errors at so great a share of its letters: a third each of the three kinds.
pub fn corrupt(rng: &mut impl RngExt, truth: &str, share: f64, letters: u8) -> String {
    let mut observed = String::new();
    for symbol in truth.chars() {
        match rng.random_bool(share).then(|| rng.random_range(0..3)) {
            None => observed.push(symbol),
            Some(0) => {}
            Some(1) => observed.extend([letter(rng, letters), symbol]),
            Some(_) => {
                observed
                    .extend(std::iter::repeat_with(|| letter(rng, letters)).find(|&c| c != symbol));
            }
        }
    }
    observed
}
