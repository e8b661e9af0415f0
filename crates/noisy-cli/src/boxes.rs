//! The printed forms of a box on a page.

use noisy_io::BoundingBox;
use serde_json::Value;

/// Returns `[left, top, right, bottom]`, with whole numbers as integers.
pub fn box_json(bounding_box: BoundingBox) -> Value {
    let number =
        |edge: f64| if edge as i64 as f64 == edge { Value::from(edge as i64) } else { edge.into() };
    bounding_box.edges().map(number).into()
}

/// Returns `left top right bottom` for each box, with semicolons between boxes.
pub fn boxes_cell(boxes: &[BoundingBox]) -> String {
    let cells = boxes.iter().map(|each| each.edges().map(|edge| edge.to_string()).join(" "));
    Vec::from_iter(cells).join("; ")
}
