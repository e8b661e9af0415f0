//! Crops from the scanned image of a page.

mod crop;
mod image;
mod locate;

pub(crate) use crop::{Crop, crops};
pub(crate) use image::Image;
pub(crate) use locate::find_image;
