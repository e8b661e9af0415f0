//! `noisy eval`: error rates, and the accuracy of sentence boundaries, token boundaries and tags.

use std::path::PathBuf;

use anyhow::{Result, ensure};
use edit_core::Unit;
use hier_align::{Confusions, Form, WhiteSpace};
use noisy_kit::report::{self, format_interval};
use noisy_kit::{AccuracyRow, EvaluatorOptions, PageEvaluation, PageScores, PooledScores, UNITS};
use serde_json::json;

use crate::context::Context;
use crate::files::check_output_path;
use crate::options::one_of;
use crate::output::Cell::{Count, Ratio, Text};
use crate::output::{Output, OutputFormat};
use crate::page_pairs::PagePairArgs;

/// Compare OCR output with its ground truth: error rates, and sentence, token and tag accuracy
#[derive(Debug, clap::Args)]
#[command(after_help = "Example:\n  noisy eval truth/ alto/ --html report.html")]
pub struct Args {
    /// Write an HTML report with the worst pages, the most frequent errors and both texts side by side
    #[arg(long, value_name = "FILE")]
    html: Option<PathBuf>,
    /// Print one row per page instead of the totals; JSON output for folders always has both
    #[arg(long)]
    pages: bool,
    #[command(flatten)]
    inputs: PagePairArgs,
    /// Read CoNLL-U tags from the XPOS column instead of UPOS
    #[arg(long)]
    xpos: bool,
    #[command(flatten)]
    evaluator: EvaluatorArgs,
}

#[derive(Debug, clap::Args)]
#[command(next_help_heading = "What counts as an error")]
struct EvaluatorArgs {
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
    /// Convert both texts to lower case
    #[arg(long)]
    ignore_case: bool,
    /// Remove punctuation from both texts
    #[arg(long)]
    ignore_punctuation: bool,
    /// Apply the replacements in this table, with the columns from and to, to both texts
    #[arg(long, value_name = "FILE")]
    equivalences: Option<PathBuf>,
}

impl EvaluatorArgs {
    /// Reads the table of equivalences, if one is named, and returns the options.
    fn load(&self, context: &Context) -> Result<EvaluatorOptions> {
        let Self { unit, form, white_space, ignore_case, ignore_punctuation, .. } = *self;
        let mut options = EvaluatorOptions {
            unit,
            form,
            white_space,
            ignore_case,
            ignore_punctuation,
            ..EvaluatorOptions::default()
        };
        if let Some(path) = &self.equivalences {
            let table = context.files.open(path)?.equivalences()?;
            context.warn_all(table.notes);
            options.equivalences = table.rows;
        }
        if let Some(name) = &self.like {
            options.preset =
                Some(noisy_kit::parse_choice("tool", name, &EvaluatorOptions::PRESETS)?);
        }
        Ok(options)
    }
}

fn print_pages<'a>(out: &mut Output, pages: impl Iterator<Item = &'a PageScores>) -> Result<()> {
    out.header(&["Page", "CER", "Character errors", "Characters", "WER", "Word errors", "Words"])?;
    for PageScores { name, scores, .. } in pages {
        let [characters, words] = [scores.characters, scores.words]
            .map(|counts| [Ratio(counts.rate()), Count(counts.errors), Count(counts.truth)]);
        out.row(&[&[Text(name)][..], &characters, &words].concat())?;
    }
    Ok(())
}

/// Prints the totals for a terminal: a table of error rates, and one of precision, recall and F1.
fn print_summary_tables(out: &mut Output, pooled: &PooledScores, page_count: usize) -> Result<()> {
    let title = format!("{page_count} pages");
    let header: &[&str] = match page_count {
        1 => &["", "Rate", "Errors", "Truth length"],
        _ => &[&title, "Pooled", "Errors", "Truth length", "95% interval", "Mean of pages"],
    };
    out.header(header)?;
    for (statistic, counts) in pooled.error_rates() {
        let interval = format_interval(statistic.estimate.pooled_interval);
        let cells = [
            Text(statistic.label),
            Ratio(statistic.estimate.pooled),
            Count(counts.errors),
            Count(counts.truth),
            Text(&interval),
            Ratio(statistic.estimate.mean),
        ];
        out.row(&cells[..header.len()])?;
    }
    out.raw(b"\n")?;
    out.header(&["", "Precision", "Recall", "F1", ""])?;
    for AccuracyRow { label, counts, changes } in pooled.accuracy_rows() {
        let changes = changes.map_or(String::new(), |changes| {
            format!("{} split, {} merged", changes.splits, changes.merges)
        });
        out.row(&[
            Text(label),
            Ratio(counts.precision()),
            Ratio(counts.recall()),
            Ratio(counts.f1()),
            Text(&changes),
        ])?;
    }
    Ok(())
}

