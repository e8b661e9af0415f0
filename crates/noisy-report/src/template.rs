//! Rendering of MiniJinja templates.

use std::sync::LazyLock;

use minijinja::value::Serde;
use minijinja::{AutoEscape, Environment};
use noisy_io::diagnostic::{Diagnostic, Kind};
use noisy_kit::Result;

macro_rules! templates {
    ($($name:literal),*) => { [$(($name, include_str!(concat!("templates/", $name)))),*] };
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
    let rendered =
        ENVIRONMENT.get_template(name).and_then(|template| template.render(Serde(context)));
    rendered.map_err(|error| {
        Diagnostic::new(Kind::Other, format!("cannot render the report: {error}")).into()
    })
}
