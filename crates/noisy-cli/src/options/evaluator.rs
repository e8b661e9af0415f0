//! The options that decide what counts as an error, in `eval` and `compare`.

use std::path::{Path, PathBuf};

use anyhow::Result;
use edit_core::Unit;
use hier_align::{Form, WhiteSpace, Words};
use noisy_kit::{EvaluatorOptions, UNITS};

use super::parsers::one_of;
use crate::context::Context;

#[derive(Debug, clap::Args)]
#[command(next_help_heading = "What counts as an error")]
pub struct EvaluatorArgs {
    /// Normalise text and count errors as this tool does
    #[arg(long, value_name = "TOOL", value_parser = EvaluatorOptions::PRESETS.map(|(name, _)| name))]
    like: Option<String>,
    /// What counts as one character: a code point (char) or a grapheme cluster [default: grapheme]
    #[arg(long, value_parser = one_of(&UNITS[..2]))]
    unit: Option<Unit>,
    /// Unicode normalisation form [default: nfc]
    #[arg(long, value_parser = one_of(&EvaluatorOptions::FORMS))]
    form: Option<Form>,
    /// How to normalise white space [default: collapse]
    #[arg(long, value_name = "RULE", value_parser = one_of(&EvaluatorOptions::WHITE_SPACE))]
    white_space: Option<WhiteSpace>,
    /// Ignore the case of letters
    #[arg(short, long)]
    ignore_case: bool,
    /// Remove punctuation from both texts
    #[arg(long)]
    ignore_punctuation: bool,
    /// Apply the replacements in this table, with the columns from and to, to both texts
    #[arg(long, value_name = "FILE")]
    equivalences: Option<PathBuf>,
    /// Like --equivalences, for whole words and phrases; an empty "to" removes a word
    #[arg(long, value_name = "FILE")]
    word_equivalences: Option<PathBuf>,
    /// Split words at white space, at Unicode word boundaries, or also around each Han or kana
    /// character (mixed) [default: space]
    #[arg(long, value_name = "RULE", value_parser = one_of(&EvaluatorOptions::SPLIT_WORDS))]
    split_words: Option<Words>,
}

impl EvaluatorArgs {
    /// Returns `true` if the user asked for the figures of `tool`.
    pub fn is_like(&self, tool: &str) -> bool {
        self.like.as_deref() == Some(tool)
    }

    /// Returns the files that the options name.
    pub fn paths(&self) -> impl Iterator<Item = &Path> {
        self.equivalences.iter().chain(&self.word_equivalences).map(|path| &**path)
    }

    /// Reads the tables of equivalences, if any are named, and returns the options.
    pub fn load(&self, context: &Context) -> Result<EvaluatorOptions> {
        let read = |path: &Option<PathBuf>| {
            let Some(path) = path else { return anyhow::Ok(Vec::new()) };
            let table = context.files.open(path)?.equivalences()?;
            context.warn_all(&table.warnings);
            Ok(table.rows)
        };
        let parse_tool = |name| noisy_kit::parse_choice("tool", name, &EvaluatorOptions::PRESETS);
        Ok(EvaluatorOptions {
            preset: self.like.as_deref().map(parse_tool).transpose()?,
            unit: self.unit,
            form: self.form,
            white_space: self.white_space,
            ignore_case: self.ignore_case,
            ignore_punctuation: self.ignore_punctuation,
            equivalences: read(&self.equivalences)?,
            word_equivalences: read(&self.word_equivalences)?,
            split_words: self.split_words,
        })
    }
}
