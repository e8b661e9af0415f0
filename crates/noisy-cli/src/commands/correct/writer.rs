//! Sends the corrected parts of each file to standard output, to a file, and to the page of changes.

use std::fs;
use std::path::Path;

use anyhow::{Result, anyhow};
use noisy_correct::{Change, Part};
use noisy_kit::escape_controls;
use noisy_kit::report::ChangesPage;
use serde::Serialize;
use transducer_em::engine::store::{AtomicFile, about};

use super::destinations::Job;
use crate::context::Context;
use crate::files::TextReader;
use crate::output::Cell::{Count, Number, Text};
use crate::output::{Output, OutputFormat};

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
    has_byte_order_mark: bool,
    is_markup: bool,
    is_abandoned: bool,
}

pub struct Writer {
    files: Vec<File>,
    lists_changes: bool,
    pub page: Option<ChangesPage>,
    /// The output file that is being written.
    open_file: Option<AtomicFile>,
    /// Whether the text on standard output ends within a line.
    is_line_open: bool,
    /// The total size of the inputs whose last part has come.
    finished_bytes: u64,
    change_count: usize,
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
                Count(change.start),
                Count(change.end),
            ])?;
        }
    }
    Ok(())
}

/// Prints `text`. On a terminal, control characters other than line ends and tabs are made visible.
fn print_text(out: &mut Output, text: &str) -> Result<()> {
    if out.format != OutputFormat::Terminal {
        return Ok(out.raw(text.as_bytes())?);
    }
    for run in text.split_inclusive(['\n', '\t']) {
        let visible = run.trim_end_matches(['\r', '\n', '\t']);
        out.raw([&escape_controls(visible), &run[visible.len()..]].concat().as_bytes())?;
    }
    Ok(())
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
            job,
            has_byte_order_mark: false,
            is_markup: false,
            is_abandoned: false,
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
            is_line_open: false,
            finished_bytes: 0,
            change_count: 0,
        })
    }

    pub fn input(&self, index: usize) -> &Path {
        &self.files[index].job.input
    }

    /// Records what `reader` knows about file number `index`.
    pub fn describe(&mut self, index: usize, reader: &TextReader) {
        let file = &mut self.files[index];
        file.is_markup = reader.plain.is_none();
        file.has_byte_order_mark =
            reader.plain.as_ref().is_some_and(|input| input.has_byte_order_mark());
    }

    /// Drops what remains of file number `index`, which could not be read.
    pub fn abandon(&mut self, index: usize, error: &anyhow::Error) {
        self.files[index].is_abandoned = true;
        if let Some(page) = &mut self.page {
            page.warn(format!("{error:#}"));
        }
    }

    pub fn write(&mut self, parts: Vec<Part>, context: &mut Context) -> Result<()> {
        for part in parts {
            let file = &self.files[part.text];
            let name = file.job.input.display().to_string();
            let position = self.finished_bytes + (part.start + part.observed.len()) as u64;
            context.out.progress_bar.set_position(position / 1000);
            self.finished_bytes += if part.is_last { file.size } else { 0 };
            if file.is_abandoned {
                self.open_file = None;
                continue;
            }
            self.change_count += part.changes.len();
            if let Some(page) = &mut self.page {
                page.add(&name, &part);
            }
            if self.lists_changes {
                list_changes(&mut context.out, &name, &part.changes)?;
            }
            self.write_text(&part, &mut context.out)?;
        }
        Ok(context.out.flush()?)
    }

    fn write_text(&mut self, part: &Part, out: &mut Output) -> Result<()> {
        let File { job, has_byte_order_mark, is_markup, .. } = &self.files[part.text];
        let is_first = part.start == 0;
        let keeps_mark = *has_byte_order_mark && (job.output.is_some() || part.text == 0);
        let mut text = String::from(if is_first && keeps_mark { "\u{feff}" } else { "" });
        text += &part.corrected;
        if *is_markup && part.is_last && !text.is_empty() && !text.ends_with('\n') {
            text.push('\n');
        }
        let Some(path) = &job.output else {
            if !self.lists_changes && !text.is_empty() {
                // Each file starts on a line of its own.
                print_text(out, if is_first && self.is_line_open { "\n" } else { "" })?;
                print_text(out, &text)?;
                self.is_line_open = !text.ends_with(['\n', '\r']);
            }
            return Ok(());
        };
        let mut file = match self.open_file.take() {
            Some(file) => file,
            None => {
                let folder = path.parent().unwrap_or(Path::new(""));
                fs::create_dir_all(folder)
                    .map_err(|error| anyhow!("{}: {error}", folder.display()))?;
                about(path, AtomicFile::create(path))?
            }
        };
        about(path, file.write(text.as_bytes()))?;
        if part.is_last {
            about(path, file.commit())?;
        } else {
            self.open_file = Some(file);
        }
        Ok(())
    }

    /// Says what was written to `output`.
    pub fn print_summary(&self, output: &Path, context: &Context) {
        let written =
            || self.files.iter().filter(|file| !file.is_abandoned && file.job.output.is_some());
        if let Some(file) = written().find(|file| file.is_markup) {
            context.warn(format!(
                "only the text of files such as {} was written, without their markup",
                file.job.input.display()
            ));
        }
        let counted = |count: usize, noun: &str| {
            format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
        };
        if written().count() > 0 {
            let (changes, files) =
                (counted(self.change_count, "change"), counted(written().count(), "file"));
            context
                .inform(format_args!("Made {changes} in {files}, and wrote {}", output.display()));
        }
    }
}
