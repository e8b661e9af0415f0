//! Distances, dictionary search, joins and text search under a metric that is chosen at run time.

mod case;
mod dictionary;
mod finder;
mod hits;
mod join;
mod metric;
mod named;
mod options;
mod running_text;

pub use dictionary::AnyDictionary;
pub use finder::FinderOptions;
pub use hits::{Hit, HitStream};
pub use join::{Join, JoinedPair};
pub use metric::{AnyMetric, TextEdit, similarity_of};
pub use named::NamedMetric;
pub use options::{EditConstraints, MetricOptions};
pub use running_text::RunningTextDetector;
