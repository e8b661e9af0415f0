//! Cuttings from the scanned image of a page.

mod cutting;
mod image;
mod locate;

pub(crate) use cutting::{Cutting, cuttings};
pub(crate) use image::Image;
pub(crate) use locate::find_image;
