//! From MNIST's images to `data/digits.tsv`.

use std::fmt::Write;

use anyhow::Result;

use super::contour;
use super::package::MNIST;

const SIDE: usize = 28;
const THRESHOLD: u8 = 128;
const PER_CLASS: usize = 1000;

/// A `label<TAB>chain code` row for the first digits of each class in the training file.
pub fn chain_codes() -> Result<String> {
    // The archive's hash fixes the headers, of 16 and 8 bytes.
    let images = MNIST.read("package/data/train-images-idx3-ubyte")?;
    let labels = MNIST.read("package/data/train-labels-idx1-ubyte")?;
    let (mut table, mut seen) = (String::new(), [0; 10]);
    for (image, &label) in images[16..].chunks_exact(SIDE * SIDE).zip(&labels[8..]) {
        seen[usize::from(label)] += 1;
        if seen[usize::from(label)] <= PER_CLASS {
            let ink = (0..image.len()).filter(|&at| image[at] >= THRESHOLD);
            let ink = ink.map(|at| ((at / SIDE) as i32, (at % SIDE) as i32)).collect();
            writeln!(table, "{label}\t{}", contour::trace(ink))?;
        }
    }
    Ok(table)
}
