//! The data that the experiments and benchmarks share. `data/README.md` has the credits.

pub mod files;
pub mod noise;
pub mod ocr;

use edit_core::CostTable;

/// The credit for [`digits`].
pub const DIGITS_SOURCE: &str = "Contours of 10,000 digits from the training file of MNIST \
                                 (Yann LeCun, Corinna Cortes and Christopher Burges)";

/// The credit for [`PROSE`].
pub const PROSE_SOURCE: &str = "English prose, model-written for this project";

/// Fifteen short English texts. Each paragraph is one line, and an empty line separates paragraphs.
pub const PROSE: &str = include_str!("../prose.txt");

/// Returns the ASCII letters of `text` in lower case, with all other characters removed.
pub fn letters(text: &str) -> String {
    text.chars().filter(char::is_ascii_alphabetic).map(|c| c.to_ascii_lowercase()).collect()
}

/// The chain code of a handwritten digit's contour, and the digit.
pub type Digit = (&'static str, u8);

/// Returns 1,000 digits of each class, in the order of MNIST's training file.
///
/// # Panics
///
/// Panics if the embedded `digits.tsv` is malformed.
pub fn digits() -> Vec<Digit> {
    let digit = |line: &'static str| {
        let (label, code) = line.split_once('\t').expect("each row has two cells");
        (code, label.parse().expect("each label is a digit"))
    };
    include_str!("../digits.tsv").lines().map(digit).collect()
}

/// Returns the chain-code costs of Oncina and Sebban's Table 2. A substitution costs the angle
/// between two directions, in eighths of a turn, and an insertion or deletion costs 1.
#[expect(clippy::missing_panics_doc, reason = "the costs are constant and valid")]
pub fn angle_costs() -> CostTable {
    let costs = (0..64_u8).map(|cell| {
        let (from, to) = (cell / 8, cell % 8);
        let turn = from.abs_diff(to);
        (from.to_string(), to.to_string(), f64::from(turn.min(8 - turn)))
    });
    CostTable::builder().costs(costs).build().expect("angles are valid costs")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_class_has_a_thousand_closed_contours() {
        const EAST: [i32; 8] = [1, 1, 0, -1, -1, -1, 0, 1];
        let mut classes = [0; 10];
        for (code, label) in digits() {
            classes[usize::from(label)] += 1;
            for turn in [0, 2] {
                let steps = code.bytes().map(|step| EAST[usize::from(step - b'0' + turn) % 8]);
                assert_eq!(steps.sum::<i32>(), 0, "{code}");
            }
        }
        assert_eq!(classes, [1000; 10]);
    }
}
