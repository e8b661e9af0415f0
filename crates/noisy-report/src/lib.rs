//! Presents the results of `noisy-kit` to a person, for the `noisy` command and the Python package.
//!
//! | Result | Presentation |
//! |---|---|
//! | An evaluation | [`EvaluationReport`], [`side_by_side_sections`], [`aligned_lines()`] |
//! | A comparison of systems | [`comparison_html`] |
//! | A corrector's changes | [`ChangesPage`] |
//! | The hits of a search | [`HitsPage`], with crops of the scans |
//! | A model's errors | [`confusion_matrix_svg`] |
//! | Errors and warnings | [`Message`], [`WarningCounter`] |
//!
//! The template engine escapes all text from the user's files. This crate has no stable interface.

mod aligned_lines;
mod changes;
mod comparison;
mod confusion_matrix;
mod escape;
mod evaluation;
mod format;
mod hits;
pub mod labels;
mod scan;
mod side_by_side;
mod template;
mod warnings;
mod word_errors;

pub use aligned_lines::aligned_lines;
pub use changes::ChangesPage;
pub use comparison::comparison_html;
pub use confusion_matrix::confusion_matrix_svg;
pub use escape::{edit_label, escape_controls};
pub use evaluation::EvaluationReport;
pub use format::{
    format_interval, format_p_value, format_percent, format_points, format_points_interval,
};
pub use hits::HitsPage;
pub use side_by_side::side_by_side_sections;
pub use warnings::{Message, WarningCounter, summarize_warnings};