/// Prints the totals for TSV and CSV, with one name and one value in each row.
fn print_name_value_rows(out: &mut Output, pooled: &PooledScores) -> Result<()> {
    out.header(&["Figure", "Value"])?;
    for statistic in &pooled.statistics {
        out.row(&[Text(statistic.name), Ratio(statistic.estimate.pooled)])?;
    }
    for (level, fields) in json!(pooled.scores).as_object().into_iter().flatten() {
        for (field, value) in fields.as_object().into_iter().flatten() {
            out.row(&[Text(&format!("{level}.{field}")), Ratio(value.as_f64())])?;
        }
    }
    Ok(())
}

pub fn run(args: &Args, context: &mut Context) -> Result<()> {
    let inputs = &args.inputs;
    let evaluator = args.evaluator.load(context)?.build();
    if let Some(path) = &args.html {
        let mut input_paths = vec![&*inputs.truth, &*inputs.observed];
        input_paths.extend(args.evaluator.equivalences.as_deref());
        check_output_path(path, &input_paths)?;
    }
    let mut document_options = inputs.document_options();
    document_options.xpos = args.xpos;
    document_options.like_dinglehopper = args.evaluator.like.as_deref() == Some("dinglehopper");

    let mut pages = Vec::new();
    let mut page_paths = Vec::new();
    let mut confusions = Confusions::default();
    let mut report_warnings = Vec::new();
    let skipped = inputs.process_pages(
        context,
        document_options,
        |files, [truth, observed]| {
            let PageEvaluation { page, details } = PageEvaluation::new(
                files.name.clone(),
                &evaluator,
                truth.into_document(),
                observed.into_document(),
            );
            // The alignment is large, so only what the HTML report needs of it is kept.
            let report_data = details.map(|details| match args.html {
                Some(_) => (report::side_by_side_sections(&details), details.confusions()),
                None => Default::default(),
            });
            (page, report_data)
        },
        |context, files, (page, report_data)| {
            let (sections, page_confusions) = report_data.unwrap_or_else(|error| {
                let warning = page.alignment_warning(&error);
                context.warn(&warning);
                report_warnings.push(warning);
                Default::default()
            });
            if page.scores.characters.truth == 0 {
                let truth = files.truth.display();
                context.warn(format!("{truth} has no text, so its error rates are undefined"));
            }
            confusions += page_confusions;
            page_paths.push([&files.truth, &files.observed].map(|path| path.display().to_string()));
            pages.push((page, sections));
            Ok(())
        },
    )?;
    ensure!(!pages.is_empty(), "no pair of files could be read");

    if let Some(path) = &args.html {
        report_warnings.extend(skipped.warnings.iter().chain(&skipped.errors).cloned());
        let title = format!("{} against {}", inputs.observed.display(), inputs.truth.display());
        let html = report::evaluation_html(&title, &pages, &confusions, &report_warnings)?;
        noisy_kit::write_atomically(path, html.as_bytes())?;
    }
    let page_scores = pages.iter().map(|(page, _)| page);
    let pooled = PooledScores::new(page_scores.clone());
    let out = &mut context.out;
    match out.format {
        OutputFormat::Json => {
            let mut json = json!(pooled);
            if inputs.are_folders() {
                let with_paths = |(page, [truth, observed]): (&PageScores, &[String; 2])| {
                    let mut json = json!(page);
                    json["truth_file"] = json!(truth);
                    json["observed_file"] = json!(observed);
                    json
                };
                json["files"] = page_scores.zip(&page_paths).map(with_paths).collect();
                json["unpaired"] = json!(skipped.unpaired);
                json["failed"] = json!(skipped.errors);
            }
            Ok(out.json(&json)?)
        }
        _ if args.pages => print_pages(out, page_scores),
        OutputFormat::Terminal => print_summary_tables(out, &pooled, pages.len()),
        OutputFormat::Tsv | OutputFormat::Csv => print_name_value_rows(out, &pooled),
    }
}
