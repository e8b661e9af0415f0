//! The options of `noisy train`.

use std::path::{Path, PathBuf};

use anyhow::{Result, ensure};
use edit_core::Unit;
use noisy_io::Column;
use noisy_kit::{ModelKind, UNITS};

use crate::options::{FilePairArgs, PairTableArgs, non_negative, one_of};

/// Train an error model or a corrector, on pairs of correct and observed text or on noisy text alone
#[derive(Debug, clap::Args)]
#[command(
    group = clap::ArgGroup::new("two_sides").args(FilePairArgs::IDS).multiple(true).requires("observed"),
    after_help = "Example:\n  noisy train pairs.tsv -o ocr.model\n  noisy train truth/ ocr/ --text novels/ -o corrector.model\n  noisy train --noisy archive/ --text novels/ -o corrector.model"
)]
pub struct Args {
    /// A table with a correct text and its observed copy in each row; or, with OBSERVED, the ground
    /// truth as a file or a folder
    #[arg(value_name = "PAIRS", required_unless_present_any = ["noisy", "pairs", "text"])]
    input: Option<PathBuf>,
    /// The observed text, as a file or a folder. It is cut into pairs as by `noisy pairs`
    #[arg(conflicts_with_all = PairTableArgs::IDS, conflicts_with = "weight_column")]
    pub(super) observed: Option<PathBuf>,
    /// The table, named as for `noisy eval`
    #[arg(long, value_name = "FILE", conflicts_with = "input", hide_short_help = true)]
    pairs: Option<PathBuf>,
    /// Write the model to this file
    #[arg(short, long, value_name = "MODEL")]
    pub(super) output: PathBuf,
    /// Kind of model: dvhmm (a hidden Markov model of multi-character errors) is the most accurate
    /// error model, and conditional (a stochastic edit distance) is the fastest. `noisy correct` needs a
    /// corrector, which adds a language model to a dvhmm [default: corrector with --text, --words or
    /// --noisy, otherwise dvhmm]
    #[arg(long, value_parser = one_of(&ModelKind::ALL))]
    kind: Option<ModelKind>,
    /// Files or folders of clean text, from which a corrector learns the language
    #[arg(long, value_name = "PATH", num_args = 1..)]
    pub(super) text: Vec<PathBuf>,
    /// Files or folders of noisy text with no truth, from which a corrector learns the errors
    #[arg(long, value_name = "PATH", num_args = 1..)]
    pub(super) noisy: Vec<PathBuf>,
    /// Seed of the sample that is taken of the noisy text
    #[arg(long, value_name = "N", default_value_t = 0, requires = "noisy")]
    pub(super) seed: u64,
    /// Correct words for a corrector to know, one per line
    #[arg(long, value_name = "FILE")]
    pub(super) words: Option<PathBuf>,
    /// What counts as one symbol; `noisy find` requires char
    #[arg(long, default_value = "char", value_parser = one_of(&UNITS))]
    pub(super) unit: Unit,
    /// Smoothing strength; 0 gives the maximum-likelihood estimate [default: 1 for a DVHMM,
    /// otherwise 10]
    #[arg(long, value_name = "S", value_parser = non_negative)]
    pub(super) smoothing: Option<f64>,
    /// Maximum number of training passes (EM iterations) [default: 15 for a DVHMM, otherwise 100]
    #[arg(long, value_name = "N")]
    pub(super) max_passes: Option<usize>,
    #[command(flatten)]
    pub(super) table: PairTableArgs,
    /// Column of each pair's weight, such as the number of times it was seen
    #[arg(long, value_name = "COLUMN")]
    pub(super) weight_column: Option<Column>,
    #[command(flatten)]
    pub(super) files: FilePairArgs,
}

impl Args {
    /// Returns the table of pairs, or the truth if there is an observed text.
    pub(super) fn input(&self) -> Option<&Path> {
        self.input.as_deref().or(self.pairs.as_deref())
    }

    /// Returns the kind of model to train, after checking that the other options suit it.
    pub(super) fn kind(&self) -> Result<ModelKind> {
        ensure!(
            self.input().is_some() || !self.noisy.is_empty(),
            "there are no pairs, because --text takes all the paths after it: put the pairs, or the truth and \
             the observed text, before it. With no truth, pass --noisy"
        );
        let has_language = !self.text.is_empty() || self.words.is_some() || !self.noisy.is_empty();
        ensure!(
            self.input().is_some() || !self.text.is_empty(),
            "with no pairs, --noisy needs clean text in the same language: add --text with a few novels"
        );
        let default = if has_language { ModelKind::Corrector } else { ModelKind::Dvhmm };
        let kind = self.kind.unwrap_or(default);
        if kind == ModelKind::Corrector {
            ensure!(
                self.unit == Unit::Char && self.smoothing.is_none() && self.max_passes.is_none(),
                "a corrector chooses its own settings: leave out --unit, --smoothing and --max-passes"
            );
        } else {
            ensure!(
                !has_language,
                "only a corrector learns from --text, --words and --noisy: leave out --kind"
            );
        }
        Ok(kind)
    }
}
