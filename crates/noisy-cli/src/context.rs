//! The state that every subcommand shares: global options, output, diagnostics and progress.

use std::fmt::Display;
use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::sync::{Mutex, PoisonError};
use std::time::Duration;

use anyhow::Result;
use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};
use noisy_io::diagnostic::Diagnostic;
use noisy_io::{Encoding, Entry, Layout};
use noisy_report::{Message, WarningCounter, escape_controls};

use crate::files::FileOpener;
use crate::flags::{Flags, to_message};
use crate::output::{Output, OutputFormat};

#[derive(Debug, clap::Args)]
#[command(next_help_heading = "Global options", next_display_order = 900)]
pub struct GlobalArgs {
    /// Print JSON Lines [default: a table on a terminal, TSV in a pipe]
    #[arg(long, global = true)]
    json: bool,
    /// Print CSV for a spreadsheet, escaping cells that would be read as formulas
    #[arg(long, global = true, conflicts_with = "json")]
    csv: bool,
    /// Encoding of input files that are not UTF-8, such as windows-1252, or auto to accept even a
    /// doubtful guess [default: guessed, with a warning]
    #[arg(long, global = true, value_name = "NAME")]
    encoding: Option<Encoding>,
    /// Number of threads [default: one per core]
    #[arg(long, global = true, value_name = "N", value_parser = clap::value_parser!(u16).range(1..=noisy_kit::MAX_THREADS as i64))]
    threads: Option<u16>,
}

/// A subcommand's access to input files, standard output and standard error.
pub struct Context {
    pub out: Output,
    pub files: FileOpener,
    /// True once an error has been reported, which makes the exit status 2.
    pub failed: bool,
    threads: Option<u16>,
    warnings: Mutex<WarningCounter>,
}

impl Context {
    pub fn new(GlobalArgs { json, csv, encoding, threads }: GlobalArgs) -> Self {
        let format = json.then_some(OutputFormat::Json).or(csv.then_some(OutputFormat::Csv));
        Self {
            out: Output::new(format),
            files: FileOpener(encoding.unwrap_or_default()),
            failed: false,
            threads,
            warnings: Mutex::default(),
        }
    }

    pub fn start_thread_pool(&self) -> Result<()> {
        // The main thread joins the pool, so that `--threads 1` never passes work between threads.
        let pool = rayon::ThreadPoolBuilder::new()
            .num_threads(self.threads.map_or(0, usize::from))
            .use_current_thread();
        Ok(pool.build_global()?)
    }

    /// Prints one line to standard error. A failure to write is ignored, as it cannot be reported.
    pub fn inform(&self, message: impl Display) {
        let message = message.to_string();
        self.out
            .progress_bar
            .suspend(|| _ = writeln!(io::stderr(), "{}", escape_controls(&message)));
    }

    /// Prints a warning, unless several like it have been printed.
    pub fn print_warning(&self, message: &Message) {
        if self.warnings.lock().unwrap_or_else(PoisonError::into_inner).admit(message) {
            self.inform(format_args!("warning: {message}"));
        }
    }

    /// Words a warning with the standard flags, and prints it.
    pub fn warn(&self, warning: Diagnostic) {
        self.warn_all(&[warning]);
    }

    /// Says how many of each set of like warnings were not printed.
    pub fn sum_up_warnings(&self) {
        let summaries =
            self.warnings.lock().unwrap_or_else(PoisonError::into_inner).take_summaries();
        for summary in summaries {
            self.inform(format_args!("warning: {summary}"));
        }
    }

    pub fn warn_all(&self, warnings: &[Diagnostic]) {
        self.warn_with(Flags::Standard, warnings);
    }

    /// Prints the warnings about an input to which `flags` apply.
    pub fn warn_with(&self, flags: Flags, warnings: &[Diagnostic]) {
        for warning in warnings {
            self.print_warning(&flags.word(warning));
        }
    }

    /// Prints warnings, and returns them in words for a report.
    pub fn warn_and_keep(&self, warnings: &[Diagnostic]) -> Vec<Message> {
        let messages = Vec::from_iter(warnings.iter().map(|warning| Flags::Standard.word(warning)));
        messages.iter().for_each(|message| self.print_warning(message));
        messages
    }

    /// Reports an error after which the command continues, such as one bad file in a folder. Returns it in words.
    pub fn report_error(&mut self, error: impl Into<anyhow::Error>) -> Message {
        let message = to_message(error);
        self.inform(format_args!("error: {message}"));
        self.failed = true;
        message
    }

    /// Removes the progress bar, and reports the error that ended the command.
    pub fn report_fatal_error(&mut self, error: anyhow::Error) {
        self.out.progress_bar.finish_and_clear();
        self.report_error(error);
    }

    /// Replaces each folder in `paths` with the documents below it. A folder that cannot be read is reported.
    pub fn expand_folders(&mut self, paths: &[PathBuf]) -> Vec<PathBuf> {
        let mut expanded = Vec::new();
        for path in paths {
            match noisy_kit::documents_at(path) {
                Ok((files, warnings)) => {
                    self.warn_all(&warnings);
                    expanded.extend(files);
                }
                Err(error) => _ = self.report_error(error),
            }
        }
        expanded
    }

    /// Reads a list to which `flags` apply, and prints the warnings about it.
    pub fn read_list(&self, path: &Path, layout: &Layout, flags: Flags) -> Result<Vec<Entry>> {
        let list = self.files.open(path)?.list(layout).map_err(|error| flags.word_error(error))?;
        self.warn_with(flags, &list.warnings);
        Ok(list.rows)
    }

    /// Reads a word list whose column cannot be chosen, and prints the warnings about it.
    pub fn read_words(&self, path: &Path) -> Result<Vec<String>> {
        let entries = self.read_list(path, &Layout::new(), Flags::List(None))?;
        Ok(entries.into_iter().map(|entry| entry.text).collect())
    }

    /// Starts a progress bar that counts `items`, such as "pages", or a spinner if the `total` is
    /// unknown. It is drawn only if standard error is a terminal.
    pub fn start_progress(&mut self, items: &'static str, total: Option<usize>) -> ProgressBar {
        let template = if total.is_some() {
            "[{bar:30}] {pos}/{len} {msg}, {elapsed}"
        } else {
            "{spinner} {pos} {msg}, {elapsed}"
        };
        let style = ProgressStyle::with_template(template)
            .expect("the templates are valid")
            .progress_chars("=> ");
        let bar = ProgressBar::new(total.unwrap_or(0) as u64)
            .with_style(style)
            .with_message(items)
            .with_finish(ProgressFinish::AndClear);
        if !bar.is_hidden() {
            bar.enable_steady_tick(Duration::from_millis(250));
        }
        self.out.progress_bar = bar.clone();
        bar
    }
}
