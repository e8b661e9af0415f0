//! The results of an experiment, and their output as terminal text, JSON and an HTML page.

mod content;
mod page;
mod plot;
mod terminal;

pub use content::{Agreement, Cell, Diagram, Figure, Finding, Headline, Link, Report, Table};
pub use page::page;
pub use plot::{Plot, Series};
pub use terminal::{headlines, terminal};
