//! The public items of `noisy-io`.

use std::fmt::{Debug, Display};
use std::io::{ErrorKind, Read};
use std::path::{Path, PathBuf};
use std::str::FromStr;

use hier_align::Document;
use noisy_io::{
    Column, Cost, DocumentOptions, Encoding, Entry, Error, FilePair, FolderPairs, Format, Input,
    Layout, Level, Page, Pair, Table,
};

const _: usize = noisy_io::MAX_DEPTH;
const _: usize = noisy_io::MAX_FILE;

fn files_under(folder: impl AsRef<Path>) -> Result<Vec<PathBuf>, Error> {
    noisy_io::files_under(folder)
}

fn nfc(text: impl Into<String>) -> String {
    noisy_io::nfc(text)
}

fn pair_folders(truth: impl AsRef<Path>, observed: impl AsRef<Path>) -> Result<FolderPairs, Error> {
    noisy_io::pair_folders(truth, observed)
}

mod column_type {
    use super::*;

    fn variants(this: Column) {
        match this {
            Column::Name(value) => drop::<String>(value),
            Column::Number(value) => drop::<usize>(value),
            _ => {}
        }
    }
    implements!(Column: Clone + Debug + PartialEq + Eq + FromStr<Err = String> + Send + Sync);
}

mod cost_type {
    use super::*;

    fn fields(this: Cost) {
        let _: String = this.from;
        let _: String = this.to;
        let _: f64 = this.cost;
    }
    implements!(Cost: Clone + Debug + PartialEq + Send + Sync);
}

mod document_options_type {
    use super::*;

    fn fields(this: DocumentOptions) {
        let _: Option<Format> = this.format;
        let _: Option<Level> = this.level;
        let _: bool = this.dehyphenate;
        let _: bool = this.xpos;
        let _: bool = this.like_dinglehopper;
    }
    implements!(DocumentOptions: Clone + Copy + Debug + Default + PartialEq + Eq + Send + Sync);
    fn new() -> DocumentOptions {
        DocumentOptions::new()
    }
}

mod encoding_type {
    use super::*;

    implements!(Encoding: Clone + Copy + Debug + Default + PartialEq + Eq + FromStr<Err = String> + Send + Sync);
}

mod entry_type {
    use super::*;

    fn fields(this: Entry) {
        let _: String = this.text;
        let _: f64 = this.frequency;
        let _: usize = this.line;
    }
    implements!(Entry: Clone + Debug + PartialEq + Send + Sync);
}

mod error_type {
    use super::*;

    fn fields(this: Error) {
        let _: String = this.file;
        let _: Option<usize> = this.line;
        let _: String = this.problem;
        let _: Option<ErrorKind> = this.io;
    }
    implements!(Error: Debug + std::error::Error + Display + Send + Sync);
}

mod file_pair_type {
    use super::*;

    fn fields(this: FilePair) {
        let _: String = this.name;
        let _: PathBuf = this.truth;
        let _: PathBuf = this.observed;
        let _: bool = this.doubtful;
    }
    implements!(FilePair: Clone + Debug + PartialEq + Eq + Send + Sync);
}

mod folder_pairs_type {
    use super::*;

    fn fields(this: FolderPairs) {
        let _: Vec<FilePair> = this.pairs;
        let _: Vec<PathBuf> = this.unpaired;
        let _: Vec<Vec<PathBuf>> = this.ambiguous;
    }
    implements!(FolderPairs: Clone + Debug + Default + PartialEq + Eq + Send + Sync);
    fn notes(this: &FolderPairs) -> Vec<String> {
        this.notes()
    }
    fn errors(this: &FolderPairs) -> Vec<String> {
        this.errors()
    }
}

mod format_type {
    use super::*;

    fn variants(this: Format) {
        match this {
            Format::Text
            | Format::Sentences
            | Format::Tagged
            | Format::Conllu
            | Format::Hocr
            | Format::Alto
            | Format::Page => {}
            _ => {}
        }
    }
    implements!(Format: Clone + Copy + Debug + PartialEq + Eq + FromStr<Err = String> + Send + Sync);
    fn name(this: Format) -> &'static str {
        this.name()
    }
}

