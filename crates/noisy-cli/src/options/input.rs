//! The options that describe input tables and documents.

use std::path::{Path, PathBuf};

use noisy_io::{Column, DocumentOptions, Format, Layout, Level};
use noisy_kit::PairingOptions;

use super::parsers::delimiter;
use crate::text_pairs::{PairSource, RowNames};

#[derive(Debug, clap::Args)]
#[command(next_help_heading = "Table of pairs (TSV, CSV or JSON Lines)")]
pub struct PairTableArgs {
    /// Column of the ground truth, by name or by number (the first is 1)
    #[arg(long, value_name = "COLUMN")]
    truth_column: Option<Column>,
    /// Column of the observed text, by name or by number
    #[arg(long, value_name = "COLUMN")]
    observed_column: Option<Column>,
    #[command(flatten)]
    table: TableArgs,
}

#[derive(Debug, clap::Args)]
pub struct TableArgs {
    /// Treat the first row as a header [default: only if it has the names of the columns]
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

impl TableArgs {
    pub fn layout(&self) -> Layout {
        let mut layout = Layout::new();
        layout.header = (self.header || self.no_header).then_some(self.header);
        layout.delimiter = self.delimiter;
        layout.skip = self.skip;
        layout
    }
}

impl PairTableArgs {
    /// The ids of these options, which two files do not take.
    pub const IDS: [&str; 6] =
        ["truth_column", "observed_column", "header", "no_header", "delimiter", "skip"];

    pub fn layout(&self) -> Layout {
        let mut layout = self.table.layout();
        layout.truth = self.truth_column.clone();
        layout.observed = self.observed_column.clone();
        layout
    }
}

/// Returns the layout of a word list, with the column of its entries if the user chose one.
pub fn list_layout(entries: Option<&Column>) -> Layout {
    let mut layout = Layout::new();
    layout.truth = entries.cloned();

    layout
}

#[derive(Debug, clap::Args)]
#[command(next_help_heading = "Documents")]
pub struct DocumentArgs {
    /// Input format: text, sentences, tagged, conllu, hocr, alto, page, abbyy, tesseract-tsv,
    /// kaldi, trn, ctm, srt or vtt [default: detected]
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

/// How a truth file and an observed file are read.
#[derive(Debug, clap::Args)]
pub struct FilePairArgs {
    #[command(flatten)]
    document: DocumentArgs,
    /// Format of the ground truth, overriding --format
    #[arg(long, value_name = "FORMAT")]
    truth_format: Option<Format>,
    /// Format of the observed text, overriding --format
    #[arg(long, value_name = "FORMAT")]
    observed_format: Option<Format>,
    /// Rejoin words that are hyphenated at a line break, in both texts
    #[arg(long)]
    dehyphenate: bool,
    /// Pair each line of the truth with the same line of the observed text
    #[arg(long, conflicts_with = "dehyphenate")]
    lines: bool,
}

impl FilePairArgs {
    /// The ids of these options, which a table of pairs does not take.
    pub const IDS: [&str; 6] =
        ["format", "level", "truth_format", "observed_format", "dehyphenate", "lines"];

    /// Describes two files or folders that are read with these options.
    pub fn source<'a>(&self, truth: &'a Path, observed: &'a Path) -> PairSource<'a> {
        let reading = [self.truth_format, self.observed_format].map(|format| {
            let mut options = self.document.options();
            options.format = format.or(options.format);
            options.dehyphenate = self.dehyphenate;
            options
        });
        let pairing = PairingOptions { lines: self.lines, ..PairingOptions::default() };
        PairSource::Files { paths: [truth, observed], reading, pairing }
    }
}

/// The input of `eval` and `pairs`: two files, two folders, or one table.
#[derive(Debug, clap::Args)]
pub struct PairInputArgs {
    /// The ground truth: a file or a folder
    #[arg(required_unless_present = "pairs")]
    truth: Option<PathBuf>,
    /// The observed text, such as the output of OCR or speech recognition: a file or a folder. Files
    /// in folders are paired by name, for example a.gt.txt with a.xml, and utterances by id
    #[arg(required_unless_present = "pairs", conflicts_with_all = PairTableArgs::IDS)]
    observed: Option<PathBuf>,
    /// Read a table or a JSON Lines manifest, with a truth and an observed text in each row
    #[arg(long, value_name = "FILE", conflicts_with = "truth", conflicts_with_all = FilePairArgs::IDS)]
    pairs: Option<PathBuf>,
    #[command(flatten)]
    files: FilePairArgs,
    #[command(flatten)]
    table: PairTableArgs,
}

impl PairInputArgs {
    pub fn source(&self) -> PairSource<'_> {
        match (&self.pairs, &self.truth, &self.observed) {
            (Some(path), ..) => PairSource::Table {
                path,
                layout: self.table.layout(),
                group: None,
                row_names: RowNames::Lines,
            },
            (_, Some(truth), Some(observed)) => self.files.source(truth, observed),
            _ => unreachable!("clap requires a table or both sides"),
        }
    }
}
