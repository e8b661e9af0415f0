//! Generates `data/digits.tsv` from MNIST's images.

use std::fmt::Write;

use anyhow::Result;

use super::contour;
use super::package::MNIST;

const IMAGE_SIDE: usize = 28;
const INK_THRESHOLD: u8 = 128;
const DIGITS_PER_CLASS: usize = 1000;

/// Returns a `label<TAB>chain code` row for the first digits of each class in the training file.
pub fn chain_codes() -> Result<String> {
    // The archive is verified by its hash, so the headers of 16 and 8 bytes are skipped unchecked.
    let images = MNIST.read("package/data/train-images-idx3-ubyte")?;
    let labels = MNIST.read("package/data/train-labels-idx1-ubyte")?;
    let mut table = String::new();
    let mut class_counts = [0; 10];
    for (image, &label) in images[16..].chunks_exact(IMAGE_SIDE * IMAGE_SIDE).zip(&labels[8..]) {
        class_counts[usize::from(label)] += 1;
        if class_counts[usize::from(label)] <= DIGITS_PER_CLASS {
            let ink = (0..image.len()).filter(|&pixel| image[pixel] >= INK_THRESHOLD);
            let ink = ink
                .map(|pixel| ((pixel / IMAGE_SIDE) as i32, (pixel % IMAGE_SIDE) as i32))
                .collect();
            writeln!(table, "{label}\t{}", contour::trace(ink))?;
        }
    }
    Ok(table)
}
