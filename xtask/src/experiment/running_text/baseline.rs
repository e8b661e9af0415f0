//! The simple baseline: a list of word replacements, counted in the training pairs.
//!
//! An observed word is replaced by the truth that it most often had, if that was more often than it was
//! right. Unlike a spelling checker, this leaves unknown words alone, so it rarely adds errors.

use std::cmp::Reverse;
use std::collections::HashMap;

use noisy_data::ocr;

use super::datasets::Pair;

pub struct Replacements(HashMap<String, String>);

impl Replacements {
    pub fn new(pairs: &[Pair]) -> Self {
        let mut counts: HashMap<String, HashMap<String, usize>> = HashMap::new();
        for (truth, observed) in
            pairs.iter().flat_map(|(truth, observed)| ocr::word_pairs(truth, observed))
        {
            *counts.entry(observed).or_default().entry(truth).or_default() += 1;
        }
        let most_frequent = |(observed, truths): (String, HashMap<String, usize>)| {
            let best = truths
                .into_iter()
                .max_by_key(|(truth, count)| (*count, *truth == observed, Reverse(truth.clone())));
            Some((observed, best?.0))
        };
        Self(counts.into_iter().filter_map(most_frequent).collect())
    }

    pub fn correct(&self, text: &str) -> String {
        let words =
            text.split_whitespace().map(|word| self.0.get(word).map_or(word, |truth| truth));
        Vec::from_iter(words).join(" ")
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_word_is_replaced_only_if_it_was_more_often_wrong_than_right() {
        let pairs = [("the arid and land".into(), "tbe arid arid land".into())];
        assert_eq!(Replacements::new(&pairs).correct("tbe arid Zed"), "the arid Zed");
    }
}
