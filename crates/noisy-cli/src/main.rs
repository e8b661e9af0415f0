//! The `noisy` command: argument parsing, dispatch to a subcommand, and the exit status.

mod boxes;
mod commands;
mod context;
mod file_pairs;
mod files;
mod flags;
mod groups;
mod options;
mod output;
mod running_text;
mod scored_pages;
mod text_pairs;
mod training_pairs;

use std::io;
use std::process::ExitCode;

use anyhow::{Result, anyhow};
use clap::{CommandFactory, Parser, Subcommand};

use crate::commands::{
    compare, correct, corrupt, distance, eval, find, inspect, join, matching, pairs, quality, text,
    train,
};
use crate::context::{Context, GlobalArgs};

/// Measure the errors of OCR, speech recognition or typing, train a model of them, and use it to correct and search text
#[derive(Debug, Parser)]
#[command(
    name = "noisy",
    version,
    max_term_width = 100,
    after_help = "\
Example:
  noisy eval truth/ ocr/ --html report.html
  noisy train truth/ ocr/ --text novels/ -o ocr.model
  noisy correct archive/ --model ocr.model -o corrected/
  noisy find archive/ --words names.txt --model ocr.model

Give - as an input file to read standard input. The exit status is 0 on success, even if nothing \
matches, and 2 on any error."
)]
struct Cli {
    #[command(subcommand)]
    command: Command,
    #[command(flatten)]
    global: GlobalArgs,
}

#[derive(Debug, Subcommand)]
enum Command {
    Eval(eval::Args),
    Compare(compare::Args),
    Pairs(pairs::Args),
    Train(train::Args),
    Correct(correct::Args),
    Quality(quality::Args),
    Inspect(inspect::Args),
    Find(find::Args),
    Text(text::Args),
    Match(matching::Args),
    Join(join::Args),
    Distance(distance::Args),
    Corrupt(corrupt::Args),
    /// Print a shell completion script
    #[command(
        after_help = "Example:\n  noisy completions bash > ~/.local/share/bash-completion/completions/noisy"
    )]
    Completions {
        /// The shell to generate the script for
        shell: clap_complete::Shell,
    },
}

fn run(command: Command, context: &mut Context) -> Result<()> {
    context.start_thread_pool()?;
    match command {
        Command::Eval(args) => eval::run(&args, context),
        Command::Compare(args) => compare::run(&args, context),
        Command::Pairs(args) => pairs::run(&args, context),
        Command::Train(args) => train::run(&args, context),
        Command::Correct(args) => correct::run(&args, context),
        Command::Quality(args) => quality::run(&args, context),
        Command::Inspect(args) => inspect::run(&args, context),
        Command::Find(args) => find::run(&args, context),
        Command::Text(args) => text::run(&args, context),
        Command::Match(args) => matching::run(&args, context),
        Command::Join(args) => join::run(&args, context),
        Command::Distance(args) => distance::run(&args, context),
        Command::Corrupt(args) => corrupt::run(&args, context),
        Command::Completions { shell } => {
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut Cli::command(), "noisy", &mut script);
            Ok(context.out.raw(&script)?)
        }
    }
}

fn main() -> ExitCode {
    let Cli { command, global } = Cli::parse();
    let mut context = Context::new(global);
    let result = run(command, &mut context);
    let result = result.and(context.out.flush().map_err(Into::into));
    context.sum_up_warnings();
    if let Err(error) = result {
        // Input errors have types of their own, so a bare `io::Error` comes from standard output.
        match error.downcast_ref::<io::Error>().map(io::Error::kind) {
            // A reader such as `head` has seen enough, which is not a failure.
            Some(io::ErrorKind::BrokenPipe) => {}
            Some(_) => context.report_fatal_error(anyhow!("cannot write the output: {error}")),
            None => context.report_fatal_error(error),
        }
    }
    ExitCode::from(if context.failed { 2 } else { 0 })
}
