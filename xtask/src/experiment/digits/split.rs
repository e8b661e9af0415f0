//! Which digits are learned from, tuned on and tested on.

use noisy_data::Digit;
use rand::seq::SliceRandom;

use crate::experiment::Options;

/// Of each class, so many digits are for testing and as many for validation.
const HELD_OUT: usize = 200;

/// Three disjoint parts. In each, any first multiple of ten digits has all classes equally.
pub struct Split {
    pub learning: Vec<Digit>,
    pub validation: Vec<Digit>,
    /// The same in every repeat.
    pub test: Vec<Digit>,
}

impl Split {
    pub fn new(options: &Options, repeat: usize) -> Self {
        let mut classes = vec![Vec::new(); 10];
        noisy_data::digits()
            .into_iter()
            .for_each(|digit| classes[usize::from(digit.1)].push(digit));
        let (mut fixed, mut varied) = (options.rng(0), options.rng(1 + repeat));
        for class in &mut classes {
            class.shuffle(&mut fixed);
            class[HELD_OUT..].shuffle(&mut varied);
        }
        let deal = |ranks: std::ops::Range<usize>| {
            ranks.flat_map(|rank| classes.iter().map(move |class| class[rank])).collect()
        };
        Self {
            test: deal(0..HELD_OUT),
            validation: deal(HELD_OUT..2 * HELD_OUT),
            learning: deal(2 * HELD_OUT..classes[0].len()),
        }
    }
}

#[cfg(test)]
mod tests {
    use std::collections::HashSet;

    use clap::Parser;

    use super::*;
    use crate::Task;

    #[test]
    fn the_parts_are_disjoint_and_only_the_test_part_is_fixed() {
        let Task::Experiment(options) = Task::parse_from(["xtask", "experiment"]) else { panic!() };
        let [first, second] = [0, 1].map(|repeat| Split::new(&options, repeat));
        let parts = [&first.learning, &first.validation, &first.test];
        assert_eq!(parts.map(Vec::len), [6000, 2000, 2000]);
        let rows: HashSet<_> = parts.into_iter().flatten().map(|digit| digit.0.as_ptr()).collect();
        assert_eq!(rows.len(), 10_000);
        assert_eq!(first.learning[..200].iter().filter(|digit| digit.1 == 7).count(), 20);
        assert!(first.test == second.test && first.learning != second.learning);
    }
}