mod input_type {
    use super::*;

    implements!(Input: Debug + Send);
    fn format(this: &mut Input) -> Result<Format, Error> {
        this.format()
    }
    fn document(this: Input, options: &DocumentOptions) -> Result<Page, Error> {
        this.document(options)
    }
    fn open(path: impl AsRef<Path>) -> Result<Input, Error> {
        Input::open(path)
    }
    fn from_bytes(name: impl Into<String>, bytes: impl Into<Vec<u8>>) -> Input {
        Input::from_bytes(name, bytes)
    }
    fn new(name: impl Into<String>, source: impl Read + Send + 'static) -> Input {
        Input::new(name, source)
    }
    fn encoding(this: Input, encoding: Encoding) -> Input {
        this.encoding(encoding)
    }
    fn piece(this: &mut Input) -> Result<Option<String>, Error> {
        this.piece()
    }
    fn lines(this: &mut Input) -> Result<Option<Vec<String>>, Error> {
        this.lines()
    }
    fn text(this: &mut Input) -> Result<String, Error> {
        this.text()
    }
    fn pairs(this: Input, layout: &Layout) -> Result<Table<Pair>, Error> {
        this.pairs(layout)
    }
    fn costs(this: Input) -> Result<Table<Cost>, Error> {
        this.costs()
    }
    fn equivalences(this: Input) -> Result<Table<(String, String)>, Error> {
        this.equivalences()
    }
    fn is_table(this: &Input, layout: &Layout) -> bool {
        this.is_table(layout)
    }
    fn column(this: Input, layout: &Layout) -> Result<Table<String>, Error> {
        this.column(layout)
    }
    fn list(this: Input, layout: &Layout) -> Result<Table<Entry>, Error> {
        this.list(layout)
    }
}

mod layout_type {
    use super::*;

    fn fields(this: Layout) {
        let _: Option<Column> = this.truth;
        let _: Option<Column> = this.observed;
        let _: Option<Column> = this.weight;
        let _: Option<bool> = this.header;
        let _: Option<u8> = this.delimiter;
        let _: usize = this.skip;
    }
    implements!(Layout: Clone + Debug + Default + PartialEq + Eq + Send + Sync);
    fn new() -> Layout {
        Layout::new()
    }
}

mod level_type {
    use super::*;

    fn variants(this: Level) {
        match this {
            Level::Region | Level::Line | Level::Word | Level::Glyph => {}
            _ => {}
        }
    }
    implements!(Level: Clone + Copy + Debug + PartialEq + Eq + PartialOrd + Ord + FromStr<Err = String> + Send + Sync);
    fn name(this: Level) -> &'static str {
        this.name()
    }
}

mod page_type {
    use super::*;

    fn fields(this: Page) {
        let _: Format = this.format;
        let _: Vec<String> = this.notes;
    }
    implements!(Page: Clone + Debug + PartialEq + Send + Sync);
    fn text(this: &Page) -> &str {
        this.text()
    }
    fn into_document(this: Page) -> Document {
        this.into_document()
    }
}

mod pair_type {
    use super::*;

    fn fields(this: Pair) {
        let _: String = this.truth;
        let _: String = this.observed;
        let _: f64 = this.weight;
        let _: usize = this.line;
    }
    implements!(Pair: Clone + Debug + PartialEq + Send + Sync);
}

mod table_type {
    use super::*;

    fn fields<T>(this: Table<T>) {
        let _: Vec<T> = this.rows;
        let _: Vec<String> = this.notes;
        let _: Vec<String> = this.other_columns;
    }
    fn implements_clone<T: Clone>(this: Table<T>) -> impl Clone {
        this
    }
    fn implements_debug<T: Debug>(this: Table<T>) -> impl Debug {
        this
    }
    fn implements_partial_eq<T: PartialEq>(this: Table<T>) -> impl PartialEq {
        this
    }
    fn implements_send<T: Send + Sync>(this: Table<T>) -> impl Send + Sync {
        this
    }
}
