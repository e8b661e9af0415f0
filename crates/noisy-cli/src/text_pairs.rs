//! The input of `eval`, `compare`, `pairs` and `train`: pairs of texts from two files, two folders or a table.

use std::collections::HashMap;
use std::path::Path;

use anyhow::{Result, ensure};
use edit_core::engine::parallel;
use noisy_io::diagnostic::{Diagnostic, Kind};
use noisy_io::{Column, DocumentOptions, LabeledPair, Layout};
use noisy_kit::{PageKind, Pairing, PairingOptions, Source, TextPair};

use crate::context::Context;
use crate::file_pairs::{FilePair, Skipped, pair_files};
use crate::files::FileOpener;

/// The number of files or utterances that are processed in parallel before their results are consumed.
const BATCH_LEN: usize = 256;

/// Where the pairs come from, and how they are read.
pub enum PairSource<'a> {
    /// The truth and the observed text, each with its options.
    Files { paths: [&'a Path; 2], reading: [DocumentOptions; 2], pairing: PairingOptions },
    /// A table, with the column by which its rows are grouped.
    Table { path: &'a Path, layout: Layout, group: Option<Column>, row_names: RowNames },
}

/// What a row with no id is named by.
#[derive(Clone, Copy)]
pub enum RowNames {
    /// Its line, by which the user can find it.
    Lines,
    /// Its number among the rows, which is the same in tables of different formats.
    Ordinals,
}

/// Advises `--pairs` for a JSON file, which is more likely a manifest than a document.
fn with_manifest_hint(error: noisy_io::Error) -> Diagnostic {
    if error.diagnostic.kind != Kind::JsonDocument {
        return *error.diagnostic;
    }
    Diagnostic::new(Kind::JsonDocument, "this is JSON")
        .at(error.file)
        .remedy("if it is a manifest with both texts in each row, give it as --pairs")
}

/// Reads two files and pairs their contents.
fn read_files(
    opener: FileOpener,
    files: &FilePair,
    reading: &[DocumentOptions; 2],
    options: PairingOptions,
) -> Result<Pairing> {
    let mut warnings = Vec::new();
    let mut read = |path: &Path, options: &DocumentOptions| {
        let mut page = opener.open(path)?.document(options).map_err(with_manifest_hint)?;
        warnings.append(&mut page.warnings);
        let format_was_detected = options.format.is_none();
        anyhow::Ok(Source { name: path.display().to_string(), page, format_was_detected })
    };
    let sources = [read(&files.truth, &reading[0])?, read(&files.observed, &reading[1])?];
    let mut pairing = Pairing::new(&files.name, sources, options)?;
    pairing.warnings.splice(..0, warnings);
    Ok(pairing)
}

/// Reads a table. Each row is named by its id, if it has one.
fn read_table(
    context: &Context,
    path: &Path,
    layout: &Layout,
    group: Option<&Column>,
    row_names: RowNames,
) -> Result<Pairing> {
    let table = context.files.open(path)?.labeled_pairs(layout, group)?;
    ensure!(!table.rows.is_empty(), "{}: the table has no rows", path.display());
    let mut pairing = Pairing { warnings: table.warnings, ..Pairing::default() };
    let mut first_lines = HashMap::new();
    for (ordinal, LabeledPair { pair, id, group, .. }) in (1..).zip(table.rows) {
        if let Some(id) = &id
            && let Some(first) = first_lines.insert(id.clone(), pair.line)
        {
            let warning = Diagnostic::new(Kind::Pairing, "an id is repeated, and both rows count")
                .details(format!("{id}, from line {first}"));
            pairing.warnings.push(warning.at(path.display()).on_line(pair.line));
        }
        let number = match row_names {
            RowNames::Lines => pair.line,
            RowNames::Ordinals => ordinal,
        };
        let name = id.unwrap_or_else(|| number.to_string());
        let group = group.map(|group| group.trim().into());
        pairing
            .pairs
            .push(TextPair { group, ..TextPair::utterance(name, pair.truth, pair.observed) });
    }
    Ok(pairing)
}

/// What a source turned out to hold.
#[derive(Default)]
pub struct Outcome {
    pub kind: PageKind,
    pub skipped: Skipped,
}

impl Outcome {
    /// Prints and records the warnings of `pairing`.
    fn record(&mut self, kind: PageKind, pairing: &mut Pairing, context: &Context) {
        if kind == PageKind::Utterances {
            self.kind = PageKind::Utterances;
        }
        self.skipped.warnings.extend(context.warn_and_keep(&pairing.warnings));
        self.skipped.unpaired.append(&mut pairing.unpaired);
    }
}

impl PairSource<'_> {
    pub fn paths(&self) -> Vec<&Path> {
        match self {
            Self::Files { paths, .. } => paths.to_vec(),
            Self::Table { path, .. } => vec![path],
        }
    }

    pub fn are_folders(&self) -> bool {
        matches!(self, Self::Files { paths, .. } if paths.iter().all(|path| path.is_dir()))
    }

    /// Calls `process` on each pair in parallel, and passes the results to `consume` in order. Each comes with its
    /// two files, if the inputs are folders.
    ///
    /// In folders, a file that cannot be read is reported and skipped.
    pub fn process<T: Send>(
        &self,
        context: &mut Context,
        process: impl Fn(&TextPair) -> T + Sync,
        mut consume: impl FnMut(&mut Context, Option<&FilePair>, T) -> Result<()>,
    ) -> Result<Outcome> {
        let mut outcome = Outcome::default();
        let process_all = |pairs: &[TextPair]| parallel::map(pairs.len(), |at| process(&pairs[at]));
        let opener = context.files;
        let mut pairing = match self {
            Self::Table { path, layout, group, row_names } => {
                read_table(context, path, layout, group.as_ref(), *row_names)?
            }
            Self::Files { paths, reading, pairing } if !self.are_folders() => {
                let (files, _) = pair_files(*paths, context)?;
                read_files(opener, &files[0], reading, *pairing)?
            }
            Self::Files { paths, reading, pairing } => {
                let options = PairingOptions { in_folders: true, ..*pairing };
                let files;
                (files, outcome.skipped) = pair_files(*paths, context)?;
                let progress = context.start_progress("pages", Some(files.len()));
                for batch in files.chunks(BATCH_LEN) {
                    let results = parallel::map(batch.len(), |at| {
                        progress.inc(1);
                        let mut pairing = read_files(opener, &batch[at], reading, options)?;
                        let values = process_all(&pairing.pairs);
                        let kind = pairing.kind();
                        pairing.pairs = Vec::new();
                        anyhow::Ok((kind, pairing, values))
                    });
                    for (files, result) in batch.iter().zip(results) {
                        match result {
                            Ok((kind, mut pairing, values)) => {
                                outcome.record(kind, &mut pairing, context);
                                for value in values {
                                    consume(context, Some(files), value)?;
                                }
                            }
                            Err(error) => outcome.skipped.errors.push(context.report_error(error)),
                        }
                    }
                }
                progress.finish_and_clear();
                return Ok(outcome);
            }
        };
        outcome.record(pairing.kind(), &mut pairing, context);
        let progress = context.start_progress(outcome.kind.plural(), Some(pairing.pairs.len()));
        let mut pairs = pairing.pairs.into_iter().peekable();
        while pairs.peek().is_some() {
            for value in process_all(&Vec::from_iter(pairs.by_ref().take(BATCH_LEN))) {
                progress.inc(1);
                consume(context, None, value)?;
            }
        }
        progress.finish_and_clear();
        Ok(outcome)
    }
}
