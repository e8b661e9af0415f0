//! Aligns the training pairs, and cuts them into pairs of short segments.
//!
//! That makes the folds of cross-validation independent of how long the pairs are. It also isolates passages
//! that one side lacks altogether, which would teach the channel that anything can be lost.

use super::alignment::Alignment;
use crate::settings::PairSettings;
use crate::text::Symbols;

/// A segment of the truth, and its observed text. Both end with the white space that follows, if there is any.
pub(super) struct SegmentPair {
    pub truth: String,
    pub observed: String,
    pub weight: f64,
    pub errors: usize,
    pub is_misaligned: bool,
}

/// Returns the symbols of `text` with a space after them. Line breaks become spaces, except within a
/// script that has none.
fn flatten(text: &str) -> Vec<char> {
    let symbols = Symbols::new(text);
    (1..symbols.len())
        .filter(|&at| !symbols.is_unspaced_line_break(at))
        .map(|at| symbols.chars[at])
        .collect()
}

/// Cuts a pair into segments. The last of them ends with a line break.
pub(super) fn cut(
    truth: &str,
    observed: &str,
    weight: f64,
    settings: &PairSettings,
) -> Vec<SegmentPair> {
    let texts = [flatten(truth), flatten(observed)];
    let alignment = Alignment::new(&texts[0], &texts[1]);
    let is_match = &alignment.is_match;
    let mut pairs = Vec::new();
    let (mut start, mut burst, mut longest_burst) = (0, 0, 0);
    for end in 1..=is_match.len() {
        let around =
            end.saturating_sub(settings.anchor_len)..is_match.len().min(end + settings.anchor_len);
        let is_anchor = is_match[around].iter().all(|&is_match| is_match);
        burst = if is_anchor { 0 } else { burst + usize::from(!is_match[end - 1]) };
        longest_burst = longest_burst.max(burst);
        let follows_space = is_anchor && texts[0][alignment.positions[end][0] - 1] == ' ';
        let is_last = end == is_match.len();
        let min_len =
            if follows_space { settings.min_segment_len } else { settings.long_segment_len };
        if is_last || (is_anchor && end - start >= min_len) {
            let sides = alignment.sides(start..end);
            let [truth, observed] = [0, 1].map(|side| {
                let text = String::from_iter(&texts[side][sides[side].clone()]);
                if is_last { text.trim_end().to_owned() + "\n" } else { text }
            });
            let errors = is_match[start..end].iter().filter(|&&is_match| !is_match).count();
            let is_misaligned = longest_burst > settings.max_burst_len;
            pairs.push(SegmentPair { truth, observed, weight, errors, is_misaligned });
            (start, longest_burst) = (end, 0);
        }
    }
    pairs
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn segments_cover_the_pair_and_isolate_a_missing_passage() {
        let start = "It was the best of times, it was the worst of times, ";
        let missing = "NOTHING OF THIS WAS READ: ";
        let end =
            "it was the age of wisdom, it was the age of foolishness, it was the epoch of belief";
        let pairs = cut(
            &[start, missing, end].concat(),
            &[start, end].concat(),
            1.0,
            &PairSettings::default(),
        );
        let observed = String::from_iter(pairs.iter().map(|pair| &pair.observed[..]));
        assert_eq!(observed, [start, end, "\n"].concat());
        let misaligned = Vec::from_iter(pairs.iter().map(|pair| pair.is_misaligned));
        assert_eq!(misaligned[..3], [false, true, false]);
    }
}
