//! Distances, dictionary search and text search under a metric that is chosen at run time.

mod case;
mod cutoff;
mod dictionary;
mod finder;
mod hits;

mod metric;
mod named;
mod options;
mod running_text;

pub use cutoff::{Cutoff, similarity_of};
pub use dictionary::AnyDictionary;
pub use finder::FinderOptions;
pub use hits::{Hit, HitStream};
pub use metric::{AnyMetric, TextEdit};
pub use named::NamedMetric;
pub use options::{EditConstraints, MetricOptions};
pub use running_text::RunningTextDetector;
