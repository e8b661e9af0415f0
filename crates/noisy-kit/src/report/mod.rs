//! Pages and pictures. Every text goes through the templates' escaping.

mod evaluation;
mod picture;
mod sides;

pub use evaluation::evaluation;
use minijinja::Environment;
use minijinja::value::Serde;
pub use picture::picture;
pub use sides::{Section, sections};

/// `name` must end as that of a file in which text is escaped.
fn render(name: &str, template: &str, context: impl serde::Serialize) -> crate::Result<String> {
    Ok(Environment::new().render_named_str(name, template, Serde(context))?)
}

pub fn percent(ratio: Option<f64>) -> String {
    ratio.map_or("–".into(), |ratio| format!("{:.2}%", 100.0 * ratio))
}

pub fn interval(interval: Option<(f64, f64)>) -> String {
    interval.map_or("–".into(), |(low, high)| format!("{:.2}–{:.2}%", 100.0 * low, 100.0 * high))
}
