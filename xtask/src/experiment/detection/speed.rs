//! Figures 6 to 9 and Table 1.

use std::collections::BTreeSet;
use std::time::Instant;

use anyhow::{Result, ensure};
use dvhmm::{Corpus, Dvhmm, Objective, Scorer, Topology};
use noisy_data::noise::corrupt;
use rand::seq::SliceRandom;
use tree_match::{Finder, Overlap};

use crate::data;
use crate::experiment::Options;
use crate::experiment::progress::Progress;
use crate::report::{Finding, Plot, Report, Series, Table};

const METHODS: [&str; 3] = ["Naive", "DVHMM4", "DVHMM6"];

#[derive(Clone, Copy)]
struct Search {
    words: usize,
    characters: usize,
    threshold: f64,
    noise: f64,
}

const USUAL: Search = Search { words: 500, characters: 856, threshold: 0.01, noise: 0.05 };

struct Material<'a> {
    options: &'a Options,
    sentences: Vec<String>,
    text: String,
    words: Vec<String>,
}

/// The milliseconds of each method, the cells and kilobytes of DVHMM4, and whether it is exact.
struct Measured {
    times: [f64; 3],
    memory: [f64; 2],
    exact: bool,
}

impl<'a> Material<'a> {
    fn new(options: &'a Options, mut articles: Vec<String>) -> Self {
        articles.shuffle(&mut options.rng(0));
        articles.iter_mut().for_each(|text| {
            *text = text.split_whitespace().collect::<Vec<_>>().join(" ").to_lowercase() + " "
        });
        let words = articles.iter().flat_map(|text| text.split(|c: char| !c.is_alphabetic()));
        let words: BTreeSet<&str> = words.filter(|word| word.len() > 1).collect();
        let mut words: Vec<String> = words.into_iter().map(String::from).collect();
        words.shuffle(&mut options.rng(1));
        let (training, rest) = articles.split_at(1000.min(articles.len() * 2 / 3));
        let sentences =
            training.iter().flat_map(|text| text.split_inclusive(". ")).map(String::from).collect();
        Self { options, sentences, text: rest.concat(), words }
    }

    fn models(&self, noise: f64) -> Result<[Scorer; 2]> {
        let mut rng = self.options.rng(2);
        let corpus = Corpus::from_pairs(
            self.sentences.iter().map(|truth| (truth, corrupt(&mut rng, truth, noise, 26))),
        )?;
        let train = |topology| {
            Dvhmm::trainer().topology(topology).objective(Objective::Joint).train(&corpus)
        };
        Ok([train(Topology::dvhmm4())?.0.takasu(), train(Topology::dvhmm6())?.0.takasu()])
    }

    fn measure(&self, search: Search, models: &[Scorer; 2]) -> Result<Measured> {
        ensure!(self.words.len() >= search.words, "the text has only {} words", self.words.len());
        let truth: String = self.text.chars().take(search.characters).collect();
        let text = corrupt(&mut self.options.rng(3), &truth, search.noise, 26);
        let options =
            Finder::builder().threshold(search.threshold).overlap(Overlap::All).max_growth(4);
        let build = |model| options.build(&self.words[..search.words], model);
        let finder = build(&models[0])?;
        let (naive, found) = timed(|| finder.reference_find(&text))?;
        let quickest = |model| {
            (0..5).try_fold(f64::MAX, |best, _| {
                anyhow::Ok(
                    best.min(timed(|| build(model).map(|finder| finder.find(&text).len()))?.0),
                )
            })
        };
        let (cells, bytes) = finder.footprint(&text).unwrap_or_default();
        Ok(Measured {
            times: [naive, quickest(&models[0])?, quickest(&models[1])?],
            memory: [cells as f64, bytes as f64 / 1000.0],
            exact: finder.find(&text) == found,
        })
    }
}

/// The milliseconds of `work` on one thread, and its result.
fn timed<T: Send>(work: impl FnOnce() -> T + Send) -> Result<(f64, T)> {
    Ok(rayon::ThreadPoolBuilder::new().num_threads(1).build()?.install(|| {
        let (start, result) = (Instant::now(), work());
        (1e3 * start.elapsed().as_secs_f64(), result)
    }))
}

pub fn add(options: &Options, report: &mut Report) -> Result<()> {
    let (articles, source) = match options.full {
        true => (data::reuters()?, data::REUTERS_SOURCE),
        false => {
            (noisy_data::PROSE.split("\n\n").map(String::from).collect(), noisy_data::PROSE_SOURCE)
        }
    };
    report.data.push(source.into());
    let material = Material::new(options, articles);
    let words: &[f64] = if options.full {
        &[500.0, 1000.0, 2000.0, 3000.0, 4000.0, 5000.0]
    } else {
        &[500.0, 1000.0, 1500.0, 2000.0, 2500.0]
    };
    type Vary = fn(f64) -> Search;
    let figures: [(&str, &[f64], Vary); 4] = [
        ("Words", words, |x| Search { words: x as usize, ..USUAL }),
        ("Characters", &[856.0, 1500.0, 2200.0, 2800.0, 3500.0], |x| Search {
            characters: x as usize,
            ..USUAL
        }),
        ("Threshold", &[0.0001, 0.001, 0.01, 0.1, 0.5], |threshold| Search { threshold, ..USUAL }),
        ("Noise, percent", &[1.0, 5.0, 10.0, 20.0, 30.0], |x| Search { noise: x / 100.0, ..USUAL }),
    ];
    let progress = Progress::new("detection", figures.iter().map(|figure| figure.1.len()).sum());
    let (usual, mut exact) = (material.models(USUAL.noise)?, Vec::new());
    for (number, (x, values, vary)) in (6..).zip(figures) {
        let mut measured = Vec::new();
        for search in values.iter().copied().map(vary) {
            let models = if search.noise == USUAL.noise {
                usual.clone()
            } else {
                material.models(search.noise)?
            };
            measured.push(material.measure(search, &models)?);
            progress.advance(1, x.to_lowercase());
        }
        exact.extend(measured.iter().map(|point| point.exact));
        let points = || values.iter().copied().zip(&measured);
        let curve = |(method, name)| {
            Series::of_points(name, points().map(|(x, point)| (x, point.times[method])))
        };
        let (title, series) = (
            format!("Figure {number}: time"),
            METHODS.into_iter().enumerate().map(curve).collect(),
        );
        report.plots.push(Plot {
            title,
            x,
            y: "Milliseconds",
            series,
            logarithmic: [x == "Threshold", true],
        });

        let title = format!("Figure {number} and Table 1: milliseconds, and the memory of DVHMM4");
        let mut table =
            Table::new(title, [x].into_iter().chain(METHODS).chain(["Cells", "Kilobytes"]));
        for (x, point) in points() {
            table.push(&*x.to_string(), 1, point.times);
            table.extend_row(0, point.memory);
        }
        report.tables.push(table);
    }
    report.findings.push(Finding {
        claim: "The trees give exactly the matches of the naive search.".into(),
        paper: "They do, in a sixth of the time and 9 to 24 MB.".into(),
        measured: format!(
            "in {} of {} searches",
            exact.iter().filter(|&&same| same).count(),
            exact.len()
        ),
        holds: !exact.contains(&false),
    });
    Ok(())
}
