//! Cuts the surroundings of a hit out of a page's image.

use base64::Engine;
use base64::engine::general_purpose::STANDARD;
use noisy_io::{BoundingBox, Scan};
use serde::Serialize;

use super::image::Image;

/// A crop is reduced by a whole factor that leaves its hit at least this many pixels high.
const MIN_HIT_HEIGHT: usize = 32;

/// The greatest such factor.
const MAX_REDUCTION: usize = 4;

/// The width of a crop, in heights of its hit, unless the hit is wider.
const ASPECT_RATIO: usize = 16;

/// A crop is also reduced until it has no more pixels than this.
const MAX_CROP_PIXELS: usize = 400_000;

/// Shades are rounded to multiples of this, so that the grain of the paper does not fill the file.
const SHADE_STEP: usize = 17;

/// The height in CSS pixels at which a hit is shown.
const SHOWN_HIT_HEIGHT: f64 = 24.0;

/// A tall box, such as a whole region, is shown as if its page were at least this many CSS pixels wide.
const MIN_SHOWN_PAGE_WIDTH: f64 = 500.0;

/// A part of a scan, ready for a web page.
#[derive(Serialize)]
pub(crate) struct Crop {
    /// The image as a PNG file in Base64.
    png: String,
    /// The width at which to show it, in CSS pixels.
    width: usize,
    /// The left, top, width and height of the hit, in percent of the crop's size.
    frame: [f64; 4],
}

/// Joins consecutive boxes that are on one line, which is when they share half the height of the shorter one.
fn line_boxes(boxes: &[BoundingBox]) -> Vec<BoundingBox> {
    let mut lines: Vec<BoundingBox> = Vec::new();
    for &next in boxes {
        let shares_line = |line: &BoundingBox| {
            let shared = line.bottom.min(next.bottom) - line.top.max(next.top);
            2.0 * shared >= line.height().min(next.height())
        };
        match lines.last_mut() {
            Some(line) if shares_line(line) => *line = line.union(next),
            _ => lines.push(next),
        }
    }
    lines
}

/// Returns the left, top, right and bottom of a box in pixels, or `None` if none of it is on the image.
fn pixel_edges(bounding_box: BoundingBox, scan: &Scan, image: &Image) -> Option<[usize; 4]> {
    let (width, height) = (image.width as f64, image.height as f64);
    let (page_width, page_height) = scan.size.unwrap_or((width, height));
    let [left, mut top, right, mut bottom] = bounding_box.edges();
    if scan.origin_at_bottom {
        (top, bottom) = (page_height - bottom, page_height - top);
    }
    let [left, right] = [left, right].map(|x| (x * width / page_width).clamp(0.0, width) as usize);
    let [top, bottom] =
        [top, bottom].map(|y| (y * height / page_height).clamp(0.0, height) as usize);
    (left < right && top < bottom).then_some([left, top, right, bottom])
}

fn encode_png(pixels: &[u8], width: usize, height: usize) -> Result<Vec<u8>, png::EncodingError> {
    let mut bytes = Vec::new();
    let mut writer = png::Encoder::new(&mut bytes, width as u32, height as u32).write_header()?;
    writer.write_image_data(pixels)?;
    writer.finish()?;
    Ok(bytes)
}

/// Cuts out a hit, with some of its line on both sides.
fn cut(image: &Image, [left, top, right, bottom]: [usize; 4]) -> Option<Crop> {
    let hit_height = bottom - top;
    let min_margin = hit_height / 3;
    // A hit that is long already, such as a whole line, gets only a narrow margin.
    let margin = ((ASPECT_RATIO * hit_height).saturating_sub(right - left) / 2).max(min_margin);
    let columns = left.saturating_sub(margin)..(right + margin).min(image.width);
    let rows = top.saturating_sub(min_margin)..(bottom + min_margin).min(image.height);
    let factor = (hit_height / MIN_HIT_HEIGHT).min(MAX_REDUCTION);
    let factor = factor.max((columns.len() * rows.len() / MAX_CROP_PIXELS).isqrt() + 1);
    let (width, height) = (columns.len() / factor, rows.len() / factor);
    let mut pixels = Vec::with_capacity(width * height);
    for y in rows.clone().step_by(factor).take(height) {
        for x in columns.clone().step_by(factor).take(width) {
            let block =
                (y..y + factor).flat_map(|y| &image.pixels[y * image.width + x..][..factor]);
            let mean = block.map(|&pixel| usize::from(pixel)).sum::<usize>() / (factor * factor);
            pixels.push(((mean + SHADE_STEP / 2) / SHADE_STEP * SHADE_STEP) as u8);
        }
    }
    let percent = |part: usize, whole: usize| (1e4 * part as f64 / whole as f64).round() / 100.0;
    let shown_scale =
        (SHOWN_HIT_HEIGHT / hit_height as f64).max(MIN_SHOWN_PAGE_WIDTH / image.width as f64);
    Some(Crop {
        png: STANDARD.encode(encode_png(&pixels, width, height).ok()?),
        width: (columns.len() as f64 * shown_scale) as usize,
        frame: [
            percent(left - columns.start, columns.len()),
            percent(top - rows.start, rows.len()),
            percent(right - left, columns.len()),
            percent(hit_height, rows.len()),
        ],
    })
}

/// Returns a crop for each line that `boxes` are on. Boxes that lie outside the image get none.
pub(crate) fn crops(image: &Image, scan: &Scan, boxes: &[BoundingBox]) -> Vec<Crop> {
    let lines = line_boxes(boxes).into_iter();
    lines.filter_map(|line| cut(image, pixel_edges(line, scan, image)?)).collect()
}
