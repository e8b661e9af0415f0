//! Cuts pages and utterances into line-sized training pairs, for `pairs` and `train`.

use edit_core::engine::parallel;
use hier_align::{Evaluator, Unit};
use noisy_kit::TextPair;

/// The `(truth, observed)` pairs of one page.
pub struct CutPage {
    pub name: String,
    pub pairs: Vec<(String, String)>,
    /// The passages in which the two texts differ too much to learn from.
    pub left_out: Vec<(String, String)>,
}

pub fn cut_into_pairs(page: &TextPair) -> CutPage {
    let evaluator = Evaluator::new().unit(Unit::Char);
    let to_owned = |pairs: Vec<(&str, &str)>| -> Vec<(String, String)> {
        pairs.into_iter().map(|(truth, observed)| (truth.into(), observed.into())).collect()
    };
    let pieces = page.pieces();
    let results = parallel::map(pieces.len(), |at| {
        let comparison = evaluator.compare(pieces[at].0, pieces[at].1);
        let cut = comparison.pairs();
        (to_owned(cut.pairs), to_owned(cut.left_out))
    });
    let mut cut = CutPage { name: page.name.clone(), pairs: Vec::new(), left_out: Vec::new() };
    for (pairs, left_out) in results {
        cut.pairs.extend(pairs);
        cut.left_out.extend(left_out);
    }
    cut
}

/// Counts the passages that were left out.
#[derive(Default)]
pub struct LeftOut {
    passages: usize,
    truth_len: usize,
    observed_len: usize,
}

impl LeftOut {
    pub fn add(&mut self, page: &CutPage) {
        for (truth, observed) in &page.left_out {
            self.passages += 1;
            self.truth_len += truth.chars().count();
            self.observed_len += observed.chars().count();
        }
    }

    /// Returns a sentence about them, or `None` if there were none.
    pub fn describe(&self) -> Option<String> {
        let Self { passages, truth_len, observed_len } = self;
        (*passages > 0).then(|| {
            format!(
                "Passages left out because the texts differ too much: {passages} ({truth_len} characters \
                 of ground truth, {observed_len} of observed text)."
            )
        })
    }
}
