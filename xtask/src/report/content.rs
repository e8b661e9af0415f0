//! The parts of a report. Their field names are the keys of its JSON file.

use std::fmt;

use serde::{Serialize, Serializer};

use super::plot::Plot;

/// The result of one experiment. Runs with the same options give the same report, except for timings.
#[derive(Debug, Default, Serialize)]
pub struct Report {
    pub name: &'static str,
    pub title: &'static str,
    pub seed: u64,
    pub full: bool,
    /// A paragraph that describes what was done.
    pub method: String,
    /// A description of each data set that was used, with its credit.
    pub data: Vec<String>,
    /// The main result of the paper that the experiment reproduces, if it reproduces one.
    pub headline: Option<Headline>,
    pub findings: Vec<Finding>,
    /// Claims that should hold and are known not to. They are shown, but `--check` lets them pass.
    pub known_failures: Vec<Finding>,
    /// The accuracies that must not get worse. Each has a floor in `experiment/floors.tsv`.
    pub figures: Vec<Figure>,
    pub tables: Vec<Table>,
    pub plots: Vec<Plot>,
    pub diagrams: Vec<Diagram>,
}

impl Report {
    /// Returns every claim, after the word that says how it fared.
    pub(super) fn verdicts(&self) -> Vec<(&'static str, &Finding)> {
        let findings = self.findings.iter().map(|finding| (finding, "fails"));
        let known = self.known_failures.iter().map(|finding| (finding, "known failure"));
        let verdict =
            |(finding, otherwise): (&Finding, _)| if finding.holds { "holds" } else { otherwise };
        findings.chain(known).map(|claim| (verdict(claim), claim.0)).collect()
    }
}

/// A paper's main result beside ours.
#[derive(Debug, Serialize)]
pub struct Headline {
    /// The authors, and the subject.
    pub source: &'static str,
    pub paper: &'static str,
    pub measured: String,
    pub agreement: Agreement,
    /// What differs from the paper, in the setting or in the result.
    pub differences: String,
}

/// How far a result agrees with a paper's.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(into = "&str")]
pub enum Agreement {
    Yes,
    InPart,
    No,
}

impl Agreement {
    /// Returns the agreement of a result with several parts, given whether each agrees.
    pub fn of(parts: impl IntoIterator<Item = bool>) -> Self {
        let parts = Vec::from_iter(parts);
        match (parts.contains(&true), parts.contains(&false)) {
            (true, false) => Self::Yes,
            (true, true) => Self::InPart,
            (false, _) => Self::No,
        }
    }
}

impl From<Agreement> for &str {
    fn from(agreement: Agreement) -> Self {
        match agreement {
            Agreement::Yes => "yes",
            Agreement::InPart => "in part",
            Agreement::No => "no",
        }
    }
}

/// A measured accuracy, with a name that is unique in its report.
#[derive(Debug, Serialize)]
pub struct Figure {
    pub name: String,
    pub value: f64,
}

impl Figure {
    pub fn new(name: impl Into<String>, value: f64) -> Self {
        Self { name: name.into(), value }
    }
}

/// A token alignment, drawn as two rows with a box around each group of aligned tokens.
#[derive(Debug, Serialize)]
pub struct Diagram {
    pub title: String,
    pub links: Vec<Link>,
}

/// A group of aligned tokens. Each token is given as `(text, tag, ends_sentence)`.
#[derive(Debug, Serialize)]
pub struct Link {
    pub truth: Vec<(String, String, bool)>,
    pub observed: Vec<(String, String, bool)>,
    /// The kind of error, such as `split`, or the empty string if there is none.
    pub note: String,
}

/// A claim that the run checks, with what the paper reports and what was measured.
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

    /// Adds a row that starts with `heading`. Its numbers are shown with `decimals` decimal places.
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

    /// Returns true if the column holds any number. Such a column is right-aligned.
    pub(super) fn is_numeric(&self, column: usize) -> bool {
        self.rows.iter().any(|row| matches!(row[column], Cell::Number { .. }))
    }
}

#[derive(Clone, Debug)]
pub enum Cell {
    Text(String),
    /// A number, which is rounded for display but written to JSON in full.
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
