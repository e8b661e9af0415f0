//! Sends the corrected parts of each file to standard output, to a file, and to the page of changes.

use std::fs;
use std::path::Path;
use std::sync::Arc;

use anyhow::Result;
use noisy_correct::{Change, Part};
use noisy_io::Editable;
use noisy_io::diagnostic::{Diagnostic, Kind};
use noisy_kit::{OutputFile, TextReader};
use noisy_report::{ChangesPage, Message};
use serde::Serialize;

use super::destinations::{Job, names_plain_text};
use crate::context::Context;

use crate::output::Cell::{Count, Number, Text};
use crate::output::Output;
use crate::running_text::TextPrinter;

/// One line of JSON output.
#[derive(Serialize)]
struct JsonChange<'a> {
    file: &'a str,
    #[serde(flatten)]
    change: &'a Change,
}

/// A job, with what reading has revealed about its input.
struct File {
    job: Job,
    /// Its size in bytes, or 0 if that is unknown.
    size: u64,
    /// True if its output file existed before the command ran.
    replaces_file: bool,
    has_byte_order_mark: bool,
    /// True if only the text of a file with markup is written.
    loses_markup: bool,
    /// The document that its corrected text is to be written back into.
    document: Option<Arc<Editable>>,
    is_abandoned: bool,
    change_count: usize,
}

pub struct Writer {
    files: Vec<File>,
    lists_changes: bool,
    pub page: Option<ChangesPage>,
    /// The output file that is being written.
    open_file: Option<OutputFile>,
    /// The corrected text so far of a document that is to be written back.
    corrected: String,
    printer: TextPrinter,
    /// The total size of the inputs whose last part has come.
    finished_bytes: u64,
}

fn list_changes(out: &mut Output, file: &str, changes: &[Change]) -> Result<()> {
    for change in changes {
        if out.is_json() {
            out.json(&JsonChange { file, change })?;
        } else {
            out.row(&[
                Text(file),
                Count(change.line),
                Text(&change.observed),
                Text(&change.corrected),
                Number(Some(change.confidence)),
                Count(change.range.start),
                Count(change.range.end),
            ])?;
        }
    }
    Ok(())
}

/// Starts the file at `path`, and creates its folder if need be.
fn create_output(path: &Path) -> Result<OutputFile> {
    let folder = path.parent().unwrap_or(Path::new(""));
    fs::create_dir_all(folder)
        .map_err(|error| noisy_kit::Error::Io { path: folder.into(), error })?;
    Ok(OutputFile::create(path)?)
}

impl Writer {
    pub fn new(
        jobs: Vec<Job>,
        lists_changes: bool,
        page: Option<ChangesPage>,
        context: &mut Context,
    ) -> Result<Self> {
        let files = Vec::from_iter(jobs.into_iter().map(|job| File {
            size: job.input.metadata().map_or(0, |file| file.len()),
            replaces_file: job.output.as_deref().is_some_and(Path::is_file),
            job,
            has_byte_order_mark: false,
            loses_markup: false,
            document: None,
            is_abandoned: false,
            change_count: 0,
        }));
        let kilobytes = files.iter().map(|file| file.size).sum::<u64>() / 1000;
        context.start_progress("kB", Some(kilobytes as usize).filter(|&total| total > 0));
        if lists_changes {
            context.out.header(&[
                "File",
                "Line",
                "Observed",
                "Corrected",
                "Confidence",
                "Start",
                "End",
            ])?;
        }
        Ok(Self {
            files,
            lists_changes,
            page,
            open_file: None,
            corrected: String::new(),
            printer: TextPrinter::default(),
            finished_bytes: 0,
        })
    }

    pub fn input(&self, index: usize) -> &Path {
        &self.files[index].job.input
    }

    /// Records what `reader` knows about file number `index`.
    pub fn record_input(&mut self, index: usize, reader: &TextReader) {
        let file = &mut self.files[index];
        let is_written_back = |document: &Arc<Editable>| {
            let wants_text =
                |output| names_plain_text(output) && !names_plain_text(&file.job.input);
            document.page().format.is_rewritable()
                && file.job.output.as_deref().is_some_and(|output| !wants_text(output))
        };
        file.document = reader.document.clone().filter(is_written_back);
        file.loses_markup = reader.document.is_some() && file.document.is_none();
        file.has_byte_order_mark =
            reader.plain.as_ref().is_some_and(|input| input.has_byte_order_mark());
    }

