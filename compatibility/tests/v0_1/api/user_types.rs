//! The traits that users may implement, and those that they may use as objects.

use edit_core::{AsText, Find, Metric};
use transducer_em::Pair;

struct Name(String);

impl AsText for Name {
    type Text = str;

    fn as_text(&self) -> &str {
        &self.0
    }
}

struct Record(String, String);

impl Pair for Record {
    type Text = str;

    fn parts(&self) -> (&str, &str, f64) {
        (&self.0, &self.1, 1.0)
    }
}

fn metric_object(metric: Box<dyn Metric>, name: Name) -> Option<f64> {
    metric.distance(name, "observed")
}

fn find_object(metric: Box<dyn Find>) {}

fn scoring_object(scoring: &dyn tree_match::Scoring) {
    tree_match::Finder::new(["word"], scoring);
}

fn supertraits<F: Find>(metric: F) -> impl Metric {
    metric
}
