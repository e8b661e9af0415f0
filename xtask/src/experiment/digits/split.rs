//! The split of the digits into training, validation and test parts.

use noisy_data::Digit;
use rand::seq::SliceRandom;

use crate::experiment::options::Options;

/// The number of digits of each class in the test part, and also in the validation part.
const HELD_OUT_PER_CLASS: usize = 200;

/// Three disjoint parts. Each cycles through the ten classes, so a prefix of `10 n` digits is balanced.
pub struct Split {
    pub training: Vec<Digit>,
    pub validation: Vec<Digit>,
    /// The test part is the same in every repeat.
    pub test: Vec<Digit>,
}

impl Split {
    pub fn new(options: &Options, repeat: usize) -> Self {
        let mut classes = vec![Vec::new(); 10];
        for digit in noisy_data::digits() {
            classes[usize::from(digit.1)].push(digit);
        }
        let mut shared_rng = options.rng(0);
        let mut repeat_rng = options.rng(1 + repeat);
        for class in &mut classes {
            class.shuffle(&mut shared_rng);
            class[HELD_OUT_PER_CLASS..].shuffle(&mut repeat_rng);
        }
        let interleave = |ranks: std::ops::Range<usize>| {
            ranks.flat_map(|rank| classes.iter().map(move |class| class[rank])).collect()
        };
        Self {
            test: interleave(0..HELD_OUT_PER_CLASS),
            validation: interleave(HELD_OUT_PER_CLASS..2 * HELD_OUT_PER_CLASS),
            training: interleave(2 * HELD_OUT_PER_CLASS..classes[0].len()),
        }
    }
}

#[cfg(test)]
mod tests {
    use std::collections::HashSet;

    use super::*;

    #[test]
    fn the_parts_are_disjoint_and_only_the_test_part_is_fixed() {
        let options = Options { full: false, data: None, seed: 1 };
        let [first, second] = [0, 1].map(|repeat| Split::new(&options, repeat));
        let parts = [&first.training, &first.validation, &first.test];
        assert_eq!(parts.map(Vec::len), [6000, 2000, 2000]);
        let rows: HashSet<_> = parts.into_iter().flatten().map(|digit| digit.0.as_ptr()).collect();
        assert_eq!(rows.len(), 10_000);
        assert_eq!(first.training[..200].iter().filter(|digit| digit.1 == 7).count(), 20);
        assert!(first.test == second.test && first.training != second.training);
    }
}
