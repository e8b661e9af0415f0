//! Traces the outer contour of a shape, and encodes it as a Freeman chain code.
//!
//! **Method.** Moore-neighbour tracing around the largest 8-connected component.
//!
//! **Complexity.** `O(n log n)` for `n` pixels of ink.
//!
//! **Invariant.** Each step depends only on the current pixel and the direction of the last step, so
//! the contour is complete when its first step repeats.

use std::collections::BTreeSet;

/// A row and a column, so that pixels sort in reading order.
type Pixel = (i32, i32);

/// The step of each code: 0 is east, 1 north-east, and so on anticlockwise.
const STEPS: [Pixel; 8] = [(0, 1), (-1, 1), (-1, 0), (-1, -1), (0, -1), (1, -1), (1, 0), (1, 1)];

fn step((row, column): Pixel, code: usize) -> Pixel {
    (row + STEPS[code].0, column + STEPS[code].1)
}

/// Returns the largest 8-connected component of `ink`. A tie goes to the first in reading order.
fn largest_component(mut ink: BTreeSet<Pixel>) -> BTreeSet<Pixel> {
    let mut largest = BTreeSet::new();
    while let Some(seed) = ink.pop_first() {
        let mut component = BTreeSet::new();
        let mut stack = vec![seed];
        while let Some(pixel) = stack.pop() {
            component.insert(pixel);
            stack.extend((0..8).filter_map(|code| ink.take(&step(pixel, code))));
        }
        if component.len() > largest.len() {
            largest = component;
        }
    }
    largest
}

/// Returns the chain code of a clockwise walk around the largest component, from its first pixel.
/// The code is empty for a single pixel or no ink.
pub fn trace(ink: BTreeSet<Pixel>) -> String {
    let shape = largest_component(ink);
    // Look first to the left of the last step, where the outside is, then sweep clockwise.
    let next = |pixel, last: usize| {
        (0..8).map(|turn| (last + 10 - turn) % 8).find(|&code| shape.contains(&step(pixel, code)))
    };
    let first = shape.first().and_then(|&start| Some((start, next(start, 0)?)));
    // A thin shape passes its start more than once; the walk ends when its first step repeats.
    let walk = std::iter::successors(first, |&(pixel, code)| {
        let pixel = step(pixel, code);
        Some((pixel, next(pixel, code)?)).filter(|&state| Some(state) != first)
    });
    walk.map(|(_, code)| char::from(b'0' + code as u8)).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    fn code(picture: &str) -> String {
        let rows = (0..).zip(picture.split(' '));
        let pixels = rows.flat_map(|(row, line)| (0..).zip(line.chars()).map(move |c| (row, c)));
        trace(pixels.filter(|(_, (_, c))| *c == '#').map(|(row, (at, _))| (row, at)).collect())
    }

    #[test]
    fn shapes_have_their_codes() {
        assert_eq!(code("... ..."), "");
        assert_eq!(code(".#."), "");
        assert_eq!(code("## ##"), "0642");
        assert_eq!(code(".#. ### .#."), "7531");
        assert_eq!(code("# # #"), "6622");
    }

    #[test]
    fn holes_and_specks_are_ignored() {
        assert_eq!(code("#.... ..### ..#.# ..###"), "00664422");
    }

    #[test]
    fn tracing_continues_through_the_start_pixel_of_a_thin_shape() {
        assert_eq!(code(".#. #.#"), "7351");
    }
}
