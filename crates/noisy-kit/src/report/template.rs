//! Rendering of MiniJinja templates.

use std::sync::LazyLock;

use minijinja::value::Serde;
use minijinja::{AutoEscape, Environment};

use crate::error::Result;

macro_rules! templates {
    ($($name:literal),*) => { [$(($name, include_str!($name))),*] };
}

/// The templates, each compiled when it is first used. Markup in values is escaped.
static ENVIRONMENT: LazyLock<Environment> = LazyLock::new(|| {
    let sources = templates!(
        "changes.html",
        "comparison.html",
        "confusion_matrix.svg",
        "edits.css",
        "evaluation.html",
        "head.html",
        "hits.html",
        "list.css",
        "side_by_side.html",
        "word_errors.html"
    );
    let mut environment = Environment::new();
    environment.set_auto_escape_callback(|_| AutoEscape::Html);
    environment.set_loader(move |name| {
        Ok(sources.iter().find(|(known, _)| *known == name).map(|(_, source)| source.to_string()))
    });
    environment
});

/// Renders the template in the file `name` with the variables in `context`.
pub(super) fn render(name: &str, context: impl serde::Serialize) -> Result<String> {
    Ok(ENVIRONMENT.get_template(name)?.render(Serde(context))?)
}
