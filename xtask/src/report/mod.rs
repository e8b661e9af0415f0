//! What an experiment found, and the three ways to show it: terminal, JSON and page.

mod page;
mod plot;
mod terminal;

use std::fmt;

pub use page::page;
pub use plot::{Plot, Series};
use serde::{Serialize, Serializer};
pub use terminal::terminal;

/// The result of one experiment. Equal runs write equal files, but for times that they measure.
#[derive(Debug, Default, Serialize)]
pub struct Report {
    pub name: &'static str,
    pub title: &'static str,
    pub seed: u64,
    pub full: bool,
    /// What was done, in a paragraph.
    pub method: String,
    /// Each set of data that was used, with its credit.
    pub data: Vec<String>,
    pub findings: Vec<Finding>,
    pub tables: Vec<Table>,
    pub plots: Vec<Plot>,
    pub diagrams: Vec<Diagram>,
}

/// Two rows of tokens, with those that belong together in one box.
#[derive(Debug, Serialize)]
pub struct Diagram {
    pub title: String,
    pub links: Vec<Link>,
}

/// A token is its text, its tag and whether it ends a sentence.
#[derive(Debug, Serialize)]
pub struct Link {
    pub truth: Vec<(String, String, bool)>,
    pub observed: Vec<(String, String, bool)>,
    /// What went wrong, if anything.
    pub note: String,
}

/// A statement that the run tests, beside what the paper reports.
#[derive(Debug, Serialize)]
pub struct Finding {
    pub claim: String,
    pub paper: String,
    pub measured: String,
    pub holds: bool,
}

#[derive(Debug, Serialize)]
pub struct Table {
    pub title: String,
    pub columns: Vec<String>,
    pub rows: Vec<Vec<Cell>>,
}

impl Table {
    pub fn new<'a>(title: impl Into<String>, columns: impl IntoIterator<Item = &'a str>) -> Self {
        let columns = columns.into_iter().map(String::from).collect();
        Self { title: title.into(), columns, rows: Vec::new() }
    }

    /// Adds a row of numbers, shown with so many decimals, under a heading.
    pub fn push(
        &mut self,
        heading: impl Into<Cell>,
        decimals: usize,
        values: impl IntoIterator<Item = f64>,
    ) {
        self.rows.push(vec![heading.into()]);
        self.extend_row(decimals, values);
    }

    /// Adds numbers to the last row.
    pub fn extend_row(&mut self, decimals: usize, values: impl IntoIterator<Item = f64>) {
        if let Some(row) = self.rows.last_mut() {
            row.extend(values.into_iter().map(|value| Cell::Number { value, decimals }));
        }
    }

    /// Whether a column holds numbers, and so is aligned to the right.
    fn is_numeric(&self, column: usize) -> bool {
        self.rows.iter().any(|row| matches!(row[column], Cell::Number { .. }))
    }
}

#[derive(Clone, Debug)]
pub enum Cell {
    Text(String),
    /// JSON has the whole value.
    Number {
        value: f64,
        decimals: usize,
    },
}

impl From<&str> for Cell {
    fn from(text: &str) -> Self {
        Self::Text(text.into())
    }
}

impl From<usize> for Cell {
    fn from(count: usize) -> Self {
        Self::Number { value: count as f64, decimals: 0 }
    }
}

impl fmt::Display for Cell {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Text(text) => f.write_str(text),
            Self::Number { value, decimals } => write!(f, "{value:.decimals$}"),
        }
    }
}

impl Serialize for Cell {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        match self {
            Self::Text(text) => text.serialize(serializer),
            Self::Number { value, .. } => value.serialize(serializer),
        }
    }
}
