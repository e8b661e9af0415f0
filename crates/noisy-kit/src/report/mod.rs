//! The HTML reports of an evaluation, a comparison, a correction and a search, and the SVG confusion matrix of a model.
//!
//! All text from the user's files is escaped by the template engine.

mod changes;
mod comparison;
mod confusion_matrix;
mod evaluation;
mod format;
mod hits;
mod side_by_side;
mod template;
mod word_errors;

pub use changes::ChangesPage;
pub use comparison::comparison_html;
pub use confusion_matrix::confusion_matrix_svg;
pub use evaluation::EvaluationReport;
pub use format::{
    format_interval, format_p_value, format_percent, format_points, format_points_interval,
};
pub use hits::HitsPage;
pub use side_by_side::{Section, side_by_side_sections};
