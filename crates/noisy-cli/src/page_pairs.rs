//! The input of `eval` and `pairs`: two files, or two folders whose files are paired by name.

use std::path::{Path, PathBuf};

use anyhow::{Result, ensure};
use edit_core::engine::parallel;
use noisy_io::{DocumentOptions, Format, Page};

use crate::context::Context;
use crate::options::DocumentArgs;

/// The number of pages that are processed in parallel before their results are consumed.
const PAGES_PER_BATCH: usize = 256;

#[derive(Debug, clap::Args)]
pub struct PagePairArgs {
    /// The ground truth: a file or a folder
    pub truth: PathBuf,
    /// The observed text, such as OCR output: a file or a folder. Files in folders are paired by
    /// name, for example a.gt.txt with a.xml
    pub observed: PathBuf,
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
}

/// The two files of one page.
pub struct FilePair {
    /// The name under which the page is reported.
    pub name: String,
    pub truth: PathBuf,
    pub observed: PathBuf,
}

/// The files in two folders that were not processed, and why.
#[derive(Default)]
pub struct SkippedFiles {
    /// The paths of the files that have no counterpart in the other folder.
    pub unpaired: Vec<String>,
    /// The error messages for files that have ambiguous names or could not be read.
    pub errors: Vec<String>,
    /// The warnings from pairing the folders.
    pub warnings: Vec<String>,
}

impl PagePairArgs {
    pub fn are_folders(&self) -> bool {
        self.truth.is_dir() && self.observed.is_dir()
    }

    pub fn document_options(&self) -> DocumentOptions {
        let mut options = self.document.options();
        options.dehyphenate = self.dehyphenate;
        options
    }

    /// Lists the pairs of files, and reports the files that cannot be paired.
    fn pair_files(&self, context: &mut Context) -> Result<(Vec<FilePair>, SkippedFiles)> {
        if !self.are_folders() {
            for (path, other) in [(&self.truth, &self.observed), (&self.observed, &self.truth)] {
                ensure!(
                    !path.is_dir() || other.exists(),
                    "{}: there is no such folder",
                    other.display()
                );
                ensure!(
                    !path.is_dir(),
                    "{} is a folder and {} is not: give two files or two folders",
                    path.display(),
                    other.display()
                );
            }
            let pair = FilePair {
                name: self.observed.display().to_string(),
                truth: self.truth.clone(),
                observed: self.observed.clone(),
            };
            return Ok((vec![pair], SkippedFiles::default()));
        }
        let pairing = noisy_io::pair_folders(&self.truth, &self.observed)?;
        let skipped = SkippedFiles {
            unpaired: pairing.unpaired.iter().map(|path| path.display().to_string()).collect(),
            errors: pairing.errors(),
            warnings: pairing.notes(),
        };
        context.warn_all(&skipped.warnings);
        context.sum_up_warnings();
        for error in &skipped.errors {
            context.report_error(error);
        }
        ensure!(
            !pairing.pairs.is_empty(),
            "no file in {} can be paired with one in {}: use matching names, such as a.gt.txt and a.xml",
            self.truth.display(),
            self.observed.display()
        );
        let pairs = pairing.pairs.into_iter().map(|pair| FilePair {
            name: pair.name,
            truth: pair.truth,
            observed: pair.observed,
        });
        Ok((pairs.collect(), skipped))
    }

    /// Reads each pair of files, calls `process` on the `[truth, observed]` pages in parallel, and
    /// passes the results to `consume` in order.
    ///
    /// When the inputs are folders, a file that cannot be read is reported and skipped.
    pub fn process_pages<T: Send>(
        &self,
        context: &mut Context,
        options: DocumentOptions,
        process: impl Fn(&FilePair, [Page; 2]) -> T + Sync,
        mut consume: impl FnMut(&mut Context, &FilePair, T) -> Result<()>,
    ) -> Result<SkippedFiles> {
        let (pairs, mut skipped) = self.pair_files(context)?;
        let files = context.files;
        let progress = context.start_progress("pages", Some(pairs.len()));
        let read = |path: &Path, format: Option<Format>| {
            let mut options = options;
            options.format = format.or(options.format);
            anyhow::Ok(files.open(path)?.document(&options)?)
        };
        for batch in pairs.chunks(PAGES_PER_BATCH) {
            let results = parallel::map(batch.len(), |index| {
                progress.inc(1);
                let pair = &batch[index];
                let mut pages = [
                    read(&pair.truth, self.truth_format)?,
                    read(&pair.observed, self.observed_format)?,
                ];
                let warnings: Vec<String> =
                    pages.iter_mut().flat_map(|page| std::mem::take(&mut page.notes)).collect();
                anyhow::Ok((warnings, process(pair, pages)))
            });
            for (pair, result) in batch.iter().zip(results) {
                match result {
                    Ok((warnings, value)) => {
                        context.warn_all(warnings);
                        consume(context, pair, value)?;
                    }
                    Err(error) if self.are_folders() => {
                        context.report_error(&error);
                        skipped.errors.push(error.to_string());
                    }
                    Err(error) => return Err(error),
                }
            }
        }
        progress.finish_and_clear();
        Ok(skipped)
    }
}
