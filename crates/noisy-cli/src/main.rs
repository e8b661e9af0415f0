//! The `noisy` command.

mod commands;
mod context;
mod options;
mod output;
mod page_files;

use std::io;
use std::process::ExitCode;

use anyhow::Result;
use clap::{CommandFactory, Parser, Subcommand};

use crate::commands::{corrupt, distance, eval, find, inspect, matching, pairs, train};
use crate::context::Context;

/// Measure the errors of OCR or typing, learn them, then correct and search with what was learned
#[derive(Debug, Parser)]
#[command(
    name = "noisy",
    version,
    max_term_width = 100,
    after_help = "\
Example:
  noisy eval truth/ ocr/ --html report.html
  noisy pairs truth/ ocr/ | noisy train - -o ocr.model
  noisy find archive/ --words names.txt --model ocr.model

A file may be - for standard input. The exit status is 0 for success, also with no match, and 2 for bad input."
)]
struct Noisy {
    #[command(subcommand)]
    command: Command,
    #[command(flatten)]
    common: context::Common,
}

#[derive(Debug, Subcommand)]
enum Command {
    Eval(eval::Options),
    Pairs(pairs::Options),
    Train(train::Options),
    Inspect(inspect::Options),
    Find(find::Options),
    Match(matching::Options),
    Distance(distance::Options),
    Corrupt(corrupt::Options),
    /// Print completions for a shell
    #[command(
        after_help = "Example:\n  noisy completions bash > ~/.local/share/bash-completion/completions/noisy"
    )]
    Completions {
        shell: clap_complete::Shell,
    },
}

fn run(command: Command, context: &mut Context) -> Result<()> {
    context.start_threads()?;
    match command {
        Command::Eval(options) => eval::run(&options, context),
        Command::Pairs(options) => pairs::run(&options, context),
        Command::Train(options) => train::run(&options, context),
        Command::Inspect(options) => inspect::run(&options, context),
        Command::Find(options) => find::run(&options, context),
        Command::Match(options) => matching::run(&options, context),
        Command::Distance(options) => distance::run(&options, context),
        Command::Corrupt(options) => corrupt::run(&options, context),
        Command::Completions { shell } => {
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut Noisy::command(), "noisy", &mut script);
            Ok(context.out.raw(&script)?)
        }
    }
}

fn main() -> ExitCode {
    let Noisy { command, common } = Noisy::parse();
    let mut context = Context::new(common);
    let result = run(command, &mut context);
    let result = result.and(context.out.flush().map_err(Into::into));
    match result {
        Err(error)
            if error
                .downcast_ref::<io::Error>()
                .is_some_and(|error| error.kind() == io::ErrorKind::BrokenPipe) => {}
        Err(error) if error.is::<io::Error>() => {
            context.fail(format!("cannot write the output: {error}"))
        }
        Err(error) => context.fail(error),
        Ok(()) => {}
    }
    ExitCode::from(if context.failed { 2 } else { 0 })
}
