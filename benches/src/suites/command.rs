//! The `noisy` command from its start to its exit, on one thread, with its output read from a pipe.

use anyhow::Result;
use dvhmm::Dvhmm;
use edit_core::{Keep, Levenshtein, Metric};
use hier_align::{Evaluator, Scores, Unit};
use noisy_data::ocr;
use noisy_io::{DocumentOptions, Input};
use rand::RngExt;
use serde_json::json;
use transducer_em::Conditional;
use tree_match::Finder;

use super::find::Search;
use super::noisy_command::{folder, noisy, write_input};
use super::{best_matches, external};
use crate::inputs::{self, Lists};
use crate::{Case, Run, Runner, Tolerance, Workload, peers};

pub const CASES: &[Case] = &[
    Case { name: "command/distance", prepare: distance },
    Case { name: "command/match", prepare: matching },
    Case { name: "command/train", prepare: train },
    Case { name: "command/inspect", prepare: inspect },
    Case { name: "command/find", prepare: find },
    Case { name: "command/eval", prepare: eval },
    Case { name: "command/pairs", prepare: pairs },
    Case { name: "command/corrupt", prepare: corrupt },
];

pub const EXTERNAL: &[Case] = &[
    Case { name: "command/eval-51MB", prepare: rates_only },
    Case { name: "command/eval-pages", prepare: pages },
];

/// The command may take a fifth more than the library.
const TARGET: f64 = 0.834;

fn write_pairs(pairs: &[(String, String)]) -> Result<()> {
    write_input(
        "pairs.tsv",
        pairs.iter().map(|(truth, observed)| format!("{truth}\t{observed}\n")).collect::<String>(),
    )
}

fn numbers(columns: &'static [usize]) -> impl Fn(&[&str]) -> Vec<f64> {
    move |cells| columns.iter().map(|&column| cells[column].parse().unwrap_or(f64::NAN)).collect()
}

