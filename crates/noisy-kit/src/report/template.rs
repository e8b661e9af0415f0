//! Rendering of MiniJinja templates.

use minijinja::Environment;
use minijinja::value::Serde;

use crate::error::Result;

/// Renders `template` with the variables in `context`. `name` must end in `.html` or `.xml`, because
/// MiniJinja decides from the extension whether to escape markup in values.
pub(super) fn render(name: &str, template: &str, context: impl serde::Serialize) -> Result<String> {
    let mut environment = Environment::new();
    // The style that the pages of changes and of hits share.
    environment.add_template("list.css", include_str!("list.css"))?;
    Ok(environment.render_named_str(name, template, Serde(context))?)
}
