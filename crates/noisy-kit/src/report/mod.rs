//! The HTML reports of an evaluation, a correction and a search, and the SVG confusion matrix of a model.
//!
//! All text from the user's files is escaped by the template engine.

mod changes;
mod confusion_matrix;
mod evaluation;
mod format;
mod hits;
mod side_by_side;
mod template;

pub use changes::ChangesPage;
pub use confusion_matrix::confusion_matrix_svg;
pub use evaluation::evaluation_html;
pub use format::{format_interval, format_percent};
pub use hits::HitsPage;
pub use side_by_side::{Section, side_by_side_sections};