fn against_library(
    size: (usize, &'static str),
    command: Runner,
    mut library: Runner,
) -> Result<Workload> {
    let expected = library.run()?.answer.into_iter().enumerate();
    Ok(Workload::new((size.0 as u64, size.1), command, Tolerance::Exact, expected).against(
        "the library",
        Some(TARGET),
        library,
    ))
}

/// The lines of the prose with 5% errors.
fn lines() -> Vec<(String, String)> {
    inputs::noisy(
        &Vec::from_iter(ocr::TRUTH.replace(ocr::PAGE_BREAK, "").lines().map(String::from)),
        0.05,
        26,
    )
}

fn model() -> Result<Dvhmm> {
    let model = Dvhmm::train(lines())?;
    write_input("lines.model", model.to_bytes()?)?;
    Ok(model)
}

fn distance() -> Result<Workload> {
    let model = model()?;
    let pairs = lines();
    write_pairs(&pairs)?;
    let command =
        noisy(&["distance", "--pairs", "pairs.tsv", "--model", "lines.model"], numbers(&[2]))?;
    let size = pairs.len();
    let library = Runner::new(
        move || pairs.iter().filter_map(|(x, y)| model.distance(x, y)).collect(),
        |costs| costs,
    );
    against_library((size, "pairs"), command, library)
}

fn matching() -> Result<Workload> {
    let Lists { entries, queries } = Lists::words();
    let queries = Vec::from_iter(queries.iter().cycle().take(10_000).cloned());
    write_input("words.txt", entries.join("\n"))?;
    write_input("queries.txt", queries.join("\n"))?;
    let command = noisy(&["match", "queries.txt", "--dict", "words.txt"], numbers(&[3, 2]))?;
    let size = queries.len();
    against_library(
        (size, "queries"),
        command,
        Runner::new(
            move || Levenshtein.dictionary(&entries).search_many(&queries, Keep::all().best(1)),
            best_matches,
        ),
    )
}

fn train() -> Result<Workload> {
    let pairs = lines();
    let bytes = |bytes: Vec<u8>| bytes.into_iter().map(f64::from).collect();
    write_pairs(&pairs)?;
    let mut command = noisy(&["train", "pairs.tsv", "-o", "trained.model"], numbers(&[]))?;
    let size = pairs.len();
    let command = Runner::self_timed(move || {
        Ok(Run {
            time: command.run()?.time,
            answer: bytes(std::fs::read(folder().join("trained.model"))?),
        })
    });
    let library = Runner::new(
        move || Dvhmm::train(&pairs),
        move |model| bytes(model.and_then(|model| model.to_bytes()).unwrap_or_default()),
    );
    against_library((size, "pairs"), command, library)
}

/// The model has 3,000 Chinese characters. A small one would time only the start of a process.
fn inspect() -> Result<Workload> {
    let mut rng = inputs::rng(9);
    let mut symbol = || char::from_u32(0x4e00 + rng.random_range(0..3000)).unwrap_or('?');
    let pair = |_| {
        let truth: String = (0..19).map(|_| symbol()).collect();
        (format!("{truth}{}", symbol()), format!("{truth}{}", symbol()))
    };
    let bytes = Conditional::train((0..5000).map(pair))?.to_bytes()?;
    write_input("large.model", &bytes)?;
    let command = noisy(&["inspect", "large.model", "--top", "1"], numbers(&[2]))?;
    let size = bytes.len();
    let likeliest = move || {
        let model: Conditional = Conditional::load(folder().join("large.model")).ok()?;
        let errors = model.operations().filter(|operation| operation.from != operation.to);
        errors.map(|error| error.probability).reduce(f64::max)
    };
    against_library((size, "bytes"), command, Runner::new(likeliest, Vec::from_iter))
}

fn find() -> Result<Workload> {
    let Search { words, text } = Search::shuffled(10);
    let model = model()?;
    write_input("words.txt", words.join("\n"))?;
    write_input("text.txt", &text)?;
    let command = noisy(
        &["find", "text.txt", "--words", "words.txt", "--model", "lines.model"],
        numbers(&[5, 4]),
    )?;
    let size = text.len();
    let search = move || {
        Finder::new(&words, &model).map(|finder| {
            finder.find(&text).iter().flat_map(|hit| [hit.range.start as f64, hit.cost]).collect()
        })
    };
    against_library((size, "symbols"), command, Runner::new(search, Result::unwrap_or_default))
}

/// Four real readings of the prose, end to end.
fn book() -> Result<[String; 2]> {
    let texts =
        [ocr::TRUTH.repeat(4), [0, 4, 0, 4].map(|reading| ocr::READINGS[reading].1).concat()];
    write_input("truth.txt", &texts[0]).and(write_input("observed.txt", &texts[1]))?;
    Ok(texts)
}

fn errors(cells: &[&str]) -> Vec<f64> {
    if ["characters.errors", "words.errors"].contains(&cells[0]) {
        numbers(&[1])(cells)
    } else {
        Vec::new()
    }
}

fn errors_of(scores: Scores) -> Vec<f64> {
    vec![scores.characters.errors as f64, scores.words.errors as f64]
}

fn eval() -> Result<Workload> {
    let [truth, observed] = book()?;
    let command = noisy(&["eval", "truth.txt", "observed.txt"], errors)?;
    let size = truth.len();
    let library = Runner::new(
        move || hier_align::evaluate(&truth, &observed),
        |found| found.map_or(Vec::new(), |found| errors_of(found.scores)),
    );
    against_library((size, "symbols"), command, library)
}

fn pairs() -> Result<Workload> {
    let [truth, observed] = book()?;
    let command =
        noisy(&["pairs", "truth.txt", "observed.txt"], |cells| vec![cells[1].len() as f64])?;
    let size = truth.len();
    let cut = move || {
        Evaluator::new()
            .unit(Unit::Char)
            .compare(&truth, &observed)
            .pairs()
            .pairs
            .iter()
            .map(|pair| pair.1.len() as f64)
            .collect()
    };
    against_library((size, "symbols"), command, Runner::new(cut, |lengths| lengths))
}

fn corrupt() -> Result<Workload> {
    let model = model()?;
    let text = ocr::TRUTH.replace(ocr::PAGE_BREAK, "").repeat(20);
    write_input("text.txt", &text)?;
    let command = noisy(&["corrupt", "text.txt", "--model", "lines.model"], |cells| {
        vec![cells[0].len() as f64]
    })?;
    let size = text.len();
    let sample = move || {
        let mut sampler = model.sampler(0);
        text.lines().filter_map(|line| Some(sampler.sample(line)?.len() as f64)).collect()
    };
    against_library((size, "symbols"), command, Runner::new(sample, |lengths| lengths))
}

/// dinglehopper reads no hOCR, so it is given the same pages as text.
fn pages() -> Result<Workload> {
    let folders = ["truth", "ocropus"]
        .map(|side| std::path::absolute(external(&format!("old-books/pages/{side}"))));
    let [truth, observed] = folders;
    let (truth, observed) = (truth?, observed?);
    let mut pages = Vec::new();
    for pair in noisy_io::pair_folders(&truth, &observed)?.pairs {
        let read = |path| {
            anyhow::Ok(
                Input::open(path)?
                    .document(&DocumentOptions::new())?
                    .text()
                    .lines()
                    .map(str::trim)
                    .collect::<Vec<_>>()
                    .join("\n"),
            )
        };
        pages.push([read(pair.truth)?, read(pair.observed)?]);
    }
    let errors_by = |evaluator: Evaluator| {
        errors_of(pages.iter().map(|[x, y]| evaluator.compare(x, y).scores).sum())
            .into_iter()
            .enumerate()
    };
    let command = noisy(&["eval", &truth.to_string_lossy(), &observed.to_string_lossy()], errors)?;
    let workload = Workload::new(
        (pages.len() as u64, "pages"),
        command,
        Tolerance::Exact,
        errors_by(Evaluator::new()),
    );
    let check = (Tolerance::Exact, errors_by(Evaluator::like_dinglehopper()).collect());
    Ok(workload.against_with_own_oracle(
        "dinglehopper, two rates",
        Some(50.0),
        peers::python("dinglehopper_pages", json!({ "pages": pages })),
        check,
    ))
}

/// Two equal files of 51 MB, which are one book many times over.
fn rates_only() -> Result<Workload> {
    let book = noisy_data::files::read(&external("huck-finn/truth.txt"))?;
    let text = book.repeat(51_000_000_usize.div_ceil(book.len()));
    write_input("long.txt", &text)?;
    let rates = noisy(&["eval", "long.txt", "long.txt", "--rates-only"], errors)?;
    let whole = noisy(&["eval", "long.txt", "long.txt"], errors)?;
    let workload =
        Workload::new((text.len() as u64, "bytes"), rates, Tolerance::Exact, [(0, 0.0), (1, 0.0)]);
    Ok(workload.against("without --rates-only", Some(5.0), whole))
}
