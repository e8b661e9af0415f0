//! `noisy eval`: error rates, and the accuracy of sentence boundaries, token boundaries and tags.

mod printer;

use std::path::PathBuf;

use anyhow::{Result, ensure};
use noisy_kit::{Detail, PageKind, RenderSections};
use noisy_report::{EvaluationReport, side_by_side_sections};

use crate::context::Context;
use crate::files::check_output_path;
use crate::groups::{GroupArgs, group_totals};
use crate::options::PairInputArgs;
use crate::output::OutputFormat;
use crate::scored_pages::{ScoredPages, ScoringArgs};

/// Score the output of OCR or speech recognition against its ground truth
#[derive(Debug, clap::Args)]
#[command(
    after_help = "Example:\n  noisy eval truth/ alto/ --html report.html\n  noisy eval ref.trn hyp.trn --by speaker\n  noisy eval --pairs manifest.jsonl --align"
)]
pub struct Args {
    /// Write an HTML report with the worst pages, the most frequent errors and both texts
    #[arg(long, value_name = "FILE")]
    html: Option<PathBuf>,
    /// Print one row per page or utterance instead of the totals; JSON output has both
    #[arg(long, visible_alias = "utterances", conflicts_with_all = ["by", "groups"])]
    pages: bool,
    /// Before the totals, print the aligned words of each page or utterance that has an error
    #[arg(long)]
    align: bool,
    #[command(flatten)]
    groups: GroupArgs,
    #[command(flatten)]
    inputs: PairInputArgs,
    #[command(flatten)]
    scoring: ScoringArgs,
}

impl Args {
    /// Says what to keep of each page. A report shows pages side by side, and utterances by their word errors.
    fn detail(&self, kind: PageKind) -> Detail {
        let alignment = !self.scoring.rates_only;
        let has_report = self.html.is_some();
        let has_sections = has_report && alignment && kind == PageKind::Pages;
        let words = self.align || (has_report && !has_sections);
        let sections = has_sections.then_some::<RenderSections>(side_by_side_sections);
        Detail { alignment, confusions: has_report, sections, words }
    }
}

pub fn run(args: &Args, context: &mut Context) -> Result<()> {
    let is_for_programs = context.out.format.is_json_or_csv();
    ensure!(
        !(args.align && is_for_programs),
        "--align prints text to read: leave out --json and --csv"
    );
    let mut source = args.inputs.source();
    let grouping = args.groups.load(&mut source, context)?;
    let options = args.scoring.evaluator.load(context)?;
    let paths = source.paths();
    if let Some(path) = &args.html {
        let others = args.scoring.evaluator.paths().chain(args.groups.path());
        check_output_path(path, &Vec::from_iter(others.chain(paths.iter().copied())))?;
    }
    let names = Vec::from_iter(paths.iter().rev().map(|path| path.to_string_lossy()));
    let title = names.join(" against ");

    let scored =
        ScoredPages::new(source, &args.scoring, &options, |kind| args.detail(kind), context)?;
    let groups = grouping.map(|grouping| group_totals(&grouping, &scored, context)).transpose()?;
    if let Some(path) = &args.html {
        let report = EvaluationReport {
            title: &title,
            pages: &scored.pages,
            kind: scored.kind,
            confusions: &scored.confusions,
            groups: groups.as_deref().unwrap_or(&[]),
            warnings: &scored.warnings,
        };
        noisy_kit::write_atomically(path, report.to_html()?.as_bytes())?;
    }
    context.sum_up_warnings();
    let out = &mut context.out;
    if args.align {
        printer::print_alignments(out, &scored)?;
    }
    match (out.format, &groups) {
        (OutputFormat::Json, _) => printer::print_json(out, &scored, groups.as_deref(), args.pages),
        _ if args.pages => printer::print_pages(out, &scored),
        (OutputFormat::Terminal, _) => printer::print_summary(out, &scored, groups.as_deref()),
        (_, Some(groups)) => printer::print_groups(out, groups, scored.kind),
        (_, None) => printer::print_name_value_rows(out, &scored),
    }
}
