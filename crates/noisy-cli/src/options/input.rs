//! The options that describe input tables and documents.

use noisy_io::{Column, DocumentOptions, Format, Layout, Level};

use super::parsers::delimiter;

#[derive(Debug, clap::Args)]
#[command(next_help_heading = "Table of pairs (TSV, CSV or JSON Lines)")]
pub struct PairTableArgs {
    /// Column of the ground truth, by name or by number (the first is 1)
    #[arg(long, value_name = "COLUMN")]
    truth_column: Option<Column>,
    /// Column of the observed text, by name or by number
    #[arg(long, value_name = "COLUMN")]
    observed_column: Option<Column>,
    /// Treat the first row as a header [default: only if it has names such as truth and observed]
    #[arg(long)]
    header: bool,
    /// Treat the first row as data
    #[arg(long, conflicts_with = "header")]
    no_header: bool,
    /// Field delimiter [default: detect a tab, comma or semicolon]
    #[arg(long, value_name = "CHAR", value_parser = delimiter)]
    delimiter: Option<u8>,
    /// Skip the first N lines
    #[arg(long, value_name = "N", default_value_t = 0)]
    skip: usize,
}

impl PairTableArgs {
    pub fn layout(&self) -> Layout {
        let mut layout = Layout::new();
        layout.truth = self.truth_column.clone();
        layout.observed = self.observed_column.clone();
        layout.header = (self.header || self.no_header).then_some(self.header);
        layout.delimiter = self.delimiter;
        layout.skip = self.skip;
        layout
    }
}

/// Returns the layout of a word list, with the columns that the user chose, if any.
pub fn list_layout(entries: Option<&Column>, frequencies: Option<&Column>) -> Layout {
    let mut layout = Layout::new();
    layout.truth = entries.cloned();
    layout.weight = frequencies.cloned();
    layout
}

#[derive(Debug, clap::Args)]
#[command(next_help_heading = "Documents")]
pub struct DocumentArgs {
    /// Input format: text, sentences, tagged, conllu, hocr, alto, page, abbyy or tesseract-tsv
    /// [default: detected]
    #[arg(long)]
    pub format: Option<Format>,
    /// Level of a PAGE XML file to take the text from: region, line, word or glyph [default: the
    /// highest level that has text]
    #[arg(long)]
    level: Option<Level>,
}

impl DocumentArgs {
    pub fn options(&self) -> DocumentOptions {
        let mut options = DocumentOptions::new();
        options.format = self.format;
        options.level = self.level;
        options
    }
}
