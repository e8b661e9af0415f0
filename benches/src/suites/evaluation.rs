//! Error rates and the alignment at three levels.

use std::collections::HashMap;

use anyhow::Result;
use hier_align::{Aligner, Document, Evaluator, Form, Normalization, Scores, Unit};
use noisy_data::{files, ocr};
use rapidfuzz::distance::levenshtein;
use serde_json::json;

use super::external;
use crate::{Case, Runner, Tolerance, Workload, peers};

pub const CASES: &[Case] = &[
    Case { name: "evaluation/page", prepare: page },
    Case { name: "evaluation/embedded-rates", prepare: embedded_rates },
];

pub const EXTERNAL: &[Case] = &[
    Case { name: "evaluation/book-rates", prepare: rates },
    Case { name: "evaluation/book-levels", prepare: levels },
];

/// The first 20 lines of real OCR. The reference's nested dynamic programs would take minutes with the
/// default group sizes, so both sides use smaller ones. The oracle is the cost from `Method::Book`.
fn page() -> Result<Workload> {
    let (truth, observed) = ocr::pages(ocr::READINGS[0].1)[0];
    let documents = [truth, observed]
        .map(|page| Document::from_text(page.lines().take(20).collect::<Vec<_>>().join(" ")));
    let aligner = Aligner::new().sentences(3, 5).tokens(3, 3);
    let size = documents[0].text().len() as u64;
    let expected =
        aligner.clone().method(hier_align::Method::Book).align(&documents[0], &documents[1])?.cost;
    let [ours, oracle] = [Aligner::align, Aligner::reference_align].map(|align| {
        let aligner = aligner.clone();
        let [truth, observed] = documents.clone();
        Runner::new(
            move || align(&aligner, &truth, &observed),
            |found| found.iter().map(|found| found.cost).collect(),
        )
    });
    Ok(Workload::new((size, "symbols"), ours, Tolerance::Exact, [(0, expected)]).against(
        "the nested programs",
        Some(1000.0),
        oracle,
    ))
}

fn word_distance<'a>(truth: &'a str, observed: &'a str) -> usize {
    let mut numbers = HashMap::new();
    let [truth, observed] = [truth, observed].map(|text| {
        Vec::from_iter(text.split(' ').map(|word| {
            let next = numbers.len() as u32;
            *numbers.entry(word).or_insert(next)
        }))
    });
    levenshtein::distance(truth, observed)
}

/// The error rates of every embedded page, in each reading. The oracle is the rapidfuzz crate's distance.
fn embedded_rates() -> Result<Workload> {
    let collapse = Normalization::new().form(Form::Unchanged);
    let pages = ocr::READINGS.into_iter().flat_map(|(_, reading)| ocr::pages(reading));
    let pages = Vec::from_iter(pages.map(|(x, y)| [x, y].map(|side| collapse.apply(side))));
    let expected = Vec::from_iter(
        pages
            .iter()
            .flat_map(|[x, y]| [levenshtein::distance(x.chars(), y.chars()), word_distance(x, y)]),
    );
    let size = (pages.iter().map(|[truth, _]| truth.len() as u64).sum(), "symbols");
    let work = move || {
        let scores = pages.iter().map(|[x, y]| Evaluator::like_jiwer().compare(x, y).scores);
        scores
            .flat_map(|scores| [scores.characters.errors as f64, scores.words.errors as f64])
            .collect()
    };
    let expected = expected.into_iter().map(|errors| errors as f64).enumerate();
    Ok(Workload::new(size, Runner::new(work, |errors| errors), Tolerance::Exact, expected))
}

/// Huckleberry Finn and its OCR, with white space collapsed.
fn book() -> Result<[String; 2]> {
    let collapse = Normalization::new().form(Form::Unchanged);
    let read = |side| anyhow::Ok(collapse.apply(&files::read(&external(side))?));
    Ok([read("huck-finn/truth.txt")?, read("huck-finn/ocr.txt")?])
}

fn counts(scores: Scores) -> Vec<f64> {
    [scores.characters.errors, scores.characters.truth, scores.words.errors, scores.words.truth]
        .map(|count| count as f64)
        .into()
}

/// The character and word error rates of the book. RapidFuzz is given both distances as hints.
fn rates() -> Result<Workload> {
    let [truth, observed] = book()?;
    let size = (truth.len() as u64, "symbols");
    let published = [40_906.0, 559_438.0, 23_443.0, 110_177.0];
    let jiwer = peers::python("jiwer_rates", json!({ "truth": truth, "observed": observed }));
    let rapidfuzz = |script: bool| {
        let distances = [published[0] as u64, published[2] as u64];
        let arguments = json!({ "truth": truth, "observed": observed, "script": script, "distances": distances });
        peers::python("rapidfuzz_rates", arguments)
    };
    let [distances, scripts] = [false, true].map(rapidfuzz);
    let ours = Runner::new(
        move || Evaluator::like_jiwer().compare(&truth, &observed),
        |found| counts(found.scores),
    );
    Ok(Workload::new(size, ours, Tolerance::Exact, published.into_iter().enumerate())
        .against("Python rapidfuzz with hints, distances", None, distances)
        .against("the same, edit scripts", None, scripts)
        .against("jiwer", Some(10.0), jiwer))
}

fn levels() -> Result<Workload> {
    let [truth, observed] = book()?;
    let theirs =
        peers::python("dinglehopper_rates", json!({ "truth": truth, "observed": observed }));
    // dinglehopper's functions for strings do not apply its character equivalences.
    let evaluator =
        Evaluator::like_dinglehopper().normalization(Normalization::new()).unit(Unit::Grapheme);
    let size = (truth.len() as u64, "symbols");
    let ours = Runner::new(
        move || evaluator.evaluate(&truth, &observed),
        |found| found.map_or(Vec::new(), |found| counts(found.scores)),
    );
    let workload =
        Workload::new(size, ours, Tolerance::Exact, [(0, 40_906.0)]).with_memory_target(300);
    Ok(workload.against("dinglehopper, two rates", Some(15.0), theirs))
}