    /// Drops what remains of file number `index`, which could not be read or written back.
    pub fn abandon(&mut self, index: usize, error: &Message) {
        self.files[index].is_abandoned = true;
        if let Some(page) = &mut self.page {
            page.warn(error);
        }
    }

    pub fn write(&mut self, parts: Vec<Part>, context: &mut Context) -> Result<()> {
        for part in parts {
            let file = &mut self.files[part.text_index];
            let name = file.job.input.display().to_string();
            let position = self.finished_bytes + (part.start + part.observed.len()) as u64;
            context.out.progress_bar.set_position(position / 1000);
            self.finished_bytes += if part.is_last { file.size } else { 0 };
            if file.is_abandoned {
                self.open_file = None;
                continue;
            }
            file.change_count += part.changes.len();
            if let Some(page) = &mut self.page {
                page.add(&name, &part);
            }
            if self.lists_changes {
                list_changes(&mut context.out, &name, &part.changes)?;
            }
            match file.document {
                Some(_) => self.write_back(&part, context)?,
                None => self.write_text(&part, &mut context.out)?,
            }
        }
        Ok(context.out.flush()?)
    }

    /// Collects the parts of a document, and then writes it with its markup. If the markup cannot hold the
    /// text, that is reported and the file is not written.
    fn write_back(&mut self, part: &Part, context: &mut Context) -> Result<()> {
        self.corrected += &part.corrected;
        let file = &mut self.files[part.text_index];
        let Some((document, path)) =
            file.document.take_if(|_| part.is_last).zip(file.job.output.as_ref())
        else {
            return Ok(());
        };
        match document.rewrite(&std::mem::take(&mut self.corrected)) {
            Ok(bytes) => {
                let mut output = create_output(path)?;
                output.write(&bytes)?;
                output.commit()?;
            }
            Err(error) => {
                let error = error
                    .diagnostic
                    .when("for the text alone")
                    .remedy("give -o a name that ends in .txt");
                self.abandon(part.text_index, &context.report_error(error));
            }
        }
        Ok(())
    }

    fn write_text(&mut self, part: &Part, out: &mut Output) -> Result<()> {
        let File { job, has_byte_order_mark, loses_markup, .. } = &self.files[part.text_index];
        let is_first = part.start == 0;
        let keeps_mark = *has_byte_order_mark && (job.output.is_some() || part.text_index == 0);
        let mut text = String::from(if is_first && keeps_mark { "\u{feff}" } else { "" });
        text += &part.corrected;
        if *loses_markup && part.is_last && !text.is_empty() && !text.ends_with('\n') {
            text.push('\n');
        }
        let Some(path) = &job.output else {
            if !self.lists_changes && !text.is_empty() {
                if is_first {
                    self.printer.end_line(out)?;
                }
                self.printer.print(out, &text)?;
            }
            return Ok(());
        };
        let mut file = self.open_file.take().map_or_else(|| create_output(path), Ok)?;
        file.write(text.as_bytes())?;
        if part.is_last {
            file.commit()?;
        } else {
            self.open_file = Some(file);
        }
        Ok(())
    }

    /// Says what was written to `output`.
    pub fn print_summary(&self, output: &Path, context: &Context) {
        let written =
            || self.files.iter().filter(|file| !file.is_abandoned && file.job.output.is_some());
        if let Some(file) = written().find(|file| file.loses_markup) {
            let input = file.job.input.display();
            let problem =
                format!("only the text of files such as {input} was written, without their markup");
            context.warn(Diagnostic::new(Kind::PartialOutput, problem));
        }
        let counted = |count: usize, noun: &str| {
            format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
        };
        if written().count() > 0 {
            let changes = counted(written().map(|file| file.change_count).sum(), "change");
            let files = counted(written().count(), "file");
            let replacing = match written().filter(|file| file.replaces_file).count() {
                0 => String::new(),
                count => format!(", replacing {}", counted(count, "existing file")),
            };
            let output = output.display();
            context
                .inform(format_args!("Made {changes} in {files}, and wrote {output}{replacing}"));
        }
    }
}
