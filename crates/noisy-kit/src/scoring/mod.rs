//! Distances, dictionary search and text search under a metric that is chosen at run time.

mod dictionary;
mod finder;
mod hits;
mod metric;
mod options;
mod running_text;

pub use dictionary::AnyDictionary;
pub use finder::FinderOptions;
pub use hits::{Hit, HitStream};
pub use metric::{AnyMetric, TextEdit};
pub use options::{EditConstraints, MetricOptions};
pub use running_text::RunningTextDetector;
