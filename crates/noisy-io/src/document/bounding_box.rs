//! Rectangles on a page.

use std::ops::Range;

/// An upright rectangle on a page, in the coordinates of its file. Those are usually pixels of the scan.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct BoundingBox {
    /// The least x coordinate.
    pub left: f64,
    /// The least y coordinate.
    pub top: f64,
    /// The greatest x coordinate.
    pub right: f64,
    /// The greatest y coordinate.
    pub bottom: f64,
}

/// Parses a finite number, which may have white space around it.
pub(crate) fn parse_number(text: &str) -> Option<f64> {
    let text = text.trim_ascii();
    // Nearly all coordinates are whole numbers, which are faster to parse.
    let whole = text.parse::<u32>().ok().map(f64::from);
    whole.or_else(|| text.parse().ok().filter(|number: &f64| number.is_finite()))
}

/// Returns `true` if the first letter of `text` is in Hebrew, Arabic or another right-to-left script.
fn is_right_to_left(text: &str) -> bool {
    text.chars().find(|c| c.is_alphabetic()).is_some_and(
        |c| matches!(c, '\u{590}'..='\u{8ff}' | '\u{fb1d}'..='\u{fdff}' | '\u{fe70}'..='\u{fefc}'),
    )
}

impl BoundingBox {
    /// Returns the box between two opposite corners, if all their coordinates are known.
    pub(crate) fn from_corners([x0, y0, x1, y1]: [Option<f64>; 4]) -> Option<Self> {
        let (x0, y0, x1, y1) = (x0?, y0?, x1?, y1?);
        Some(Self { left: x0.min(x1), top: y0.min(y1), right: x0.max(x1), bottom: y0.max(y1) })
    }

    /// Returns the box with this left, top, width and height, if they are all known.
    pub(crate) fn from_size([left, top, width, height]: [Option<f64>; 4]) -> Option<Self> {
        let end =
            |start: Option<f64>, size| Some(start? + size?).filter(|end: &f64| end.is_finite());
        Self::from_corners([left, top, end(left, width), end(top, height)])
    }

    /// Returns `[left, top, right, bottom]`.
    pub fn edges(self) -> [f64; 4] {
        [self.left, self.top, self.right, self.bottom]
    }

    /// Returns the distance from left to right.
    pub fn width(self) -> f64 {
        self.right - self.left
    }

    /// Returns the distance from top to bottom.
    pub fn height(self) -> f64 {
        self.bottom - self.top
    }

    /// Returns the smallest box that contains both.
    #[must_use]
    pub fn union(self, other: Self) -> Self {
        Self {
            left: self.left.min(other.left),
            top: self.top.min(other.top),
            right: self.right.max(other.right),
            bottom: self.bottom.max(other.bottom),
        }
    }

    /// Estimates the box of `text[range]`, given that `text` fills this box and that its characters are
    /// equally wide. A box that is more than twice as high as it is wide is taken to hold vertical text.
    pub(crate) fn part(self, text: &str, range: Range<usize>) -> Self {
        let length = text.chars().count().max(1) as f64;
        let [start, end] =
            [range.start, range.end].map(|at| text[..at].chars().count() as f64 / length);
        let between = |from: f64, to: f64, share: f64| match share {
            0.0 => from,
            1.0 => to,
            _ => (from + (to - from) * share).round().clamp(from.min(to), from.max(to)),
        };
        let Self { left, top, right, bottom } = self;
        if self.height() > 2.0 * self.width() {
            Self { top: between(top, bottom, start), bottom: between(top, bottom, end), ..self }
        } else if is_right_to_left(text) {
            Self { left: between(right, left, end), right: between(right, left, start), ..self }
        } else {
            Self { left: between(left, right, start), right: between(left, right, end), ..self }
        }
    }
}
