//! Scores all the pages or utterances of one system, for `eval` and `compare`.

use std::sync::OnceLock;

use anyhow::{Result, ensure};
use hier_align::Confusions;
use noisy_io::diagnostic::{Diagnostic, Kind};
use noisy_kit::{
    Detail, EvaluatorOptions, PageEvaluation, PageKind, PageReport, PageScores, TextPair,
};
use noisy_report::Message;
use serde_json::{Value, json};

use crate::context::Context;
use crate::file_pairs::Skipped;
use crate::options::EvaluatorArgs;
use crate::text_pairs::PairSource;

#[derive(Debug, clap::Args)]
pub struct ScoringArgs {
    /// Compute only the error rates, which is much faster than also aligning sentences and tokens
    #[arg(long, help_heading = None)]
    pub rates_only: bool,
    /// Read CoNLL-U tags from the XPOS column instead of UPOS
    #[arg(long, help_heading = "Documents")]
    xpos: bool,
    #[command(flatten)]
    pub evaluator: EvaluatorArgs,
}

/// The results of one system.
#[derive(Default)]
pub struct ScoredPages {
    pub pages: Vec<PageReport>,
    pub kind: PageKind,
    /// The truth file and the observed file of each page, if the inputs are folders.
    pub files: Vec<[String; 2]>,
    pub confusions: Confusions,
    pub skipped: Skipped,
    /// The warnings and errors that a report lists.
    pub warnings: Vec<Message>,
}

impl ScoredPages {
    /// Scores the pairs of `source`. `detail` says what to keep of each, given the kind of page that it is.
    pub fn new(
        mut source: PairSource,
        args: &ScoringArgs,
        options: &EvaluatorOptions,
        detail: impl Fn(PageKind) -> Detail + Sync,
        context: &mut Context,
    ) -> Result<Self> {
        if let PairSource::Files { reading, pairing, .. } = &mut source {
            pairing.like_jiwer = args.evaluator.is_like("jiwer");
            for options in reading {
                options.xpos = args.xpos;
                options.like_dinglehopper = args.evaluator.is_like("dinglehopper");
            }
        }
        let evaluator = options.build();
        let word_warning = OnceLock::new();
        let evaluate = |pair: &TextPair| {
            if let Some(warning) = options.word_splitting_warning([pair.truth.text()].into_iter()) {
                word_warning.get_or_init(|| warning);
            }
            PageEvaluation::new(pair, &evaluator, detail(pair.kind))
        };
        let mut scored = Self::default();
        let outcome = source.process(context, evaluate, |context, files, evaluation| {
            let page = &evaluation.report.page;
            if page.scores.characters.truth == 0 {
                let problem = "its truth has no text, so its own error rates are undefined";
                context.warn(Diagnostic::new(Kind::UnreliableFigure, problem).at(&page.name));
            }
            scored.warnings.extend(context.warn_and_keep(&evaluation.warnings));
            scored.confusions += evaluation.confusions;
            if let Some(files) = files {
                scored
                    .files
                    .push([&files.truth, &files.observed].map(|path| path.display().to_string()));
            }

            scored.pages.push(evaluation.report);
            Ok(())
        })?;
        ensure!(!scored.pages.is_empty(), "there is no pair of texts to score");
        scored.warnings.extend(context.warn_and_keep(word_warning.into_inner().as_slice()));
        let Skipped { warnings, errors, .. } = &outcome.skipped;
        scored.warnings.extend(warnings.iter().chain(errors).cloned());
        Ok(Self { kind: outcome.kind, skipped: outcome.skipped, ..scored })
    }

    pub fn scores(&self) -> impl Iterator<Item = &PageScores> + Clone {
        self.pages.iter().map(|page| &page.page)
    }

    /// Returns the JSON of each page, with its files if the inputs are folders.
    pub fn page_json(&self) -> impl Iterator<Item = Value> + Clone {
        self.scores().enumerate().map(|(index, page)| {
            let mut json = page.to_json();
            if let Some([truth, observed]) = self.files.get(index) {
                json["truth_file"] = json!(truth);
                json["observed_file"] = json!(observed);
            }
            json
        })
    }

    /// Adds the files and ids that were not scored to the JSON of the totals.
    pub fn add_skipped(&self, json: &mut Value) {
        if !self.files.is_empty() || self.kind == PageKind::Utterances {
            json["unpaired"] = json!(self.skipped.unpaired);
            json["failed"] = self.skipped.errors.iter().map(Message::to_string).collect();
        }
    }
}
